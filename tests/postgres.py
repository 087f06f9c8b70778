"""A PostgreSQL server for the tests: the one in ANKERLEX_TEST_POSTGRES, or else a throwaway cluster."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from sqlalchemy import make_url

VARIABLE = "ANKERLEX_TEST_POSTGRES"


def binaries():
    """Debian and Windows keep them off PATH."""
    found = [
        shutil.which("initdb"),
        *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True),
        *sorted(Path("C:/Program Files/PostgreSQL").glob("*/bin/initdb.exe"), reverse=True),
    ]
    return next((Path(path).resolve().parent for path in found if path), None)


def lacking():
    """Why the tests cannot have a server; empty if they can."""
    if not find_spec("psycopg"):
        return "psycopg is not installed; install Ankerlex with its `server` extra"
    if not os.environ.get(VARIABLE) and not binaries():
        return f"PostgreSQL is not installed; install it, or give a superuser's URL in {VARIABLE}"
    return ""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def throwaway_cluster():
    """Gives its superuser's URL. PostgreSQL refuses to run as root, and no other user can enter pytest's folders."""
    account = {"user": "nobody"} if os.name != "nt" and os.geteuid() == 0 else {}
    password, port = secrets.token_hex(), free_port()
    with tempfile.TemporaryDirectory(prefix="ankerlex-postgres-") as folder:

        def run(program, *arguments):
            command = [binaries() / program, "--pgdata=data", *arguments]
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL, **account)

        Path(folder, "password").write_text(password)
        for path in (folder, Path(folder, "password")) if account else ():
            shutil.chown(path, **account)
        run("initdb", "-U", "postgres", "--pwfile=password", "--auth=scram-sha-256", "-EUTF8", "--no-locale", "-N")
        options = f"-h 127.0.0.1 -p {port} -c unix_socket_directories= -c fsync=off -c max_connections=200"
        run("pg_ctl", "start", "--wait", "--log=log.txt", "-o", options)
        try:
            yield f"postgresql://postgres:{password}@127.0.0.1:{port}/postgres"
        finally:
            run("pg_ctl", "stop", "--wait", "--mode=immediate")


class Server:
    """Makes databases for an owner with no special rights. Names are unique, so test runs can share a server."""

    def __init__(self, superuser):
        self._superuser = make_url(superuser).set(drivername="postgresql")
        self._databases, self._roles = [], []
        self.owner = self.new_role()

    def run(self, statement, inside=None):
        """As the superuser, in the database of the URL `inside`."""
        import psycopg

        url = self._superuser.set(database=make_url(inside).database) if inside else self._superuser
        with psycopg.connect(url.render_as_string(hide_password=False), autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def new_role(self):
        """The parts of a URL that sign in as it."""
        role = {"username": f"ankerlex_{secrets.token_hex(6)}", "password": secrets.token_hex()}
        self.run("CREATE ROLE {username} LOGIN PASSWORD '{password}'".format(**role))
        self._roles.append(role["username"])
        return role

    def new_database(self, options=None):
        """By default an empty one that sorts as a Russian dictionary does, which is not as SQLite does."""
        if options is None:
            options = "TEMPLATE template0 ENCODING 'UTF8'"
            if self.run("SELECT 1 FROM pg_collation WHERE collname = 'ru-x-icu'") and self.version() >= 15:
                options += " LOCALE_PROVIDER icu ICU_LOCALE 'ru'"
        name = f"ankerlex_{secrets.token_hex(6)}"
        self.run(f"CREATE DATABASE {name} OWNER {self.owner['username']} {options}")
        self._databases.append(name)
        return self._superuser.set(database=name, **self.owner).render_as_string(hide_password=False)

    def copy_of(self, url):
        return self.new_database(f"TEMPLATE {make_url(url).database}")

    def version(self):
        return int(self.run("SHOW server_version_num")[0][0]) // 10_000

    def close(self):
        for name in self._databases:
            self.run(f"DROP DATABASE {name} WITH (FORCE)")
        for name in self._roles:
            self.run(f"DROP ROLE {name}")

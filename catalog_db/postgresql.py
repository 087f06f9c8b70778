"""What makes PostgreSQL behave as the catalog expects: one writer at a time, and a steady view for each reader."""

from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event

from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text

#: Seconds to wait for a server that does not answer. A URL's own `connect_timeout` comes first.
CONNECT_TIMEOUT = 10
#: The key of the writers' advisory lock. Each database of a server has locks of its own.
_WRITER = int.from_bytes(b"ankerlex")

_NO_DRIVER = Text(
    'PostgreSQL needs a driver, which comes with the “server” extra: pip install ".[server]"',
    'для PostgreSQL нужен драйвер из дополнения «server»: pip install ".[server]"',
)
_NOT_UTF8 = Text(
    "the database's encoding is {encoding}, and the catalog needs UTF8. Create the database with ENCODING 'UTF8'.",
    "кодировка базы данных — {encoding}, а каталогу нужна UTF8. Создайте базу с параметром ENCODING 'UTF8'.",
)


def name_of(url: URL) -> str:
    """For messages: with no password, which may also stand among the options."""
    return URL.create("postgresql", url.username, None, url.host, url.port, url.database).render_as_string()


def engine_for(url: URL, patience: float) -> Engine:
    defaults = {
        "connect_timeout": CONNECT_TIMEOUT,
        "application_name": "ankerlex",
        # A server that vanishes from the network would otherwise be waited for during hours.
        "keepalives_idle": 30,
        "keepalives_interval": 10,
        "tcp_user_timeout": 60_000,
    }
    try:
        engine = create_engine(
            url.set(drivername="postgresql+psycopg"),
            connect_args={k: v for k, v in defaults.items() if k not in url.query} | {"client_encoding": "utf8"},
            pool_size=10,
            max_overflow=20,
            pool_timeout=patience,
            pool_pre_ping=True,
            use_native_hstore=False,
        )
    except ImportError:
        raise refuse(_NO_DRIVER, field=name_of(url)) from None

    @event.listens_for(engine, "connect", insert=True)
    def prepare(driver: Any, _record: object) -> None:
        if (encoding := driver.info.parameter_status("server_encoding")) != "UTF8":
            driver.close()
            raise refuse(_NOT_UTF8.format(encoding=encoding), field=name_of(url))
        # A server's own settings may round numbers, or write dates in a form that the driver cannot read.
        driver.execute(f"SET extra_float_digits = 3; SET DateStyle = ISO; SET lock_timeout = {round(patience * 1000)}")
        driver.commit()

    event.listen(engine, "begin", _begin)
    return engine


def _begin(connection: Connection) -> None:
    """A writer must not keep one snapshot: it would date from before the lock, and lack the last writer's work."""
    from psycopg import IsolationLevel

    writing = connection.get_execution_options().get("writing")
    driver: Any = connection.connection.driver_connection
    driver.isolation_level = IsolationLevel.READ_COMMITTED if writing else IsolationLevel.REPEATABLE_READ
    driver.read_only = None if writing else True
    if writing:
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER})")

"""Runs Ankerlex from this folder, installing it into .venv first if that is needed.

python3 run.py                                the app, in the browser
python3 run.py check examples/bracket.toml    any ankerlex command
python3 run.py test [PYTEST ARGUMENTS]        the linters, the type checker and the tests
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.txt"


def stop(english: str, russian: str) -> None:
    print(english, russian, sep="\n", file=sys.stderr)
    sys.exit(3)


def extras_for(arguments: list[str]) -> set[str]:
    """`dev` brings the other two with it."""
    if arguments[:1] == ["test"]:
        return {"dev", "docx", "server"}
    signs_in = any(argument.partition("=")[0] == "--settings" for argument in arguments)
    return {"docx", "server"} if signs_in or os.environ.get("ANKERLEX_DB", "").startswith("postgres") else {"docx"}


def install(extras: set[str]) -> None:
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    found = STAMP.read_text().split() if STAMP.exists() and PYTHON.exists() else []
    if wanted in found:
        if extras.issubset(found):
            return
        extras = extras | set(found[1:])
    print("Installing into .venv; this happens once. / Установка в .venv; выполняется один раз.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt"]
    try:
        if not found:
            venv.create(VENV, with_pip=True, clear=True)
        for packages in (
            ["--upgrade", "setuptools"],
            ["--no-build-isolation", "-e", f".[{','.join(sorted(extras))}]"],
        ):
            subprocess.run([*pip, *packages], cwd=ROOT, stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError):
        stop(
            "The installation failed. It needs the internet, and on Debian or Ubuntu the package python3-venv.",
            "Установка не удалась. Нужен доступ в интернет, а в Debian и Ubuntu — пакет python3-venv.",
        )
    STAMP.write_text(" ".join([wanted, *sorted(extras)]))


def test(arguments: list[str]) -> int:
    """Runs every step even after one fails. mypy and import-linter need the folders under their installed names."""
    import tomllib

    config = ROOT / "pyproject.toml"
    folders = tomllib.loads(config.read_text(encoding="utf-8"))["tool"]["setuptools"]["package-dir"]
    mypy = ["-m", "mypy", "--config-file", str(config), "--cache-dir", str(ROOT / ".mypy_cache")]
    imports = ["-c", "from importlinter.cli import lint_imports_command as run; run()", "--no-cache", "--no-logo"]
    with tempfile.TemporaryDirectory() as tree:
        for package, folder in sorted(folders.items()):
            shutil.copytree(
                ROOT / folder, Path(tree, *package.split(".")), ignore=shutil.ignore_patterns("__pycache__")
            )
        steps = {
            "ruff check": (["-m", "ruff", "check", "."], ROOT),
            "ruff format": (["-m", "ruff", "format", "--check", "."], ROOT),
            "mypy": ([*mypy, "-p", "ankerlex"], Path(tree)),
            "mypy run.py": ([*mypy, "run.py"], ROOT),
            "import-linter": ([*imports, str(config)], Path(tree)),
            "pytest": (
                ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", *arguments],
                ROOT,
            ),
        }
        failed = []
        for name, (command, folder) in steps.items():
            print(f"== {name}", flush=True)
            if subprocess.call([str(PYTHON), *command], cwd=folder):
                failed.append(name)
    if failed:
        print("Failed: " + ", ".join(failed))
    return 1 if failed else 0


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        stop("Ankerlex needs Python 3.11 or later.", "Для Ankerlex нужен Python 3.11 или новее.")
    install(extras_for(arguments))
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    return subprocess.call([str(PYTHON), "-P", "-m", "ankerlex", *(arguments or ["ui"])])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

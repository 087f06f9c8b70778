"""Commands and options with help in the user's language."""

import getpass
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import typer

from ankerlex.engine.text import Text
from ankerlex.ui.cli.terminal import Terminal

if TYPE_CHECKING:
    from ankerlex.engine.language.library import Library

Function = TypeVar("Function", bound=Callable[..., Any])


def option(terminal: Terminal, flag: str, about: Text, metavar: str | None = None) -> Any:
    return typer.Option(flag, help=terminal.words(about), metavar=metavar, show_default=False)


def argument(terminal: Terminal, metavar: str, about: Text) -> Any:
    return typer.Argument(help=terminal.words(about), metavar=metavar, show_default=False)


def job_argument(terminal: Terminal) -> Any:
    return argument(terminal, "JOB", Text("The job file, TOML or JSON.", "Файл задания, TOML или JSON."))


def code_option(terminal: Terminal) -> Any:
    about = Text("The edition to use instead of the job's.", "Редакция норм вместо указанной в задании.")
    return option(terminal, "--code", about, "ID")


def json_option(terminal: Terminal) -> Any:
    return option(terminal, "--json", Text("Print JSON.", "Вывести JSON."))


def rules_option(terminal: Terminal) -> Any:
    about = Text("A folder with a rule pack, or with several.", "Папка с набором правил или с несколькими наборами.")
    return option(terminal, "--rules", about, "DIR")


def explain_option(terminal: Terminal) -> Any:
    about = Text("Explain a value or check down to its inputs.", "Расписать величину или проверку до исходных данных.")
    return option(terminal, "--explain", about, "NAME")


def depth_option(terminal: Terminal) -> Any:
    return option(terminal, "--depth", Text("How many levels to explain.", "Сколько уровней расписать."), "N")


def author_option(terminal: Terminal) -> Any:
    return option(
        terminal,
        "--author",
        Text("Who makes the change; by default your login.", "Автор изменения; по умолчанию — имя пользователя."),
        "NAME",
    )


def author_named(named: str | None) -> str:
    try:
        return named or getpass.getuser()
    except (ImportError, KeyError, OSError):
        return os.environ.get("USERNAME", "?")


def library_with(*folders: Path | None) -> "Library":
    from ankerlex.catalog_db.catalog import library_at

    return library_at(None, [folder for folder in folders if folder])


class Commands:
    def __init__(self, terminal: Terminal, about: Text) -> None:
        self.terminal = terminal
        self.app = typer.Typer(
            help=terminal.words(about),
            add_completion=False,
            pretty_exceptions_enable=False,
            rich_markup_mode=None,
            context_settings={"help_option_names": ["-h", "--help"]},
        )

    def command(self, name: str, about: Text) -> Callable[[Function], Function]:
        return self.app.command(name, help=self.terminal.words(about))

    def group(self, name: str, about: Text) -> "Commands":
        group = Commands(self.terminal, about)
        self.app.add_typer(group.app, name=name)
        return group

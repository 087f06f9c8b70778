"""The `ankerlex` command. Exit status: 0 passes, 1 fails or is out of scope, 2 bad input."""

import gc
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from ankerlex.engine.problems import InputError
from ankerlex.engine.text import Language, Text
from ankerlex.ui.cli import (
    audit,
    calc,
    catalog,
    catalog_edit,
    check,
    loads,
    reliability,
    rules,
    rules_edit,
    select,
    web,
)
from ankerlex.ui.cli.options import Commands, option
from ankerlex.ui.cli.terminal import Terminal, prepare_streams
from ankerlex.ui.cli.usage import in_russian
from ankerlex.ui.texts import default_language

BAD_INPUT = 2
#: A fault of the program itself; it must not read as "fails" or as "bad input".
BROKEN = 3
_OBJECTS_BETWEEN_COLLECTIONS = 400_000


def main() -> None:
    # Nearly all that start-up builds lives to the end, so searching it for garbage, then or at exit, is time lost.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    named, arguments = _take_language(list(arguments))
    language: Language = "ru" if named == "ru" else "en" if named == "en" else default_language()
    prepare_streams(language)
    terminal = Terminal(language)
    try:
        if named not in (None, "ru", "en"):
            raise typer.BadParameter("ru, en", param_hint="--lang")
        status = _application(terminal)(arguments or ["--help"], prog_name="ankerlex", standalone_mode=False)
        sys.stdout.flush()
    except InputError as error:
        terminal.complain(Text("Error. ", "Ошибка. ") + Text.same(error.render(language)))
        return BAD_INPUT
    except typer.TyperException as error:
        said = error.format_message()
        terminal.complain(Text(f"{said}\nSee: ankerlex --help", f"{in_russian(said)}\nСправка: ankerlex --help"))
        return BAD_INPUT
    except (KeyboardInterrupt, typer.Abort):
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if os.environ.get("ANKERLEX_DEBUG"):
            raise
        text = Text(
            "Ankerlex itself has failed, so there is no result: {cause}. Set ANKERLEX_DEBUG=1 for the details.",
            "Сбой в самой программе Ankerlex; результата нет: {cause}. Подробности выводятся при ANKERLEX_DEBUG=1.",
        )
        terminal.complain(text.format(cause=repr(error)))
        return BROKEN
    return status if isinstance(status, int) else 0


def _take_language(arguments: list[str]) -> tuple[str | None, list[str]]:
    """`--lang` may stand anywhere, and is needed before the help texts are built."""
    named, rest = None, []
    items = iter(arguments)
    for item in items:
        if item == "--lang" or item.startswith("--lang="):
            named = (item.partition("=")[2] if "=" in item else next(items, "")).lower()
        else:
            rest.append(item)
    return named, rest


def _application(terminal: Terminal) -> typer.Typer:
    about = Text(
        "Checks anchors in concrete to SP 513.1325800.2022 and STO 36554501-048-2020.",
        "Проверка анкерных креплений к бетону по СП 513.1325800.2022 и СТО 36554501-048-2020.",
    )
    commands = Commands(terminal, about)
    language = Text("Language: ru or en.", "Язык: ru или en.")

    @commands.app.callback(invoke_without_command=True)
    def root(
        lang: Annotated[str | None, option(terminal, "--lang", language, "ru|en")] = None,
        version: Annotated[bool, option(terminal, "--version", Text("Show the version.", "Показать версию."))] = False,
    ) -> None:
        if version:
            from ankerlex.engine.check import program_version

            terminal.say(f"Ankerlex {program_version()}")
            raise typer.Exit

    check.register(commands)
    select.register(commands)
    loads.register(commands)
    calc.register(commands)
    reliability.register(commands)
    passports = commands.group("catalog", Text("Anchor passports.", "Паспорта анкеров."))
    catalog.register(passports)
    catalog_edit.register(passports)
    audit.register(passports)
    packs = commands.group("rules", Text("Editions and methods.", "Редакции норм и методики."))
    rules.register(packs)
    rules_edit.register(packs)
    web.register(commands)
    return commands.app

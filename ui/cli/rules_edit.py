"""`ankerlex rules`: starting, publishing, exporting and withdrawing an edition."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text
from ankerlex.ui.cli.catalog import open_catalog
from ankerlex.ui.cli.options import Commands, argument, author_named, author_option, library_with, option, rules_option
from ankerlex.ui.cli.packs import pack_argument, pack_named
from ankerlex.ui.cli.terminal import WRITTEN

_ID = Text("The new edition's id, such as sp513-2027.", "Имя новой редакции, например sp513-2027.")
_PLACE = Text("Where to put its folder; by default here.", "Где создать её папку; по умолчанию в текущей.")
_BASE = Text("The edition to amend; by default sp513-2022.", "Исходная редакция; по умолчанию sp513-2022.")
_REPLACE = Text("Copy this rule in, ready to be changed.", "Скопировать это правило для правки.")
_NOTE = Text("What changes and why; results will quote it.", "Что и почему меняется; попадёт в результаты.")
_REASON = Text("Why; results will quote it as a warning.", "Причина; попадёт в результаты как предупреждение.")
_EFFECTIVE = Text("When it takes effect; by default today.", "Дата вступления в силу; по умолчанию сегодня.")


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("new", Text("Start an amendment to an edition.", "Начать изменение к редакции."))
    def new(
        name: Annotated[str, argument(terminal, "ID", _ID)],
        place: Annotated[Path, argument(terminal, "DIR", _PLACE)] = Path(),
        extends: Annotated[str | None, option(terminal, "--extends", _BASE, "ID")] = None,
        replace: Annotated[list[str] | None, option(terminal, "--replace", _REPLACE, "NAME")] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
    ) -> None:
        from ankerlex.engine.amendments.drafting import FILE_NAME, new_amendment
        from ankerlex.engine.amendments.export import write_folders
        from ankerlex.engine.editions import DEFAULT_CODE

        text = new_amendment(library_with(rules), name, extends or DEFAULT_CODE, terminal.language, replace or ())
        (folder,) = write_folders({name: {FILE_NAME: text}}, place)
        terminal.say(WRITTEN.format(path=folder / FILE_NAME))
        onward = Text("Edit it, and then run: rules test {folder}", "Внесите правки и выполните: rules test {folder}")
        terminal.say(onward.format(folder=f'"{folder}"' if " " in str(folder) else folder))

    @commands.command("publish", Text("Store an edition for good, for all to use.", "Опубликовать редакцию для всех."))
    def publish(
        which: Annotated[str, pack_argument(terminal)],
        note: Annotated[str, option(terminal, "--note", _NOTE, "TEXT")],
        effective: Annotated[str | None, option(terminal, "--effective", _EFFECTIVE, "DATE")] = None,
        author: Annotated[str | None, author_option(terminal)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
    ) -> None:
        from ankerlex.engine.amendments.readiness import appraise
        from ankerlex.ui.amendment_texts import published_text, untested_text

        day = _day(effective) if effective else date.today()
        library, graph = pack_named(terminal, which, rules)
        with open_catalog() as catalog:
            publication = catalog.rules.publish(
                library.layers(graph.pack.id)[0].sources,
                author=author_named(author),
                note=note,
                effective=day,
                tested=graph.pack.digest,
            )
        terminal.say(published_text(publication))
        if untested := appraise(library, graph.pack.id).untested:
            terminal.complain(untested_text(untested))

    @commands.command("export", Text("Write an edition as files.", "Выгрузить редакцию в файлы."))
    def export(
        which: Annotated[str, argument(terminal, "ID", Text("The edition.", "Редакция."))],
        place: Annotated[Path, argument(terminal, "DIR", _PLACE)] = Path(),
    ) -> None:
        from ankerlex.engine.amendments.export import folders_of, write_folders

        for folder in write_folders(folders_of(library_with(), which), place):
            terminal.say(WRITTEN.format(path=folder))

    @commands.command("withdraw", Text("Take a published edition off the lists.", "Отозвать опубликованную редакцию."))
    def withdraw(
        which: Annotated[str, argument(terminal, "ID", Text("The edition.", "Редакция."))],
        note: Annotated[str, option(terminal, "--note", _REASON, "TEXT")],
        author: Annotated[str | None, author_option(terminal)] = None,
    ) -> None:
        from ankerlex.ui.amendment_texts import WITHDRAWN

        with open_catalog() as catalog:
            name = catalog.rules.withdraw(which, author=author_named(author), note=note)
        terminal.say(WITHDRAWN.format(name=name))


def _day(written: str) -> date:
    for pattern in ("%Y-%m-%d", "%d.%m.%Y"):
        try:
            return datetime.strptime(written.strip(), pattern).date()
        except ValueError:
            continue
    text = Text("write a date as 2027-03-01 or 01.03.2027.", "дата пишется как 01.03.2027 или 2027-03-01.")
    raise refuse(text, field="--effective")

"""`ankerlex catalog`: files in and out, revisions, and backups."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Annotated, Literal

from ankerlex.engine.files import replacing
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text
from ankerlex.ui.cli.catalog import open_catalog, product_argument, revision_option
from ankerlex.ui.cli.options import (
    Commands,
    argument,
    author_named,
    author_option,
    json_option,
    library_with,
    option,
    rules_option,
)
from ankerlex.ui.cli.terminal import WRITTEN, Terminal

_FILES = Text("XLSX, XLS, CSV or .passport files.", "Файлы XLSX, XLS, CSV или .passport.")
_TARGET = Text("The file to write.", "Файл для записи.")
_KIND = Text("The kind of anchor; by default mechanical.", "Вид анкера: механический (по умолчанию) или клеевой.")
_DRY_RUN = Text("Only show what would change.", "Только показать, что изменится.")
_DRAFT = Text("Store as a draft instead of publishing.", "Сохранить черновиком, не публикуя.")
_ACCEPT = Text(
    "Accept implausible values, or a new manufacturer.", "Принять неправдоподобные значения или смену производителя."
)
_OVERWRITE = Text("Write over an existing file.", "Перезаписать существующий файл.")
_LOST = Text(
    "Warning: the backup lacks these editions, or has them otherwise: {names}. Saved jobs may name them. Export them "
    "from the former content and publish or withdraw them again; never give their ids to other rules.",
    "Внимание: в резервной копии этих редакций нет или они иные: {names}. На них могут ссылаться сохранённые задания. "
    "Выгрузите их из прежнего содержимого и опубликуйте или отзовите заново; не давайте их имена другим правилам.",
)


def register(commands: Commands) -> None:
    _register_files(commands)
    _register_revisions(commands)
    _register_backups(commands)


def _write(terminal: Terminal, path: Path, content: bytes, may_replace: Callable[[], bool]) -> None:
    if path.is_file() and path.stat().st_size and not may_replace():
        text = Text(
            "this file exists and may hold your work. Choose another name, or add --force.",
            "такой файл уже есть, и в нём может быть ваша работа. Выберите другое имя или добавьте --force.",
        )
        raise refuse(text, field=str(path))
    with replacing(path) as temporary:
        temporary.write_bytes(content)
    terminal.say(WRITTEN.format(path=path))


def _register_files(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("template", Text("Write a blank passport workbook.", "Создать пустую книгу паспорта."))
    def template(
        file: Annotated[Path, argument(terminal, "FILE", _TARGET)],
        kind: Annotated[Literal["mechanical", "bonded"], option(terminal, "--kind", _KIND)] = "mechanical",
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        force: Annotated[bool, option(terminal, "--force", _OVERWRITE)] = False,
    ) -> None:
        from ankerlex.catalog_db.files.template import template
        from ankerlex.engine.editions import editions

        if file.suffix.lower() != ".xlsx":
            raise refuse(
                Text("a template's name ends in .xlsx.", "имя шаблона должно оканчиваться на .xlsx."), field=str(file)
            )
        _write(terminal, file, template(kind, terminal.language, editions(library_with(rules))), lambda: force)

    @commands.command("import", Text("Load passports: all of them, or none.", "Загрузить паспорта: все или ни одного."))
    def import_(
        files: Annotated[list[Path], argument(terminal, "FILE...", _FILES)],
        dry_run: Annotated[bool, option(terminal, "--dry-run", _DRY_RUN)] = False,
        draft: Annotated[bool, option(terminal, "--draft", _DRAFT)] = False,
        force: Annotated[bool, option(terminal, "--force", _ACCEPT)] = False,
        author: Annotated[str | None, author_option(terminal)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.catalog_db.loading import import_files
        from ankerlex.ui.cli.change_view import loaded_as_data, show_loaded

        with open_catalog() as catalog:
            loaded = import_files(
                catalog,
                files,
                library_with(rules),
                author=author_named(author),
                status="draft" if draft else "published",
                dry_run=dry_run,
                force=force,
            )
        if json:
            terminal.json({"dry_run": dry_run, "passports": [loaded_as_data(terminal, item) for item in loaded]})
        else:
            show_loaded(terminal, loaded, dry_run)

    @commands.command(
        "export", Text("Write a passport as XLSX, CSV or .passport.", "Выгрузить паспорт в XLSX, CSV или .passport.")
    )
    def export(
        product: Annotated[str, product_argument(terminal)],
        file: Annotated[Path, argument(terminal, "FILE", _TARGET)],
        revision: Annotated[str | None, revision_option(terminal)] = None,
        force: Annotated[bool, option(terminal, "--force", _OVERWRITE)] = False,
    ) -> None:
        from ankerlex.catalog_db.files.exporter import passport_as_file
        from ankerlex.catalog_db.files.importer import passport_from_file
        from ankerlex.engine.editions import editions

        graphs = editions(library_with(None))

        def nothing_to_lose() -> bool:
            try:
                return catalog.holds(passport_from_file(file, graphs))
            except InputError:
                return False

        with open_catalog() as catalog:
            content = passport_as_file(
                catalog.revision(product, revision).passport, file.suffix, terminal.language, graphs
            )
            _write(terminal, file, content, lambda: force or nothing_to_lose())


def _register_revisions(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command(
        "history",
        Text("Show a passport's revisions and what each changed.", "Показать редакции паспорта и их изменения."),
    )
    def history(
        product: Annotated[str, product_argument(terminal)], json: Annotated[bool, json_option(terminal)] = False
    ) -> None:
        from ankerlex.ui.cli.change_view import history_as_data, show_history

        with open_catalog() as catalog:
            records = catalog.history(product)
        if json:
            terminal.json(history_as_data(records))
        else:
            show_history(terminal, records)

    @commands.command(
        "review", Text("Look for implausible and missing values.", "Найти неправдоподобные и недостающие значения.")
    )
    def review(
        product: Annotated[str, product_argument(terminal)],
        revision: Annotated[str | None, revision_option(terminal)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> int:
        from ankerlex.catalog_db.review import review
        from ankerlex.ui.cli.change_view import review_as_data, show_review

        with open_catalog() as catalog:
            found = review(catalog.revision(product, revision).passport, library_with(rules))
        if json:
            terminal.json(review_as_data(terminal, found))
        else:
            show_review(terminal, found)
        return int(any(doubt.grave for doubt in found.doubts))

    def status_command(name: str, status: Literal["published", "withdrawn"], about: Text) -> None:
        @commands.command(name, about)
        def change_status(
            product: Annotated[str, product_argument(terminal)],
            revision: Annotated[str | None, revision_option(terminal)] = None,
            author: Annotated[str | None, author_option(terminal)] = None,
        ) -> None:
            from ankerlex.ui.cli.change_view import show_statuses

            with open_catalog() as catalog:
                catalog.set_status(product, revision, status, author_named(author))
                show_statuses(terminal, catalog.history(product))

    status_command(
        "publish",
        "published",
        Text("Publish the newest revision, or the one named.", "Опубликовать последнюю или указанную редакцию."),
    )
    status_command(
        "withdraw",
        "withdrawn",
        Text("Withdraw a passport, or one revision of it.", "Отозвать паспорт или одну его редакцию."),
    )


def _register_backups(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("backup", Text("Copy the whole catalog to a file.", "Сохранить весь каталог в файл."))
    def backup(file: Annotated[Path, argument(terminal, "FILE", _TARGET)]) -> None:
        from ankerlex.catalog_db.backup import back_up

        with open_catalog() as catalog:
            back_up(catalog.database, file)
        terminal.say(WRITTEN.format(path=file))

    @commands.command("restore", Text("Replace the catalog with a backup.", "Заменить каталог резервной копией."))
    def restore(
        file: Annotated[Path, argument(terminal, "FILE", Text("The backup.", "Резервная копия."))],
        author: Annotated[str | None, author_option(terminal)] = None,
    ) -> None:
        from ankerlex.catalog_db.backup import lost_editions, restore
        from ankerlex.catalog_db.database import Database

        with closing(Database()) as database:
            kept = restore(database, file, author=author_named(author))
            lost = lost_editions(database, kept) if kept else []
        terminal.say(Text("The catalog is restored.", "Каталог восстановлен."))
        if kept:
            terminal.say(Text("Its former content is in {path}", "Прежнее содержимое: {path}").format(path=kept))
        if lost:
            terminal.complain(_LOST.format(names=", ".join(lost)))

"""`ankerlex catalog`: looking at the catalog."""

from typing import TYPE_CHECKING, Annotated, Any

from ankerlex.engine.text import Text
from ankerlex.ui.cli.options import Commands, argument, json_option, option
from ankerlex.ui.cli.terminal import Terminal

if TYPE_CHECKING:
    from ankerlex.catalog_db.catalog import Catalog

_SEARCH = Text("Any part of the maker's or product's name.", "Часть названия производителя или марки.")
_SIZE = Text("Only this size.", "Только этот размер.")
_STEEL = Text("Only this steel.", "Только эта сталь.")
_CRACKED = Text("Only anchors for cracked concrete.", "Только анкеры для бетона с трещинами.")


def open_catalog() -> "Catalog":
    from ankerlex.catalog_db.catalog import Catalog

    return Catalog()


def product_argument(terminal: Terminal) -> Any:
    return argument(
        terminal, "PRODUCT", Text("The product, in quotes if it has spaces.", "Марка; с пробелами — в кавычках.")
    )


def revision_option(terminal: Terminal) -> Any:
    about = Text("A revision's number or fingerprint.", "Номер или отпечаток редакции паспорта.")
    return option(terminal, "--revision", about, "N")


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("list", Text("List the anchors.", "Перечислить анкеры."))
    def list_(
        search: Annotated[list[str] | None, argument(terminal, "TEXT", _SEARCH)] = None,
        size: Annotated[str, option(terminal, "--size", _SIZE, "SIZE")] = "",
        steel: Annotated[str, option(terminal, "--steel", _STEEL, "STEEL")] = "",
        cracked: Annotated[bool, option(terminal, "--cracked", _CRACKED)] = False,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.ui.cli.passport_view import show_offers

        with open_catalog() as catalog:
            offers = catalog.offers(" ".join(search or ()), size, steel, cracked)
        if json:
            terminal.json([offer.to_dict() for offer in offers])
        else:
            show_offers(terminal, offers)

    @commands.command("show", Text("Show a passport.", "Показать паспорт."))
    def show(
        product: Annotated[str, product_argument(terminal)],
        size: Annotated[str, option(terminal, "--size", _SIZE, "SIZE")] = "",
        revision: Annotated[str | None, revision_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.ui.cli.passport_view import columns_of, passport_as_data, show_passport

        with open_catalog() as catalog:
            found = catalog.revision(product, revision)
        columns = columns_of(found.passport, size)
        if json:
            terminal.json(passport_as_data(terminal, found, columns))
        else:
            show_passport(terminal, found, columns)

"""What the Catalog page remembers for one visitor. Widgets forget when they are hidden, so none holds the only copy."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import streamlit as st

from ankerlex.catalog_db.files.form import Form
from ankerlex.catalog_db.review import Review
from ankerlex.engine.passport import Passport
from ankerlex.engine.problems import Problem
from ankerlex.engine.text import Language, Text, fold
from ankerlex.ui.web.context import language, md

View = Literal["products", "passport", "editor", "upload", "audit"]


@dataclass(frozen=True)
class Reading:
    """A passport with its review, or else the errors that stand in its way."""

    found: tuple[Passport, Review] | None
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class Origin:
    """The revision that a piece of work started from."""

    product: str = ""
    number: int = 0

    def number_for(self, product: str) -> int:
        """Under any other name the work is a new product."""
        return self.number if fold(product) == fold(self.product) else 0


@dataclass(eq=False)
class Work:
    """A passport in the editor. `untouched` is the form while closing it would lose nothing."""

    key: str
    form: Form
    origin: Origin
    untouched: Form | None
    strays: tuple[str, ...] = ()
    #: Raised when cells move, so that the grid forgets the edits that it holds by position.
    layout: int = 0
    read: tuple[Form, Language, Reading] | None = None


@dataclass(frozen=True)
class Upload:
    key: str
    name: str
    data: bytes
    reading: Reading
    origin: Origin


@dataclass
class Desk:
    view: View = "products"
    product: str = ""
    #: The editor shows the last of them.
    works: list[Work] = field(default_factory=list)
    upload: Upload | None = None
    news: Text | None = None
    choices: dict[str, Any] = field(default_factory=dict)
    serial: int = 0

    def new_key(self) -> str:
        self.serial += 1
        return f"catalog-{self.serial}"

    def go(self, view: View) -> None:
        self.view, self.works = view, [work for work in self.works if work.form != work.untouched]

    def show(self, product: str, number: int | None = None) -> None:
        self.go("passport")
        self.product = product
        self.choices |= {"revision": number, "part": "tables"}

    def edit(self, work: Work) -> None:
        self.view, self.works = "editor", [*(other for other in self.works if other is not work), work]

    def start(self, form: Form, origin: Origin, part: str) -> Work:
        self.edit(work := Work(self.new_key(), form, origin, form))
        self.choices[work.key] = part
        return work


def desk() -> Desk:
    found: Desk = st.session_state.setdefault("catalog-desk", Desk())
    return found


def reporting(name: str, keep: Callable[[Any], object]) -> dict[str, Any]:
    """A widget's arguments that hand each change to `keep`. It is made anew in each language, as its options are."""
    key = f"{name}-{language()}"
    return {"key": key, "on_change": lambda: keep(st.session_state[key])}


def remembering(name: str) -> dict[str, Any]:
    return reporting(f"catalog-{name}", lambda value: desk().choices.update({name: value}))


def part_switch(name: str, parts: Mapping[str, Text]) -> str:
    """Tabs that keep their place in another language."""
    labels = {key: md(label) for key, label in parts.items()}
    chosen: str = desk().choices.get(name, next(iter(parts)))
    st.segmented_control(
        md(Text("Part", "Раздел")),
        list(parts),
        default=chosen,
        format_func=labels.__getitem__,
        required=True,
        label_visibility="collapsed",
        **remembering(name),
    )
    return chosen

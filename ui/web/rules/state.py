"""Where the user is on the Rules page, kept apart from the widgets so that it outlasts them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import streamlit as st

from ankerlex.catalog_db.rule_store import Draft
from ankerlex.engine.editions import DEFAULT_CODE
from ankerlex.engine.text import EMPTY, Text
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.context import md
from ankerlex.ui.web.memory import Memory

#: What the page's address holds, so that a link or a reload opens the same view.
_IN_ADDRESS = ("view", "edition", "clause", "rule", "old", "new", "draft")


@dataclass
class Bench:
    """A draft being edited. `generation` goes up whenever the program, not the user, changes `text`."""

    saved: Draft
    text: str
    generation: int = 0
    #: The saved version that `text` was made from.
    version: int = 0
    #: Whether the browser may bring back what was typed but not saved before a reload.
    recoverable: bool = False
    #: A colleague's text has just replaced the one on show.
    taken_in: bool = False

    @property
    def unsaved(self) -> bool:
        return self.text != self.saved.text

    def put(self, text: str) -> None:
        self.text, self.generation, self.recoverable = text, self.generation + 1, False


@dataclass
class Desk:
    view: str = "browse"
    edition: str = ""
    clause: str = ""
    rule: str = ""
    search: str = ""
    old: str = ""
    new: str = ""
    draft: str = ""
    benches: dict[str, Bench] = field(default_factory=dict)
    news: Text = EMPTY
    memory: Memory = field(default_factory=Memory)

    def open_clause(self, number: str) -> None:
        self.clause, self.rule, self.search = number, "", ""

    def open_rule(self, name: str) -> None:
        self.rule, self.search = name, ""

    def keep_in_address(self) -> None:
        for name in _IN_ADDRESS:
            if not (value := getattr(self, name)):
                st.query_params.pop(name, None)
            elif st.query_params.get(name) != value:
                st.query_params[name] = value


def desk() -> Desk:
    if "rules-desk" not in st.session_state:
        st.session_state["rules-desk"] = found = Desk()
        for name in (name for name in _IN_ADDRESS if name in st.query_params):
            setattr(found, name, st.query_params[name])
    state: Desk = st.session_state["rules-desk"]
    return state


def pack_field(state: Desk, name: str, label: Text, offered: Sequence[str], usual: str = DEFAULT_CODE) -> None:
    """Chooses among packs for the field `name` of the desk."""
    if getattr(state, name) not in offered:
        setattr(state, name, usual if usual in offered else offered[-1])
    link = bound(f"rules-{name}", getattr(state, name), lambda chosen: setattr(state, name, chosen))
    st.selectbox(md(label), offered, **link)

"""What an edition is and where it came from; its files, and its withdrawal."""

from functools import partial

import streamlit as st

from ankerlex.engine.amendments.export import folders_of, zipped
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.provenance import about_rules
from ankerlex.engine.text import Text
from ankerlex.ui.amendment_texts import WITHDRAWN, origin_text
from ankerlex.ui.web.catalog.parts import author_field
from ankerlex.ui.web.context import catalog, escaped, library, md, notice
from ankerlex.ui.web.parts import hint
from ankerlex.ui.web.rules.drafts import attempt
from ankerlex.ui.web.rules.state import Desk

_WITHDRAWAL = Text(
    "The edition leaves the lists for good. Jobs that name it give their old numbers, with your reason as a warning.",
    "Редакция навсегда исчезнет из списков. Задания, где она указана, дадут прежние числа, а причина "
    "появится в них как предупреждение.",
)


def edition_card(desk: Desk, graph: Graph) -> None:
    pack, packs = graph.pack, library()
    st.html(f'<div class="subject">{escaped(pack.title)}</div>')
    base = Text("Extends {parent}; ", "На основе {parent}; ") if pack.parent else Text.same("")
    facts = base + Text("hash {hash}; ", "хеш {hash}; ") + origin_text(packs, pack.id)
    hint(facts.format(parent=pack.parent, hash=pack.digest[:12]))
    for message in (message for message in about_rules(packs, pack.id) if message.id != "rules.unused"):
        notice("warning" if message.level == "warning" else "info", message.text)
    with st.container(horizontal=True):
        content = partial(zipped, folders_of(packs, pack.id))
        st.download_button(md(Text("Download as files", "Скачать файлы")), content, f"{pack.id}.zip", on_click="ignore")
        if (publication := packs.published(pack.id)) and not publication.withdrawn and catalog().user.edits_rules:
            with st.popover(md(Text("Withdraw", "Отозвать"))):
                _withdrawal(desk, pack.id)


def _withdrawal(desk: Desk, name: str) -> None:
    hint(_WITHDRAWAL)
    author, note = author_field(), st.text_input(md(Text("Reason", "Причина")), key=f"rules-reason-{name}")
    if not st.button(md(Text("Withdraw {name}", "Отозвать {name}").format(name=name)), type="primary"):
        return
    if author and not note.strip():
        notice("error", Text("Give the reason.", "Укажите причину."))
    elif attempt(author, lambda: catalog().rules.withdraw(name, author=author, note=note)):
        desk.news = WITHDRAWN.format(name=name)
        st.rerun()

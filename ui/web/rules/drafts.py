"""Starting, opening, saving and discarding drafts."""

from collections.abc import Callable

import streamlit as st

from ankerlex.catalog_db.revisions import Conflict
from ankerlex.catalog_db.rule_store import Draft
from ankerlex.engine.amendments.drafting import draft_sources, new_amendment
from ankerlex.engine.amendments.export import as_file
from ankerlex.engine.editions import DEFAULT_CODE
from ankerlex.engine.files import MEGABYTE, decode
from ankerlex.engine.language.library import MAX_PACK_BYTES, layer_of
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text
from ankerlex.ui.web.catalog.parts import NO_AUTHOR, author_field
from ankerlex.ui.web.context import catalog, escaped, language, library, md, notice
from ankerlex.ui.web.parts import hint
from ankerlex.ui.web.rules.state import Bench, Desk

_ABOUT = Text(
    "An amendment holds only what differs from the edition that it extends. Engineers do not see it until it "
    "is published.",
    "В изменении пишется только то, что отличается от исходной редакции. До публикации инженеры его не видят.",
)
_EXISTS = Text(
    "There is already a draft {name}. Open it, or choose another id.",
    "Черновик {name} уже есть. Откройте его или выберите другое имя.",
)
_SAVED_BY = Text("saved by {author}, {time} UTC", "сохранил(а) {author}, {time} UTC")


def open_bench(desk: Desk) -> Bench | None:
    """The draft that the desk names. What another has saved since is taken in, unless there is work to lose."""
    stored = catalog().rules.draft(desk.draft) if desk.draft.isprintable() else None
    bench = desk.benches.get(desk.draft)
    if bench is None and stored:
        bench = desk.benches[stored.name] = Bench(stored, stored.text, version=stored.version, recoverable=True)
    elif bench and stored and stored != bench.saved and not bench.unsaved:
        bench.saved, bench.version = stored, stored.version
        bench.put(stored.text)
        bench.taken_in = True
    return bench


def drafts_view(desk: Desk) -> None:
    start, existing = st.columns(2, gap="large")
    with start.container(gap="xsmall"):
        _start(desk)
    with existing.container(key="rules-drafts", gap="xxsmall"):
        if drafts := catalog().rules.drafts():
            st.html(f'<h3 class="rules-heading">{escaped(Text("Drafts", "Черновики"))}</h3>')
        for draft in drafts:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button(md(draft.name), on_click=setattr, args=(desk, "draft", draft.name))
                hint(_saved_by(draft))


def bench_bar(desk: Desk, bench: Bench) -> str:
    """Gives the author's name."""
    name = bench.saved.name
    with st.container(key="rules-bar", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button(
            md(Text("Drafts", "Черновики")), icon=":material/arrow_back:", on_click=setattr, args=(desk, "draft", "")
        )
        title = st.empty()
        author = author_field()
        save = st.button(md(Text("Save", "Сохранить")), type="primary")
        st.download_button(md(Text("Download", "Скачать")), as_file(bench.text), f"{name}.rules", on_click="ignore")
        with st.popover(md(Text("Discard", "Отменить"))):
            back = Text("Go back to the saved text", "Вернуть сохранённый текст")
            st.button(md(back), disabled=not bench.unsaved, on_click=bench.put, args=[bench.saved.text])
            discard = st.button(
                md(Text("Delete the draft for everyone", "Удалить черновик у всех")),
                key=f"rules-delete-{bench.version}",
            )
    with st.container():
        if bench.taken_in:
            notice("warning", Text("The text has changed: ", "Текст изменился: его ") + _saved_by(bench.saved))
            bench.taken_in = False
        if save:
            attempt(author, lambda: _save(bench, author, bench.version))
        if discard and attempt(author, lambda: put_away(desk, bench, author)):
            st.rerun()
        _offer_overwrite(bench, author)
    state = Text("not saved", "не сохранено") if bench.unsaved else _saved_by(bench.saved)
    title.html(f'<div class="draft-title"><b>{escaped(name)}</b> <span class="hint">{escaped(state)}</span></div>')
    return author


def attempt(author: str, act: Callable[[], object]) -> bool:
    """Whether it was done. If not, the reason is shown in place."""
    try:
        if not author:
            raise refuse(NO_AUTHOR)
        act()
    except InputError as error:
        notice("error", error.render(language()))
        return False
    return True


def put_away(desk: Desk, bench: Bench, author: str) -> None:
    catalog().rules.discard_draft(bench.saved.name, author=author, started_from=bench.version)
    del desk.benches[bench.saved.name]
    desk.draft = ""


def _start(desk: Desk) -> None:
    st.html(f'<h3 class="rules-heading">{escaped(Text("A new amendment", "Новое изменение"))}</h3>')
    hint(_ABOUT)
    names = library().names
    base = st.selectbox(
        md(Text("Edition to amend", "Исходная редакция")), names, names.index(DEFAULT_CODE), key="rules-base"
    )
    name = st.text_input(
        md(Text("Id of the new edition", "Имя новой редакции")), placeholder="sp513-2027", key="rules-id"
    )
    label = md(Text("Or take both from a .rules file", "Или взять то и другое из файла .rules"))
    upload = st.file_uploader(label, key=f"file-{language()}-draft", max_upload_size=MAX_PACK_BYTES // MEGABYTE)
    author = author_field()

    def create() -> None:
        if upload:
            text = decode(upload.getvalue(), upload.name)
            id = layer_of(draft_sources(upload.name, text)).header.id
        else:
            text = new_amendment(library(), id := name.strip(), base, language())
        try:
            draft = catalog().rules.save_draft(id, text, author=author, started_from=0)
        except Conflict:
            raise refuse(_EXISTS.format(name=id)) from None
        desk.draft, desk.benches[id] = id, Bench(draft, draft.text, version=draft.version)

    if st.button(md(Text("Start", "Начать")), type="primary") and attempt(author, create):
        st.rerun()


def _save(bench: Bench, author: str, started_from: int) -> None:
    bench.saved = catalog().rules.save_draft(bench.saved.name, bench.text, author=author, started_from=started_from)
    bench.version = bench.saved.version
    if bench.unsaved:
        bench.put(bench.saved.text)


def _offer_overwrite(bench: Bench, author: str) -> None:
    theirs = catalog().rules.draft(bench.saved.name)
    if theirs is None or theirs.version == bench.version:
        return
    with st.expander(md(Text("Another text has been ", "Другой текст уже ") + _saved_by(theirs)), expanded=True):
        st.code(theirs.text, language=None, height=200)
        over = st.button(
            md(Text("Save mine over it", "Сохранить мой текст поверх")), key=f"rules-over-{theirs.version}"
        )
        if over and attempt(author, lambda: _save(bench, author, theirs.version)):
            st.rerun()


def _saved_by(draft: Draft) -> Text:
    return _SAVED_BY.format(author=draft.author, time=f"{draft.saved:%Y-%m-%d %H:%M}")

"""A passport from a file: its errors, or the preview and the save."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from ankerlex.catalog_db.files.form import form_from_sections
from ankerlex.catalog_db.files.importer import MAX_FILE_BYTES, passport_from_bytes, sections_from_bytes
from ankerlex.engine.editions import editions
from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.problems import InputError
from ankerlex.engine.text import Text
from ankerlex.ui.web.catalog import parts
from ankerlex.ui.web.catalog.findings import show_errors
from ankerlex.ui.web.catalog.saving import reading_of, saving_step
from ankerlex.ui.web.catalog.state import Origin, Upload, desk
from ankerlex.ui.web.context import catalog, language, library, md, notice

_ABOUT = Text(
    "An XLSX, XLS, CSV or .passport file of up to {size} MB. Nothing is stored until you save.",
    "Файл XLSX, XLS, CSV или .passport до {size} МБ. До сохранения каталог не меняется.",
).format(size=MAX_FILE_BYTES // MEGABYTE)
_AGAIN = Text(
    "Correct the file and upload it again, or correct it here in the editor.",
    "Исправьте файл и загрузите его снова или исправьте данные здесь, в редакторе.",
)


def upload_view() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.title(Text("Upload a passport", "Загрузка паспорта"))
    # A new key empties the field, so that it takes the corrected file of the same name.
    key = f"catalog-file-{desk().serial}"
    with st.container(key=f"catalog-upload-{language()}"):
        st.file_uploader(md(_ABOUT), key=key, max_upload_size=MAX_FILE_BYTES // MEGABYTE, on_change=_take, args=[key])
    if (upload := desk().upload) is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(parts.heading(upload.name))
        wanted = st.button(md(Text("Open in the editor", "Открыть в редакторе")), icon=":material/edit:")
    with st.container():
        if wanted:
            _open_in_editor(upload)
    if upload.reading.found:
        saving_step(upload.key, *upload.reading.found, upload.origin, _forget)
    else:
        show_errors(upload.reading.problems)
        parts.hint(_AGAIN)


def _take(key: str) -> None:
    file: UploadedFile | None = st.session_state[key]
    if file is not None:
        data, name = file.getvalue(), file.name
        reading = reading_of(lambda: passport_from_bytes(data, name, editions(library())))
        origin = _origin(reading.found[0].product) if reading.found else Origin()
        desk().upload = Upload(desk().new_key(), name, data, reading, origin)


def _origin(product: str) -> Origin:
    return Origin(product, catalog().newest(product))


def _forget() -> None:
    desk().upload = None


def _open_in_editor(upload: Upload) -> None:
    try:
        sections = sections_from_bytes(upload.data, upload.name)
        form, strays = form_from_sections(sections)
    except InputError as error:
        cannot = Text("The editor cannot open this file.\n", "Редактор не может открыть этот файл.\n")
        notice("error", cannot + Text.same(error.render(language())))
        return
    origin = upload.origin if upload.reading.found else _origin(form.head.get("product", ""))
    work = desk().start(form, origin, "values")
    work.untouched, work.strays = None, tuple(strays)
    _forget()
    st.rerun()

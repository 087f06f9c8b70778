"""An edition as files that `--rules` reads back with the same hash."""

import io
import re
import zipfile
from pathlib import Path

from ankerlex.engine.files import file_error, read_text, replacing
from ankerlex.engine.language.library import MAX_PACK_BYTES, Layer, Library
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text

_PLAIN_NAME = re.compile(r"\w[\w .-]*\.rules(\.txt)?", re.IGNORECASE)
_OCCUPIED = Text(
    "this folder has other files, which may hold your work. Choose another place.",
    "в этой папке другие файлы, и в них может быть ваша работа. Выберите другое место.",
)

#: For each folder's name, its files' text by their names.
Folders = dict[str, dict[str, str]]


def folders_of(library: Library, name: str) -> Folders:
    """The pack, and each edition under it that the program does not have in this very text."""
    own, *under = library.layers(name, field="pack")
    bundled = library.groups[0]
    needed = (x for x in under if (id := x.header.id) not in bundled or not x.reads_as(bundled[id]))
    return {layer.header.id: _files(layer) for layer in (own, *needed)}


def write_folders(folders: Folders, place: Path) -> list[Path]:
    """Nothing is written over. Gives each folder's path."""
    try:
        for name, files in folders.items():
            for path in (place / name).iterdir() if (place / name).exists() else ():
                if path.name not in files or read_text(path, MAX_PACK_BYTES) != files[path.name]:
                    raise refuse(_OCCUPIED, field=str(place / name))
        for name, files in folders.items():
            (place / name).mkdir(parents=True, exist_ok=True)
            for file, text in files.items():
                with replacing(place / name / file) as temporary:
                    temporary.write_bytes(as_file(text))
    except OSError as error:
        raise file_error(place, error) from None
    return [place / name for name in folders]


def zipped(folders: Folders) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, files in folders.items():
            for file, text in files.items():
                archive.writestr(f"{name}/{file}", as_file(text))
    return buffer.getvalue()


def as_file(text: str) -> bytes:
    """With the mark by which Windows editors know UTF-8."""
    return text.encode("utf-8-sig")


def _files(layer: Layer) -> dict[str, str]:
    """Files are read in the order of their names, so if one name will not do on every system, all are numbered."""
    names = [source.name.rpartition("/")[2] for source in layer.sources]
    if not all(map(_PLAIN_NAME.fullmatch, names)) or len({name.lower() for name in names}) < len(names):
        names = [f"{number:04}.rules" for number in range(len(names))]
    return {name: source.text for name, source in zip(names, layer.sources, strict=True)}

"""Users' files: read however Windows editors saved them, and never left half written."""

import codecs
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text

MEGABYTE = 1024 * 1024
#: What PostgreSQL cannot store, and no editor shows: NUL, and half of a surrogate pair.
UNSTORABLE = re.compile("[\0\ud800-\udfff]")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def file_error(path: Path, error: OSError) -> InputError:
    """Why the system refused a file, in the user's words."""
    if path.is_dir():
        cause = Text("this is a folder, not a file.", "это папка, а не файл.")
    elif isinstance(error, FileNotFoundError):
        cause = Text("no such file or folder.", "нет такого файла или папки.")
    elif isinstance(error, PermissionError):
        cause = Text(
            "access is denied. Is the file open in another program?",
            "нет доступа. Возможно, файл открыт в другой программе.",
        )
    else:
        cause = Text(f"the file cannot be used: {error.strerror}.", f"файл недоступен: {error.strerror}.")
    return refuse(cause, field=str(path))


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's content; one over `limit` bytes is refused without being read whole."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise file_error(path, error) from None
    require_size(data, limit, str(path))
    return data


def require_size(data: bytes, limit: int, name: str) -> None:
    if len(data) > limit:
        size = f"{limit / MEGABYTE:g}"
        raise refuse(
            Text(f"the file is over the limit of {size} MB.", f"файл больше допустимых {size} МБ."), field=name
        )


def unstorable(character: str) -> Text:
    code = f"U+{ord(character):04X}"
    return Text(
        f"the text has an invisible character, {code}, that cannot be stored. Type this place again.",
        f"в тексте есть невидимый символ {code}, который нельзя сохранить. Наберите это место заново.",
    )


def decode(data: bytes, name: str) -> str:
    """Text by its byte-order mark, else unmarked UTF-16, else UTF-8, else cp1251; lines end in \\n."""
    for encoding in likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    cause = Text(
        "this is not a text file in UTF-8, UTF-16 or Windows-1251, or it is damaged.",
        "это не текстовый файл в кодировке UTF-8, UTF-16 или Windows-1251, либо он повреждён.",
    )
    raise refuse(cause, field=name)


def read_text(path: Path, limit: int) -> str:
    return decode(read_bytes(path, limit), str(path))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only once it is whole."""
    temporary = path.parent / f".{path.name}.{uuid.uuid4().hex[:8]}.part"
    try:
        temporary.touch()
        try:
            yield temporary
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise file_error(path, error) from None


def likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if even or odd:
        # Spaces, digits and line ends put a zero byte on one side only of unmarked UTF-16.
        if min(even, odd) * 20 > max(even, odd) or max(even, odd) * 20 < len(data):
            return ()
        return ("utf-16-le" if odd > even else "utf-16-be",)
    # Almost any bytes are valid cp1251, so a UTF-8 file with a stray byte would read as gibberish.
    signs = data[:MEGABYTE].decode("utf-8", "replace")
    broken = signs.count("\ufffd")
    mostly_utf8 = len(signs) - len(signs.encode("ascii", "ignore")) > 2 * broken
    return ("utf-8",) if mostly_utf8 else ("utf-8", "cp1251")

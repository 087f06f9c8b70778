"""Code and markup as the words of rules and passports, with an audit hook to see what they make the program do."""

import io
import os
import sys
import zipfile
from pathlib import Path

from hostile import stages
from hostile.passport_inputs import grid, xlsx_parts, xlsx_with, zipped
from pypdf import PdfReader

from support import SAMPLE

_WATCHED = (
    "open",
    "exec",
    "compile",
    "import",
    "socket.",
    "subprocess.",
    "os.system",
    "os.exec",
    "os.listdir",
    "ctypes.",
)
_FORMATS = (".html", ".pdf", ".docx")
#: Each would bring the canary's content into a report, or make the file `made`, if it were obeyed.
MARKUP = (
    "__import__('os').mkdir('made')",
    "{0.__class__} {self.__init__.__globals__} {a!r:>9} %(a)s %n ${HOME} $(touch made)",
    "#read(`canary.txt`.text) $#include(`canary.txt`.text)$ ]#panic()",
    r"\input{canary.txt} }$\include{canary.txt}$ \write18{touch made}",
    "<script>alert(1)</script><iframe src='canary.txt'></iframe> ![](canary.txt) &lt;",
)
CODE = (
    'a = __import__("os")',
    'a = open("canary.txt")',
    'a = eval("1")',
    "b = 1\na = b.__class__",
    "a = os.environ",
    'a = 1\nwarning b when true en "{a.__class__.__mro__}"',
    "edition test extends ../canary.txt",
    'include "canary.txt"',
)


def _worded(phrases):
    """Rules and a passport with these phrases wherever free text may stand."""
    rules = "".join(
        f'own.t{i} = "{words}" if h_ef > 0 else "b" symbol "{words}" en "{words}" listed\n'
        f'own.v{i}.__class__ = 1 if own.t{i} == "{words}" else 2 symbol "{words}" en "{words}"\n'
        f'check own.c{i}: own.v{i}.__class__ < 2 en "{words}"\n'
        f'warning own.w{i} when true en "{words.replace("{", "{ ")} {{own.t{i}}}"\n'
        for i, words in enumerate(phrases)
    )
    whole, passport = " ".join(phrases), SAMPLE.replace("Example", phrases[-1])
    for old in ("Passport 12-34", "Hard to read", "The point is lost"):
        passport = passport.replace(old, whole)
    clause = f'{stages.AMENDMENT}clause 9 en "{whole}"\nnote en "{whole}"\n'
    return clause + rules.replace("own.", "new."), f"{passport}[rules]\n{rules}"


def _reports(phrases):
    rules, passport = _worded(phrases)
    html, pdf, docx = stages.with_rules(rules, suffixes=_FORMATS, passport=passport)
    with zipfile.ZipFile(io.BytesIO(docx)) as archive:
        word = "".join(archive.read(name).decode(errors="replace") for name in archive.namelist())
    return [html.decode(), "".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages), word]


def observe(folder):
    """The audit events, the reports and the refusals. Plain words go first, so that every import is done."""
    os.chdir(folder)
    entity = f'<!DOCTYPE sst [<!ENTITY e SYSTEM "{Path("canary.txt").resolve().as_uri()}">]><sst'.encode()
    parts = xlsx_parts(grid())
    links = parts["xl/_rels/workbook.xml.rels"].replace(b"worksheets/sheet1.xml", b"../../canary.txt")
    files = [xlsx_with(b"<sst", entity, "xl/sharedStrings.xml"), zipped(parts | {"xl/_rels/workbook.xml.rels": links})]
    files += [SAMPLE.replace("2 * h_ef\n", code + "\n") for code in ("__import__('os')", 'open("canary.txt")')]
    _reports(["plain"])
    stages.refusal(stages.imported, zipped(parts))
    events = []
    sys.addaudithook(lambda event, arguments: event.startswith(_WATCHED) and events.append([event, repr(arguments)]))
    reports = _reports(MARKUP)
    refusals = [stages.refusal(stages.with_rules, code) for code in CODE]
    refusals += [stages.refusal(stages.with_passport, file) for file in files]
    return list(events), reports, refusals

"""Rule text to statements, or to errors that point at the slip."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from itertools import islice

from lark import Lark, UnexpectedInput, UnexpectedToken
from platformdirs import user_cache_path

from ankerlex.engine.files import UNSTORABLE, unstorable
from ankerlex.engine.language import limits
from ankerlex.engine.language.formula_tree import PARSING
from ankerlex.engine.language.statement_tree import StatementTree
from ankerlex.engine.language.syntax import Expr, Statement
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problems, Source, Span, refuse
from ankerlex.engine.text import EMPTY, Text, shorten, suggest

_WORD = re.compile(r'"[^"\n]*"|\w[\w.]*|\S')
_COMMENT = re.compile(r'"[^"]*"|#.*')
_KEYWORD = "_KEY_"
_STARTERS = (
    "edition clause note engineer covered output optional remove renumber example replace axis input passport "
    "check error out_of_scope warning"
).split()


@cache
def _parser() -> Lark:
    grammar = files("ankerlex.engine.language").joinpath("grammar.lark").read_text(encoding="utf-8")
    quoted = re.compile(r'"([a-z_]{2,})"')
    # A word before = or [ is being defined, so a keyword added later cannot break an older rule.
    keywords = (rf"{_KEYWORD}{w.upper()}.2: /{w}(?![\w.])(?!\s*[=\[])/" for w in sorted(set(quoted.findall(grammar))))
    grammar = "\n".join([quoted.sub(lambda word: _KEYWORD + word[1].upper(), grammar), *keywords])
    return Lark(grammar, parser="lalr", start=["statement", "expr"], transformer=StatementTree(), cache=_cache_file())


def _cache_file() -> str | bool:
    """Where lark keeps its tables between runs. It builds them anew if the file is stale or damaged."""
    try:
        return str(user_cache_path("ankerlex", appauthor=False, ensure_exists=True) / "parser.cache")
    except OSError:
        return False


def parse(source: Source) -> list[Statement]:
    """Every statement of a file. One error reports the slips of all of them."""
    return parse_all([source])[0]


def parse_all(sources: Sequence[Source]) -> list[list[Statement]]:
    """The statements of each file of one pack. Too long a pack is refused before any of it is parsed."""
    spans: list[list[Span]] = []
    words = 0
    for source in sources:
        spans.append([])
        for span in statement_spans(source):
            limits.STATEMENT.require(span.end - span.start, span)
            words += len(_WORD.findall(_COMMENT.sub(lambda found: "" if found[0][0] == "#" else '""', span.text)))
            limits.WORDS.require(words, span)
            spans[-1].append(span)
    problems = Problems()
    parsed = []
    for file in spans:
        with problems:
            parsed.append(_statements(iter(file)))
        if len(problems.found) > MOST_SHOWN:
            break
    problems.raise_any()
    return parsed


def parse_header(source: Source) -> list[Statement]:
    """Only the file's `edition` lines: enough to know which pack it belongs to."""
    headers = (span for span in statement_spans(source) if re.match(r"edition\s+[^\s=\[]", span.text))
    return _statements(islice(headers, MOST_SHOWN))


def _statements(spans: Iterator[Span]) -> list[Statement]:
    problems = Problems()
    statements: list[Statement] = []
    for span in spans:
        with problems:
            parsed = _parse(span, "statement")
            for statement in parsed if isinstance(parsed, list) else [parsed]:
                assert isinstance(statement, Statement)
                statements.append(statement)
        if len(problems.found) > MOST_SHOWN:
            break
    problems.raise_any()
    return statements


def parse_formula(source: Source) -> Expr:
    _require_storable(source)
    parsed = _parse(Span(source, 0, len(source.text)), "expr")
    assert isinstance(parsed, Expr)
    return parsed


def _require_storable(source: Source) -> None:
    if found := UNSTORABLE.search(source.text):
        # The message quotes the line, and must itself be fit to print and store.
        shown = Source(source.name, UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", source.text), source.first_line)
        text = unstorable(found[0])
        raise refuse(Text(*(words[0].upper() + words[1:] for words in (text.en, text.ru))), Span(shown, *found.span()))


def _parse(span: Span, start: str) -> object:
    limits.STATEMENT.require(span.end - span.start, span)
    token = PARSING.set(span)
    try:
        return _parser().parse(span.text, start=start)
    except UnexpectedInput as error:
        raise _slip(span, error) from None
    finally:
        PARSING.reset(token)


def statement_spans(source: Source) -> Iterator[Span]:
    """A statement goes on over deeper lines; a clause heading only over the lines of its title."""
    _require_storable(source)
    start = end = indent = -1
    heading = False
    for line in re.finditer(r"^([^\S\n]*)([^\s#].*)", source.text, re.MULTILINE):
        depth, words = len(line[1].expandtabs(4)), line[2]
        goes_on = re.match(r'(ru|en)\s*"', words) if heading else depth > indent or words[0] in ")}"
        if start < 0 or not goes_on:
            if start >= 0:
                yield Span(source, start, end)
            start, indent, heading = line.start(2), depth, bool(re.match(r"clause\s+[^\s=\[]", words))
        end = line.end()
    if start >= 0:
        yield Span(source, start, end)


def _slip(statement: Span, error: UnexpectedInput) -> InputError:
    text = statement.text
    expected = set(getattr(error, "expected", None) or getattr(error, "allowed", None) or ())
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        at = min(error.token.end_pos or len(text), len(text))
        cause = Text("The statement ends too early.", "Запись обрывается.")
        found = ""
    else:
        at = error.pos_in_stream or 0
        word = re.match(r"[\w.]+|\S|", text[at:])
        found = word[0] if word else ""
        cause = Text("Did not expect “{found}” here.", "Здесь не ожидалось «{found}».").format(found=shorten(found))
    first = text.split(maxsplit=1)[0] if text.strip() else ""
    if first not in _STARTERS and text[:at].strip() == first and (near := suggest(first, _STARTERS)):
        cause = Text("Unknown keyword “{word}”.", "Неизвестное ключевое слово «{word}».").format(word=first)
        return refuse(cause + near, Span(statement.source, statement.start, statement.start + len(first)))
    span = Span(statement.source, statement.start + at, statement.start + at + len(found))
    return refuse(cause + _hint(text, at, found, expected), span)


def _hint(text: str, at: int, found: str, expected: set[str]) -> Text:
    """The likeliest cause, for people used to Excel."""
    code = _COMMENT.sub("", text)
    keywords = [name.removeprefix(_KEYWORD).lower() for name in sorted(expected) if name.startswith(_KEYWORD)]
    if any(slip.start() <= at < slip.end() for slip in re.finditer(r"(?<=\d),\d+", text)):
        return Text(" Write decimals with a point: 0.7.", " Дробная часть отделяется точкой: 0.7.")
    if found == ";":
        return Text(" Divide arguments with commas.", " Аргументы разделяются запятыми.")
    if found == "*" and text[at - 1 : at] == "*":
        return Text(" A power is written with ^.", " Степень записывается знаком ^.")
    if found and found in "«»“”'\"":
        return Text(' Text stands between two straight quotes: "…".', ' Текст заключается в прямые кавычки: "…".')
    if found.isalpha() and (near := suggest(found[:100], keywords)):
        return near
    _, continued, before = text[:at].rpartition("\n")
    if found and continued and re.fullmatch(r"([\w.]+\s*(\[.*\])?)?" if found in "=[" else "", before.strip()):
        return Text(
            " This line is indented deeper, so it continues the statement above.",
            " У строки больший отступ, поэтому она продолжает предыдущую запись.",
        )
    if found == "=":
        return Text(" To compare, write ==.", " Сравнение записывается как ==.")
    if code.count("(") != code.count(")") or code.count("{") != code.count("}"):
        return Text(" A bracket has no partner.", " У одной из скобок нет пары.")
    if len(re.findall(r"\bif\b", code)) > len(re.findall(r"\belse\b", code)):
        return Text(" Write: value if condition else value.", " Пишите: значение if условие else значение.")
    if "TIMES" in expected and (found[:1].isalnum() or found == "("):
        return Text(" Is a sign such as * missing?", " Возможно, пропущен знак, например *.")
    return EMPTY

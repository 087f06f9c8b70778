"""What a column's header says: a load, another program's force or a label, and a unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from ankerlex.engine.language.units import Unit, parse_unit
from ankerlex.engine.load_tables.mapping import DESIGN, FORCE, LOAD_NAMES, MOMENT
from ankerlex.engine.text import fold


def _by_word(spellings: dict[str, str]) -> dict[str, str]:
    return {fold(word): meaning for meaning, words in spellings.items() for word in words.split()}


_SYMBOLS = {fold(load.replace(".", "")): load for load in LOAD_NAMES}
_SYMBOLS |= {fold("".join(reversed(load.split(".")))): load for load in LOAD_NAMES}
_FOREIGN = "Q Qx Qy Qz V Vz Nx Ny Nz M Mz Mk Mt Fx Fy Fz Rx Ry Rz RUx RUy RUz Px Py Pz P V2 V3 M2 M3 F1 F2 F3"
_SYMBOLS |= {fold(symbol): symbol for symbol in _FOREIGN.split()} | {fold("Мкр"): "Mk"}
#: Words that may stand beside a symbol, and the symbols that they agree with.
_WORDS = _by_word(
    {
        " ".join(DESIGN): "load design ed sd нагрузка расчетная расчетный расчетное усилие",
        "N Vx Vy": "force сила",
        "N": "axial normal tension осевая продольная нормальная растяжение осевое продольное",
        "Vx Vy": "shear поперечная сдвигающая сдвиг поперечное сдвигающее",
        "Mx My T": "moment момент",
        "Mx My": "bending изгибающий",
        "T": "torsion torsional torque крутящий кручение",
    }
)
_LABELS = _by_word(
    {
        "name": "name case loadcase combination loadcombination combo comb lc имя название наименование "
        "сочетание сочетания сочетаниенагрузок загружение загружения загруж комбинация комбинации рсн рсу случай",
        "support": "support node joint fastening опора опоры узел узла крепление крепления",
        "element": "element elem bar member элемент элемента элем стержень",
        "section": "section сечение сечения сечен сеч",
        "index": "no # id number номер пп nпп",
    }
)
_GAPS = re.compile(r"[\s_.,:*()\[\]{}]+")


@dataclass(frozen=True)
class Heading:
    """`symbol` is one of our loads or another program's force; `label` is a kind of name. Both may be empty."""

    symbol: str = ""
    label: str = ""
    unit: Unit | None = None


@lru_cache(maxsize=1024)
def load_unit(text: str) -> Unit | None:
    """A unit of force or moment as tables write it. A kilogram there is a kilogram-force."""
    spelling = re.sub(r"(?<=\w)[-?•](?=\w)|\s[xх]\s", "*", text.strip(" ,()[]"))
    spelling = re.sub(r"(?i)^(кг|kg)(?![сfc])", r"kgf ", spelling).strip()
    unit = parse_unit(spelling) if len(spelling) < 20 else None
    return unit if unit and unit.dimension in (FORCE.dimension, MOMENT.dimension) else None


def same_unit(a: Unit, b: Unit) -> bool:
    return a.dimension == b.dimension and abs(a.size - b.size) < 1e-9 * a.size


@lru_cache(maxsize=4096)
def heading(header: str) -> Heading:
    if len(header) > 80:
        return Heading()
    text = unicodedata.normalize("NFKC", header).replace("ё", "е")
    if symbol := _symbol(text):
        return Heading(symbol)
    stated = load_unit(text)
    for gap in re.finditer(r"[\s_,/(\[]+", text):
        if unit := load_unit(text[gap.end() :]):
            if symbol := _symbol(text[: gap.start()]):
                return Heading(symbol, unit=unit)
            if gap[0].strip(" _"):
                stated = stated or unit
    return Heading(unit=stated) if stated else Heading(label=_label(text))


def _symbol(text: str) -> str:
    parts = [fold(part) for part in _GAPS.split(text) if part]
    words = [part for part in parts if part in _WORDS]
    key = "".join(part for part in parts if part not in _WORDS)
    symbol = _SYMBOLS.get(key) or _SYMBOLS.get(re.sub("[ES]D$", "", key), "")
    # In "Force, N" the letter is a unit, and in "M, t" it is no index.
    if re.search(r"(?i)[,(\[]\s*[NTТ]\b", text):
        return ""
    load = symbol.rpartition(".")[2]
    return "" if load in DESIGN and any(load not in _WORDS[word].split() for word in words) else symbol


def _label(text: str) -> str:
    """`Номер узла` and `Support name` are supports: the more particular word decides."""
    parts = [fold(part) for part in _GAPS.split(text.replace("/", "")) if part]
    if whole := _LABELS.get("".join(parts)):
        return whole
    kinds = {_LABELS.get(part) for part in parts if part != "LOAD"}
    if None in kinds:
        return ""
    return next((kind for kind in ("section", "element", "support", "name") if kind in kinds), "")

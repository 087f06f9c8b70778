"""Which column of a table is which load."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ankerlex.engine.language.units import Unit, known_unit, parse_unit
from ankerlex.engine.text import Text, fold, listing, shorten, suggest

FORCE, MOMENT = known_unit("kN"), known_unit("kN*m")
DESIGN = ("N", "Vx", "Vy", "Mx", "My", "T")
SERVICE = ("short", "long")
LOAD_NAMES = (*DESIGN, *(f"{group}.{name}" for group in SERVICE for name in DESIGN))


def usual(load: str) -> Unit:
    return FORCE if load.rpartition(".")[2] in DESIGN[:3] else MOMENT


@dataclass(frozen=True)
class LoadColumn:
    """Our load is `sign` times the number under the header `column`, which is in `unit`."""

    column: str
    sign: int
    unit: str


@dataclass(frozen=True)
class LoadMapping:
    """Accounts for every column of a table by its header. A load that is left out is zero."""

    loads: Mapping[str, LoadColumn]
    names: tuple[str, ...] = ()
    support: str | None = None
    ignored: tuple[str, ...] = ()
    blank_is_zero: bool = False
    #: Set on a proposal that needs no confirmation; never saved.
    certain: bool = field(default=False, compare=False)

    @property
    def labels(self) -> tuple[str, ...]:
        return (*self.names, *(() if self.support is None else (self.support,)))

    @property
    def columns(self) -> tuple[str, ...]:
        return (*(source.column for source in self.loads.values()), *dict.fromkeys(self.labels), *self.ignored)

    def faults(self) -> Iterator[Text]:
        """What is wrong with the mapping whatever the table."""
        for load, source in self.loads.items():
            if load not in LOAD_NAMES:
                text = Text("unknown load “{load}”.", "неизвестная нагрузка «{load}».").format(load=shorten(load))
                yield text + (suggest(load, LOAD_NAMES) or listing(LOAD_NAMES))
                continue
            if isinstance(source.sign, bool) or source.sign not in (1, -1):
                yield Text(f"the sign of {load} must be 1 or -1.", f"знак {load} должен быть 1 или -1.")
            unit = parse_unit(source.unit)
            if unit is None or unit.dimension != usual(load).dimension:
                yield Text(
                    "“{unit}” is not a unit of {load}; expected one like {wanted}.",
                    "«{unit}» — не единица {load}; ожидается, например, {wanted}.",
                ).format(unit=shorten(source.unit), load=load, wanted=usual(load).name)
        if not any(load in DESIGN for load in self.loads):
            yield Text(
                "the mapping gives none of N, Vx, Vy, Mx, My and T.",
                "не назначена ни одна из нагрузок N, Vx, Vy, Mx, My, T.",
            )
        uses = Counter(map(fold, self.columns))
        for column in dict.fromkeys(column for column in self.columns if uses[fold(column)] > 1):
            text = Text("the column “{column}” is used twice.", "столбец «{column}» назначен дважды.")
            yield text.format(column=shorten(column))

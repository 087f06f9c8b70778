"""An uploaded table on its way from bytes to loads."""

from dataclasses import dataclass, field, replace
from typing import Any

from ankerlex.engine.job import Loads
from ankerlex.engine.load_tables import LoadMapping, SeveralSheets, Table, open_table, parse_mapping, read_loads
from ankerlex.engine.problems import InputError
from ankerlex.engine.sweep import Progress
from ankerlex.engine.text import fold, match


@dataclass(frozen=True, eq=False)
class Reading:
    """The whole table by one mapping: its loads, or why there are none."""

    mapping: LoadMapping
    loads: Loads | None = None
    error: InputError | None = None


@dataclass(eq=False)
class Attachment:
    """Only the `confirmed` reading is ever calculated. `draft` is the mapping on the screen."""

    data: bytes
    name: str
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    opened: bool = False
    table: Table | None = None
    #: Why the file could not be opened, or read as it is.
    error: InputError | None = None
    draft: LoadMapping = field(default_factory=lambda: LoadMapping({}))
    confirmed: Reading | None = None
    in_review: bool = False
    _tried: Reading | None = None

    @property
    def loads(self) -> Loads | None:
        """None, too, while a change of the mapping awaits confirmation."""
        if self.confirmed is None or (self.in_review and self.draft != self.confirmed.mapping):
            return None
        return self.confirmed.loads

    def choose_sheet(self, sheet: str | None) -> None:
        self.sheet, self.opened = sheet, False
        self.table = self.error = self.confirmed = self._tried = None

    def open(self, progress: Progress) -> None:
        """A table that is certain is read and confirmed at once."""
        try:
            table = open_table(self.data, self.name, self.sheet)
        except SeveralSheets as several:
            self.sheets = several.sheets
        except InputError as error:
            self.error = error
        else:
            self.table, self.sheet, self.sheets = table, table.sheet, table.sheets
            self.redraft(table.proposed)
            if table.certain:
                reading = _read(table, table.proposed, progress)
                self.error = reading.error
                if reading.loads:
                    self._tried = reading
                    self.confirm(reading)
        self.opened = True

    def redraft(self, mapping: LoadMapping, **changes: Any) -> None:
        """The columns that are left over are the ignored ones."""
        draft = replace(mapping, **changes, ignored=(), certain=False)
        headers = self.table.headers if self.table else ()
        self.draft = replace(draft, ignored=tuple(header for header in headers if header not in draft.columns))

    def take_saved(self, table: Table, data: bytes, name: str) -> None:
        saved = parse_mapping(data, name)
        if set(map(fold, saved.columns)) != set(map(fold, table.headers)):
            read_loads(table, saved)  # names the columns that differ

        def spelt(header: str) -> str:
            return match(header, table.headers) or header

        self.redraft(
            saved,
            loads={load: replace(source, column=spelt(source.column)) for load, source in saved.loads.items()},
            names=tuple(map(spelt, saved.names)),
            support=saved.support and spelt(saved.support),
        )

    def trial(self, table: Table, progress: Progress) -> Reading:
        """All rows are read even for a preview, since the meaning of `1,200` depends on the others."""
        if self._tried is None or self._tried.mapping != self.draft:
            self._tried = _read(table, self.draft, progress)
        return self._tried

    def confirm(self, reading: Reading) -> None:
        self.confirmed, self.error, self.in_review = reading, None, False
        self.redraft(reading.mapping)


def _read(table: Table, mapping: LoadMapping, progress: Progress) -> Reading:
    try:
        return Reading(mapping, read_loads(table, mapping, progress))
    except InputError as error:
        return Reading(mapping, error=error)

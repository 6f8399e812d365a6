"""From a table's cells to validated rows, with the faults of the others. No database is touched."""

from dataclasses import dataclass
from typing import Generic, NamedTuple

from catalog.db.rows import Doubt, R, RowTable
from catalog.loading.builder import RowBuilder
from catalog.loading.cells import text_of
from catalog.loading.columns.inference import infer
from catalog.loading.conflicts import remove_conflicts
from catalog.loading.layout.table import numbered
from catalog.loading.options import LoadOptions
from catalog.loading.progress import Progress
from catalog.loading.readers.files import Grid

_PROGRESS_ROWS = 5000


class Rejection(NamedTuple):
    row: int
    column: str
    value: str
    reason: str

    def __str__(self) -> str:
        return f"row {self.row}, column {self.column!r}, value {self.value!r}: {self.reason}"


@dataclass
class PartsRead(Generic[R]):
    """`mapping` holds each field's column title and unit."""

    rows: list[R]
    rejected: list[Rejection]
    warnings: list[str]
    assumptions: list[str]
    mapping: dict[str, dict[str, str | None]]
    ignored_columns: list[str]


def read_parts(
    table: RowTable[R], source: bytes | Grid, options: LoadOptions, progress: Progress
) -> PartsRead[R]:
    builder = RowBuilder(table, source, options)
    layout, reading, faults = builder.layout, infer(builder), _Faults(builder)
    builder.assumed.clear()
    decoded = builder.texts | {
        name: builder.decode_column(name, reading) for name in builder.numeric_fields(reading)
    }
    columns = [map(values.__getitem__, builder.cells[name]) for name, values in decoded.items()]
    kept: dict[int, R] = {}
    for index, values in enumerate(zip(*columns, strict=True)):
        if index % _PROGRESS_ROWS == 0:
            progress("checking rows", index, len(layout.rows))
        row, doubts = builder.build(index, zip(decoded, values, strict=True))
        if (doubts or layout.overflowing) and not faults.let_through(index, doubts):
            continue
        if row is not None:
            kept[index] = row
    for index, doubt in remove_conflicts(table, kept, builder.warnings):
        faults.reject(index, doubt.column, doubt.reason)
    units = {name: builder.numbers.unit(name, reading) for name in builder.numbers.columns}
    return PartsRead(
        rows=list(kept.values()),
        rejected=sorted(faults.rejected),
        warnings=builder.warnings + [f"{numbered(rows)}, {doubt}" for doubt, rows in faults.doubted.items()],
        assumptions=[*builder.assumptions, *builder.assumed],
        mapping={
            n: {"column": m.title, "unit": units.get(n)} for n, m in layout.fields.items() if n in decoded
        },
        ignored_columns=[title for title in layout.unmapped.values() if title],
    )


class _Faults(Generic[R]):
    """Files each row's doubts as an error or as warnings, in the file's own terms."""

    def __init__(self, builder: RowBuilder[R]) -> None:
        self.builder, self.layout = builder, builder.layout
        self.rejected: list[Rejection] = []
        self.doubted: dict[str, list[int]] = {}

    def let_through(self, index: int, doubts: list[Doubt]) -> bool:
        number = self.layout.rows[index][0]
        if extra := self.layout.overflowing.get(number):
            reason = "the row has more cells than the header, so its columns are shifted"
            self.rejected.append(Rejection(number, f"#{len(self.layout.headings) + 1}", extra, reason))
            return False
        # A cell that was only filled in gets no benefit of the doubt.
        errors = [d for d in doubts if d.impossible or (index, d.column) in self.builder.filled]
        if errors:
            self.reject(
                index, errors[0].column, "; ".join([errors[0].reason, *map(self._placed, errors[1:3])])
            )
            return False
        for doubt in doubts:
            self.doubted.setdefault(self._placed(doubt), []).append(number)
        return True

    def reject(self, index: int, name: str, reason: str) -> None:
        cells = self.builder.cells
        value = text_of(cells[name][index])[:80] if name in cells else ""
        self.rejected.append(Rejection(self.layout.rows[index][0], self._title(name), value, reason))

    def _placed(self, doubt: Doubt) -> str:
        return f"column {self._title(doubt.column)!r}: {doubt.reason}"

    def _title(self, name: str) -> str:
        return self.layout.fields[name].title if name in self.layout.fields else name

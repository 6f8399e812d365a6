"""The numeric columns of a table, with what the file and the options say of their units and decimal mark."""

from collections.abc import Mapping

from catalog.errors import InputError
from catalog.loading.cells import NumberColumn
from catalog.loading.layout.table import Layout
from catalog.loading.options import FileOptions
from catalog.loading.readers.files import Cell
from catalog.loading.vocabulary import Vocabulary
from catalog.units import FRACTION, NUMBER

DECIMAL_MARK = "decimal mark"
# One way to read a table: a stored unit (or DECIMAL_MARK) → what the bare cells are taken to be in.
Reading = Mapping[str, str]


class Numbers:
    def __init__(
        self, layout: Layout, vocabulary: Vocabulary, options: FileOptions, cells: Mapping[str, list[Cell]]
    ) -> None:
        self.columns = {
            name: NumberColumn(column, cells[name])
            for name in layout.fields
            if (column := vocabulary.columns[name]).python_type is float
        }
        self.units = {name: layout.fields[name].unit for name in self.columns}
        self._apply_unit_options(vocabulary, options)
        for name, unit in self.units.items():
            kind = self.columns[name].column.kind
            if unit and not kind.size_of(unit):
                title, stem = layout.fields[name].title, self.columns[name].column.stem
                raise InputError(
                    f"the column {title!r} is not in a unit of {kind.name}; give --map or --unit {stem}=UNIT"
                )
        self._given_mark = options.decimal
        self.proven_marks = set().union(*(column.marks for column in self.columns.values()))

    def _apply_unit_options(self, vocabulary: Vocabulary, options: FileOptions) -> None:
        kinds = {column.kind.name: column.kind for column in vocabulary.columns.values()}
        stems = {column.stem for column in vocabulary.columns.values()}
        for typed, unit in options.unit.items():
            # A kind covers the columns that state no unit. A field overrides what its column states.
            if typed in kinds and (typed not in stems or typed == "length"):
                kind = kinds[typed]
                names = [n for n, c in self.columns.items() if c.column.kind is kind and not self.units[n]]
            else:
                names = [vocabulary.field(typed, "unit")]
                kind = vocabulary.columns[names[0]].kind
            try:
                kind.to_base(1, unit)
            except ValueError as error:
                raise InputError(f"{typed}: {error}", "unit") from None
            self.units |= {name: unit for name in names if name in self.columns}

    def lacks_unit(self, name: str) -> bool:
        column = self.columns[name]
        return (
            not self.units[name] and column.column.kind not in (NUMBER, FRACTION) and column.has_bare_numbers
        )

    def unit(self, name: str, reading: Reading) -> str | None:
        return self.units[name] or reading.get(self.columns[name].column.unit)

    def mark(self, name: str) -> str | None:
        """The decimal mark as given; else as the column's other cells, or the whole table's, prove it."""
        marks = self.columns[name].marks or self.proven_marks
        return self._given_mark or (next(iter(marks)) if len(marks) == 1 else None)

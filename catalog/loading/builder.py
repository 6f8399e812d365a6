"""Makes one validated row out of one line of a table."""

from collections.abc import Iterable
from functools import cache
from typing import Any, Generic

from pydantic import TypeAdapter, ValidationError

from catalog.db.rows import Column, Doubt, R, RowTable
from catalog.errors import InputError
from catalog.loading.cells import Fault, read_text, text_of
from catalog.loading.columns.numbers import DECIMAL_MARK, Numbers, Reading
from catalog.loading.layout.table import Finder, Layout
from catalog.loading.options import LoadOptions
from catalog.loading.readers.files import Cell, Grid
from catalog.loading.vocabulary import Vocabulary
from catalog.names import quoted, words
from catalog.numerals import Numeral, tidy
from catalog.selectors.duty import TRUTH
from catalog.units import FRACTION, NUMBER, parse_quantity

_RATING_FACTOR = Column("rating_factor", "rating_factor", float, NUMBER, "", False, ())


@cache
def _validator(table: RowTable[R]) -> TypeAdapter[R]:
    return TypeAdapter(table.model)


class RowBuilder(Generic[R]):
    """Holds a table's cells by field. `assumed` collects what building rows has taken for granted."""

    def __init__(self, table: RowTable[R], source: bytes | Grid, options: LoadOptions) -> None:
        self.table, self.options = table, options
        extra = {_RATING_FACTOR.name: _RATING_FACTOR} if table.main_rating else {}
        self.vocabulary = Vocabulary(table.name, table.columns | extra)
        self.layout = self._find_layout(source)
        self.warnings, self.assumptions = self.layout.warnings, self.layout.grid.assumptions
        self.constants = self._constants()
        self.basis = self._rating_basis()
        self._require_columns()
        self.filled: set[tuple[int, str]] = set()
        self.cells = {name: self._cells_of(name) for name in self.layout.fields}
        self.numbers = Numbers(self.layout, self.vocabulary, options, self.cells)
        self.texts = {name: self._texts_of(name) for name in self.cells if name not in self.numbers.columns}
        self.assumed: dict[str, None] = {}

    def _find_layout(self, source: bytes | Grid) -> Layout:
        options, factor = self.options, self.options.rating_factor
        if factor is not None:
            if self.table.main_rating is None:
                raise InputError(f"does not apply to a {self.table.name} table", "rating_factor")
            mapped = {**options.map, _RATING_FACTOR.name: "" if factor.lower() == "none" else factor}
            options = options.model_copy(update={"map": mapped})
        layout = Finder(self.vocabulary, options).find(source)
        if (listed := layout.fields.get(_RATING_FACTOR.name)) and _RATING_FACTOR.name not in options.map:
            raise InputError(
                "the table lists a service factor, so its torque may not be the rating. Give "
                f"--rating-factor {listed.title!r} if the rating is torque × factor, "
                "or else --rating-factor none"
            )
        return layout

    def _constants(self) -> dict[str, Any]:
        """What the options say of every row that leaves a cell empty."""
        options = self.options
        typed = {self.vocabulary.field(name, "set"): (text, "set") for name, text in options.set.items()}
        for name in ("manufacturer", "edition", "type"):
            if (text := getattr(options, name)) is not None:
                target = next((c for c in (name, "family", "element") if c in self.table.columns), None)
                if target is None:
                    raise InputError(f"a {self.table.name} has no {name}", name)
                typed[target] = (text, name)
        constants: dict[str, Any] = {"manufacturer": self.table.default_manufacturer}
        for name, (text, option) in typed.items():
            column = self.vocabulary.columns[name]
            try:
                if column.python_type is float:
                    constants[name] = tidy(
                        column.kind.from_base(parse_quantity(text, column.kind), column.unit)
                    )
                elif not isinstance(value := self._text(column, text), str | bool):
                    raise ValueError(f"{text!r} is not understood; choose from {quoted(column.choices)}")
                else:
                    constants[name] = value
            except ValueError as error:
                raise InputError(f"{name}: {error}" if option == "set" else str(error), option) from None
        if options.edition is not None:
            self.layout.fields.pop("edition", None)
        return {name: value for name, value in constants.items() if value is not None}

    def _rating_basis(self) -> float | None:
        basis = self.options.rating_basis
        if self.table.rebase is None and basis is not None:
            raise InputError(f"does not apply to a {self.table.name} table", "rating_basis")
        if (
            self.table.rebase
            and basis is None
            and any("c90" in words(m.title) for m in self.layout.fields.values())
        ):
            basis = 90.0
        if basis is not None:
            self.assumptions.append(
                f"C was restated from {basis:g} million revolutions to ISO 281's one million"
            )
        return basis

    def _require_columns(self) -> None:
        """Refuse at once if no row could be complete. The family may work out some cells itself."""
        present = {*self.layout.fields, *self.constants}
        absent = [c for c in self.table.columns.values() if c.required and c.name not in present]
        missing = [c for c in absent if c.name not in self.table.derived and c.name != "manufacturer"]
        if missing:
            unused = quoted(title for title in self.layout.unmapped.values() if title)
            raise InputError(
                f"no column was recognised as {', '.join(c.name for c in missing)}; give "
                + " ".join(f"--map {column.stem}=COLUMN" for column in missing)
                + (f". Unused columns: {unused}" if unused else "")
            )
        if "manufacturer" not in present:
            raise InputError("is required: the table does not name its maker", "manufacturer")
        if not self.layout.rows:
            raise InputError("the table has a header but no rows")
        for names in (names for names in self.table.expected if present.isdisjoint(names)):
            self.assumptions.append(
                f"there is no {names[0]}, so parts are unverified where it is needed "
                f"(if a column holds it, give --map {self.table.columns[names[0]].stem}=COLUMN)"
            )

    def _cells_of(self, name: str) -> list[Cell]:
        first, *others = self.layout.fields[name].positions
        cells = [row[first] for _, row in self.layout.rows]
        if others:
            joined = ([text_of(row[p]) for p in (first, *others)] for _, row in self.layout.rows)
            cells = ["/".join(dict.fromkeys(filter(None, texts))) for texts in joined]
        if self.options.fill_down and name in ("manufacturer", "edition", *self.table.fills_down):
            for index in range(1, len(cells)):
                if text_of(cells[index]) in ("", '"', "〃") and text_of(cells[index - 1]):
                    cells[index] = cells[index - 1]
                    self.filled.add((index, name))
        return cells

    def _text(self, column: Column, cell: Cell) -> str | bool | Fault | None:
        text = read_text(cell, column)
        if not isinstance(text, str) or text in column.choices:
            return text
        if column.python_type is bool:
            return TRUTH.get(text.lower(), Fault("expected yes or no"))
        if reader := self.table.readers.get(column.name):
            return reader(text)
        if column.choices:
            same = (choice for choice in column.choices if words(choice) == words(text))
            return next(same, Fault(f"expected one of {quoted(column.choices)}"))
        return text

    def _texts_of(self, name: str) -> dict[Cell, Any]:
        column = self.vocabulary.columns[name]
        texts = {cell: self._text(column, cell) for cell in dict.fromkeys(self.cells[name])}
        title = self.layout.fields[name].title
        if lost := [
            text_of(cell) for cell, text in texts.items() if text is None and read_text(cell, column)
        ]:
            self.warnings.append(f"column {title!r}: {quoted(lost[:5])} not understood, and taken as empty")
        stated = {str(text).lower() for text in texts.values() if text}
        if name in self.options.model_fields_set and stated - {str(self.constants.get(name)).lower()}:
            self.warnings.append(f"the column {title!r} overrides --{name} where it is filled in")
        return texts

    def _value(self, name: str, cell: Cell, reading: Reading) -> float | Fault | None:
        numbers = self.numbers.columns[name]
        unit = self.numbers.unit(name, reading)
        value = numbers.value(cell, unit, self.numbers.mark(name) or reading.get(DECIMAL_MARK))
        if value == 0 and not numbers.column.required:
            self.assumed[f"0 was read as 'not given' in column {self.layout.fields[name].title!r}"] = None
            return None
        return value

    def numeric_fields(self, reading: Reading) -> list[str]:
        columns = self.numbers.columns
        return [
            name
            for name in columns
            if not self.numbers.lacks_unit(name) or columns[name].column.unit in reading
        ]

    def decode_column(self, name: str, reading: Reading) -> dict[Cell, Any]:
        numbers = self.numbers.columns[name]
        unit = self.numbers.unit(name, reading) or ""
        as_written = unit == numbers.column.unit and numbers.column.kind is not FRACTION
        decoded: dict[Cell, Any] = {}
        has_point = self.numbers.mark(name) == "."
        for cell, parsed in numbers.parsed.items():
            plain = parsed[0] if has_point and type(parsed) is Numeral and not parsed.rest else parsed
            is_ready = as_written and type(plain) is float and plain
            decoded[cell] = plain if is_ready else self._value(name, cell, reading)
        return decoded

    def build(self, index: int, values: Iterable[tuple[str, Any]]) -> tuple[R | None, list[Doubt]]:
        """One row, if it can be made, and what is wrong with it."""
        cells = self.constants | {name: value for name, value in values if value is not None}
        if Fault in map(type, cells.values()):
            return None, [
                Doubt(name, value.reason) for name, value in cells.items() if isinstance(value, Fault)
            ]
        rating = self.table.main_rating or ""
        if _RATING_FACTOR.name in self.cells and rating in cells:
            if not 0.3 <= cells.get(_RATING_FACTOR.name, 0) <= 100:
                return None, [Doubt(_RATING_FACTOR.name, "a service factor is needed to work out the rating")]
            cells[rating] = tidy(cells[rating] * cells[_RATING_FACTOR.name])
        cells["source_row"] = self.layout.rows[index][0]
        try:
            for assumption in self.table.complete(cells):
                self.assumed[assumption] = None
            row = _validator(self.table).validate_python(cells)
        except InputError as error:
            return None, [Doubt(error.field or "", error.reason)]
        except ValidationError as error:
            return None, [
                self._doubt(str(fault["loc"][0]), fault["type"], fault["msg"]) for fault in error.errors()
            ]
        if self.basis is not None and self.table.rebase:
            self.table.rebase(row, self.basis)
        return row, list(self.table.inspect(row))

    def _doubt(self, name: str, kind: str, message: str) -> Doubt:
        if kind != "missing":
            return Doubt(name, message.replace("Input should be", "must be"))
        may_fill = name in self.table.fills_down and not self.options.fill_down
        return Doubt(name, "is required" + " (if it repeats the row above, give --fill-down)" * may_fill)

    def row_at(self, index: int, reading: Reading) -> tuple[R | None, list[Doubt]]:
        values = [(name, texts[self.cells[name][index]]) for name, texts in self.texts.items()]
        values += [(n, self._value(n, self.cells[n][index], reading)) for n in self.numeric_fields(reading)]
        return self.build(index, values)

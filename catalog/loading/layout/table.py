"""Finds the table in a grid: its header, which column is which field, and its rows of data."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from catalog.errors import InputError
from catalog.loading.cells import looks_numeric, text_of
from catalog.loading.options import FileOptions
from catalog.loading.readers.files import HEAD_ROWS, Cell, Grid, read_grids
from catalog.loading.vocabulary import Meaning, Vocabulary, as_unit, stated_unit
from catalog.names import quoted, squash, suggest

_MOST_HEADER_ROWS = 5
_MOST_COLUMNS = 400
_NO_TITLE = re.compile(r"[\[(]?[-–—]?[\])]?|Unnamed: \d+\w*")


class Heading(NamedTuple):
    """A column's titles from the top down. `group` stands to its left and may span it."""

    levels: tuple[str, ...]
    group: str = ""

    @property
    def title(self) -> str:
        return " ".join(self.levels)


class Mapped(NamedTuple):
    """The column (or, for a designation, columns) that a field is read from."""

    positions: tuple[int, ...]
    title: str
    unit: str | None


@dataclass
class Layout:
    grid: Grid
    headings: list[Heading]
    fields: dict[str, Mapped]
    # Each row of data with its number, as wide as the header.
    rows: list[tuple[int, list[Cell]]] = field(default_factory=list)
    # Row number → the cell that it has beyond the header.
    overflowing: dict[int, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def unmapped(self) -> dict[int, str]:
        used = {position for mapped in self.fields.values() for position in mapped.positions}
        return {p: heading.title for p, heading in enumerate(self.headings) if p not in used}


class Finder:
    def __init__(self, vocabulary: Vocabulary, options: FileOptions, skips_titles: bool = True) -> None:
        self.vocabulary = vocabulary
        self.skips_titles = skips_titles
        self.options = options
        self.asked = {vocabulary.field(name, "map"): column for name, column in options.map.items()}
        self._asked_titles = {
            squash(t) for column in self.asked.values() for t in (column, *column.split("+"))
        }

    def find(self, source: bytes | Grid) -> Layout:
        grids = (
            [source] if isinstance(source, Grid) else read_grids(source, self.options.encoding, self._known)
        )
        grid, (_, start, end) = self._choose(grids)
        headings = _headings(grid.rows[start:end])
        layout = Layout(grid, headings, self._map(headings))
        self._collect_rows(layout, start, end)
        return layout

    def _known(self, row: Sequence[Cell]) -> int:
        titles = {text_of(cell) for cell in row[:_MOST_COLUMNS] if cell != ""}
        return sum(bool(self.vocabulary.meanings(t)) or squash(t) in self._asked_titles for t in titles)

    def _choose(self, grids: list[Grid]) -> tuple[Grid, tuple[float, int, int]]:
        names, sheet = [grid.name for grid in grids], self.options.sheet
        if sheet is not None:
            wanted = [grid for grid in grids if grid.name == sheet] or [
                g for g in grids if squash(g.name) == squash(sheet)
            ]
            grids = wanted[:1] or (
                grids[int(sheet) - 1 : int(sheet)] if sheet.isdecimal() and len(sheet) < 5 else []
            )
            if not grids:
                raise InputError(
                    f"there is no sheet {sheet!r}. {suggest(sheet, filter(None, names))}", "sheet"
                )
        found = [(grid, header) for grid in grids if (header := self._header(grid))]
        if not found:
            raise InputError("no row of column titles was found; add one above the data")
        best = max(header[0] for _, header in found)
        found = [
            (grid, header)
            for grid, header in found
            if header[0] >= min(best, 3) * 0.7 + 0.01 or header[0] == best
        ]
        if len(found) > 1:
            raise InputError(
                f"more than one sheet holds a table; name one of {quoted(g.name for g, _ in found)}", "sheet"
            )
        return found[0]

    def _header(self, grid: Grid) -> tuple[float, int, int] | None:
        """The score, start and end of the rows that name the most fields."""
        rows = grid.rows
        if grid.first_row == 0:
            return (self._score(_headings(rows[:1])), 0, 1) if rows[0] else None
        filled = list(islice((n for n, row in enumerate(rows) if any(map(text_of, row))), HEAD_ROWS))
        best: tuple[float, int, int] | None = None
        for order, start in enumerate(filled):
            if _is_data(rows[start]) and self._known(rows[start]) < 2:
                continue
            for last in filled[order : order + _MOST_HEADER_ROWS]:
                if last > start and any(map(looks_numeric, rows[last])):
                    break
                score = (
                    self._score(_headings(rows[start : last + 1]))
                    - 0.01 * filled.index(last, order)
                    + 0.01 * order
                )
                if best is None or score > best[0] + 1e-6:
                    best = (score, start, last + 1)
            if best and best[0] >= 3 and any(_is_data(rows[n]) for n in filled[order : order + 2]):
                break
        if best is None:
            return None
        # A row of units that only repeats the titles' adds nothing to the score, but is no data either.
        score, start, end = best
        repeats = end < len(rows) and _headings(rows[start : end + 1]) == _headings(rows[start:end])
        return score, start, end + repeats

    def _score(self, headings: list[Heading]) -> float:
        meanings = [found[0] for heading in headings if (found := self._meanings(heading))]
        asked = sum(
            any(squash(t) in self._asked_titles for t in (h.title, *h.levels)) for h in headings if h.levels
        )
        units = sum(stated_unit(heading.title) is not None for heading in headings)
        stated = sum(meaning.unit is not None for meaning in meanings)
        wide = sum(bool(heading.levels) for heading in headings) > 1
        return len({meaning.field for meaning in meanings}) + asked + 0.05 * (units + stated) + 0.1 * wide

    def _meanings(self, heading: Heading) -> list[Meaning]:
        """What the whole title means; failing that, what it means without its upper levels."""
        levels = (heading.group, *heading.levels) if heading.group else heading.levels
        for dropped in range(len(levels)):
            upper = " ".join(levels[:dropped])
            if upper != heading.group and self.vocabulary.is_foreign_group(upper):
                break
            if dropped and as_unit(" ".join(levels[dropped:])) and len(levels[-1]) > 1:
                break
            if found := self.vocabulary.meanings(" ".join(levels[dropped:])):
                return [self._inheriting(meaning, upper, dropped) for meaning in found]
        return []

    def _inheriting(self, meaning: Meaning, upper: str, dropped: int) -> Meaning:
        unit = stated_unit(upper) if meaning.unit is None and upper else None
        fits = unit is not None and self.vocabulary.columns[meaning.field].kind.size_of(unit)
        return Meaning(meaning.field, unit if fits else meaning.unit, meaning.rank - 0.001 * dropped)

    def _map(self, headings: list[Heading]) -> dict[str, Mapped]:
        fields = {
            name: self._asked_for(name, column, headings) for name, column in self.asked.items() if column
        }
        used = {position for mapped in fields.values() for position in mapped.positions}
        claims = [(m, position) for position, heading in enumerate(headings) for m in self._meanings(heading)]
        for meaning, position in sorted(claims, key=lambda claim: self._preference(claim[0])):
            if meaning.field in fields or meaning.field in self.asked or position in used:
                continue
            column = self.vocabulary.columns[meaning.field]
            rivals = {p for m, p in claims if m == meaning and p not in used}
            if twins := self._case_twins(meaning, rivals, fields):
                for name, place in zip(twins, sorted(rivals), strict=True):
                    fields[name] = Mapped((place,), headings[place].title, meaning.unit)
                used |= rivals
                continue
            if (
                len(rivals) > 1
                and (column.python_type is float or meaning.rank > 4)
                and column.name != "note"
            ):
                titles = " and ".join(f"#{p + 1} {headings[p].title!r}" for p in sorted(rivals))
                raise InputError(
                    f"columns {titles} could each be {column.name}; give --map {column.stem}=#{position + 1}"
                )
            fields[meaning.field] = Mapped((position,), headings[position].title, meaning.unit)
            used.add(position)
        self._refuse_doubtful(fields, headings)
        # Where nothing else names the parts, "Type" does.
        if "designation" in self.vocabulary.columns and "designation" not in {*fields, *self.asked}:
            for name in {"type", "element"}.intersection(fields).difference(self.asked):
                fields["designation"] = fields.pop(name)
        return dict(sorted(fields.items(), key=lambda item: item[1].positions))

    def _case_twins(self, meaning: Meaning, rivals: set[int], fields: Mapping[str, Mapped]) -> list[str]:
        """In a header typed all in one case, d and D look alike. They come in this order, and d < D tells."""
        twins = self.vocabulary.case_twins
        is_open = all(name not in fields and name not in self.asked for name in twins)
        return twins if len(rivals) == 2 and meaning.field in twins and is_open and meaning.rank < 5 else []

    def _preference(self, meaning: Meaning) -> tuple[float, bool, bool]:
        """Of two columns that give one figure in two units, the metric one is the original."""
        column = self.vocabulary.columns[meaning.field]
        size = (column.kind.size_of(meaning.unit) or 1) if meaning.unit else 1
        return -meaning.rank, meaning.unit is None, f"{size:.6e}"[:8] != "1.000000"

    def _asked_for(self, name: str, typed: str, headings: list[Heading]) -> Mapped:
        column = self.vocabulary.columns[name]
        is_joined = column.python_type is str and "+" in typed and not _positions(typed, headings)
        positions = []
        for one in typed.split("+") if is_joined else [typed]:
            found = _positions(one.strip(), headings)
            if len(found) > 1:
                raise InputError(
                    f"{one!r} is the title of {' and '.join(f'#{p + 1}' for p in found)}; name one", "map"
                )
            if not found:
                raise InputError(
                    f"there is no column {one!r}. {suggest(one, (h.title for h in headings if h.levels))}",
                    "map",
                )
            positions += found
        heading = headings[positions[0]]
        known = [meaning.unit for meaning in self._meanings(heading) if meaning.field == name]
        unit = known[0] if known else stated_unit(heading.title) if column.python_type is float else None
        if unit and not column.kind.size_of(unit) and (len(unit) == 1 or unit.lower() == "min"):
            unit = None  # A lone letter is more likely a symbol, and "min" a minimum.
        return Mapped(tuple(positions), " + ".join(headings[p].title for p in positions), unit)

    def _refuse_doubtful(self, fields: Mapping[str, Mapped], headings: list[Heading]) -> None:
        symbols = {re.split(r"[\s:]", re.sub(r"\s*[(\[].*", "", h.title))[-1] for h in headings}
        for name, rule in self.vocabulary.doubtful.items():
            mapped = fields.get(name)
            if name in self.asked or mapped is None or mapped.unit or not symbols.issuperset(rule["beside"]):
                continue
            if mapped.title.split(":")[-1] == rule["title"]:
                stem = self.vocabulary.columns[name].stem
                raise InputError(
                    f"the column {mapped.title!r} may be {rule['why']}; give --map {stem}=COLUMN"
                )

    def _collect_rows(self, layout: Layout, start: int, end: int) -> None:
        grid, width = layout.grid, len(layout.headings)
        header = {_signature(row) for row in grid.rows[start:end]}
        numeric = [
            m.positions[0]
            for name, m in layout.fields.items()
            if self.vocabulary.columns[name].python_type is float
        ]
        probe, short = (numeric or [0])[0], []
        for number, row in enumerate(islice(grid.rows, end, None), end + grid.first_row):
            cell = row[probe] if probe < len(row) else ""
            # Nearly every row has a number here, and needs no closer look.
            is_plain = isinstance(cell, float) or (
                cell[-1:].isdigit() and cell[0].isdigit() and any(row[probe + 1 :])
            )
            if not is_plain and not self._is_row_of_data(layout, number, row, header):
                continue
            if len(row) < width:
                short.append(number)
                row = row + [""] * (width - len(row))
            elif len(row) > width and (extra := next(filter(None, map(text_of, row[width:])), None)):
                layout.overflowing[number] = extra
            layout.rows.append((number, row))
        if short and len(short) < len(layout.rows) and grid.delimiter:
            layout.warnings.append(
                f"{numbered(short)}: fewer cells than the header; check that none is missing"
            )

    def _is_row_of_data(
        self, layout: Layout, number: int, row: list[Cell], header: set[tuple[str, ...]]
    ) -> bool:
        texts = _signature(row)
        if not any(text.strip("-=_:| ") for text in texts) or texts in header:
            return False
        if any(map(looks_numeric, row)) and not texts[0].startswith("#"):
            return True
        if len(set(texts)) == 1 or texts[0].startswith("# "):
            if self.skips_titles:
                layout.warnings.append(f"row {number}: skipped as a title or footnote: {texts[0][:60]!r}")
            return not self.skips_titles and not texts[0].startswith("#")
        if all(as_unit(text) or _NO_TITLE.fullmatch(text) for text in texts) or self._known(row) >= 3:
            raise InputError(
                f"row {number} starts another table, with other titles or units; load each by itself"
            )
        return True


def numbered(rows: Sequence[int]) -> str:
    """ "row 4", or "rows 4, 7, 9 and 12 more"."""
    more = f" and {len(rows) - 5} more" if len(rows) > 5 else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:5]))}{more}"


def _signature(row: Iterable[Cell]) -> tuple[str, ...]:
    return tuple(filter(None, map(text_of, row)))


def _is_data(row: Sequence[Cell]) -> bool:
    return sum(map(looks_numeric, row[:_MOST_COLUMNS])) >= 2


def _positions(typed: str, headings: list[Heading]) -> list[int]:
    if re.fullmatch(r"#[0-9]{1,4}", typed):
        return [int(typed[1:]) - 1] if 1 <= int(typed[1:]) <= len(headings) else []
    names = [
        {h.title, *h.levels, re.sub(r"\s*[(\[].*", "", h.title)} if h.levels else set() for h in headings
    ]
    exact = [position for position, titles in enumerate(names) if typed in titles]
    return exact or [
        position for position, titles in enumerate(names) if squash(typed) in map(squash, titles)
    ]


def _headings(rows: Sequence[Sequence[Cell]]) -> list[Heading]:
    """Each column's titles. In a CSV, a group's title stands over its first column only."""
    texts = [["" if _NO_TITLE.fullmatch(t) else t for t in map(text_of, row[:_MOST_COLUMNS])] for row in rows]
    texts = [row for row in texts if any(row)]
    if texts and texts[0]:
        texts[0][0] = texts[0][0].removeprefix("#").strip() or texts[0][0]
    headings, group = [], ""
    for position in range(max((len(row) for row in rows), default=0)):
        cells = [row[position] if position < len(row) else "" for row in texts]
        levels = tuple(dict.fromkeys(filter(None, cells)))
        if len(levels) > 1 and (unit := as_unit(levels[-1])) and unit == stated_unit(levels[-2]):
            levels = levels[:-1]
        group = (cells[0] or group) if levels else ""
        spanned = bool(levels) and not cells[0] and not (as_unit(levels[0]) and len(levels[0]) > 1)
        headings.append(Heading(levels, group if spanned else ""))
    return headings[:_MOST_COLUMNS]

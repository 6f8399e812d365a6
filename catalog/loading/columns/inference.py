"""Settles the units and the decimal mark that a table leaves open, if only one reading is plausible."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from catalog.db.rows import Column
from catalog.errors import InputError
from catalog.loading.builder import RowBuilder
from catalog.loading.columns.numbers import DECIMAL_MARK, Reading
from catalog.names import quoted

# The stored unit → the units in which catalogues print such a column without saying so. Torques and powers
# are missing on purpose: N·m and lbf·ft, or kW and hp, are too close for physics to tell apart.
_CANDIDATES = {
    "mm": ("mm", "in", "m"),
    "kN": ("kN", "N", "lbf", "kgf", "daN"),
    "N": ("kN", "N", "lbf", "kgf", "daN"),
    "MPa": ("MPa", "ksi", "psi", "kgf/mm²", "kgf/cm²", "Pa"),
    "GPa": ("GPa", "MPa", "Mpsi", "psi", "Pa"),
    "bar": ("bar", "psi", "kPa", "MPa"),
    "Hz": ("Hz", "cpm"),
    "kg": ("kg", "g", "lb"),
    "kg/m³": ("kg/m³", "g/cm³", "lb/in³"),
    "rpm": ("rpm",),
    "°": ("°",),
    "%": ("%",),
}
# Columns in these units decide no check. If their unit stays open they are left out, with a warning.
_MINOR_UNITS = ("kg", "kg/m³", "kg·m²", "l", "N/mm")
_SAMPLE_ROWS = 40

# How each sample row fares under a reading: 2 typical, 1 doubtful, 0 impossible or unusual.
Judge = Callable[[Reading], Sequence[int]]


class Open(NamedTuple):
    """What is unsettled: the columns without a unit, by their stored unit, and an ambiguous number."""

    columns: Mapping[str, Mapping[str, Column]]
    ambiguous_cell: str | None
    # Whether the point is taken for the decimal mark when both marks are plausible.
    prefers_point: bool


def infer(builder: RowBuilder[Any]) -> Reading:
    """How to read what the table leaves open. What is assumed goes into the builder's report."""
    numbers, count = builder.numbers, len(builder.layout.rows)
    unitless = _unitless(builder)
    # In a table that proves both marks, each ambiguous cell is refused by itself.
    ambiguous = {
        name: column.ambiguous
        for name, column in numbers.columns.items()
        if column.ambiguous and numbers.mark(name) is None and not numbers.proven_marks
    }
    if not unitless and not ambiguous:
        return {}
    telling = [i for i in range(count) if any(builder.cells[n][i] in cells for n, cells in ambiguous.items())]
    telling = telling or list(range(count))
    trial = {unit: unit for unit in unitless} | {DECIMAL_MARK: "."}
    spread = telling[:: max(len(telling) // (5 * _SAMPLE_ROWS), 1)]
    sound = [index for index in spread if builder.row_at(index, trial)[0] is not None]
    if not sound and all(builder.row_at(index, trial)[0] is None for index in range(count)):
        return trial  # Every row is refused for another reason, which is the one to report.
    sample = sound[:: max(len(sound) // _SAMPLE_ROWS, 1)]
    texts = sorted(str(cell) for cells in ambiguous.values() for cell in cells)
    prefers_point = builder.layout.grid.delimiter in (",", None) and not any("," in text for text in texts)
    open_ = Open(unitless, texts[0] if texts else None, prefers_point)
    reading = _settle(open_, lambda reading: [_verdict(builder, index, reading) for index in sample])
    _report(builder, open_, reading)
    return reading


def _unitless(builder: RowBuilder[Any]) -> dict[str, dict[str, Column]]:
    unitless: dict[str, dict[str, Column]] = {}
    for name in filter(builder.numbers.lacks_unit, builder.numbers.columns):
        numbers, title = builder.numbers.columns[name], builder.layout.fields[name].title
        unitless.setdefault(numbers.column.unit, {})[title] = numbers.column
        odd = (cell for cell in numbers.parsed.values() if isinstance(cell, float) and round(cell, 2) != cell)
        if numbers.column.unit == "rpm" and any(odd):
            raise InputError(
                f"the speeds in {title!r} do not look like rpm; give --unit speed=rad/s or speed=rpm"
            )
    return unitless


def _verdict(builder: RowBuilder[Any], index: int, reading: Reading) -> int:
    row, doubts = builder.row_at(index, reading)
    if row is None or any(doubt.impossible for doubt in doubts) or not builder.table.is_typical(row):
        return 0
    return 1 if doubts else 2


def _report(builder: RowBuilder[Any], open_: Open, reading: Reading) -> None:
    for unit, columns in open_.columns.items():
        if unit in reading:
            builder.assumptions.append(f"no unit is stated for {quoted(columns)}: read as {reading[unit]}")
        else:
            options = _unit_options(columns.values())
            builder.warnings.append(f"{quoted(columns)} left out for want of a unit; give {options}")
    if mark := reading.get(DECIMAL_MARK):
        role = "the decimal mark" if mark in str(open_.ambiguous_cell) else "a thousands separator"
        builder.assumptions.append(
            f"in numbers such as {open_.ambiguous_cell!r}, the mark was read as {role}"
        )


def _settle(open_: Open, judge: Judge) -> dict[str, str]:
    """The one plausible reading. Minor units that stay open are not in it."""
    choices = {unit: _CANDIDATES.get(unit, ()) for unit in open_.columns if unit not in _MINOR_UNITS}
    for unit, candidates in choices.items():
        if not candidates:
            raise _ask_for_unit(open_.columns[unit], "it is never guessed")
    if open_.ambiguous_cell is not None:
        choices[DECIMAL_MARK] = (".", ",")
    readings = [dict(zip(choices, picks, strict=True)) for picks in product(*choices.values())]
    plausible = _plausible(readings, judge) if len(readings) > 1 else readings
    if open_.prefers_point and any(reading.get(DECIMAL_MARK) == "." for reading in plausible):
        plausible = [reading for reading in plausible if reading[DECIMAL_MARK] == "."]
    if len(plausible) != 1:
        raise _refusal(open_, choices, plausible)
    settled = plausible[0]
    for unit in open_.columns.keys() - choices.keys():
        fitting = _plausible([{**settled, unit: candidate} for candidate in _CANDIDATES.get(unit, ())], judge)
        settled = fitting[0] if len(fitting) == 1 else settled
    return settled


def _plausible(readings: list[dict[str, str]], judge: Judge) -> list[dict[str, str]]:
    """The readings under which most rows are sound; or, failing any, at worst doubtful."""
    verdicts = [judge(reading) for reading in readings]
    # A row that is impossible however it is read says nothing about the units.
    telling = sum(any(row) for row in zip(*verdicts, strict=True))
    rows = len(verdicts[0]) if verdicts else 0
    if telling * 2 < rows:
        return []
    for least in (2, 1):
        counts = [sum(verdict >= least for verdict in row_verdicts) for row_verdicts in verdicts]
        if found := [r for r, count in zip(readings, counts, strict=True) if count and count * 2 >= telling]:
            return found
    return []


def _refusal(
    open_: Open, choices: Mapping[str, Sequence[str]], plausible: list[dict[str, str]]
) -> InputError:
    def options(key: str) -> list[str]:
        return list(dict.fromkeys(reading[key] for reading in plausible))

    undecided = [key for key in choices if len(options(key)) != 1 and len(choices[key]) > 1]
    units = [key for key in undecided if key != DECIMAL_MARK]
    if not units:
        return InputError(
            f"{open_.ambiguous_cell!r} has two readings; give --decimal point or --decimal comma"
        )
    columns = {title: column for unit in units for title, column in open_.columns[unit].items()}
    why = "no usual unit makes the figures plausible"
    if plausible:
        why = "; ".join(f"{' and '.join(options(unit))} are each plausible" for unit in units)
    return _ask_for_unit(
        columns, why + (" (--decimal may be needed too)" if DECIMAL_MARK in undecided else "")
    )


def _ask_for_unit(columns: Mapping[str, Column], why: str) -> InputError:
    return InputError(
        f"no unit is stated for {quoted(columns)}, and {why}; give {_unit_options(columns.values())}"
    )


def _unit_options(columns: Iterable[Column]) -> str:
    by_kind: dict[str, list[str]] = {}
    for column in columns:
        by_kind.setdefault(column.kind.name, []).append(column.stem)
    return " ".join(f"--unit {stems[0] if len(stems) == 1 else kind}=UNIT" for kind, stems in by_kind.items())

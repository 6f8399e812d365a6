"""Reads the steps of a duty cycle from a file, and tells them from the totals that people put under them."""

import math
import re
from pathlib import Path

from catalog.errors import InputError
from catalog.loading.duties import DutyRow, read_duties
from catalog.loading.options import FileOptions
from catalog.loading.readers.files import read_bytes
from catalog.loading.readers.grid import Cell
from catalog.names import fold
from catalog.selectors.duty import MOST_STEPS, TOO_MANY_STEPS, Inputs, Records

_TOTALS = {
    "total", "totals", "totale", "totaal", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "zwischensumme",
    "soma", "suma", "somme", "σ", "∑", "итого", "всего", "合计", "合計",
}  # fmt: skip
# A label with any other word, or with no word for a total, may be a step's own name: "Total load", "Average".
_FILLERS = {
    "grand", "sub", "weighted", "geral", "general", "all", "of", "the", "and", "per", "steps", "cycle", "shift",
    "day", "week", "year", "time", "hours", "h", "duration", "share", "average", "avg", "mean",
}  # fmt: skip
_WORD = re.compile(r"[^\W\d_]+|∑")
# As for the shares' own sum: spreadsheets show rounded figures.
_ROUNDING = 0.011


def read_records(model: type[Inputs], source: Path | bytes, option: str) -> Records:
    """A file of steps for an option such as --duty-cycle. Any bad row refuses the whole."""
    try:
        content = read_bytes(source) if isinstance(source, Path) else source
        rows, warnings = read_duties(model, content, FileOptions(), check_length=_refuse_too_many)
        labels = {row.number: label for row in rows if (label := _total_label(row))}
        steps = {row.number: _step(model, row) for row in rows if row.number not in labels}
        if not steps:
            raise InputError("the table has no steps")
        skipped = [_skipped(model, row, labels, steps) for row in rows if row.number in labels]
    except InputError as error:
        raise InputError(error.reason, option) from None
    if len(steps) > MOST_STEPS:
        raise InputError(TOO_MANY_STEPS, option)
    records = Records(steps.values())
    records.warnings = (*warnings, *skipped, *_doubts_about_the_last(rows[-1], steps))
    return records


def _refuse_too_many(rows: int) -> None:
    room_for_totals = 100
    if rows > MOST_STEPS + room_for_totals:
        raise InputError(TOO_MANY_STEPS)


def _step(model: type[Inputs], row: DutyRow) -> Inputs:
    try:
        if row.error:
            raise row.error
        return model.read_named(row.options)
    except InputError as error:
        where = ", ".join(filter(None, (f"row {row.number}", error.field)))
        reason = error.reason.replace("give --decimal", "write it without a thousands separator")
        raise InputError(f"{where}: {reason.replace('--', '')}") from None


def _total_label(row: DutyRow) -> str | None:
    """The cell that calls this row a total, if one does."""
    for cell in row.whole:
        named = _words(cell) - _FILLERS
        if named and named <= _TOTALS:
            return str(cell).strip()
    return None


def _words(cell: Cell) -> set[str]:
    return set(_WORD.findall(fold(cell))) if isinstance(cell, str) and not cell[:1].isdigit() else set()


def _time_of(step: Inputs) -> float:
    [time] = step.numbers(*step.gives("share", "hours"))
    return time


def _skipped(model: type[Inputs], row: DutyRow, labels: dict[int, str], steps: dict[int, Inputs]) -> str:
    """The warning that a labelled row is skipped. To skip a true step could pass a weak part, so its time must agree."""
    label = labels[row.number]
    before = max((number for number in labels if number < row.number), default=0)
    since_the_last = [_time_of(step) for number, step in steps.items() if before < number < row.number]
    expected = sum(map(_time_of, steps.values())), sum(since_the_last)
    for name in ("share", "hours"):
        try:
            time = model.options()[name].read(row.options.get(name))
        except ValueError:
            continue  # It has no time, so it is no step.
        scales = (1, 100, 0.01) if name == "share" else (1,)
        if not any(math.isclose(time * s, one, rel_tol=_ROUNDING) for s in scales for one in expected):
            raise InputError(
                f"row {row.number} is labelled {label!r}, but its time is not the sum of the steps'; "
                "delete the row, or give it another name if it is a step"
            )
    return f"row {row.number} ({label!r}) was skipped, since it sums up the steps and is not one of them"


def _doubts_about_the_last(row: DutyRow, steps: dict[int, Inputs]) -> list[str]:
    """A row of sums without a plain label could be a true step, and a heavy one, so it is kept."""
    *earlier, last = steps.values()
    if len(earlier) < 2 or row.number not in steps:
        return []

    def is_a_sum(name: str) -> bool:
        column = [value for step in earlier if (value := getattr(step, name)) is not None]
        return math.isclose(getattr(last, name), sum(column), rel_tol=_ROUNDING)

    speaks_of_a_total = any(_TOTALS & _words(cell) for cell in row.whole)
    telling = last.gives("share", "hours") if speaks_of_a_total else last.model_fields_set - {"temperature"}
    if not all(map(is_a_sum, telling)):
        return []
    return [f"row {row.number} looks like a total, but was taken as a step; if it is none, label it Total"]

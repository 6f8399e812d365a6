"""The rows of the table from which a designer takes another part."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from catalog.api import Catalog
from catalog.records import text
from catalog.records.inch_units import Restater
from catalog.reporting.blocks import Cell
from catalog.reporting.subject import Subject
from catalog.selectors.candidates import NAMING
from catalog.selectors.result import Selection
from catalog.selectors.sheet import faults, title_of
from catalog.units import display

RESULTS = {
    "pass": Cell("passes", "pass"),
    "not_checked": Cell("not fully checked", "doubt"),
    "fail": Cell("fails", "fail"),
}


class Choice(NamedTuple):
    """`changes` are what "Use this" does to the form; an empty value clears its field."""

    label: str
    manufacturer: str
    outline: str
    mass: str
    used: Cell
    result: Cell
    remark: str
    mark: str
    changes: Mapping[str, str]

    def to_row(self) -> dict[str, Any]:
        cells = (
            self.label,
            self.manufacturer,
            self.outline,
            self.mass,
            self.result.text,
            self.used.text,
            self.remark,
        )
        return dict(
            zip(
                ("Part", "Manufacturer", "What it is", "Mass", "Result", "Used", "Remark"), cells, strict=True
            )
        )


def mass_in_words(subject: Subject, mass: float | None) -> str:
    return "" if mass is None else subject.restated(display(float(f"{mass:.3g}"), "kg"))


def used_cell(utilisation: float | None, result: Cell) -> Cell:
    return Cell(text.percent(utilisation), result.tone, utilisation)


def for_one_part(catalog: Catalog, subject: Subject, duty: Mapping[str, Any]) -> list[Choice]:
    selection = subject.record
    assert isinstance(selection, Selection)
    choices = []
    for rival in catalog.candidates(selection.family, duty):
        worst, result = rival.governing, RESULTS[rival.status]
        checks = map(Restater(selection.family).check, rival.checks) if subject.imperial else rival.checks
        remark = subject.plain(faults(checks)) or (f"most used: {title_of(worst.name)}" if worst else "")
        mark = "the program's pick" if rival.is_pick else ""
        if set(rival.naming.values()) == set(names_of(selection)):
            mark = "in use"
        outline = subject.restated(rival.outline, selection.family)
        used, changes = (
            used_cell(worst and worst.utilisation, result),
            dict.fromkeys(NAMING, "") | rival.naming,
        )
        figures = (outline, mass_in_words(subject, rival.mass_kg), used, result, remark, mark, changes)
        choices.append(Choice(rival.label, rival.manufacturer, *figures))
    return choices


def other_drives(subject: Subject) -> list[Choice]:
    """The best drive of each other maker and type, which the search has tried already."""
    choices = []
    for train in subject.trains if subject.standing is None or not subject.alarms else ():
        for row in train.alternatives:
            label, form, power, mass, efficiency, factor, _, why_not = text.drive_row(row)
            outline = f"{form}; {power}, efficiency {efficiency}, service factor {factor}"
            result = RESULTS["pass" if row["status"] == "pass" else "not_checked"]
            figures = (outline, mass, Cell(""), result, subject.plain(why_not), "", {"use.reducer": label})
            choices.append(Choice(label, row["manufacturer"], *figures))
    return choices


def names_of(selection: Selection | None) -> list[str]:
    return [part.full_name for part in selection.parts] if selection else []

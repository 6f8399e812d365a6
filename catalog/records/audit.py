"""Re-runs stored selections against today's catalog."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import sqlalchemy as sa

from catalog import selectors
from catalog.db.stock import Stock
from catalog.db.tables import selections
from catalog.errors import InputError
from catalog.records import history
from catalog.selectors.engine import decide
from catalog.selectors.job import Candidate, Job, group
from catalog.selectors.result import SUCCESSES, Selection
from catalog.selectors.sheet import faults

# The findings that call a built machine into question.
ALARMS = ("no_longer_passes", "withdrawn", "cannot_rerun")


class Finding(NamedTuple):
    """`finding` is no_longer_passes, withdrawn, cannot_rerun, smaller_exists, now_adequate or unchanged."""

    id: int
    family: str
    project: str | None
    part: str
    finding: str
    detail: str
    # The part that the same duty would get today.
    pick: str | None


def audit(stock: Stock, project: str | None = None, family: str | None = None) -> list[Finding]:
    stored = _stored(stock.connection, *history.conditions(project, family))
    return [_examine(stock, selection)[0] for selection in stored]


def watch(connection: sa.Connection, table: str) -> Callable[[], list[int]]:
    """Call before `table` changes. The result, called after, lists the selections that the change affects."""
    families = [
        name for name in selectors.FAMILIES if name == table or table in selectors.family(name).consults
    ]

    def outcomes() -> dict[int | None, object]:
        stock, stored = Stock(connection), _stored(connection, selections.c.family.in_(families))
        return {selection.id: _examine(stock, selection) for selection in stored}

    before = outcomes()
    return lambda: [
        n for n, outcome in outcomes().items() if n is not None and before.get(n, outcome) != outcome
    ]


def _stored(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> Iterator[Selection]:
    numbers = connection.execute(sa.select(selections.c.id).where(*conditions).order_by(selections.c.id))
    for number in numbers.scalars().all():
        yield history.fetch(connection, number)


def _examine(stock: Stock, stored: Selection) -> tuple[Finding, object]:
    """The finding, and the part's checks as they stand today."""

    def found(finding: str, detail: str = "", pick: str | None = None) -> Finding:
        return Finding(
            stored.id or 0, stored.family, stored.duty.get("project"), stored.label, finding, detail, pick
        )

    family = selectors.family(stored.family)
    named = ("part", "part_b", "edition")
    duty = {name: value for name, value in stored.duty.items() if name not in named}
    # A maker whose rows are all withdrawn is no longer a valid name.
    makers = {
        s.manufacturer for s in stock.sources().values() if s.family == family.name and s.status == "active"
    }
    if stored.part and stored.part.manufacturer not in makers:
        return found("withdrawn", "the part is no longer in the catalog"), None
    try:
        job = family.prepare(family.duty.read(duty), stock)
        best = None if "part" in stored.duty else decide(job)
    except InputError as error:
        return found("cannot_rerun" if stored.ok else "unchanged", str(error)), None
    pick = job.label(best.chosen[0]) if best and best.chosen else None
    if stored.part is None:
        return found(
            "now_adequate" if pick else "unchanged",
            f"{pick} is now {best.status}" if best and pick else "",
            pick,
        ), None
    today = _today(job, stored)
    if today is None:
        return found("withdrawn", "the part is no longer in the catalog", pick), None
    sheet = job.assessed(today)
    was_verified = stored.status in ("selected", "adequate")
    if stored.status in SUCCESSES and (sheet.status == "fail" or (was_verified and sheet.status != "pass")):
        return found("no_longer_passes", faults(sheet.checks), pick), sheet.checks
    if best and best.chosen and best.status == "selected":
        if job.measure(best.chosen[0]) < job.measure(today):
            return found("smaller_exists", f"{pick} is smaller and passes", pick), sheet.checks
        if not was_verified:
            return found("now_adequate", f"{pick} passes", pick), sheet.checks
    elif not stored.ok and sheet.status == "pass":
        return found("now_adequate", "it passes", pick), sheet.checks
    return found("unchanged", pick=pick), sheet.checks


def _today(job: Job[Any, Any], stored: Selection) -> Candidate[Any] | None:
    """The stored part (or pair) with the ratings now in force."""
    table = job.family.table
    rows: Candidate[Any] = ()
    for part in filter(None, (stored.part, stored.partner)):
        figures: Mapping[str, Any] = {
            name: value for name, value in part.figures.items() if name in table.columns
        }
        key = table.part_key(table.model(**figures))
        found = group(
            table, [row for row in job.stock.named(table, part.designation) if table.part_key(row) == key]
        )
        if not found:
            return None
        rows += found[0]
    return rows

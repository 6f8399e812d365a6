"""Re-runs stored selections against today's catalog."""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import sqlalchemy as sa

from catalog import selectors
from catalog.db.rows import RowTable
from catalog.db.stock import Stock, Stocks
from catalog.db.tables import reaches, selections, sql_table
from catalog.errors import InputError
from catalog.names import squash
from catalog.records import history
from catalog.selectors.engine import decide
from catalog.selectors.job import Candidate, Job
from catalog.selectors.reach import index_history, within_reach
from catalog.selectors.result import SUCCESSES, Selection
from catalog.selectors.sheet import faults

# The findings that call a built machine into question.
ALARMS = ("no_longer_passes", "withdrawn", "cannot_rerun")
_GROUP = 100
# Beyond this many rows, trying each on a duty costs more than running the selection.
_FEW_ROWS = 100
# With these, a part's verdict also rests on other parts of its table.
_INTERDEPENDENT = {"part", "pair"}


class _Stored(NamedTuple):
    """Records that agree in these columns are one selection, made again."""

    family: str
    duty: str
    status: str
    manufacturer: str | None
    designation: str | None
    utilisation: float | None
    preference: str | None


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


def audit(stocks: Stocks, project: str | None = None, family: str | None = None) -> list[Finding]:
    """In many short transactions, so that others can record meanwhile."""
    with stocks() as stock:
        query = sa.select(selections.c.id).where(*history.conditions(project, family))
        numbers = sorted(stock.connection.scalars(query))
    findings = []
    for start in range(0, len(numbers), _GROUP):
        with stocks() as stock:
            stored = (history.fetch(stock.connection, number) for number in numbers[start : start + _GROUP])
            findings += [_examine(stock, selection)[0] for selection in stored]
    return findings


def watch(connection: sa.Connection, table: RowTable[Any], rows: Sequence[Any]) -> Callable[[], list[int]]:
    """Call before these rows come into force or leave it. The result, called after, lists the selections affected."""
    index_history(connection)
    changing = [*rows, *_namesakes(connection, table, rows)]
    suspects = _repeats(connection, sorted(within_reach(connection, table.name, changing)))
    repeats = _still_suspect(Stock(connection), suspects, table, changing)

    def outcomes() -> list[int]:
        stock = Stock(connection)
        examined = (_examine(stock, history.fetch(connection, numbers[0])) for numbers in repeats)
        return [
            hash((finding.finding, finding.detail, finding.pick, str(checks))) for finding, checks in examined
        ]

    def affected() -> list[int]:
        compared = zip(repeats, before, outcomes(), strict=True)
        return sorted(number for numbers, old, new in compared if old != new for number in numbers)

    before = outcomes()
    return affected


def _repeats(connection: sa.Connection, numbers: list[int]) -> dict[_Stored, list[int]]:
    """These selections, grouped where one was made several times."""
    groups: dict[_Stored, list[int]] = {}
    query = sa.select(selections.c.id, *(selections.c[name] for name in _Stored._fields))
    for start in range(0, len(numbers), 5000):
        for number, *same in connection.execute(
            query.where(selections.c.id.in_(numbers[start : start + 5000]))
        ):
            groups.setdefault(_Stored(*same), []).append(number)
    return groups


def _still_suspect(
    stock: Stock, suspects: Mapping[_Stored, list[int]], table: RowTable[Any], rows: Sequence[Any]
) -> list[list[int]]:
    """Rows that are other parts than the stored one, and all fail its duty, cannot change its answer."""
    if table.name not in selectors.FAMILIES or table.point or len(rows) > _FEW_ROWS:
        return list(suspects.values())
    names = {squash(row.designation) for row in rows}
    return [
        numbers
        for stored, numbers in suspects.items()
        if stored.family != table.name
        or squash(stored.designation or "") in names
        or not _fails_all(stock, stored, rows)
    ]


def _fails_all(stock: Stock, stored: _Stored, rows: Sequence[Any]) -> bool:
    family, duty = selectors.family(stored.family), json.loads(stored.duty)
    if _INTERDEPENDENT & duty.keys():
        return False
    try:
        job = family.prepare(family.duty.read(duty), stock)
        return all(job.status((row,)) == "fail" for row in rows)
    except InputError:
        return False


def _namesakes(connection: sa.Connection, table: RowTable[Any], rows: Sequence[Any]) -> list[Any]:
    """The stored rows that these could supersede, or bring back."""
    if table.name not in selectors.FAMILIES or connection.execute(reaches.select().limit(1)).first() is None:
        return []
    names, columns = sorted({squash(row.designation) for row in rows}), sql_table(table).c
    chunks = (names[start : start + 5000] for start in range(0, len(names), 5000))
    return [row for chunk in chunks for row in Stock(connection).read(table, columns.lookup.in_(chunk))]


def _examine(stock: Stock, stored: Selection) -> tuple[Finding, object]:
    """The finding, and the part's checks as they stand today."""

    def found(finding: str, detail: str = "", pick: str | None = None) -> Finding:
        return Finding(
            stored.id or 0, stored.family, stored.duty.get("project"), stored.label, finding, detail, pick
        )

    family = selectors.family(stored.family)
    named = ("part", "part_b", "edition")
    duty = {name: value for name, value in stored.duty.items() if name not in named}
    # A pick is judged under the preference that it was made under, whatever the default is today.
    duty["prefer"] = stored.preference["order"]
    stock = stock.preferring({family.name: tuple(stored.preference["manufacturers"])})
    # A maker whose rows are all withdrawn is no longer a valid name.
    table = "motor-frame" if "gear_unit" in duty else family.name
    makers = {s.manufacturer for s in stock.sources().values() if s.family == table and s.status == "active"}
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
        if was_verified and job.measure(best.chosen[0]) > job.measure(today):
            # A larger part that is more usual is no reason to change a design.
            return found("unchanged", pick=job.label(today)), sheet.checks
        if job.measure(best.chosen[0]) < job.measure(today):
            return found("smaller_exists", f"{pick} is smaller and passes", pick), sheet.checks
        if not was_verified:
            return found("now_adequate", f"{pick} passes", pick), sheet.checks
    elif not stored.ok and sheet.status == "pass":
        return found("now_adequate", "it passes", pick), sheet.checks
    return found("unchanged", pick=pick), sheet.checks


def _today(job: Job[Any, Any], stored: Selection) -> Candidate[Any] | None:
    """The stored part (or pair) with the ratings now in force."""
    rows: Candidate[Any] = ()
    for part in filter(None, (stored.part, stored.partner)):
        if (found := job.in_force(part.figures)) is None:
            return None
        rows += found
    return rows

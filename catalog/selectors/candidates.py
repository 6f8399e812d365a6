"""The parts that a designer might take instead of the pick, passing and failing, each checked in full."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from catalog.selectors.engine import Decision, decide
from catalog.selectors.job import Candidate, Job
from catalog.selectors.sheet import SEVERITY, Check, Sheet, Status, governing

# Each maker's best is sought among this many parts, from the smallest that may pass.
_MOST_LOOKED_AT = 600
# The options that name a part, and so leave no candidates.
NAMING = ("part", "part_b", "edition")


class Rival(NamedTuple):
    """`naming` holds the options with which this very part is checked. `checks` are those that it does not pass."""

    manufacturer: str
    designation: str
    label: str
    outline: str
    mass_kg: float | None
    status: Status
    governing: Check | None
    checks: tuple[Check, ...]
    is_pick: bool
    naming: dict[str, str]

    def to_dict(self) -> dict[str, Any]:
        checks = [check._asdict() for check in self.checks]
        return self._asdict() | {"governing": self.governing and self.governing._asdict(), "checks": checks}


def rivals(job: Job[Any, Any], each_way: int) -> list[Rival]:
    """The pick; then those that pass, the most usual first; then the unverified; then those that fail, by how far."""
    decision = decide(job, may_refuse=False)
    # Divisions may hold copies of one part.
    assessed = {job.label(one): (one, job.assessed(one)) for one in _near(decision, each_way)}
    picked = decision.pick and job.label(decision.pick)

    def order(label: str) -> tuple[Any, ...]:
        candidate, sheet = assessed[label]
        return label != picked, SEVERITY[sheet.status], sheet.shortfall, decision.order_of(candidate)

    return [_rival(job, *assessed[label], label == picked) for label in sorted(assessed, key=order)]


def _near(decision: Decision, each_way: int) -> Iterator[Candidate[Any]]:
    """Of parts with one name, the last that is given here stands for them all."""
    job, pick, shelf = decision.job, decision.pick, decision.shelf
    yield from decision.unverified[: each_way // 2]
    if pick is None:
        yield from (candidate for candidate, _ in decision.nearest_misses(each_way))
        return
    yield from islice(shelf.smaller(pick), each_way)
    yield from islice(shelf.hopeful(pick), each_way)
    yield from (candidate for candidate, _ in decision.next_sizes(each_way // 4))
    yield from (one for one, _ in decision.by_type().values() if job.is_wanted_type(one))
    best_of: dict[str, Candidate[Any]] = {}
    for candidate in islice(shelf.hopeful(), _MOST_LOOKED_AT):
        if candidate[0].manufacturer not in best_of and decision.status_of(candidate) == "pass":
            best_of[candidate[0].manufacturer] = candidate
    yield from best_of.values()
    yield pick


def _rival(job: Job[Any, Any], candidate: Candidate[Any], sheet: Sheet, is_pick: bool) -> Rival:
    first, *others = parts = job.members(candidate)
    names = [f"{part.manufacturer} {part.label}" for part in parts]
    is_matched = not others or getattr(job.duty, "matched", False)
    masses = [part.mass_kg for part in parts]
    return Rival(
        first.manufacturer,
        first.designation,
        job.label(candidate),
        first.outline,
        None if None in masses else sum(masses),
        sheet.status,
        governing(sheet.checks),
        tuple(check for check in sheet.checks if check.status != "pass"),
        is_pick,
        {"part": names[0]} if is_matched else {"part": names[0], "part_b": names[1]},
    )

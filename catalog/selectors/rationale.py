"""Turns the engine's decision into a Selection: the working, the rejected parts and the sources."""

import math
from collections.abc import Iterable
from itertools import islice
from types import MappingProxyType
from typing import Any

from catalog.db.rows import Part
from catalog.selectors.engine import Assessed, Decision
from catalog.selectors.job import Job
from catalog.selectors.result import ChosenPart, OtherPart, Provenance, Selection
from catalog.selectors.sheet import Sheet, governing

# Of a longer list only the nearest are given, and the rest counted.
MOST_LISTED = 1000
_NEAREST_OF_MANY = 100
_NEAREST_MISSES = 5
_NEXT_SIZES = 3
_PLOTTED = 40


def explain(decision: Decision, most_listed: int = MOST_LISTED) -> Selection:
    job, chosen = decision.job, decision.chosen
    candidate, sheet = chosen or ((), Sheet())
    unverified = [decision.assessed(other) for other in decision.unverified[:most_listed]]
    rejected, rejected_count = _rejected(decision, most_listed)
    alternatives = decision.next_sizes(_NEXT_SIZES)
    values = values_of(decision, rejected)
    parts = [_copy(job, part) for part in job.members(candidate)]
    plot = job.plot(candidate or None, [*rejected[:_PLOTTED], *([chosen] if chosen else []), *alternatives])
    return Selection(
        id=None,
        family=job.family.name,
        status=decision.status,
        part=parts[0] if parts else None,
        partner=parts[1] if len(parts) > 1 else None,
        values=MappingProxyType(values),
        checks=tuple(sheet.checks),
        advisories=tuple(sheet.advisories),
        steps=tuple(map(str, job.sheet.steps + sheet.steps)),
        defaults=_once(job.sheet.defaults + sheet.defaults),
        warnings=warnings_of(decision),
        rejected=tuple(other_part(job, assessed) for assessed in rejected),
        rejected_count=rejected_count,
        unverified=tuple(other_part(job, assessed) for assessed in unverified),
        alternatives=tuple(other_part(job, assessed) for assessed in alternatives),
        needed=None if chosen else job.needed(values),
        duty=MappingProxyType(job.duty.written()),
        ratings=tuple(job.family.table.figures(row) for row in candidate),
        method_version=job.family.method_version,
        not_checked=job.family.not_checked,
        plot=plot.to_dict() if plot else None,
        by_type=MappingProxyType({name: other_part(job, best) for name, best in decision.by_type().items()}),
        namesakes=tuple(other_part(job, decision.assessed(other)) for other in decision.namesakes),
        remarks=_once(job.sheet.remarks + sheet.remarks),
        estimates=estimates_of(decision),
        advice=_once(sheet.advice),
        fits=job.fits(candidate, sheet) if chosen else None,
    )


def values_of(decision: Decision, nearest_misses: list[Assessed]) -> dict[str, float | None]:
    """The chosen part's values; without one, what the duty demands of the nearest miss."""
    job = decision.job
    if chosen := decision.chosen:
        return job.sheet.values | chosen[1].values
    nearest = nearest_misses[0][1].values if nearest_misses else {}
    return job.sheet.values | {n: nearest[n] for n in job.family.demands if nearest.get(n) is not None}


def warnings_of(decision: Decision) -> tuple[str, ...]:
    job = decision.job
    candidate, sheet = decision.chosen or ((), Sheet())
    doubts = [c for c in sheet.checks if c.status == "not_checked"]
    doubts += [c for c in sheet.advisories if c.status != "pass"]
    lines: list[object] = [*(check.describe() for check in doubts), *job.sheet.warnings, *sheet.warnings]
    lines += [f"catalog note on {row.designation}: {row.note}" for row in candidate if row.note]
    doubts_at_load = [doubt for row in job.members(candidate) for doubt in job.family.table.inspect(row)]
    lines += [f"doubtful catalog figure, {doubt.column}: {doubt.reason}" for doubt in doubts_at_load]
    if candidate and job.duty.by != "size" and job.measure(candidate) == math.inf:
        lines.append(f"no adequate part has a known {job.duty.by}, so they were ranked by size")
    return _once(lines)


def estimates_of(decision: Decision) -> tuple[str, ...]:
    return _once(decision.job.sheet.estimates + decision.chosen[1].estimates) if decision.chosen else ()


def other_part(job: Job[Any, Any], assessed: Assessed) -> OtherPart:
    candidate, sheet = assessed
    checks = [check for check in sheet.checks if check.status != "pass"]
    if not checks and (worst := governing(sheet.checks)):
        checks = [worst]
    return OtherPart(candidate[0].manufacturer, candidate[0].designation, job.label(candidate), tuple(checks))


def _rejected(decision: Decision, most_listed: int) -> tuple[list[Assessed], int]:
    if decision.pick is None:
        return decision.nearest_misses(_NEAREST_MISSES), decision.shelf.count() - len(decision.unverified)
    # Those of a provisional pick are all larger than it.
    unverified = decision.unverified if decision.status == "selected" else []
    count = decision.shelf.count(before=decision.pick) - len(unverified)
    listed = count if count <= most_listed else min(most_listed, _NEAREST_OF_MANY)
    smaller = map(decision.assessed, decision.shelf.smaller(decision.pick))
    return list(islice((other for other in smaller if other[1].status == "fail"), listed)), count


def _copy(job: Job[Any, Any], part: Part) -> ChosenPart:
    source = job.stock.sources()[part.source_id]
    provenance = Provenance(
        source.manufacturer,
        source.edition,
        source.file,
        source.file_sha256,
        part.source_row,
        source.credit,
        source.built_in,
        None if source.built_in else job.stock.pages(source.id).get(part.source_row),
    )
    figures = MappingProxyType(job.family.table.figures(part))
    return ChosenPart(part.manufacturer, part.designation, part.label, part.outline, figures, provenance)


def _once(lines: Iterable[object]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(str, lines)))

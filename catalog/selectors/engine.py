"""The one selection engine: checks the candidates in order of size and decides."""

from bisect import insort
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from catalog.selectors.job import Candidate, Job
from catalog.selectors.result import Outcome
from catalog.selectors.sheet import SEVERITY, Sheet, Status, governing
from catalog.selectors.shelf import ListShelf, Shelf

Assessed = tuple[Candidate[Any], Sheet]


@dataclass
class Decision:
    """The outcome, before it is explained."""

    job: Job[Any, Any]
    shelf: Shelf[Candidate[Any]]
    status: Outcome = "none_adequate"
    pick: Candidate[Any] | None = None
    unverified: list[Candidate[Any]] = field(default_factory=list)
    # The other parts that answer to the name given with --part.
    namesakes: list[Candidate[Any]] = field(default_factory=list)
    _statuses: dict[tuple[int, ...], tuple[Status, Candidate[Any]]] = field(default_factory=dict)

    def status_of(self, candidate: Candidate[Any]) -> Status:
        key = tuple(map(id, candidate))
        if key not in self._statuses:
            # The candidate is kept, so that no other can come by its id.
            self._statuses[key] = self.job.status(candidate), candidate
        return self._statuses[key][0]

    def assessed(self, candidate: Candidate[Any]) -> Assessed:
        return candidate, self.job.assessed(candidate)

    @cached_property
    def chosen(self) -> Assessed | None:
        if self.pick is None:
            return None
        sheet = self.job.assessed(self.pick)
        self.job.advise(self.pick, sheet)
        return self.pick, sheet

    def nearest_misses(self, count: int) -> list[Assessed]:
        """The failing candidates that come nearest to passing."""
        nearest: list[Assessed] = []
        for least, candidate in self.shelf.promising():
            if len(nearest) >= count and least >= nearest[count - 1][1].shortfall * (1 - 1e-9):
                break
            sheet = self.job.assessed(candidate)
            if sheet.status == "fail":
                insort(nearest, (candidate, sheet), key=lambda miss: miss[1].shortfall)
        return nearest[:count]

    def next_sizes(self, count: int) -> list[Assessed]:
        """The smallest passing candidate of each of the next sizes up."""
        if self.pick is None or self.status != "selected":
            return []
        found, size = [], self.job.measure(self.pick)
        for candidate in self.shelf.hopeful(self.pick):
            if (measure := self.job.measure(candidate)) > size and self.status_of(candidate) == "pass":
                size = measure
                found.append(self.assessed(candidate))
                if len(found) == count:
                    break
        return found

    def by_type(self) -> dict[str, Assessed]:
        """The smallest passing candidate of each type but the pick's, the smallest first."""
        job = self.job
        if job.duty.part is not None:
            return {}
        own = job.type_of(self.pick) if self.pick and self.status == "selected" else None
        found = {}
        for name, shelf in job.shelves_by_type().items():
            passing = (candidate for candidate in shelf.hopeful() if self.status_of(candidate) == "pass")
            if name != own and (smallest := next(passing, None)):
                found[name] = smallest
        return {name: self.assessed(found[name]) for name in sorted(found, key=lambda n: job.rank(found[n]))}


def decide(job: Job[Any, Any]) -> Decision:
    """The smallest candidate that passes every essential check; else the smallest that fails none."""
    if job.duty.part is not None:
        return decide_among(job, job.named())
    decision = Decision(job, job.shelf())
    for candidate in decision.shelf.hopeful():
        status = decision.status_of(candidate)
        if status == "pass":
            decision.status, decision.pick = "selected", candidate
            return decision
        if status == "not_checked":
            decision.unverified.append(candidate)
    if decision.unverified and not job.duty.strict:
        decision.status, decision.pick = "provisional", decision.unverified.pop(0)
    return decision


def decide_among(job: Job[Any, Any], named: list[Candidate[Any]]) -> Decision:
    """Whether a named part is adequate. Unverified is not adequate.

    Of a part's variants (its ratios) the best counts, since the buyer chooses it. Of different parts that
    answer to the name the weakest counts, since any of them may be delivered.
    """

    def merit(candidate: Candidate[Any]) -> tuple[Any, ...]:
        sheet = job.assessed(candidate)
        misfits = [check.utilisation for check in sheet.checks if check.status == "fail" and not check.sizing]
        return (
            max(filter(None, misfits), default=0),
            sheet.shortfall,
            sheet.status != "pass",
            job.rank(candidate),
        )

    def weakness(candidate: Candidate[Any]) -> tuple[float, ...]:
        sheet = job.assessed(candidate)
        worst = governing(sheet.checks)
        return SEVERITY[sheet.status], sheet.shortfall, (worst.utilisation or 0) if worst else 0

    parts: dict[object, list[Candidate[Any]]] = {}
    for candidate in named:
        parts.setdefault(job.namesake_key(candidate), []).append(candidate)
    best = [min(variants, key=merit) for variants in parts.values()]
    weakest, *others = sorted(best, key=weakness, reverse=True)
    decision = Decision(job, ListShelf([weakest]), pick=weakest, namesakes=others)
    decision.status = "adequate" if decision.status_of(weakest) == "pass" else "inadequate"
    return decision

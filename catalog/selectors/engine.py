"""The one selection engine: checks the candidates in order of size and decides."""

from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from catalog.selectors.job import Candidate, Job
from catalog.selectors.result import Outcome
from catalog.selectors.sheet import Sheet
from catalog.selectors.shelf import Shelf

Assessed = tuple[Candidate[Any], Sheet]


@dataclass
class Decision:
    """The outcome, before it is explained. `sheets` holds what was assessed, by position on the shelf."""

    job: Job[Any, Any]
    shelf: Shelf[Candidate[Any]]
    status: Outcome = "none_adequate"
    position: int | None = None
    unverified: list[int] = field(default_factory=list)
    sheets: dict[int, Sheet] = field(default_factory=dict)

    def at(self, position: int) -> Assessed:
        candidate = self.shelf.candidates[position]
        if position not in self.sheets:
            self.sheets[position] = self.job.assessed(candidate)
        return candidate, self.sheets[position]

    @property
    def chosen(self) -> Assessed | None:
        return None if self.position is None else self.at(self.position)

    def nearest_misses(self, count: int) -> list[Assessed]:
        """The failing candidates that come nearest to passing."""
        nearest: list[tuple[float, int]] = []
        for least, position in self.shelf.most_promising(self.job.floor):
            if len(nearest) >= count and least >= nearest[count - 1][0] * (1 - 1e-9):
                break
            sheet = self.at(position)[1]
            if sheet.status == "fail":
                insort(nearest, (sheet.shortfall, position))
        return [self.at(position) for _, position in nearest[:count]]

    def next_sizes(self, count: int) -> list[Assessed]:
        """The smallest passing candidate of each of the next sizes up."""

        def larger(position: int) -> Iterator[Assessed]:
            size = self.job.measure(self.shelf.candidates[position])
            for later in self.shelf.possible(self.job.floor):
                if later > position and (measure := self.job.measure(self.shelf.candidates[later])) > size:
                    candidate, sheet = self.at(later)
                    if sheet.status == "pass":
                        size = measure
                        yield candidate, sheet

        if self.position is None or self.status != "selected":
            return []
        return list(islice(larger(self.position), count))


def decide(job: Job[Any, Any]) -> Decision:
    """The smallest candidate that passes every essential check; else the smallest that fails none."""
    if job.duty.part is not None:
        return decide_among(job, job.named())
    decision = Decision(job, job.shelf())
    for position in decision.shelf.possible(job.floor):
        status = decision.at(position)[1].status
        if status == "pass":
            decision.status, decision.position = "selected", position
            return decision
        if status == "not_checked":
            decision.unverified.append(position)
    if decision.unverified and not job.duty.strict:
        decision.status, decision.position = "provisional", decision.unverified.pop(0)
    return decision


def decide_among(job: Job[Any, Any], variants: list[Candidate[Any]]) -> Decision:
    """Whether a named part is adequate, in the best of its variants. Unverified is not adequate."""

    def merit(candidate: Candidate[Any]) -> tuple[Any, ...]:
        sheet = job.assessed(candidate)
        misfit = max(
            (c.utilisation or 0 for c in sheet.checks if c.status == "fail" and not c.sizing), default=0
        )
        return misfit, sheet.shortfall, sheet.status != "pass", job.rank(candidate)

    decision = Decision(job, Shelf([min(variants, key=merit)], job.reach), position=0)
    decision.status = "adequate" if decision.at(0)[1].status == "pass" else "inadequate"
    return decision

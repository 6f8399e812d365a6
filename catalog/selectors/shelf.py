"""Candidates in order of size, with an index that skips those which cannot pass.

A family may describe each candidate by its `reach`, a tuple of capacities, and a duty by a `floor`: a
function of a reach that never rises when a capacity does, and never exceeds the shortfall of a candidate
that fails (or 1, of one that does not). The shelf keeps the greatest capacities of each run of candidates.
If even these give a floor above 1, every candidate in the run fails, so skipping it is safe.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from typing import Generic, TypeVar

T = TypeVar("T")
Reach = tuple[float, ...]
Floor = Callable[[Reach], float]

_RUN = 8
# Wider than the checks' own tolerance, so that rounding cannot skip a candidate at its limit.
_CERTAIN_FAILURE = 1 + 1e-6


class Shelf(Generic[T]):
    def __init__(self, candidates: Sequence[T], reach: Callable[[T], Reach]) -> None:
        self.candidates = candidates
        self._levels = [[reach(candidate) for candidate in candidates]]
        while len(below := self._levels[-1]) > _RUN:
            runs = (below[start : start + _RUN] for start in range(0, len(below), _RUN))
            self._levels.append([tuple(map(max, zip(*run, strict=True))) for run in runs])

    def possible(self, floor: Floor) -> Iterator[int]:
        """The positions of the candidates that may pass, smallest first."""

        def within(depth: int, start: int) -> Iterator[int]:
            for position, reach in enumerate(self._levels[depth][start : start + _RUN], start):
                if floor(reach) <= _CERTAIN_FAILURE:
                    if depth:
                        yield from within(depth - 1, position * _RUN)
                    else:
                        yield position

        return within(len(self._levels) - 1, 0)

    def most_promising(self, floor: Floor) -> Iterator[tuple[float, int]]:
        """Every candidate's floor and position, lowest floor first."""
        top = len(self._levels) - 1
        heap = [(floor(reach), top, position) for position, reach in enumerate(self._levels[top])]
        heapify(heap)
        while heap:
            least, depth, position = heappop(heap)
            if not depth:
                yield least, position
                continue
            start = position * _RUN
            for child, reach in enumerate(self._levels[depth - 1][start : start + _RUN], start):
                heappush(heap, (floor(reach), depth - 1, child))

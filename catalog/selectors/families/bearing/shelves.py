"""A duty's bearings: asked of the database or, once a batch has asked for them often, sifted in memory."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from catalog.selectors.families.bearing.part import Bearing
from catalog.selectors.families.bearing.search import search
from catalog.selectors.job import Candidate
from catalog.selectors.shelf import IndexedShelf, Shelf

if TYPE_CHECKING:
    from catalog.selectors.families.bearing.job import BearingJob
    from catalog.selectors.families.bearing.sieve import Sifting

# Reading a kind of bearing whole pays only if it is asked for more often than this.
_ASKED_BEFORE_READING = 1


def _measure(job: "BearingJob") -> str | None:
    return None if job.duty.by == "size" else job.measured_column()


def sifting_for(job: "BearingJob") -> "Sifting | None":
    """The duty's pass through the bearings that compete for it, if those are held in memory."""
    duty, stock = job.duty, job.stock
    # The sieve knows nothing of the room for a bearing, nor of the ratings of a set.
    if not stock.is_for_a_batch or duty.max_diameter or duty.max_width or duty.back_to_back:
        return None
    kind = (job.types, job.makers, duty.bore, duty.min_bore, duty.type, duty.sealed, duty.tapered_bore)
    key = ("sieve", kind, duty.by, duty.prefer, job.load_facts["has_thrust"], job.conditions.lubricant)
    asked: Counter[object] = stock.remember("kinds asked for", Counter)
    asked[key] += 1
    if asked[key] <= _ASKED_BEFORE_READING:
        return None
    from catalog.selectors.families.bearing.sieve import Sieve, Sifting

    def read() -> Sieve:
        every = search(stock, duty, job.types, duty.bore, job.makers, _measure(job))
        return Sieve(list(IndexedShelf(every, job.sizes, job.rank).hopeful()), job.conditions.lubricant)

    return Sifting(stock.remember(key, read), job.needs(job.types)[1])


class BearingShelf(Shelf[Candidate[Bearing]]):
    """The bearings of some types and makers. It does no work until it is used, since most are not."""

    def __init__(self, job: "BearingJob", types: tuple[str, ...], makers: tuple[str, ...]) -> None:
        self._job, self._types, self._makers = job, types, makers

    def _indexed(self) -> Shelf[Candidate[Bearing]]:
        job, duty = self._job, self._job.duty
        found = search(
            job.stock, duty, self._types, duty.bore, self._makers, _measure(job), job.needs(self._types)
        )
        return IndexedShelf(found, job.sizes, job.rank)

    def _sifting(self) -> "Sifting | None":
        return self._job.sifting if set(self._types).issubset(self._job.types) else None

    def hopeful(self, start: Candidate[Bearing] | None = None) -> Iterator[Candidate[Bearing]]:
        sifting = self._sifting() if start is None else None
        return (
            self._indexed().hopeful(start) if sifting is None else sifting.hopeful(self._types, self._makers)
        )

    def smaller(self, candidate: Candidate[Bearing]) -> Iterator[Candidate[Bearing]]:
        return self._indexed().smaller(candidate)

    def count(self, before: Candidate[Bearing] | None = None) -> int:
        return self._indexed().count(before)

    def promising(self) -> Iterator[tuple[float, Candidate[Bearing]]]:
        sifting = self._sifting()
        return (
            self._indexed().promising() if sifting is None else sifting.promising(self._types, self._makers)
        )

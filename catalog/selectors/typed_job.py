"""What the families share whose parts have a type in free text, and that take --type."""

from typing import ClassVar

from catalog.errors import InputError
from catalog.names import suggest, words
from catalog.selectors.job import Candidate, D, Job, P
from catalog.selectors.sheet import Sheet


class TypedJob(Job[D, P]):
    """The duty and the part each have a `type`. "jaw" asks for curved jaw couplings too."""

    # Other words for those that the tables use.
    spellings: ClassVar[dict[str, str]] = {}
    # Words that make another type of the word after them: a rubber disc coupling is no disc coupling.
    qualifiers: ClassVar[frozenset[str]] = frozenset()

    def type_of(self, candidate: Candidate[P]) -> str | None:
        text: str | None = getattr(candidate[0], "type")  # noqa: B009
        return text and text.lower()

    def _words(self, text: str | None) -> set[str]:
        return {self.spellings.get(word, word) for word in words(text or "")} - {self.family.name}

    @property
    def wanted_type(self) -> str | None:
        return getattr(self.duty, "type")  # type: ignore[no-any-return]  # noqa: B009

    def is_wanted_type(self, candidate: Candidate[P]) -> bool:
        if self.wanted_type is None:
            return True
        wanted, own = self._words(self.wanted_type), self._words(self.type_of(candidate))
        return wanted <= own and (not wanted or own & self.qualifiers <= wanted)

    def refuse_unknown_type(self) -> None:
        if self.wanted_type is not None and not any(map(self.is_wanted_type, self.offered())):
            known = filter(None, map(self.type_of, self.offered()))
            raise InputError(
                f"no type{self.by_makers} matches {self.wanted_type!r}. {suggest(self.wanted_type, known)}",
                "type",
            )

    def check_type(self, candidate: Candidate[P], sheet: Sheet) -> None:
        if self.checks_type and self.wanted_type is not None and not self.is_wanted_type(candidate):
            own = self.type_of(candidate)
            sheet.rule("type", False if own else None, f"its type is {own or 'not stated'}")

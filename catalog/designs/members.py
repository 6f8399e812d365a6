"""What trains and shafts share: selecting their parts, and making entries of them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from catalog import selectors
from catalog.db.stock import Stock
from catalog.designs.result import EntryResult
from catalog.selectors.duty import Inputs
from catalog.selectors.engine import Decision
from catalog.selectors.job import Job
from catalog.selectors.rationale import explain
from catalog.selectors.sheet import SEVERITY, Check, Sheet, Status, faults, governing
from catalog.units import display

# Of trains, shafts and load models. Raise the number whenever the same inputs and parts could give another verdict.
METHOD_VERSION = "design 4"


class Context(NamedTuple):
    """`name` is the assembly's, and `prefix` goes before its parts' names. `taken` are other entries' names."""

    stock: Stock
    name: str
    prefix: str
    project: str | None
    strict: bool
    taken: frozenset[str] = frozenset()

    def job(self, family: str, duty: Mapping[str, Any]) -> Job[Any, Any]:
        declared = selectors.family(family)
        common = {"project": self.project, "strict": self.strict or None}
        return declared.prepare(declared.duty.read(common | dict(duty)), self.stock)


class Member(NamedTuple):
    """A part in an assembly. `doubts` says what could not be checked about how it joins the others."""

    name: str
    decision: Decision
    doubts: tuple[Check, ...] = ()
    quantity: int = 1
    # What the assembly adds to its order.
    ordering: tuple[str, ...] = ()

    @property
    def status(self) -> Status:
        pick = self.decision.pick
        own = "fail" if pick is None else self.decision.status_of(pick)
        return "not_checked" if own == "pass" and self.doubts else own

    @property
    def severity(self) -> tuple[int, float]:
        worst = self.decision.chosen and governing(self.decision.chosen[1].checks)
        return SEVERITY[self.status], (worst.utilisation or 0) if worst else 0

    @property
    def checks(self) -> tuple[Check, ...]:
        """Its part's own, and the doubts about how it joins the others."""
        chosen = self.decision.chosen
        return (*(chosen[1].checks if chosen else ()), *self.doubts)

    def value(self, name: str) -> float:
        """A figure that checking its part always gives."""
        assert self.decision.chosen is not None, "it has no part"
        value = self.decision.chosen[1].values[name]
        assert value is not None
        return value

    @property
    def order_words(self) -> list[str]:
        """What an order must say besides the part's name."""
        chosen = self.decision.chosen
        return list(dict.fromkeys([*map(str, chosen[1].ordering if chosen else ()), *self.ordering]))

    @property
    def label(self) -> str:
        return self.decision.job.label(self.decision.pick) if self.decision.pick else ""

    def why(self) -> str:
        found = faults(self.checks) if self.decision.chosen else self._none_is_adequate()
        return f"{self.name.replace('_', ' ')}: {found}"

    def _none_is_adequate(self) -> str:
        nearest = self.decision.nearest_misses(1)
        misses = [
            f"{self.decision.job.label(part)}, fails on {faults(sheet.checks)}" for part, sheet in nearest
        ]
        return "none is adequate" + "".join(f"; the nearest, {miss}" for miss in misses)

    def entry(self, context: Context) -> EntryResult:
        selection = explain(self.decision, most_listed=50)
        selection = replace(selection, ordering=(*selection.ordering, *self.ordering))
        if self.doubts and selection.part:
            weaker = {"selected": "provisional", "adequate": "provisional"}.get(
                selection.status, selection.status
            )
            selection = replace(
                selection,
                status="inadequate" if context.strict else weaker,  # type: ignore[arg-type]
                checks=(*selection.checks, *self.doubts),
            )
        return EntryResult(
            context.prefix + self.name,
            selection.family,
            True,
            self.quantity,
            selection.status,
            {},
            inputs=selection.duty,
            values=selection.values,
            checks=selection.checks,
            selection=selection,
            assembly=context.name,
        )


def doubt(name: str, reason: str) -> Check:
    return Check(name, "not_checked", reason=reason, sizing=False)


def amount(value: float | None, unit: str) -> str | None:
    """A figure as a duty takes it."""
    return None if value is None else f"{value!r} {unit}"


def summary(
    kind: str, model: Inputs, sheet: Sheet, context: Context, drawing: Mapping[str, Any] | None
) -> EntryResult:
    """The entry of the assembly itself."""
    statuses = {check.status for check in sheet.checks}
    is_failed = "fail" in statuses or (context.strict and "not_checked" in statuses)
    assumed = "; ".join(dict.fromkeys(map(str, sheet.defaults)))
    steps = [
        *map(str, sheet.steps),
        *(f"Check of {check.describe()}: {check.status}" for check in sheet.checks),
    ]
    return EntryResult(
        context.name,
        kind,
        False,
        0,
        "fail" if is_failed else "provisional" if "not_checked" in statuses else "computed",
        {},
        inputs=model.written(),
        values=sheet.values,
        steps=tuple(steps),
        checks=tuple(sheet.checks),
        assembly=context.name,
        notes=tuple(dict.fromkeys([*map(str, sheet.remarks), *[f"Assumed: {assumed}."] * bool(assumed)])),
        drawing=drawing,
        method_version=METHOD_VERSION,
    )


def at(torque: float, speed: float) -> str:
    return f"{display(torque, 'N·m')} at {display(speed, 'rpm')}"

"""Picks the bearings that hold a shaft of a given diameter, and their housings."""

import math
from collections.abc import Iterable
from typing import Any

from catalog.designs.members import Context, Member, amount, doubt
from catalog.designs.shafts.inputs import SupportedShaft
from catalog.designs.shafts.statics import Statics
from catalog.errors import InputError
from catalog.selectors.engine import Decision, decide
from catalog.selectors.families.bearing.job import BearingJob
from catalog.selectors.families.bearing.kinds import PAIRED_TYPES
from catalog.selectors.preference import FIRST, Place
from catalog.selectors.sheet import SEVERITY

# The slope that a type allows, in radians: the lower ends of the ranges in Shigley's table 7-2. An insert
# aligns in its seat as a spherical bearing does. Types that the table lacks get its strictest figure.
_SLOPES = {
    "cylindrical roller": 0.0008,
    "deep groove ball": 0.001,
    **dict.fromkeys(("self-aligning ball", "spherical roller", "insert ball"), 0.026),
}
_STRICTEST_SLOPE = 0.0005
_LOCATING = ("deep groove ball", "double-row angular contact ball", "self-aligning ball", "spherical roller")
_TYPES = {
    "locating": _LOCATING,
    "floating": (*_LOCATING, "cylindrical roller"),
    "opposed": PAIRED_TYPES,
    "housed": ("insert ball", "self-aligning ball", "spherical roller"),
}


def allowed_slope(kind: str | None) -> float:
    return _SLOPES.get(kind or "", _STRICTEST_SLOPE)


class Supports:
    """`slopes` are the shaft's at A and B."""

    def __init__(
        self,
        shaft: SupportedShaft,
        statics: Statics,
        context: Context,
        diameter: float,
        slopes: tuple[float, float],
    ) -> None:
        self.shaft, self.statics, self.context, self.diameter, self.slopes = (
            shaft,
            statics,
            context,
            diameter,
            slopes,
        )
        shared = ("speed", "life", "manufacturer", "prefer", "lubricant", "reliability", "load_factor")
        self.duty = {name: value for name, value in shaft.written().items() if name in shared}

    def members(self) -> list[Member]:
        if self.shaft.arrangement == "housed":
            return self._housed()
        if self.shaft.arrangement == "opposed":
            return [self._opposed()]
        return [self._single(0, "A"), self._single(1, "B")]

    def _types(self, role: str, slope: float) -> list[str]:
        """Those that allow the slope; failing any, all, so that the slope's check names the fault."""
        wanted = self.shaft.bearing_type
        if wanted is not None and wanted not in _TYPES[role]:
            if role == "locating" and wanted in _TYPES["floating"]:
                wanted = None
            else:
                raise InputError(
                    f"{role} bearings are of these types: {', '.join(_TYPES[role])}", "bearing_type"
                )
        types = [wanted] if wanted else list(_TYPES[role])
        return [kind for kind in types if slope <= allowed_slope(kind)] or types

    def _kinds(self, role: str, slope: float, key: str = "bearing_a") -> list[dict[str, Any]]:
        """What narrows each search for a bearing: its type, or the name that the shaft's `key` gives."""
        part = getattr(self.shaft, key)
        if part is None:
            return [{"type": kind} for kind in self._types(role, slope)]
        try:
            duty = self.duty | {"radial": "1 N", "part": part}
            types = {bearing.type for bearing, *_ in self.context.job("bearing", duty).named()}
        except InputError as error:
            raise InputError(error.reason, key if error.field == "part" else error.field) from None
        if not types <= set(_TYPES[role]):
            raise InputError(f"{role} bearings are of these types: {', '.join(_TYPES[role])}", key)
        return [{"part": part}]

    def _decide(self, kind: dict[str, Any], radial: float, axial: float, **more: Any) -> Decision:
        # A bearing that nothing loads is still to be chosen.
        loads = {"radial": amount(max(radial, 1.0), "N"), "axial": amount(axial or None, "N")}
        return decide(self.context.job("bearing", self.duty | loads | kind | more))

    def _single(self, side: int, letter: str) -> Member:
        role = "locating" if letter == self.shaft.locating else "floating"
        radial, axial = self.statics.reactions[side], self.statics.thrust * (role == "locating")
        key = "bearing_b" if letter == "B" and self.shaft.bearing_b else "bearing_a"
        decisions = (
            self._decide(kind, radial, axial, bore=self.diameter)
            for kind in self._kinds(role, self.slopes[side], key)
        )
        return _smallest(Member(f"bearing_{letter.lower()}", decision) for decision in decisions)

    def _opposed(self) -> Member:
        """One bearing for both ends, which holds whichever way the thrust points."""
        members = []
        for kind in self._kinds("opposed", max(self.slopes)):
            both = [
                self._decide(
                    kind,
                    a,
                    self.statics.thrust,
                    pair=True,
                    matched=True,
                    bore=self.diameter,
                    radial_b=amount(max(b, 1.0), "N"),
                )
                for a, b in (self.statics.reactions, self.statics.reactions[::-1])
            ]
            if "part" in kind:
                return max((Member("bearings", one) for one in both), key=lambda member: member.severity)
            for own, other in (both, both[::-1]):
                holds = own.pick is None or other.status_of(own.pick) == "pass"
                members.append(
                    Member("bearings", own, () if holds else (doubt("thrust", "it holds one way only"),))
                )
        return _smallest(members)

    def _housed(self) -> list[Member]:
        radial, axial = max(self.statics.reactions), self.statics.thrust
        decisions = (
            self._decide(kind, radial, axial, housing_shaft=self.diameter)
            for kind in self._kinds("housed", max(self.slopes))
        )
        bearings = _smallest(Member("bearings", decision, quantity=2) for decision in decisions)
        if bearings.decision.pick is None:
            return [bearings]
        bearing = bearings.decision.pick[0]
        duty = {"bearing": bearing.designation, "shaft": self.diameter, "prefer": self.duty.get("prefer")}
        try:
            housing = decide(self.context.job("housing", duty | {"part": self.shaft.housing}))
        except InputError as error:
            raise InputError(error.reason, "housing" if error.field == "part" else error.field) from None
        return [bearings, Member("housings", housing, quantity=2)]


def _smallest(members: Iterable[Member]) -> Member:
    """Of the picks of several types, the smallest of the most usual."""

    def merit(member: Member) -> tuple[int, Place, float]:
        pick, job = member.decision.pick, member.decision.job
        if pick is None:
            return SEVERITY[member.status], FIRST, math.inf
        assert isinstance(job, BearingJob)
        return SEVERITY[member.status], job.place_among_types(pick), job.measure(pick)

    return min(members, key=merit)

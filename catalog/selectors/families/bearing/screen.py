"""Bounds that let the shelf skip bearings which cannot pass. See `catalog.selectors.shelf`.

Each bound takes the greatest life factor and a load that is never above the true P, so it is never above
what `rating.rate` finds. These loads are linear in Fr and Fa, and damage is convex in P, so a duty cycle
does at least the damage of its mean loads (Jensen's inequality).
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from catalog.methods import bearing_life as iso
from catalog.methods import bearing_loads
from catalog.selectors.families.bearing import loads as rules
from catalog.selectors.families.bearing.designation import parse
from catalog.selectors.families.bearing.duty import Load
from catalog.selectors.families.bearing.kinds import TYPES
from catalog.selectors.families.bearing.part import Bearing
from catalog.selectors.families.bearing.rating import Conditions, speed_limit
from catalog.selectors.sheet import UNSUITED
from catalog.selectors.shelf import Reach

# In the deep groove table e·Y stays under 0.45, so P ≥ 0.55·Fr + Y·Fa below e as well as above it.
_DEEP_GROOVE_X = 0.55
_SPHERICAL_X = rules.TWO_ROW_X["spherical roller"]


class Capacities(NamedTuple):
    """More is better in each, and unknown is endless. A class's own are 0 in a bearing of another class."""

    static: float
    grease_speed: float
    oil_speed: float
    per_diameter: float
    per_width: float
    deep_groove: float = 0
    deep_groove_axial: float = 0
    deep_groove_f0_per_c0: float = 0
    other_ball: float = 0
    free_roller: float = 0
    flanged: float = 0
    flanged_axial: float = 0
    flanged_c0_per_size: float = 0
    spherical: float = 0
    spherical_per_y1: float = 0
    spherical_per_y2: float = 0
    other_roller: float = 0


def reach(bearing: Bearing) -> Reach:
    return Capacities(
        bearing.c0_kn or math.inf,
        speed_limit(bearing, "grease")[0] or math.inf,
        speed_limit(bearing, "oil")[0] or math.inf,
        1 / bearing.outside_diameter_mm,
        1 / bearing.width_mm,
        **_of_its_class(bearing),
    )


def _of_its_class(b: Bearing) -> dict[str, float]:
    if b.type == "deep groove ball" and b.c0_kn:
        return {
            "deep_groove": b.c_kn,
            "deep_groove_axial": rules.deep_groove_axial_limit(b, b.c0_kn),
            "deep_groove_f0_per_c0": (b.f0 or bearing_loads.DEFAULT_F0) / b.c0_kn,
        }
    if b.type == "spherical roller" and b.e and b.y1 and b.y2:
        # Published factors are rounded. These slopes keep each line under P on the other side of e too.
        step = (1 - _SPHERICAL_X) / b.e
        y1, y2 = min(b.y1, b.y2 - step), min(b.y2, b.y1 + step)
        if y1 > 0:
            return {"spherical": b.c_kn, "spherical_per_y1": b.c_kn / y1, "spherical_per_y2": b.c_kn / y2}
    name = parse(b.designation) if b.type == "cylindrical roller" else None
    if b.type.startswith("needle") or (name and name.prefix in rules.FREE_PREFIXES):
        return {"free_roller": b.c_kn}
    if name and name.prefix in rules.FLANGED_PREFIXES and name.series:
        return {
            "flanged": b.c_kn,
            "flanged_axial": bearing_loads.flange_limit(b.outside_diameter_mm, name.series[-1]),
            "flanged_c0_per_size": (b.c0_kn or math.inf) / (2 * b.mean_diameter),
        }
    return {"other_ball" if TYPES[b.type].is_ball else "other_roller": b.c_kn}


class Screen:
    """One duty's lower bound on the shortfall of any bearing within a reach. Forces are in kN."""

    def __init__(
        self,
        loads: Sequence[Load],
        conditions: Conditions,
        is_thrust: bool,
        room: tuple[float | None, float | None],
    ) -> None:
        turns = sum([load.share * load.speed for load in loads])
        weights = [load.share * load.speed / (turns or 1) / 1e3 for load in loads]
        self._radial = sum([weight * load.radial for weight, load in zip(weights, loads, strict=True)])
        self._axial = sum([weight * load.axial for weight, load in zip(weights, loads, strict=True)])
        self._least = self._axial if is_thrust else self._radial
        best = conditions.reliability_factor * (1 if conditions.viscosity is None else iso.MAX_LIFE_FACTOR)
        revolutions = turns * 60e-6 * conditions.life / best
        self._ball: float = revolutions * conditions.load_factor**iso.BALL_EXPONENT
        self._roller: float = revolutions * conditions.load_factor**iso.ROLLER_EXPONENT
        self._heaviest = max(loads, key=lambda load: load.axial)
        self._peak_axial = self._heaviest.axial / 1e3
        static = max([load.axial if is_thrust else load.radial for load in loads]) / 1e3
        self._static = (conditions.static_safety or 1) * static * conditions.load_factor
        self._speed = max([load.speed for load in loads])
        self._lubricant = conditions.lubricant
        self._per_diameter, self._per_width = (1 / size if size else 0 for size in room)

    def floor(self, reach: Reach) -> float:
        most = Capacities._make(reach)
        of_classes = [UNSUITED]
        if most.deep_groove:
            of_classes.append(self._deep_groove(most))
        if most.other_ball:
            of_classes.append(self._ball * math.pow(self._least / most.other_ball, iso.BALL_EXPONENT))
        if most.free_roller and not self._peak_axial:
            of_classes.append(self._rolling(self._least / most.free_roller))
        if most.flanged:
            of_classes.append(self._flanged(most))
        if most.spherical:
            below = self._radial / most.spherical + self._axial / most.spherical_per_y1
            above = _SPHERICAL_X * self._radial / most.spherical + self._axial / most.spherical_per_y2
            of_classes.append(self._rolling(max(below, above)))
        if most.other_roller:
            of_classes.append(self._rolling(self._least / most.other_roller))
        return max(
            min(of_classes),
            self._static / most.static,
            self._speed / (most.oil_speed if self._lubricant == "oil" else most.grease_speed),
            self._per_diameter / most.per_diameter,
            self._per_width / most.per_width,
        )

    def _rolling(self, load_per_rating: float) -> float:
        return self._roller * math.pow(load_per_rating, iso.ROLLER_EXPONENT)

    def _deep_groove(self, most: Capacities) -> float:
        load = self._radial
        if self._axial:
            y = bearing_loads.deep_groove_y(most.deep_groove_f0_per_c0 * self._peak_axial)
            load = max(load, _DEEP_GROOVE_X * load + y * self._axial)
        life = self._ball * math.pow(load / most.deep_groove, iso.BALL_EXPONENT)
        return max(life, self._peak_axial / most.deep_groove_axial)

    def _flanged(self, most: Capacities) -> float:
        life, axial = self._rolling(self._radial / most.flanged), self._peak_axial
        if not axial:
            return life
        radial, speed = self._heaviest.radial / 1e3, self._heaviest.speed
        limit = min(most.flanged_axial, rules.MAX_FLANGE_SHARE * radial)
        if speed:
            heat = bearing_loads.flange_heat_limit(
                most.flanged_c0_per_size, radial, speed, 1, self._lubricant
            )
            limit = min(limit, heat)
        return max(life, axial / limit if limit else UNSUITED)

"""A shaft's reactions, moments and elastic line. Loads whose direction is not given are added at their worst."""

import math
from typing import NamedTuple

from catalog.designs.shafts.inputs import Element, SupportedShaft
from catalog.methods import machines, shafts, strength
from catalog.methods.machines import BeamLoad
from catalog.selectors.sheet import Sheet

_STRETCHES = 120
# A couple is two opposed forces this far apart, in mm.
_COUPLE_ARM = 0.01


class Statics(NamedTuple):
    """The lists go by `places`. `sags` and `slopes` are multiplied by EI."""

    reactions: tuple[float, float]
    thrust: float
    forces: list[BeamLoad]
    places: list[float]
    moments: list[float]
    sags: list[float]
    slopes: list[float]


def _forces(element: Element, torque: float, sheet: Sheet) -> tuple[float, float]:
    """An element's radial and axial force."""
    tangential = strength.tangential_force(element.torque or torque, element.pitch_diameter or 0)
    if element.kind in shafts.PULL_FACTORS:
        usual = shafts.PULL_FACTORS[element.kind]
        factor = sheet.given_or(
            element.pull_factor, usual, f"the {element.kind} pulls with {usual:g} times Kt"
        )
        sheet.step(
            "The {}: Kt = 2T/Dp = {} N, and pull = {} × Kt = {} N",
            element.kind,
            tangential,
            factor,
            factor * tangential,
        )
        return factor * tangential, 0
    if element.cone_angle is None:
        separating, axial = shafts.gear_forces(tangential, element.pressure_angle, element.helix_angle)
    else:
        separating, axial = shafts.bevel_forces(tangential, element.pressure_angle, element.cone_angle)
    radial = math.hypot(tangential, separating)
    sheet.step(
        "The {}: Kt = 2T/Dp = {} N, separating {} N, in all {} N; axial {} N",
        element.kind,
        tangential,
        separating,
        radial,
        axial,
    )
    return radial, axial


def solve(shaft: SupportedShaft, sheet: Sheet) -> Statics:
    directed: list[BeamLoad] = []
    undirected: list[BeamLoad] = []
    couples: list[list[BeamLoad]] = []
    thrust = sum(element.axial for element in shaft.loads)
    for element in shaft.loads:
        if element.kind == "force":
            directed.append(element.beam_load())
            continue
        (radial, axial), place = _forces(element, shaft.load, sheet), element.at or 0
        angle = math.radians(element.direction or 0)
        load = BeamLoad(radial * math.cos(angle), radial * math.sin(angle), place, place)
        (undirected if element.direction is None else directed).append(load)
        if axial:
            thrust += axial
            force = axial * (element.pitch_diameter or 0) / 2 / _COUPLE_ARM
            couples.append(
                [BeamLoad(force, 0, place, place), BeamLoad(-force, 0, *[place + _COUPLE_ARM] * 2)]
            )
    groups = [group for group in (directed, *([load] for load in undirected), *couples) if group]
    if len(groups) > 1:
        sheet.assume("forces and thrusts whose direction is not given act together at their worst")
    edges = {
        0.0,
        shaft.span,
        *(edge for group in groups for load in group for edge in (load.start, load.end)),
    }
    first, last = min(edges), max(edges)
    places = sorted(edges | {first + (last - first) * step / _STRETCHES for step in range(_STRETCHES)})
    supports = [machines.reactions(group, shaft.span) for group in groups]
    balanced = [[*group, *pair] for group, pair in zip(groups, supports, strict=True)]
    lines = [shafts.elastic_line(forces, places, shaft.span) for forces in balanced]
    return Statics(
        (sum(a.resultant for a, _ in supports), sum(b.resultant for _, b in supports)),
        thrust,
        [load for load in (*directed, *undirected) if load.resultant],
        places,
        [sum(machines.bending_moment(forces, place) for forces in balanced) for place in places],
        [sum(values) for values in zip(*(line[0] for line in lines), strict=True)],
        [sum(values) for values in zip(*(line[1] for line in lines), strict=True)],
    )

"""Load models of whole machines. Forces in N, lengths in mm, moments in N·m, line loads in N/mm."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_SAMPLES_PER_STRETCH = 400


class BeamLoad(NamedTuple):
    """A force in two planes, spread evenly from `start` to `end` (equal for a point load)."""

    vertical: float
    horizontal: float
    start: float
    end: float

    @property
    def resultant(self) -> float:
        return math.hypot(self.vertical, self.horizontal)


def reactions(loads: Sequence[BeamLoad], span: float) -> tuple[BeamLoad, BeamLoad]:
    """The forces that bearings A (at 0) and B (at `span`) put on the shaft: ΣF = 0 and ΣM = 0 per plane."""
    shares = [(load.start + load.end) / 2 / span for load in loads]

    def support(position: float, weights: Sequence[float]) -> BeamLoad:
        vertical = sum(load.vertical * weight for load, weight in zip(loads, weights, strict=True))
        horizontal = sum(load.horizontal * weight for load, weight in zip(loads, weights, strict=True))
        return BeamLoad(-vertical, -horizontal, position, position)

    return support(0, [1 - share for share in shares]), support(span, shares)


def bending_moment(forces: Sequence[BeamLoad], position: float) -> float:
    """M = √(Mv² + Mh²) at `position`."""
    return math.hypot(*plane_moments(forces, position))


def plane_moments(forces: Sequence[BeamLoad], position: float) -> tuple[float, float]:
    """Mv and Mh at `position`, from all the forces to its left, reactions included."""
    vertical = horizontal = 0.0
    for force in forces:
        if force.start < position:
            reached = min(force.end, position)
            share = (reached - force.start) / (force.end - force.start) if force.end > force.start else 1
            arm = share * (position - (force.start + reached) / 2)
            vertical += force.vertical * arm
            horizontal += force.horizontal * arm
    return vertical / 1e3, horizontal / 1e3


def greatest_moment(forces: Sequence[BeamLoad]) -> tuple[float, float]:
    """The greatest bending moment and its position, searched at every force and finely between them."""
    edges = sorted({edge for force in forces for edge in (force.start, force.end)})
    positions = [
        start + (end - start) * step / _SAMPLES_PER_STRETCH
        for start, end in pairwise(edges)
        for step in range(_SAMPLES_PER_STRETCH + 1)
    ]
    return max((bending_moment(forces, position), position) for position in positions)


def rolling_speed(surface_speed: float, diameter: float) -> float:
    """n = v/(π·D). v in m/s, n in rpm."""
    return surface_speed * 60e3 / (math.pi * diameter)


def roll_moment(line_load: float, face: float, span: float) -> float:
    """M = q·l·(h + l/4)/2 at mid-span, for a face l centred in the span and h = (span − l)/2."""
    return line_load * face * ((span - face) / 2 + face / 4) / 2 / 1e3


def roll_deflection(
    line_load: float, face: float, span: float, rigidity: float, diameter: float, inner_diameter: float
) -> float:
    """y = 5·q·l⁴/(384·EI)·[1 + 4.8·h/l + 2·(D² + d²)/l²]: the sag across the face, shear included.

    `rigidity` EI in N·mm².
    """
    correction = 1 + 4.8 * (span - face) / 2 / face + 2 * (diameter**2 + inner_diameter**2) / face**2
    return 5 * line_load * face**4 / (384 * rigidity) * correction


def natural_frequency(rigidity: float, mass: float, span: float) -> float:
    """fn = (π/2)·√(EI/(m·span³)): the first mode of a simply supported beam. N·mm², kg, Hz."""
    return math.pi / 2 * math.sqrt(rigidity * 1e3 / (mass * span**3))


def lever_force(force: float, arm_ratios: Sequence[float], actuators: float) -> float:
    """F·Π(load arm/effort arm), shared equally among the actuators."""
    return force * math.prod(arm_ratios) / actuators


def winder_torque(bending_moment: float, tension: float, radius: float) -> float:
    """T = M + F·R at the drum: the moment that bends the strip, and its tension."""
    return bending_moment + tension * radius / 1e3


def piston_force(pressure: float, diameter: float) -> float:
    """F = p·π·d²/4. p in bar."""
    return pressure / 10 * math.pi * diameter**2 / 4

"""What a shaft carries."""

from typing import Annotated

from catalog.designs.models import ShaftLoad
from catalog.errors import InputError
from catalog.methods import basics
from catalog.methods.shafts import PULL_FACTORS
from catalog.methods.strength import SURFACES
from catalog.selectors.duty import Amount, Choice, Inputs, Names, Option, Prefer, Rows
from catalog.selectors.families.bearing.kinds import TYPES
from catalog.units import ANGLE, FORCE, LARGEST, LENGTH, PERCENT, POWER, SPEED, STRESS, TIME, TORQUE

_FORCES = ("vertical", "horizontal", "vertical_per_length", "horizontal_per_length")
_OF_ELEMENTS = ("pitch_diameter", "torque", "direction")
_OF_KINDS = {
    "force": (*_FORCES, "start", "end", "axial"),
    "gear": (*_OF_ELEMENTS, "pressure_angle", "helix_angle"),
    "bevel gear": (*_OF_ELEMENTS, "pressure_angle", "cone_angle"),
    **dict.fromkeys(PULL_FACTORS, (*_OF_ELEMENTS, "pull_factor")),
}


class Element(ShaftLoad):
    kind: Annotated[str, Choice("What it is (default: a force).", tuple(_OF_KINDS))] = "force"
    axial: Annotated[float, Amount("Thrust along the shaft, either way.", FORCE, low=0)] = 0.0
    pitch_diameter: Annotated[float | None, Amount("Pitch diameter.", LENGTH)] = None
    torque: Annotated[float | None, Amount("The torque that it carries (default: the shaft's).", TORQUE)] = (
        None
    )
    direction: Annotated[
        float | None,
        Amount("Of its whole radial force, from the vertical (default: the worst).", ANGLE, low=-LARGEST),
    ] = None
    pressure_angle: Annotated[float, Amount("Normal pressure angle (default 20°).", ANGLE, high=45)] = 20.0
    helix_angle: Annotated[float, Amount("Helix angle.", ANGLE, low=0, high=60)] = 0.0
    cone_angle: Annotated[float | None, Amount("Pitch cone angle.", ANGLE, high=90)] = None
    pull_factor: Annotated[float | None, Amount("Pull over tangential force.", low=1)] = None

    def check(self) -> None:
        others = self.options().keys() - {"kind", "at", *_OF_KINDS[self.kind]}
        self.refuse(*sorted(others), why=f"does not apply to a {self.kind}")
        if self.kind != "force":
            self.need("at", "pitch_diameter", *["cone_angle"] * (self.kind == "bevel gear"))
        elif self.gives(*_FORCES) or not self.axial:
            super().check()


class SupportedShaft(Inputs):
    span: Annotated[float, Amount("From bearing A to bearing B.", LENGTH)]
    loads: Annotated[tuple[Element, ...], Rows("Its gears, pulleys, sprockets and forces.", Element)]
    speed: Annotated[float, Amount("Its highest speed.", SPEED)]
    torque: Annotated[float | None, Amount("The greatest running torque in it.", TORQUE, low=0)] = None
    power: Annotated[float | None, Amount("Power, instead of the torque.", POWER)] = None
    life: Annotated[float, Amount("Life required of the bearings.", TIME)]
    diameter: Annotated[
        float | None, Amount("Diameter (default: the smallest standard one that passes).", LENGTH)
    ] = None
    arrangement: Annotated[
        str,
        Choice(
            "How it is held (default: locating and floating).", ("locating and floating", "opposed", "housed")
        ),
    ] = "locating and floating"
    locating: Annotated[str, Choice("The bearing that takes the thrust (default A).", ("A", "B"))] = "A"
    bearing_type: Annotated[str | None, Choice("Only this type of bearing.", tuple(TYPES))] = None
    bearing_a: Annotated[str | None, Option("Check this bearing instead of selecting one.")] = None
    bearing_b: Annotated[str | None, Option("The bearing to check at B (default: that at A).")] = None
    housing: Annotated[str | None, Option("Check this housing instead of selecting one.")] = None
    manufacturer: Annotated[tuple[str, ...], Names("Only these makers' bearings.")] = ()
    prefer: Prefer = "usual"
    lubricant: Annotated[str | None, Choice("For the speed limit (default grease).", ("grease", "oil"))] = (
        None
    )
    reliability: Annotated[float | None, Amount("Of the bearings (default 90%).", PERCENT)] = None
    load_factor: Annotated[float | None, Amount("Shock factor on the bearings' loads.", low=1)] = None
    material: Annotated[str | None, Option("The shaft's grade (default C45).")] = None
    safety: Annotated[float | None, Amount("Safety against fatigue (default 2).", low=1)] = None
    notch_factor: Annotated[float | None, Amount("Fatigue notch factor (default 2).", low=1)] = None
    surface: Annotated[str | None, Choice("Its finish (default machined).", tuple(SURFACES))] = None
    max_deflection: Annotated[float | None, Amount("Default: a thousandth of its length.", LENGTH)] = None
    key_pressure: Annotated[
        float | None, Amount("Flank pressure for the key's length (default 100 MPa).", STRESS)
    ] = None

    def check(self) -> None:
        self.need_one("torque", "power")
        if self.arrangement != "locating and floating":
            self.refuse(
                "bearing_b", why=f"does not apply: {self.arrangement} bearings are the same at both ends"
            )
        if self.arrangement != "housed":
            self.refuse("housing", why='needs arrangement = "housed"')
        if self.gives("bearing_a", "bearing_b", "housing"):
            self.need("diameter", why="with a named bearing or housing")
        for element in self.loads:
            if element.kind != "force" and not (0 < (element.torque or self.load) <= self.load * 1.001):
                raise InputError(
                    f"a {element.kind} needs a torque, and the shaft's must be no less", "torque"
                )

    @property
    def load(self) -> float:
        return basics.torque(self.power, self.speed) if self.power else self.torque or 0

"""What a reducer is asked to do."""

from dataclasses import dataclass
from typing import Annotated, Any

from catalog.errors import InputError
from catalog.methods.drives import ELEMENTS
from catalog.selectors.duty import Amount, Choice, Option
from catalog.selectors.families.reducer.part import TYPES, read_type
from catalog.selectors.families.service_factor.table import LOAD_CLASSES
from catalog.selectors.families.torque import Ambient, Hours, Starts, TorqueDuty
from catalog.units import ALTITUDE, FORCE, LENGTH, PERCENT, SPEED, TORQUE


@dataclass(frozen=True)
class TypeChoice(Choice):
    def read(self, typed: Any) -> Any:
        text = Option.read(self, typed)
        return "planetary" if "servo" in text.lower() else read_type(text) or super().read(typed)


ReducerType = Annotated[str | None, TypeChoice("Type (default: all but servo gearheads).", tuple(TYPES))]


class ReducerDuty(TorqueDuty):
    input_speed: Annotated[float, Amount("Speed of the input shaft.", SPEED)]
    output_speed: Annotated[float | None, Amount("Wanted speed of the output shaft.", SPEED)] = None
    ratio: Annotated[float | None, Amount("Wanted ratio, instead of the output speed.")] = None
    ratio_tolerance: Annotated[
        float | None, Amount("How far the ratio may be off (default 5%).", PERCENT, low=0, high=50)
    ] = None
    load_class: Annotated[str | None, Choice("The load, instead of an application.", LOAD_CLASSES)] = None
    hours: Hours = None
    motor_peak_torque: Annotated[float | None, Amount("The motor's peak torque, for the start.", TORQUE)] = (
        None
    )
    overhung_load: Annotated[
        float | None, Amount("Radial load on the output shaft, with its service factor.", FORCE, low=0)
    ] = None
    type: ReducerType = None
    starts: Starts = None
    ambient: Ambient = None
    altitude: Annotated[float | None, Amount("Altitude, for the cooling.", ALTITUDE, low=0)] = None
    element: Annotated[
        str | None, Choice("What the output shaft carries, to work out that load.", ELEMENTS)
    ] = None
    pitch_diameter: Annotated[float | None, Amount("The element's pitch diameter.", LENGTH)] = None
    teeth: Annotated[float | None, Amount("A gear's or sprocket's teeth (default: few).", low=3)] = None
    load_position: Annotated[
        float | None, Amount("The load's distance from the shoulder (default: mid-shaft).", LENGTH)
    ] = None
    shaft_length: Annotated[
        float | None, Amount("Length of the shaft end, with --load-position.", LENGTH)
    ] = None

    def check(self) -> None:
        super().check()
        self.need_one("output_speed", "ratio")
        if self.service_factor is None:
            if not self.gives("application", "load_class"):
                raise InputError("give --application, --load-class or --service-factor", "application")
            self.need_one("application", "load_class")
        else:
            self.refuse("starts", why="only changes the tables' factor; allow for it in --service-factor")
        if self.element is None:
            self.refuse("pitch_diameter", "teeth", why="needs --element")
        else:
            self.need("pitch_diameter", why="with --element")
            self.refuse("overhung_load", why="is worked out from --element; give one of them")
        if self.gives("load_position", "shaft_length"):
            self.need("load_position", "shaft_length", why="to place the overhung load")
            self.need_one("overhung_load", "element")

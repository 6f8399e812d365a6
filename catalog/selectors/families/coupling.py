"""Shaft couplings: by their makers' service factors, or by DIN 740-2 when inertias are given."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar

from catalog.db.rows import Doubt, Part, Positive, RowTable, exceeds, outside
from catalog.errors import InputError
from catalog.methods.drives import driver_side_shock
from catalog.selectors.duty import Amount, Amounts, Option
from catalog.selectors.families.service_factor.lookup import ELECTRIC, Request
from catalog.selectors.families.torque import DEMANDS, Ambient, Hours, Starts, TorqueDuty, TorqueJob
from catalog.selectors.job import Candidate, Family
from catalog.selectors.sheet import LIMIT, Sheet
from catalog.selectors.typed_job import TypedJob
from catalog.units import ANGLE, INERTIA, LENGTH, SPEED, TORQUE, display

_DIN_INPUTS = ("driver_inertia", "load_inertia", "shock_factor", "start_factor", "temperature_factor")
_MISALIGNMENTS = (
    ("axial_misalignment", "axial_misalignment_mm", "mm"),
    ("radial_misalignment", "radial_misalignment_mm", "mm"),
    ("angular_misalignment", "angular_misalignment_deg", "°"),
)


@dataclass(slots=True, kw_only=True)
class Coupling(Part):
    type: str | None = None
    rated_torque_nm: Positive
    peak_torque_nm: Positive | None = None
    min_bore_mm: Positive | None = None
    max_bore_mm: Positive | None = None
    max_speed_rpm: Positive | None = None
    max_speed_balanced_rpm: Positive | None = None
    outside_diameter_mm: Positive | None = None
    length_mm: Positive | None = None
    inertia_kg_m2: Positive | None = None
    axial_misalignment_mm: Positive | None = None
    radial_misalignment_mm: Positive | None = None
    angular_misalignment_deg: Positive | None = None
    torsional_stiffness_nm_per_deg: Positive | None = None
    min_temperature_c: float | None = None
    max_temperature_c: float | None = None

    @property
    def outline(self) -> str:
        return f"{self.type or 'coupling'}, {display(self.rated_torque_nm, 'N·m')}"


def _inspect(coupling: Coupling) -> Iterable[Doubt]:
    yield from exceeds(coupling, "rated_torque_nm", "peak_torque_nm")
    yield from exceeds(coupling, "min_bore_mm", "max_bore_mm")
    yield from exceeds(coupling, "min_temperature_c", "max_temperature_c", strictly=True)
    yield from exceeds(coupling, "max_bore_mm", "outside_diameter_mm", strictly=True)
    yield from exceeds(coupling, "max_speed_rpm", "max_speed_balanced_rpm")
    if coupling.max_bore_mm:
        yield from torque_against_bore(coupling.rated_torque_nm, coupling.max_bore_mm)
    if coupling.mass_kg:
        per_kg = coupling.rated_torque_nm / coupling.mass_kg
        yield from outside("mass_kg", 1 / per_kg, (1 / 3000, 1 / 3), 5, "the mass for this torque")
    if coupling.max_speed_rpm:
        yield from outside("max_speed_rpm", coupling.max_speed_rpm, (50, 100_000), 3, "the speed limit")


def torque_against_bore(torque: float, bore: float) -> list[Doubt]:
    """A hub's rating is in proportion to what a shaft of its bore could carry."""
    shear = 16e3 * torque / (math.pi * bore**3)
    return outside("rated_torque_nm", shear, (0.5, 400), 3, "the torque for this bore")


TABLE = RowTable(
    name="coupling",
    sql_name="couplings",
    model=Coupling,
    fills_down=("type",),
    expected=(("max_bore_mm",), ("max_speed_rpm", "max_speed_balanced_rpm")),
    main_rating="rated_torque_nm",
    inspect=_inspect,
)


class CouplingDuty(TorqueDuty):
    speed: Annotated[float, Amount("Speed at which the power is carried.", SPEED)]
    max_speed: Annotated[float | None, Amount("Highest speed, if a drive varies it.", SPEED)] = None
    hours: Hours = None
    peak_torque: Annotated[float | None, Amount("Peak torque; for DIN 740-2, the driver's TAS.", TORQUE)] = (
        None
    )
    shaft: Annotated[tuple[float, ...], Amounts("A shaft's diameter; once or twice.", LENGTH)] = ()
    driver_inertia: Annotated[float | None, Amount("DIN 740-2: JA, with its coupling half.", INERTIA)] = None
    load_inertia: Annotated[float | None, Amount("DIN 740-2: JL, with its coupling half.", INERTIA)] = None
    load_torque: Annotated[
        float | None, Amount("DIN 740-2: TN (default: the driver's nominal torque).", TORQUE)
    ] = None
    peak_ratio: Annotated[float | None, Amount("The peak as a multiple of the nominal torque.", low=1)] = None
    shock_factor: Annotated[float | None, Amount("DIN 740-2: SA.", low=1)] = None
    start_factor: Annotated[float | None, Amount("DIN 740-2: Sz.", low=1)] = None
    temperature_factor: Annotated[float | None, Amount("DIN 740-2: St.", low=1)] = None
    type: Annotated[str | None, Option("Only this type, such as jaw, tyre, grid, gear, disc or pin.")] = None
    starts: Starts = None
    ambient: Ambient = None
    axial_misalignment: Annotated[float | None, Amount("Axial movement of the shafts.", LENGTH)] = None
    radial_misalignment: Annotated[float | None, Amount("Offset of the shafts.", LENGTH)] = None
    angular_misalignment: Annotated[float | None, Amount("Angle between the shafts.", ANGLE)] = None

    def check(self) -> None:
        super().check()
        if self.max_speed is not None and self.max_speed < self.speed:
            raise InputError("must not be under --speed", "max_speed")
        uses_din = self.gives(*_DIN_INPUTS, "load_torque")
        if uses_din:
            self.need(*_DIN_INPUTS, why="for DIN 740-2")
        elif not self.gives("application", "service_factor"):
            raise InputError("give --application or --service-factor, or the DIN 740-2 inputs", "application")
        if self.service_factor is not None or self.application is None:
            self.refuse("starts", "ambient", why="only changes the tables' factor; allow for it in your own")
        if uses_din or self.peak_ratio is not None:
            self.need_one("peak_torque", "peak_ratio")


class CouplingJob(TorqueJob[CouplingDuty, Coupling], TypedJob[CouplingDuty, Coupling]):
    spellings: ClassVar[dict[str, str]] = {"tire": "tyre", "disk": "disc", "spider": "jaw"}

    def prepare(self) -> None:
        self.refuse_unknown_type()
        duty = self.duty
        torque = self.torque_at(duty.speed)
        self.peak = torque * duty.peak_ratio if duty.peak_ratio else duty.peak_torque
        self.uses_factor = bool(duty.gives("application", "service_factor"))
        if self.uses_factor:
            if duty.service_factor is None:
                self.given_or(duty.hours, 24.0, "24 hours a day")
                self.given_or(duty.driver, "", "driven by an electric motor")
                self.given_or(duty.starts, 0, "few starts")
                self.given_or(duty.ambient, 0, "ambient 20 °C")
            self.settle_factor(torque, duty.speed)
        else:
            duty.refuse(
                "hours", "driver", why="has no part in DIN 740-2; add --application to use both methods"
            )
        self.din_torque = self._prepare_din(torque) if duty.gives("driver_inertia") else None
        if not duty.shaft:
            self.sheet.assume("no shaft diameter, so the bores are not checked")

    def _prepare_din(self, nominal: float) -> float:
        duty, sheet = self.duty, self.sheet
        driver, load, shock, starts, heat = (getattr(duty, name) for name in _DIN_INPUTS)
        running = self.given_or(duty.load_torque, nominal, "the load takes the driver's whole nominal torque")
        torque: float = running * heat
        peak = self.peak
        assert peak is not None
        self.peak = driver_side_shock(peak, driver, load, shock) * starts * heat
        sheet.step("DIN 740-2: TKN ≥ TN·St = {} × {} = {} N·m", running, heat, torque)
        sheet.step(
            "TKmax ≥ TAS·JL/(JA + JL)·SA·Sz·St = {} × {}/{} × {} × {} × {} = {} N·m",
            *(peak, load, driver + load, shock, starts, heat, self.peak),
        )
        if not self.uses_factor:
            self.nominal_torque = running
            sheet.values |= {"torque_nm": running, "service_factor": heat, "design_torque_nm": torque}
        sheet.values |= {"din_torque_nm": torque, "din_peak_torque_nm": self.peak}
        return torque

    def request(self, torque: float, power_kw: float) -> Request:
        duty = self.duty
        driver, hours = duty.driver or ELECTRIC, duty.hours or 24
        return Request(torque, power_kw, driver, duty.application, None, hours, duty.starts, duty.ambient)

    def size(self, candidate: Candidate[Coupling]) -> float:
        return candidate[0].rated_torque_nm

    def assess(self, candidate: Candidate[Coupling], sheet: Sheet) -> None:
        coupling, shafts = candidate[0], self.duty.shaft
        self.check_type(candidate, sheet)
        if self.uses_factor:
            self._check_torque(coupling, sheet)
        if self.din_torque is not None:
            sheet.limit("din_torque", self.din_torque, coupling.rated_torque_nm, "N·m")
        if self.peak is not None:
            sheet.limit(
                "peak_torque", self.peak, coupling.peak_torque_nm, "N·m", "no peak rating is published"
            )
        self._check_speed(coupling, sheet)
        for name, column, unit in _MISALIGNMENTS:
            if (given := getattr(self.duty, name)) is not None:
                sheet.limit(name, given, getattr(coupling, column), unit, sizing=False)
        if len(self.duty.gives(*(name for name, _, _ in _MISALIGNMENTS))) > 1:
            sheet.warn("each misalignment limit holds by itself; together they allow less")
        if shafts:
            sheet.limit("bore", max(shafts), coupling.max_bore_mm, "mm", sizing=False)
            if coupling.min_bore_mm is None:
                sheet.advise("minimum_bore", min(shafts), None, "mm", "no pilot bore is published")
            else:
                sheet.limit("minimum_bore", coupling.min_bore_mm, min(shafts), "mm", sizing=False)

    def _check_torque(self, coupling: Coupling, sheet: Sheet) -> None:
        factor = self.factor_for(coupling, sheet)
        torque = self.nominal_torque * factor.value
        if factor.against_peak:
            sheet.limit("torque", torque, coupling.peak_torque_nm, "N·m", "no peak rating is published")
            sheet.limit("nominal_torque", self.nominal_torque, coupling.rated_torque_nm, "N·m")
        else:
            sheet.limit("torque", torque, coupling.rated_torque_nm, "N·m")

    def _check_speed(self, coupling: Coupling, sheet: Sheet) -> None:
        speed = self.duty.max_speed or self.duty.speed
        limit, balanced = coupling.max_speed_rpm, coupling.max_speed_balanced_rpm
        if balanced is not None and (limit is None or speed > limit * LIMIT):
            limit = balanced
            sheet.warn("order it dynamically balanced: only then is it rated for {} rpm", speed)
        sheet.limit("speed", speed, limit, "rpm", "no speed limit is published")

    def needed(self, values: Mapping[str, float | None]) -> str:
        also = (
            [f"{display(self.din_torque, 'N·m')} by DIN 740-2"]
            if self.din_torque and self.uses_factor
            else []
        )
        also += [f"a peak rating of {display(self.peak, 'N·m')}"] if self.peak else []
        return ", and ".join([super().needed(values), *also])


FAMILY = Family(
    table=TABLE,
    duty=CouplingDuty,
    job=CouplingJob,
    summary="Select a shaft coupling for a power, a speed and two shafts.",
    example="--power 4.19cv --speed 240 --application coiler --hours 10 --manufacturer Teteflex",
    method_version="coupling 2",
    not_checked="torsional vibration, reversing torque, the hubs' keys or clamps, and misalignment unless given",
    measures={"diameter": "outside_diameter_mm", "width": "length_mm"},
    demands=DEMANDS,
    consults=("service-factor",),
)

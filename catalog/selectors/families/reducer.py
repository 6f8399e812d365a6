"""Gear reducers: ratio, torque, start, heat and overhung load, after Transmotécnica's procedure."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from catalog.db.rows import Doubt, Fraction, Part, Positive, RowTable, outside
from catalog.errors import InputError
from catalog.methods import basics
from catalog.methods.drives import MAX_START_RATIO, start_ratio
from catalog.numerals import show
from catalog.selectors.duty import Amount, Choice
from catalog.selectors.families.service_factor import LOAD_CLASSES, Factor, Factors
from catalog.selectors.families.torque import DEMANDS, Hours, TorqueDuty, TorqueJob
from catalog.selectors.job import Candidate, Family
from catalog.selectors.sheet import LIMIT, Sheet
from catalog.units import FORCE, PERCENT, SPEED, TORQUE

_OVERSPEED = 1.05


@dataclass(slots=True, kw_only=True)
class Reducer(Part):
    """One size and ratio, rated at one input speed."""

    type: str | None = None
    ratio: Positive
    exact_ratio: Positive | None = None
    input_speed_rpm: Positive | None = None
    input_power_kw: Positive | None = None
    output_torque_nm: Positive
    thermal_power_kw: Positive | None = None
    # True where the maker states that heat sets no limit; an empty thermal power alone is unpublished.
    no_thermal_limit: bool | None = None
    efficiency: Fraction | None = None
    max_overhung_load_n: Positive | None = None
    input_shaft_mm: Positive | None = None
    output_shaft_mm: Positive | None = None
    length_mm: Positive | None = None

    @property
    def true_ratio(self) -> float:
        return self.exact_ratio or self.ratio

    @property
    def label(self) -> str:
        return f"{self.designation}, ratio {show(self.ratio)}"

    @property
    def outline(self) -> str:
        return f"{self.type or 'reducer'}" + (
            f", exact ratio {show(self.exact_ratio)}" if self.exact_ratio else ""
        )

    @property
    def output_power_kw(self) -> float | None:
        speed = self.input_speed_rpm
        return None if speed is None else basics.power(self.output_torque_nm, speed / self.true_ratio) / 1e3


def _complete(cells: dict[str, Any]) -> Iterable[str]:
    if "exact_ratio" in cells:
        cells.setdefault("ratio", cells["exact_ratio"])
    elif "ratio" not in cells:
        raise InputError("is required; if its column was not recognised, give --map ratio=COLUMN", "ratio")
    return ()


def _inspect(unit: Reducer) -> Iterable[Doubt]:
    yield from outside(
        "exact_ratio", unit.true_ratio / unit.ratio, (0.85, 1.15), 1.5, "exact over nominal ratio"
    )
    if unit.input_power_kw and unit.output_power_kw:
        implied = unit.output_power_kw / unit.input_power_kw
        usual = (0.85 * unit.efficiency, 1.12 * unit.efficiency) if unit.efficiency else (0.2, 1.06)
        yield from outside("output_torque_nm", implied, usual, 1.25, "the torque for this input power")
    if unit.mass_kg:
        torque_density = unit.output_torque_nm / unit.mass_kg
        yield from outside("output_torque_nm", torque_density, (0.03, 250), 4, "the torque for this mass")
    if unit.input_speed_rpm:
        yield from outside("input_speed_rpm", unit.input_speed_rpm, (10, 100_000), 3, "the input speed")
    if unit.efficiency and unit.efficiency < 0.05:
        yield Doubt("efficiency", "no reducer is so inefficient")
    if unit.thermal_power_kw and unit.no_thermal_limit:
        yield Doubt("no_thermal_limit", "the row also gives a thermal power")


TABLE = RowTable(
    name="reducer",
    sql_name="reducers",
    model=Reducer,
    identity=("designation", "ratio"),
    point=("input_speed_rpm",),
    shared=("exact_ratio", "input_shaft_mm", "output_shaft_mm", "length_mm", "mass_kg", "price"),
    fills_down=("designation", "type", "ratio", "input_speed_rpm"),
    main_rating="output_torque_nm",
    derived=("ratio",),
    complete=_complete,
    inspect=_inspect,
)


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
    overhung_load: Annotated[float | None, Amount("Radial load on the output shaft.", FORCE, low=0)] = None

    def check(self) -> None:
        super().check()
        self.need_one("output_speed", "ratio")
        if self.service_factor is None:
            if not self.gives("application", "load_class"):
                raise InputError("give --application, --load-class or --service-factor", "application")
            self.need_one("application", "load_class")


class ReducerJob(TorqueJob[ReducerDuty, Reducer]):
    def prepare(self) -> None:
        duty = self.duty
        self.ratio = duty.ratio or duty.input_speed / (duty.output_speed or 1)
        self.tolerance = self.given_or(duty.ratio_tolerance, 5.0, "ratio within 5 %")
        output_speed = duty.input_speed / self.ratio
        self.sheet.step("Wanted ratio i = n1/n2 = {}/{} = {}", duty.input_speed, output_speed, self.ratio)
        if duty.service_factor is None:
            self.given_or(duty.hours, 24.0, "24 hours a day")
            self.given_or(duty.driver, "", "driven by an electric motor")
        self.settle_factor(self.torque_at(output_speed))
        self.output_power = basics.power(self.nominal_torque, output_speed) / 1e3

    def look_up(self, factors: Factors, maker: str | None) -> Factor:
        duty = self.duty
        hours, load_class, machine = duty.hours or 24.0, duty.load_class or "", ""
        cells = []
        if duty.application is not None:
            cells.append(row := factors.cell("load class", maker, application=duty.application))
            load_class, machine = row.load_class or "", f"{row.application} is "
            if row.always_over_10_hours:
                hours, machine = max(hours, 10.001), f"{row.application}, always rated over 10 h, is "
        driver = duty.driver or "electric motor"
        cell = factors.cell("service factor", maker, hours, driver=driver, load_class=load_class)
        working = f"{machine}{load_class}; {cell.driver}; up to {show(cell.up_to or 0)} h a day"
        return Factor(cell.factor or 0, f"{working} ({cell.manufacturer}'s table)", (*cells, cell))

    def _deviation(self, unit: Reducer) -> float:
        return round(abs(unit.true_ratio / self.ratio - 1) * 100, 8)

    def scope(self) -> Hashable:
        return self.ratio, self.tolerance, self.duty.input_speed

    def admits(self, candidate: Candidate[Reducer]) -> bool:
        return self._deviation(candidate[0]) <= self.tolerance * LIMIT

    def size(self, candidate: Candidate[Reducer]) -> float:
        return self._at_speed(candidate, [row.output_torque_nm for row in candidate], is_power=False)

    def _at_speed(self, rows: Candidate[Reducer], figures: list[float], is_power: bool) -> float:
        """A tabulated figure at the input speed. Below the table the torque holds; above it, the power."""
        speeds = [row.input_speed_rpm or 0 for row in rows]
        speed = self.duty.input_speed
        if not speeds[0]:
            return min(figures)
        figure = basics.interpolate(speed, speeds, figures)
        return figure * (min(speed / speeds[0], 1) if is_power else min(speeds[-1] / speed, 1))

    def assess(self, candidate: Candidate[Reducer], sheet: Sheet) -> None:
        unit, duty = candidate[0], self.duty
        sheet.limit("ratio", self._deviation(unit), self.tolerance, "%", sizing=False)
        sheet.values |= {"ratio": unit.true_ratio, "output_speed_rpm": duty.input_speed / unit.true_ratio}
        torque = self.design_torque(unit, sheet)
        fastest = candidate[-1].input_speed_rpm
        if fastest is not None and duty.input_speed > fastest * _OVERSPEED * LIMIT:
            best = max(row.output_torque_nm for row in candidate)
            sheet.at_best("torque", torque, best, "N·m", f"not rated above {show(fastest * _OVERSPEED)} rpm")
        else:
            rated = sheet.values["rated_torque_nm"] = self.size(candidate)
            sheet.limit("torque", torque, rated, "N·m")
            sheet.step("Rated output torque at {} rpm = {} N·m", duty.input_speed, rated)
            if unit.input_speed_rpm is None:
                sheet.warn("the table states no input speed, so its torque is taken to hold at any speed")
        rated_power = self._rated_input_power(candidate)
        self._check_start(rated_power, sheet)
        self._check_heat(candidate, rated_power, sheet)
        if duty.overhung_load:
            loads = [row.max_overhung_load_n or 0 for row in candidate]
            allowed = self._at_speed(candidate, loads, is_power=False) if all(loads) else None
            sheet.limit("overhung_load", duty.overhung_load, allowed, "N")

    def _rated_input_power(self, rows: Candidate[Reducer]) -> float | None:
        unit = rows[0]
        if unit.input_speed_rpm is None:
            output = basics.power(self.size(rows), self.duty.input_speed / unit.true_ratio) / 1e3
            return output / unit.efficiency if unit.efficiency else None
        powers = [_input_power(row) or 0 for row in rows]
        return self._at_speed(rows, powers, is_power=True) if all(powers) else None

    def _check_start(self, rated_power: float | None, sheet: Sheet) -> None:
        peak, speed = self.duty.motor_peak_torque, self.duty.input_speed
        if peak is None:
            sheet.assume("no motor peak torque, so the start is not checked")
        elif rated_power is None:
            sheet.rule("starting_torque", None, "neither the input power nor the efficiency is published")
        else:
            ratio = sheet.values["start_ratio"] = start_ratio(peak, speed, rated_power)
            sheet.limit("starting_torque", ratio, MAX_START_RATIO)
            sheet.step(
                "Start = Tpeak·n1/(9549·Prated) = {} × {}/(9549 × {}) = {}", peak, speed, rated_power, ratio
            )

    def _check_heat(self, rows: Candidate[Reducer], rated_power: float | None, sheet: Sheet) -> None:
        used = _around(rows, self.duty.input_speed)
        efficiency = min(_efficiency(row) or 0 for row in used)
        power = self.output_power / (efficiency or 1)
        if efficiency:
            sheet.values["input_power_kw"] = power
        published = [row.thermal_power_kw for row in used if row.thermal_power_kw]
        if not published:
            _note_no_thermal_figure(rows, used, power, sheet)
            return
        # Next to a cell without a limit, the unit is known to shed at least its mechanical rating.
        limits = [
            row.thermal_power_kw or (min(_input_power(row) or 0, *published) if row.no_thermal_limit else 0)
            for row in used
        ]
        curve = self._utilisation_curve(rows[0].manufacturer)
        if not (efficiency and rated_power and all(limits) and curve[0]):
            sheet.at_best(
                "heat", power, max(published), "kW", "a figure of the heat balance is not published"
            )
            return
        thermal = self._at_speed(used, limits, is_power=True)
        utilisation = power / rated_power * 100
        factor = basics.interpolate(utilisation, *curve)
        sheet.step(
            "Heat: P1 = P2/η = {}/{} = {} kW, {} % of the rating",
            self.output_power,
            efficiency,
            power,
            utilisation,
        )
        sheet.step("Thermal limit = Pth·fu = {} × {} = {} kW", thermal, factor, thermal * factor)
        # Under the table, a unit stays cool only if it would at the table's lightest load.
        if utilisation < curve[0][0] and rated_power * curve[0][0] / 100 > thermal * factor:
            sheet.at_best("heat", power, thermal * factor, "kW", "the load is under the utilisation table")
        else:
            sheet.limit("heat", power, thermal * factor, "kW")

    def _utilisation_curve(self, maker: str) -> tuple[list[float], list[float]]:
        rows = [row for row in self.factors().rows("thermal utilisation") if row.factor]
        built_in = [row for row in rows if self.stock.sources()[row.source_id].built_in]
        rows = [row for row in rows if row.manufacturer == maker] or built_in
        points = sorted((row.up_to or 0, row.factor or 0) for row in rows)
        return [x for x, _ in points], [y for _, y in points]

    def needed(self, values: Mapping[str, float | None]) -> str:
        ratios = {candidate[0].true_ratio for candidate in self.offered()}
        wanted = f"{super().needed(values)} at ratio {show(self.ratio)} ± {show(self.tolerance)} %"
        if self.shelf().count() or not ratios:
            return wanted
        nearest = min(sorted(ratios), key=lambda ratio: abs(ratio / self.ratio - 1))
        return f"{wanted}; the nearest ratio in the catalog is {show(nearest)}"


def _input_power(row: Reducer) -> float | None:
    if row.input_power_kw or not (row.output_power_kw and row.efficiency):
        return row.input_power_kw
    return row.output_power_kw / row.efficiency


def _efficiency(row: Reducer) -> float | None:
    if row.efficiency or not (row.output_power_kw and row.input_power_kw):
        return row.efficiency
    return min(row.output_power_kw / row.input_power_kw, 1)


def _around(rows: Candidate[Reducer], speed: float) -> Candidate[Reducer]:
    """The one or two rows that the interpolation at `speed` uses."""
    if rows[0].input_speed_rpm is None:
        return rows
    below = [row for row in rows if (row.input_speed_rpm or 0) <= speed][-1:]
    above = [row for row in rows if (row.input_speed_rpm or 0) >= speed][:1]
    return tuple(below if below == above else below + above)


def _note_no_thermal_figure(
    rows: Candidate[Reducer], used: Candidate[Reducer], power: float, sheet: Sheet
) -> None:
    if not all(row.no_thermal_limit for row in used):
        sheet.advise("heat", power, None, "kW", "the maker publishes no thermal limit")
        return
    sheet.step("Heat: the maker sets no thermal limit at this size and speed")
    elsewhere = min((row.thermal_power_kw for row in rows if row.thermal_power_kw), default=None)
    if elsewhere is not None and power > elsewhere:
        sheet.warn(
            "at another speed the maker limits this unit to {} kW by heat; confirm the cooling", elsewhere
        )


FAMILY = Family(
    table=TABLE,
    duty=ReducerDuty,
    job=ReducerJob,
    summary="Select a gear reducer for a power, two speeds and an application.",
    example="--power 3.124kW --input-speed 1720 --output-speed 63.33 "
    '--application "coiler, metal" --hours 10 --motor-peak-torque 61.8Nm',
    method_version="reducer 1",
    not_checked="axial load on the shafts, mounting position, ambient temperature, frequent starts, "
    "self-locking, and the torque at other speeds of an inverter",
    measures={"width": "length_mm"},
    demands=DEMANDS,
    consults=("service-factor",),
)

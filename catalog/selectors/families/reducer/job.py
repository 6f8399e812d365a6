"""Which reducers compete for a duty, and how one is held against it."""

from collections.abc import Hashable, Mapping

from catalog.db.stock import Window
from catalog.methods import basics, drives
from catalog.names import words
from catalog.numerals import show
from catalog.selectors.families.reducer import ratings
from catalog.selectors.families.reducer.duty import ReducerDuty
from catalog.selectors.families.reducer.heat import Heat
from catalog.selectors.families.reducer.part import Reducer
from catalog.selectors.families.service_factor.lookup import ELECTRIC, Request
from catalog.selectors.families.service_factor.table import ServiceFactor
from catalog.selectors.families.torque import TorqueJob
from catalog.selectors.job import Candidate
from catalog.selectors.sheet import LIMIT, Sheet

# The loader refuses an exact ratio that is further than this from the nominal one.
_MOST_EXACT_OVER_NOMINAL = 1.8
_AUTHOR_OF_THE_OVERHUNG_RULE = "sew"


class ReducerJob(TorqueJob[ReducerDuty, Reducer]):
    def prepare(self) -> None:
        duty = self.duty
        self.ratio = duty.input_speed / duty.output_speed if duty.output_speed else duty.ratio or 1.0
        self.tolerance = self.given_or(duty.ratio_tolerance, 5.0, "ratio within 5 %")
        output_speed = duty.input_speed / self.ratio
        self.sheet.step("Wanted ratio i = n1/n2 = {}/{} = {}", duty.input_speed, output_speed, self.ratio)
        if duty.service_factor is None:
            self.given_or(duty.hours, 24.0, "24 hours a day")
            self.given_or(duty.driver, "", "driven by an electric motor")
            self.given_or(duty.starts, 0, "few starts")
        self.given_or(duty.ambient, 0, "ambient 20 °C")
        self.settle_factor(self.torque_at(output_speed), output_speed)
        self.output_power = basics.power(self.nominal_torque, output_speed) / 1e3

    def request(self, torque: float, power_kw: float) -> Request:
        duty = self.duty
        return Request(
            torque,
            power_kw,
            duty.driver or ELECTRIC,
            duty.application,
            duty.load_class,
            duty.hours or 24,
            duty.starts,
        )

    def _deviation(self, unit: Reducer) -> float:
        return round(abs(unit.true_ratio / self.ratio - 1) * 100, 8)

    def window(self) -> Window:
        slack = _MOST_EXACT_OVER_NOMINAL
        return Window(
            "ratio",
            self.ratio * (1 - self.tolerance / 100) / slack,
            self.ratio * (1 + self.tolerance / 100) * slack,
        )

    def scope(self) -> Hashable:
        return self.ratio, self.tolerance, self.duty.input_speed, self.duty.type == "planetary"

    def admits(self, candidate: Candidate[Reducer]) -> bool:
        unit = candidate[0]
        is_asked_for = self.duty.type == "planetary" or self.maker is not None
        return self._deviation(unit) <= self.tolerance * LIMIT and (is_asked_for or not unit.is_servo)

    def type_of(self, candidate: Candidate[Reducer]) -> str | None:
        return candidate[0].kind

    def is_wanted_type(self, candidate: Candidate[Reducer]) -> bool:
        return self.duty.type in (None, candidate[0].kind)

    def size(self, candidate: Candidate[Reducer]) -> float:
        return ratings.rated_torque(candidate, self.duty.input_speed)

    def assess(self, candidate: Candidate[Reducer], sheet: Sheet) -> None:
        unit, duty = candidate[0], self.duty
        sheet.limit("ratio", self._deviation(unit), self.tolerance, "%", sizing=False)
        if self.checks_type and not self.is_wanted_type(candidate):
            sheet.rule("type", False if unit.kind else None, f"its type is {unit.type or 'not stated'}")
        sheet.values |= {"ratio": unit.true_ratio, "output_speed_rpm": duty.input_speed / unit.true_ratio}
        torque = self.nominal_torque * self.factor_for(unit, sheet).value
        self._check_torque(candidate, torque, sheet)
        self._check_start(candidate, sheet)
        Heat(candidate, duty, self.output_power, lambda name: self._table(name, unit), sheet).check()
        self._check_overhung_load(candidate, torque, sheet)

    def _table(self, name: str, unit: Reducer) -> list[ServiceFactor]:
        own = self.factors().scheme(self.lines(unit)).get(name)
        return list(
            own or (row for row in self.factors().rows(name) if self.stock.sources()[row.source_id].built_in)
        )

    def _check_torque(self, rows: Candidate[Reducer], torque: float, sheet: Sheet) -> None:
        speed, fastest = self.duty.input_speed, ratings.fastest_rated(rows)
        if rows[0].max_input_speed_rpm is not None:
            sheet.limit("input_speed", speed, rows[0].max_input_speed_rpm, "rpm", sizing=False)
        if fastest is not None and speed > fastest * LIMIT:
            best = max(row.output_torque_nm for row in rows)
            sheet.at_best("torque", torque, best, "N·m", f"not rated above {show(fastest)} rpm")
            return
        rated = sheet.values["rated_torque_nm"] = self.size(rows)
        sheet.limit("torque", torque, rated, "N·m")
        sheet.step("Rated output torque at {} rpm = {} N·m", speed, rated)
        if fastest is None:
            sheet.estimate("the table states no input speed, so its torque is taken to hold at any speed")

    def _check_start(self, rows: Candidate[Reducer], sheet: Sheet) -> None:
        unit, peak, speed = rows[0], self.duty.motor_peak_torque, self.duty.input_speed
        if peak is None:
            sheet.assume("no motor peak torque, so the start is not checked")
            return
        efficiency = ratings.efficiency(rows, speed)
        if unit.peak_output_torque_nm is not None:
            output = peak * unit.true_ratio * (efficiency or 1)
            sheet.limit("starting_torque", output, unit.peak_output_torque_nm, "N·m")
            return
        rated_power = ratings.rated_input_power(rows, speed)
        # With no losses at all, the rated input power is at its least, and the start at its hardest.
        least = basics.power(self.size(rows), speed / unit.true_ratio) / 1e3
        ratio = drives.start_ratio(peak, speed, rated_power or least)
        if rated_power is None and ratio > drives.MAX_START_RATIO * LIMIT:
            reason = f"no efficiency is published; without losses it is {show(ratio, 3)} times the rating"
            sheet.rule("starting_torque", None, reason)
            return
        sheet.values["start_ratio"] = ratio
        sheet.limit("starting_torque", ratio, drives.MAX_START_RATIO)
        sheet.step(
            "Start = Tpeak·n1/(9549·Prated) = {} × {}/(9549 × {}) = {}",
            peak,
            speed,
            rated_power or least,
            ratio,
        )
        if unit.manufacturer != "Transmotécnica":
            sheet.estimate(
                "a start of up to twice the rating is Transmotécnica's rule, not {}'s", unit.manufacturer
            )

    def _element_factor(self, unit: Reducer, element: str) -> float:
        """SEW's factor; for another maker's unit, a maker's table where that is higher."""
        factor = drives.overhung_factor(element, self.duty.teeth)
        if _AUTHOR_OF_THE_OVERHUNG_RULE in words(unit.manufacturer):
            return factor
        rows = [
            row
            for row in self._table("overhung load", unit)
            if set(words(element)) <= set(words(row.application or ""))
        ]
        return max([factor, *(row.factor for row in rows if row.factor)])

    def _check_overhung_load(self, rows: Candidate[Reducer], torque: float, sheet: Sheet) -> None:
        duty, load = self.duty, self.duty.overhung_load
        if duty.element is not None and duty.pitch_diameter is not None:
            factor = self._element_factor(rows[0], duty.element)
            load = drives.overhung_load(torque, factor, duty.pitch_diameter)
            sheet.step(
                "Overhung load F = 2·T·fz/d0 = 2 × {} N·m × {}/{} mm = {} N",
                torque,
                factor,
                duty.pitch_diameter,
                load,
            )
        if not load:
            return
        if duty.load_position is not None and duty.shaft_length is not None:
            load *= drives.overhung_position_factor(duty.load_position, duty.shaft_length)
            sheet.step(
                "At {} mm along a shaft end of {} mm it counts as {} N",
                duty.load_position,
                duty.shaft_length,
                load,
            )
        else:
            sheet.assume("the overhung load acts at the middle of the shaft end")
        limits = [0.0 if row.no_overhung_load else row.max_overhung_load_n for row in rows]
        allowed = ratings.known_at_speed(rows, limits, duty.input_speed)
        sheet.values["overhung_load_n"] = load
        sheet.limit("overhung_load", load, allowed, "N")
        if duty.element is None and allowed and load <= allowed < load * torque / self.nominal_torque:
            sheet.warn("the overhung load passes only if the figure given includes the service factor")

    def needed(self, values: Mapping[str, float | None]) -> str:
        kind = f", in a {self.duty.type} unit" if self.duty.type else ""
        wanted = f"{super().needed(values)} at ratio {show(self.ratio)} ± {show(self.tolerance)} %{kind}"
        if self.shelf().count():
            return wanted
        ratios = {candidate[0].true_ratio for candidate in self.offered() if self.is_wanted_type(candidate)}
        nearest = min(sorted(ratios), key=lambda ratio: abs(ratio / self.ratio - 1), default=None)
        return wanted if nearest is None else f"{wanted}; the nearest ratio in the catalog is {show(nearest)}"

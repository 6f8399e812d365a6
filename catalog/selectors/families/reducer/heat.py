"""Whether a reducer can shed its heat: by its maker's thermal power or, for a worm without one, an estimate."""

from collections.abc import Callable
from typing import NamedTuple

from catalog.methods import basics, drives
from catalog.numerals import show
from catalog.selectors.families.reducer import ratings
from catalog.selectors.families.reducer.duty import ReducerDuty
from catalog.selectors.families.reducer.part import Reducer
from catalog.selectors.families.service_factor.table import ServiceFactor
from catalog.selectors.job import Candidate
from catalog.selectors.sheet import LIMIT, Sheet

_USUAL_AMBIENT = 20.0
# Above this, an unpublished thermal limit is too likely to matter for a mere warning.
_HOTTEST_UNCHECKED = 40.0
_SHORTEST_WARM_RUN_HOURS = 1.0


class Heat(NamedTuple):
    """`table` gives the rows of a thermal table: the maker's own if it has one, else the built-in one."""

    rows: Candidate[Reducer]
    duty: ReducerDuty
    output_power: float
    table: Callable[[str], list[ServiceFactor]]
    sheet: Sheet

    def check(self) -> None:
        used = ratings.around(self.rows, self.duty.input_speed)
        efficiency = ratings.efficiency(self.rows, self.duty.input_speed)
        if efficiency:
            self.sheet.values |= {"input_power_kw": self.output_power / efficiency, "efficiency": efficiency}
        if any(row.thermal_power_kw for row in used):
            self._against_thermal_power(used, efficiency)
            return
        power = self.output_power / efficiency if efficiency else self.output_power
        is_brief = self.duty.hours is not None and self.duty.hours < _SHORTEST_WARM_RUN_HOURS
        is_free = all(row.no_thermal_limit for row in used)
        if self.rows[0].kind == "worm" and not is_free and not is_brief:
            self._of_a_worm(power, efficiency)
        elif self.duty.ambient is not None and self.duty.ambient > _HOTTEST_UNCHECKED:
            self.sheet.limit(
                "heat", power, None, "kW", f"no thermal limit is published for {show(self.duty.ambient)} °C"
            )
        elif is_free:
            self._without_a_limit(power)
        elif any(row.thermal_power_kw for row in self.rows):
            self.sheet.limit("heat", power, None, "kW", "its thermal power is not published for this speed")
        else:
            self.sheet.advise("heat", power, None, "kW", "the maker publishes no thermal limit")

    def _curve(self, name: str, column: str) -> tuple[list[float], list[float]]:
        points = sorted((getattr(row, column), row.factor) for row in self.table(name) if row.factor)
        return [x for x, _ in points], [y for _, y in points]

    def _note_lender(self, name: str) -> None:
        for owner in {row.manufacturer for row in self.table(name)} - {self.rows[0].manufacturer}:
            self.sheet.estimate("the {} factor is from {}'s table", name, owner)

    def _surroundings(self, name: str, column: str, value: float | None) -> tuple[float, str]:
        """The share of the thermal power that is left, never above 1; and why it may be less."""
        if value is None:
            return 1.0, ""
        ends, factors = self._curve(name, column)
        if not ends:
            return 1.0, f"there is no table of {name} factors"
        factor = min(basics.interpolate(value, ends, factors), 1)
        if factor < 1:
            self._note_lender(name)
            self.sheet.step("The {} factor at {} is {}", name, value, factor)
        return factor, f"the {name} table ends at {show(ends[-1])}" if value > ends[-1] * LIMIT else ""

    def _against_thermal_power(self, used: Candidate[Reducer], efficiency: float | None) -> None:
        sheet, speed = self.sheet, self.duty.input_speed
        published = [row.thermal_power_kw for row in used if row.thermal_power_kw]
        # Next to a cell without a limit, the unit is known to shed at least its mechanical rating.
        limits = [
            row.thermal_power_kw
            or (
                min(row.known_input_power_kw, *published)
                if row.no_thermal_limit and row.known_input_power_kw
                else None
            )
            for row in used
        ]
        thermal = ratings.known_at_speed(used, limits, speed, is_power=True)
        rated_power, curve = (
            ratings.rated_input_power(self.rows, speed),
            self._curve("thermal utilisation", "up_to"),
        )
        power = self.output_power / efficiency if efficiency else self.output_power
        if not (efficiency and rated_power and thermal and curve[0]):
            sheet.at_best(
                "heat", power, max(published), "kW", "a figure of the heat balance is not published"
            )
            return
        utilisation = power / rated_power * 100
        factor = basics.interpolate(utilisation, *curve)
        self._note_lender("thermal utilisation")
        sheet.step(
            "Heat: P1 = P2/η = {}/{} = {} kW, {} % of the rating",
            self.output_power,
            efficiency,
            power,
            utilisation,
        )
        sheet.step("Thermal limit = Pth·fu = {} × {} = {} kW", thermal, factor, thermal * factor)
        warm, too_warm = self._surroundings("thermal ambient", "ambient_c", self.duty.ambient)
        high, too_high = self._surroundings("thermal altitude", "up_to", self.duty.altitude)
        limit, unknown = thermal * factor * warm * high, too_warm or too_high
        # Under the table, a unit stays cool only if it would at the table's lightest load.
        if utilisation < curve[0][0] and rated_power * curve[0][0] / 100 > limit:
            unknown = "the load is under the utilisation table"
        if unknown:
            sheet.at_best("heat", power, limit, "kW", unknown)
        else:
            sheet.limit("heat", power, limit, "kW")

    def _of_a_worm(self, power: float, efficiency: float | None) -> None:
        sheet, distance = self.sheet, self.rows[0].worm_centre_distance
        if distance is None or efficiency is None or efficiency == 1:
            sheet.limit(
                "heat",
                power,
                None,
                "kW",
                "a worm's needs a thermal power, or its centre distance and efficiency",
            )
            return
        ambient = _USUAL_AMBIENT if self.duty.ambient is None else self.duty.ambient
        high, too_high = self._surroundings("thermal altitude", "up_to", self.duty.altitude)
        rise = max(drives.SUMP_TEMPERATURE - ambient, 0)
        shed = drives.worm_heat_shed(drives.worm_case_area(distance), self.duty.input_speed, rise) * high
        allowed = sheet.values["thermal_power_kw"] = shed / (1 - efficiency) / 1e3
        sheet.step(
            "Heat: a {} mm worm's case sheds h·A·ΔT = {} W from {} to {} °C, so P1 ≤ {} kW at η = {}",
            *(distance, shed, drives.SUMP_TEMPERATURE, ambient, allowed, efficiency),
        )
        if power <= allowed * LIMIT and not too_high:
            sheet.limit("heat", power, allowed, "kW")
            sheet.estimate("the thermal limit is estimated from the size of the case")
        else:
            reason = f"no thermal limit is published, and an estimate allows only {show(allowed, 3)} kW"
            sheet.limit("heat", power, None, "kW", too_high or reason)

    def _without_a_limit(self, power: float) -> None:
        self.sheet.step("Heat: the maker sets no thermal limit at this size and speed")
        elsewhere = min((row.thermal_power_kw for row in self.rows if row.thermal_power_kw), default=None)
        if elsewhere is not None and power > elsewhere:
            self.sheet.warn(
                "at another speed the maker limits this unit to {} kW by heat; confirm the cooling", elsewhere
            )

"""Which bearings compete for a duty, and how one is held against it."""

from collections.abc import Hashable, Mapping, Sequence

from catalog import selectors
from catalog.db.stock import Window
from catalog.methods import bearing_life as iso
from catalog.methods.viscosity import GRADE_AT_100_C, viscosity_at
from catalog.names import squash
from catalog.numerals import show
from catalog.selectors.families.bearing import screen
from catalog.selectors.families.bearing.designation import parse
from catalog.selectors.families.bearing.duty import GROUPS, BearingDuty
from catalog.selectors.families.bearing.kinds import PAIRED_TYPES, TYPES
from catalog.selectors.families.bearing.loads import FREE_PREFIXES
from catalog.selectors.families.bearing.part import Bearing
from catalog.selectors.families.bearing.rating import Conditions, rate
from catalog.selectors.job import Candidate, Job
from catalog.selectors.result import Plot, Series
from catalog.selectors.sheet import Sheet
from catalog.selectors.shelf import Reach
from catalog.units import SIZE_TOLERANCE_MM, display

_SEALED = ("contact seals", "non-contact seals")


class BearingJob(Job[BearingDuty, Bearing]):
    @classmethod
    def for_duty(cls, duty: BearingDuty) -> "type[BearingJob]":
        if not duty.pair:
            return BearingJob
        from catalog.selectors.families.bearing.pair import PairJob

        return PairJob

    def prepare(self) -> None:
        duty, sheet = self.duty, self.sheet
        self.loads = duty.loads()
        self.types = self.wanted_types()
        for name in ("radial", "axial"):
            given = [step.gives(name) for step in duty.duty_cycle or (duty,)]
            if not any(given):
                sheet.assume("no {} load", name)
            elif not all(given):
                sheet.warn("steps that give no {} load are taken to have none", name)
        self.conditions = Conditions(
            life=duty.life or 0.0,
            reliability_factor=iso.reliability_factor(
                self.given_or(duty.reliability, 90.0, "reliability 90 %")
            ),
            load_factor=self.given_or(duty.load_factor, 1.0, "load factor 1"),
            static_safety=duty.static_safety,
            lubricant=self.given_or(duty.lubricant, "grease", "grease"),
            viscosity=self._viscosity(),
            contamination="typical contamination" if duty.contamination is None else duty.contamination,
        )
        self.housed = self._housed()
        is_thrust = TYPES[self.types[0]].is_thrust
        self.screen = screen.Screen(
            self.loads, self.conditions, is_thrust, (duty.max_diameter, duty.max_width)
        )
        sheet.values |= {"equivalent_load_n": None, "life_h": None, "required_rating_n": None}
        if 0 < max([load.speed for load in self.loads]) < 10:
            sheet.warn("under 10 rpm the static safety matters most")

    def wanted_types(self) -> tuple[str, ...]:
        wanted = self.duty.type
        if wanted is not None and wanted not in GROUPS:
            return (wanted,)
        return tuple(n for n, t in TYPES.items() if t.is_general and wanted in (None, GROUPS[not t.is_ball]))

    def _viscosity(self) -> float | None:
        duty = self.duty
        if duty.viscosity is None:
            self.sheet.assume("basic life, as no viscosity is given")
            return None
        self.given_or(duty.contamination, 0, "typical contamination")
        viscosity = duty.viscosity
        if isinstance(viscosity, str):
            at_40, temperature = int(viscosity[3:]), duty.temperature or 0.0
            at_100 = self.given_or(
                duty.viscosity_100, GRADE_AT_100_C[at_40], "a mineral oil of viscosity index 95"
            )
            viscosity = viscosity_at(temperature, at_40, at_100)
            self.sheet.step(
                "ISO VG {} ({} mm²/s at 100 °C) has ν = {} mm²/s at {} °C",
                at_40,
                at_100,
                viscosity,
                temperature,
            )
            if temperature > 120:
                self.sheet.warn(
                    "above 120 °C the ratings of standard bearings may not hold: consult the maker"
                )
        self.sheet.values["viscosity_mm2_s"] = viscosity
        return viscosity

    def _housed(self) -> frozenset[str] | None:
        shaft = self.duty.housing_shaft
        if shaft is None:
            return None
        housings = self.stock.rows(selectors.table("housing"), Window.around("shaft_mm", shaft))
        return frozenset(squash(housing.bearing) for housing in housings)

    def window(self) -> Window | None:
        return self.bore_window(self.duty.bore)

    def bore_window(self, bore: float | None) -> Window | None:
        return None if bore is None else Window.around("bore_mm", bore)

    def scope(self) -> Hashable:
        duty = self.duty
        return self.types, duty.sealed, duty.tapered_bore, duty.min_bore, self.housed

    def admits(self, candidate: Candidate[Bearing]) -> bool:
        bearing, duty = candidate[0], self.duty
        if (self.housed is None or duty.tapered_bore) and bearing.tapered_bore != duty.tapered_bore:
            return False
        if self.housed is not None and squash(bearing.designation) not in self.housed:
            return False
        return (
            bearing.type in self.types
            and bearing.bore_mm >= (duty.min_bore or 0)
            and not (duty.sealed and bearing.sealing not in (None, *_SEALED))
        )

    def size(self, candidate: Candidate[Bearing]) -> float:
        return sum([bearing.outside_diameter_mm**2 * bearing.width_mm for bearing in candidate])

    def reach(self, candidate: Candidate[Bearing]) -> Reach:
        return screen.reach(candidate[0])

    def floor(self, reach: Reach) -> float:
        return self.screen.floor(reach)

    def assess(self, candidate: Candidate[Bearing], sheet: Sheet) -> None:
        bearing = candidate[0]
        rate(bearing, self.loads, self.conditions, sheet)
        self.check_fit(bearing, self.duty.bore, sheet)
        if bearing.type in PAIRED_TYPES:
            sheet.warn("it works only against a partner, whose induced load is not included: see --pair")
        elif bearing.type == "needle track roller":
            sheet.warn("on a track, its outer ring limits the load too: see the maker's Cw and Fr max")
        elif bearing.type == "cylindrical roller" and parse(bearing.designation).prefix in FREE_PREFIXES:
            sheet.warn("it takes no axial load, so another bearing must locate the shaft")

    def check_fit(self, bearing: Bearing, bore: float | None, sheet: Sheet) -> None:
        """The user's constraints. Those that only a named part can break are listed only when it does."""
        duty = self.duty
        if bore is not None and abs(bore - bearing.bore_mm) > SIZE_TOLERANCE_MM:
            sheet.equal("bore", bore, bearing.bore_mm, "mm", SIZE_TOLERANCE_MM)
        if duty.min_bore is not None and bearing.bore_mm < duty.min_bore:
            sheet.limit("minimum_bore", duty.min_bore, bearing.bore_mm, "mm", sizing=False)
        if duty.max_diameter is not None:
            sheet.limit(
                "room_for_diameter", bearing.outside_diameter_mm, duty.max_diameter, "mm", sizing=False
            )
        if duty.max_width is not None:
            sheet.limit("room_for_width", bearing.width_mm, duty.max_width, "mm", sizing=False)
        if (duty.type is not None or duty.pair) and bearing.type not in self.types:
            sheet.rule("type", False, f"it is a {bearing.type} bearing")
        if duty.sealed and bearing.sealing not in _SEALED:
            known = bearing.sealing is not None
            sheet.rule(
                "sealed", False if known else None, f"its sealing is {bearing.sealing or 'not stated'}"
            )
        if duty.tapered_bore and not bearing.tapered_bore:
            sheet.rule("tapered_bore", False, "its bore is cylindrical")
        if self.housed is not None and squash(bearing.designation) not in self.housed:
            sheet.rule("housing", False, f"no housing takes it on a {show(duty.housing_shaft or 0)} mm shaft")

    def needed(self, values: Mapping[str, float | None]) -> str:
        if not self.shelf().candidates:
            return self._nothing_of_the_kind()
        ratings = {"C": values.get("required_rating_n"), "C0": values.get("required_static_rating_n")}
        wanted = [f"{name} ≥ {display(rating / 1e3, 'kN')}" for name, rating in ratings.items() if rating]
        speed = max(load.speed for load in self.loads)
        wanted += [f"a speed limit of {display(speed, 'rpm')}"] if speed else []
        return ", ".join([*wanted, "in a bearing like the nearest miss"]).removeprefix("in ")

    def _nothing_of_the_kind(self) -> str:
        bore, duty = self.duty.bore, self.duty
        bores = {candidate[0].bore_mm for candidate in self.offered() if self.admits(candidate)}
        text = "a bearing of this kind; the catalog has none"
        if bore is not None and bores:
            nearest = sorted(sorted(bores, key=lambda other: abs(other - bore))[:2])
            text += f" with this bore (nearest: {' and '.join(display(b, 'mm') for b in nearest)})"
        if not duty.duty_cycle and duty.radial and duty.speed:
            hours, load = self.conditions.life / self.conditions.reliability_factor, duty.radial / 1e3
            ball, roller = (
                display(
                    iso.required_rating(load * self.conditions.load_factor, hours, duty.speed, exponent), "kN"
                )
                for exponent in (iso.BALL_EXPONENT, iso.ROLLER_EXPONENT)
            )
            text += f". The radial load alone needs C ≥ {ball} with balls, or {roller} with rollers"
        return text

    def plot(
        self, chosen: Candidate[Bearing] | None, assessed: Sequence[tuple[Candidate[Bearing], Sheet]]
    ) -> Plot | None:
        series = {style: Series(name, style, []) for style, name in _PLOT_STYLES.items()}
        for candidate, sheet in assessed:
            if life := sheet.values.get("life_h"):
                style = "pick" if candidate is chosen else "pass" if sheet.status == "pass" else "fail"
                series[style].points.append((self.size(candidate) / 1e3, life, self.label(candidate)))
        drawn = [one for one in series.values() if one.points]
        if sum(len(one.points) for one in drawn) < 2:
            return None
        return Plot(
            "Life against size",
            "envelope D²·B, cm³",
            "life, h",
            drawn,
            self.conditions.life,
            "required",
            True,
        )


_PLOT_STYLES = {"fail": "fails a check", "pass": "passes", "pick": "picked"}

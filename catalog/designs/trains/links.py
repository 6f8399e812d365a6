"""One motor and one reducer in a train: the torque and speed at each link, and every part checked against them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from catalog.designs.members import Context, Member, amount, doubt
from catalog.designs.trains.inputs import Train
from catalog.errors import InputError
from catalog.methods import basics, motors
from catalog.numerals import show
from catalog.selectors.engine import Decision, decide
from catalog.selectors.families.motor.part import TABLE as MOTORS
from catalog.selectors.families.motor.part import Motor
from catalog.selectors.families.reducer import ratings
from catalog.selectors.families.reducer.part import Reducer
from catalog.selectors.job import Candidate
from catalog.selectors.ranges import COLDEST_AMBIENT
from catalog.selectors.sheet import LIMIT, SEVERITY, Check, Sheet, Status
from catalog.selectors.shelf import ListShelf

# Under that of any gear unit, chain or belt in good order; and about the least that worm tables publish.
CAUTIOUS_EFFICIENCY = 0.9
_CAUTIOUS_WORM_EFFICIENCY = 0.35
_LEAST_PEAK_RATIO = 3.5
# An inverter makes up for a ratio that is further off.
_TOLERANCE, _INVERTER_TOLERANCE = 5.0, 20.0


class Link(NamedTuple):
    """What a stage hands on: a torque and a speed for each operating point, and the motor's peak."""

    torques: tuple[float, ...]
    speeds: tuple[float, ...]
    peak: float

    @property
    def hardest(self) -> tuple[float, float]:
        return max(zip(self.torques, self.speeds, strict=True))


class Layout:
    """What holds for a train whatever its parts."""

    def __init__(self, train: Train, context: Context) -> None:
        self.train, self.context = train, context
        self.stages, self.names, self.points = train.line(), train.names(), train.operating_points()
        self.reducer_place = next((p for p, stage in enumerate(self.stages) if stage.kind == "reducer"), None)
        self.open_ratio = math.prod(stage.ratio or 1 for stage in self.stages if stage.is_open)
        self.top_speed = max(point.speed for point in self.points)
        usual = _INVERTER_TOLERANCE if train.inverter else _TOLERANCE
        self.tolerance = usual if train.speed_tolerance is None else train.speed_tolerance

    def peak_ratio(self, motor: Motor) -> float:
        """For a motor that publishes no peak: the highest among those with its poles and at least its power."""

        def highest() -> float:
            others = (
                m for m in stock.rows(MOTORS) if m.poles == motor.poles and m.power_kw >= motor.power_kw
            )
            return max([_LEAST_PEAK_RATIO, *(m.peak_torque / m.torque for m in others if m.peak_torque)])

        stock = self.context.stock
        return stock.remember(("peak ratio", motor.poles, motor.power_kw), highest)

    def deviation(self, motor: Motor, ratio: float) -> float:
        """How far the machine's speed is off when the motor runs at its rated speed, in per cent."""
        return abs(motor.speed_rpm / ratio / self.open_ratio / self.top_speed - 1) * 100

    def neighbour(self, place: int, step: int) -> int | None:
        """The next stage up or down the line that is not a backstop."""
        others = range(place + step, len(self.stages) if step > 0 else -1, step)
        return next((other for other in others if self.stages[other].kind != "backstop"), None)


@dataclass
class Trial:
    layout: Layout
    motor: Motor
    reducer: Candidate[Reducer] | None

    @property
    def ratio(self) -> float:
        return self.reducer[0].true_ratio if self.reducer else 1.0

    def published_efficiency(self, speed: float) -> float | None:
        given = self.layout.stages[self.layout.reducer_place or 0].efficiency
        if given or not self.reducer or ratings.is_efficiency_estimated(self.reducer):
            return given
        return ratings.efficiency(self.reducer, speed)

    @property
    def default_efficiency(self) -> float:
        if not self.is_a_gear_unit or self.reducer is None:
            return _CAUTIOUS_WORM_EFFICIENCY
        if ratings.is_efficiency_estimated(self.reducer):
            return ratings.working_efficiency(self.reducer, self.motor.speed_rpm) or CAUTIOUS_EFFICIENCY
        return CAUTIOUS_EFFICIENCY

    @property
    def is_a_gear_unit(self) -> bool:
        return self.reducer is not None and self.reducer[0].kind not in ("worm", None)

    @cached_property
    def links(self) -> list[Link]:
        """After each stage, the motor being the first. The load is carried back, and the peak forward."""
        layout, motor, train = self.layout, self.motor, self.layout.train
        ratios = [self.ratio if s.kind == "reducer" else s.ratio or 1 for s in layout.stages]
        whole = math.prod(ratios)
        speeds = [tuple(p.speed * whole if train.inverter else motor.speed_rpm for p in layout.points)]
        peaks = [
            min(
                motor.peak_torque or layout.peak_ratio(motor) * motor.torque,
                (train.torque_limit or math.inf) * motor.torque,
            )
        ]
        gains = []
        for stage, ratio in list(zip(layout.stages, ratios, strict=True))[1:]:
            if stage.kind == "reducer":
                known, default = [self.published_efficiency(n) for n in speeds[-1]], self.default_efficiency
            else:
                known, default = (
                    [stage.efficiency if stage.is_open else 1.0] * len(layout.points),
                    CAUTIOUS_EFFICIENCY,
                )
            gains.append([ratio * (one or default) for one in known])
            speeds.append(tuple(speed / ratio for speed in speeds[-1]))
            # Losses that are not known must not soften the peak.
            peaks.append(peaks[-1] * ratio * max(one or 1 for one in known))
        torques = [tuple(point.load for point in layout.points)]
        for gain in reversed(gains):
            torques.insert(0, tuple(torque / one for torque, one in zip(torques[0], gain, strict=True)))
        return [Link(*figures) for figures in zip(torques, speeds, peaks, strict=True)]

    @property
    def rating_needed(self) -> float:
        """The motor's, in W. On an inverter it gives its rated torque below rated speed, and its power above."""
        motor, link = self.motor, self.links[0]
        shares = (motors.inverter_torque(1, motor.speed_rpm, speed) for speed in link.speeds)
        torque = max(torque / share for torque, share in zip(link.torques, shares, strict=True))
        # A train that runs a little slow gets no smaller motor for that.
        return basics.power(torque, motor.speed_rpm) * max(
            self.layout.top_speed / max(self.links[-1].speeds), 1
        )

    def _duty(self, place: int, *shared: str) -> dict[str, Any]:
        stage, given = self.layout.stages[place], self.layout.train.written()
        duty = {name: given.get(name) for name in (*shared, "prefer")}
        if stage.service_factor is not None:
            duty["service_factor"] = stage.service_factor
        if duty.get("service_factor") is not None:
            duty |= dict.fromkeys({"starts", "application"} & duty.keys())
        return duty | {name: getattr(stage, name) for name in stage.gives("part", "manufacturer", "type")}

    def _checked(self, place: int, candidate: Candidate[Any], duty: dict[str, Any], *doubts: Check) -> Member:
        """The search has chosen this part, so its record names it, and an audit checks that very part."""
        context, stage = self.layout.context, self.layout.stages[place]
        named = {"part": candidate[0].designation, "manufacturer": candidate[0].manufacturer}
        decision = Decision(context.job(stage.kind, duty | named), ListShelf([candidate]), pick=candidate)
        status = decision.status_of(candidate)
        if status == "pass":
            decision.status = "adequate" if stage.part else "selected"
        else:
            decision.status = (
                "provisional" if status == "not_checked" and not context.strict else "inadequate"
            )
        return Member(self.layout.names[place], decision, doubts)

    @cached_property
    def motor_member(self) -> Member:
        train, motor = self.layout.train, self.motor
        duty = self._duty(0, "altitude", "frequency") | {
            "power": amount(self.rating_needed, "W"),
            "poles": train.poles or motor.poles,
        }
        duty["frequency"] = duty["frequency"] or amount(motor.frequency_hz, "Hz")
        if train.ambient is not None and not COLDEST_AMBIENT <= train.ambient <= 40:
            duty["ambient"] = train.ambient
        if motor.starting_torque and not train.inverter:
            duty["starting_torque"] = amount(max(self.links[0].torques), "Nm")
        member = self._checked(0, (motor,), duty)
        if self.needs_a_separate_fan:
            return member._replace(ordering=("with a separately driven fan",))
        return member

    @property
    def needs_a_separate_fan(self) -> bool:
        """Below half its speed, a motor's own fan does not cool it under load. Danfoss and Siemens."""
        return self.layout.train.inverter and min(self.links[0].speeds) < self.motor.speed_rpm / 2

    @cached_property
    def reducer_member(self) -> Member | None:
        layout, place = self.layout, self.layout.reducer_place
        if place is None or self.reducer is None:
            return None
        duty = self._duty(place, "application", "service_factor", "hours", "starts", "ambient", "altitude")
        duty |= {"ratio": self.ratio, "motor_peak_torque": amount(self.links[place - 1].peak, "Nm")}
        doubts = []
        after = layout.neighbour(place, 1)
        if after is not None and (driven := layout.stages[after]).is_open:
            if driven.pitch_diameter is None:
                doubts.append(doubt("overhung_load", f"give the {driven.kind}'s pitch_diameter"))
            else:
                duty |= {
                    "element": driven.kind,
                    "pitch_diameter": driven.pitch_diameter,
                    "teeth": driven.teeth,
                }
        before = layout.stages[layout.neighbour(place, -1) or 0]
        if before.is_open:
            doubts.append(doubt("input_overhung_load", "no limit is held for the input shaft"))
        elif before.kind == "motor":
            doubts.append(
                doubt(
                    "motor_adapter", "a flanged motor is not covered here; add a coupling, or ask the maker"
                )
            )
        speeds = self.links[place - 1].speeds
        if not self.is_a_gear_unit and not all(map(self.published_efficiency, speeds)):
            doubts.append(doubt("efficiency", "none is published, and a worm's can be very low"))
        points = set(zip(self.links[place].torques, speeds, strict=True))
        members = [
            self._checked(place, self.reducer, duty | {"torque": amount(t, "Nm"), "input_speed": n}, *doubts)
            for t, n in sorted(points)
        ]
        return members[0] if len(members) == 1 else max(members, key=lambda member: member.severity)

    def _shaft(self, place: int | None, side: str) -> tuple[float | None, str]:
        """The diameter of a stage's input or output shaft, and what to call it."""
        if place is None:
            return self.layout.train.shaft, "the machine's shaft"
        stage = self.layout.stages[place]
        if stage.kind == "motor":
            return self.motor.shaft_mm, "the motor's shaft"
        if stage.kind == "reducer" and self.reducer:
            return getattr(self.reducer[0], f"{side}_shaft_mm"), f"the reducer's {side} shaft"
        return stage.shaft if side == "input" else None, f"the {stage.kind}'s {side} shaft"

    def _selected(self, place: int, duty: dict[str, Any], shafts: list[tuple[float | None, str]]) -> Member:
        layout = self.layout
        doubts = tuple(
            doubt("fit", f"the diameter of {name} is not known") for size, name in shafts if size is None
        )
        decision = decide(layout.context.job(layout.stages[place].kind, duty | {"by": layout.train.by}))
        return Member(layout.names[place], decision, doubts)

    def _coupling(self, place: int) -> Member:
        link, layout = self.links[place], self.layout
        shafts = [
            self._shaft(layout.neighbour(place, -1), "output"),
            self._shaft(layout.neighbour(place, 1), "input"),
        ]
        duty = self._duty(place, "application", "service_factor", "hours", "starts", "ambient")
        torque, speed = link.hardest
        duty |= {"torque": amount(torque, "Nm"), "speed": speed, "max_speed": max(link.speeds)}
        duty |= {"peak_torque": amount(link.peak, "Nm"), "shaft": [size for size, _ in shafts if size]}
        return self._selected(place, duty, shafts)

    def _seat(self, place: int) -> tuple[float | None, str]:
        """The shaft that leaves a stage. After a coupling or an open stage, that is the next one's input."""
        before = self.layout.neighbour(place + 1, -1) or 0
        if self.layout.stages[before].kind in ("motor", "reducer"):
            return self._shaft(before, "output")
        return self._shaft(self.layout.neighbour(place, 1), "input")

    @cached_property
    def backstops(self) -> dict[int, tuple[Member, int, str]]:
        """By its place among the stages: the backstop, the link that it sits on, and the shaft there."""
        found = {}
        for place, stage in enumerate(self.layout.stages):
            if stage.kind == "backstop":
                seats = range(place, len(self.links) if stage.anywhere else place + 1)
                tried = [(self._backstop(place, seat), seat, self._seat(seat)[1]) for seat in seats]
                found[place] = min(tried, key=lambda one: SEVERITY[one[0].status])
        return found

    def _backstop(self, place: int, seat: int) -> Member:
        link, shaft = self.links[seat], self._seat(seat)
        duty = self._duty(place, "application", "service_factor")
        duty |= {"torque": amount(max(link.torques), "Nm"), "speed": max(link.speeds), "shaft": shaft[0]}
        return self._selected(place, duty | {"overrunning_speed": min(link.speeds)}, [shaft])

    @cached_property
    def members(self) -> dict[int, Member]:
        """By their places among the stages."""
        found = {0: self.motor_member} | {place: one[0] for place, one in self.backstops.items()}
        for place, stage in enumerate(self.layout.stages):
            try:
                if member := self._coupling(place) if stage.kind == "coupling" else None:
                    found[place] = member
            except InputError as error:
                raise InputError(f"for the {self.layout.names[place]}: {error.reason}", error.field) from None
            if stage.kind == "reducer" and self.reducer_member:
                found[place] = self.reducer_member
        return dict(sorted(found.items()))

    @cached_property
    def sheet(self) -> Sheet:
        """The checks that belong to no one part."""
        layout, train, sheet, end = self.layout, self.layout.train, Sheet(), self.links[-1]
        sheet.limit(
            "speed_error", layout.deviation(self.motor, self.ratio), layout.tolerance, "%", sizing=False
        )
        if (first := layout.neighbour(0, 1)) is not None and layout.stages[first].is_open:
            sheet.add(doubt("motor_overhung_load", "no limit is held for the motor's shaft"))
        if train.shaft_torque is not None:
            sheet.limit("shaft_torque", max(end.torques) / LIMIT, train.shaft_torque, "N·m")
        if train.shaft_speed is not None:
            sheet.limit("shaft_speed", layout.top_speed / LIMIT, train.shaft_speed, "rpm")
        if train.shaft_peak_torque is not None:
            sheet.limit("shaft_peak_torque", end.peak, train.shaft_peak_torque, "N·m")
        return sheet

    @cached_property
    def status(self) -> Status:
        # The couplings and the backstop are sought only for a motor and a reducer that will do.
        if self.sheet.status == "fail" or any(
            m and m.status == "fail" for m in (self.reducer_member, self.motor_member)
        ):
            return "fail"
        return max([self.sheet.status, *(m.status for m in self.members.values())], key=SEVERITY.__getitem__)

    @property
    def label(self) -> str:
        motor = f"{self.motor.manufacturer} {self.motor.label} ({show(self.motor.power_kw)} kW, {self.motor.poles:g} poles)"
        return (
            f"{motor} with {self.reducer[0].manufacturer} {self.reducer[0].label}" if self.reducer else motor
        )

    def why(self) -> str:
        """Its worst fault, in words."""
        own = [check.describe() for check in self.sheet.checks if check.status == self.status]
        main = [m.why() for m in (self.reducer_member, self.motor_member) if m and m.status == self.status]
        return (own or main or [m.why() for m in self.members.values() if m.status == self.status])[0]

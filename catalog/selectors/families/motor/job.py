"""Which motors compete for a duty, and how one is held against it."""

from collections.abc import Hashable, Mapping

from catalog.methods import basics, motors
from catalog.numerals import show
from catalog.selectors.families.motor.duty import MotorDuty
from catalog.selectors.families.motor.part import Motor
from catalog.selectors.job import Candidate, Job
from catalog.selectors.sheet import LIMIT, Sheet
from catalog.units import display

_MOST_SYNCHRONOUS_OVER_WANTED = 1.14
# The mean square stands for the heating only if no overload lasts long enough to heat the motor through.
_LONGEST_OVERLOAD_HOURS = 10 / 60


class MotorJob(Job[MotorDuty, Motor]):
    def prepare(self) -> None:
        duty, sheet, steps = self.duty, self.sheet, self.duty.steps()
        self.peak_power = max(power for power, _ in steps)
        self.load = motors.cycle_power(steps) if duty.duty_cycle else self.peak_power
        if duty.duty_cycle:
            sheet.step("Over the cycle, P = √(Σ Pi²·ti/(running + resting time/3)) = {} kW", self.load / 1e3)
            if duty.duty_cycle[0].hours is None:
                sheet.assume("a short cycle, with no overload longer than 10 minutes")
        ambient = self.given_or(duty.ambient, 40.0, "ambient 40 °C")
        altitude = self.given_or(duty.altitude, 1000.0, "altitude up to 1,000 m")
        self.factor = motors.output_factor(ambient, altitude)
        self.is_in_the_table = ambient <= motors.MAX_AMBIENT and altitude <= motors.MAX_ALTITUDE
        self.required = self.load / self.factor / 1e3
        sheet.values["required_power_kw"] = self.required
        if self.factor != 1:
            sheet.step(
                "At {} °C and {} m the rating needed is {}/{} = {} kW",
                *(ambient, altitude, self.load / 1e3, self.factor, self.required),
            )

    def _has_the_speed(self, motor: Motor) -> bool:
        if self.duty.speed is None:
            return motor.poles == self.duty.poles
        ratio = motors.synchronous_speed(motor.mains, motor.poles) / self.duty.speed
        return 1 / LIMIT <= ratio <= _MOST_SYNCHRONOUS_OVER_WANTED * LIMIT

    def scope(self) -> Hashable:
        return self.duty.speed, self.duty.poles, self.duty.frequency

    def admits(self, candidate: Candidate[Motor]) -> bool:
        motor, mains = candidate[0], self.duty.frequency
        return self._has_the_speed(motor) and (mains is None or motor.frequency_hz in (None, mains))

    def type_of(self, candidate: Candidate[Motor]) -> str | None:
        return display(candidate[0].mains, "Hz") if self.duty.frequency is None else None

    def size(self, candidate: Candidate[Motor]) -> float:
        return candidate[0].power_kw

    def assess(self, candidate: Candidate[Motor], sheet: Sheet) -> None:
        motor, duty = candidate[0], self.duty
        self._check_power(motor, sheet)
        if duty.poles is not None and motor.poles != duty.poles:
            sheet.equal("poles", duty.poles, motor.poles, "", 0)
        elif duty.speed is not None and not self._has_the_speed(motor):
            sheet.equal("speed", duty.speed, motor.speed_rpm, "rpm", -1)
        if duty.frequency is not None and motor.frequency_hz is None:
            sheet.rule("frequency", None, "the table states no mains frequency")
        elif duty.frequency is not None and motor.frequency_hz is not None:
            sheet.equal("frequency", duty.frequency, motor.frequency_hz, "Hz", 0)
        if duty.starting_torque is not None:
            sheet.limit("starting_torque", duty.starting_torque, motor.starting_torque, "N·m")
        sheet.values |= {
            "speed_rpm": motor.speed_rpm,
            "rated_torque_nm": motor.torque,
            "starting_torque_nm": motor.starting_torque,
            "peak_torque_nm": motor.peak_torque,
            "shaft_mm": motor.shaft_mm,
        }
        sheet.step(
            "Rated torque = 9549·P/n = 9549 × {}/{} = {} N·m", motor.power_kw, motor.speed_rpm, motor.torque
        )
        if peak := motor.peak_torque:
            sheet.step("Peak torque = {} × {} = {} N·m", peak / motor.torque, motor.torque, peak)
        if duty.load_inertia is not None:
            self._check_run_up(motor, duty.load_inertia, sheet)

    def _check_power(self, motor: Motor, sheet: Sheet) -> None:
        output = motor.power_kw * 1e3 * self.factor
        overloads = [step for step in self.duty.duty_cycle if step.power > output * LIMIT]
        if not self.is_in_the_table:
            sheet.at_best(
                "power", self.required, motor.power_kw, "kW", "the derating table ends at 60 °C and 4,000 m"
            )
        elif any(step.hours and step.hours > _LONGEST_OVERLOAD_HOURS * LIMIT for step in overloads):
            sheet.at_best(
                "power",
                self.required,
                motor.power_kw,
                "kW",
                "an overload of over 10 minutes is no short cycle",
            )
        else:
            sheet.limit("power", self.required, motor.power_kw, "kW")
        if self.factor != 1 and motor.manufacturer != "Siemens":
            sheet.estimate("the factor for ambient and altitude is Siemens's, not {}'s", motor.manufacturer)
        if self.duty.duty_cycle and self.peak_power > motor.power_kw * 1e3 * LIMIT:
            peak = basics.torque(self.peak_power, motor.speed_rpm)
            sheet.limit(
                "peak_torque", peak, motor.breakdown_torque, "N·m", "no breakdown torque is published"
            )

    def _check_run_up(self, motor: Motor, load_inertia: float, sheet: Sheet) -> None:
        duty, speed = self.duty, motor.speed_rpm
        longest = None if duty.max_run_up is None else duty.max_run_up * 3600
        load = basics.torque(self.peak_power, speed) if duty.load_torque is None else duty.load_torque
        if motor.starting_torque is None or motor.breakdown_torque is None:
            sheet.rule("run_up", None, "its starting and breakdown torques are not both published")
            return
        driving = min(motor.starting_torque, motor.breakdown_torque)
        if driving <= load:
            sheet.rule(
                "run_up", False, f"its run-up torque of {show(driving)} N·m does not exceed the load's"
            )
            return
        inertia = motors.reflected_inertia(load_inertia, duty.load_speed or speed, speed)
        if motor.inertia_kg_m2 is None:
            if longest is not None and motors.run_up_time(inertia, speed, driving, load) > longest:
                sheet.rule("run_up", False, "too slow, even without its own inertia")
            else:
                sheet.rule("run_up", None, "its own inertia is not published")
            return
        inertia += motor.inertia_kg_m2
        time = sheet.values["run_up_time_s"] = motors.run_up_time(inertia, speed, driving, load)
        sheet.step(
            "Run-up = ΣJ·n/(9.55·(T − TL)) = {} × {}/(9.55 × ({} − {})) = {} s",
            inertia,
            speed,
            driving,
            load,
            time,
        )
        if longest is None:
            sheet.warn("it runs up in {} s; ask the maker how long a start it allows", time)
        else:
            sheet.limit("run_up", time, longest, "s")
            sheet.estimate("the run-up torque is taken as the lower of the starting and breakdown torques")

    def advise(self, candidate: Candidate[Motor], sheet: Sheet) -> None:
        motor, duty = candidate[0], self.duty
        if duty.frequency is None:
            hint = " Give --frequency to choose." if duty.speed is None else ""
            sheet.remark("This motor is for {} Hz mains.{}", motor.mains, hint)
        if duty.speed is not None and abs(motor.speed_rpm / duty.speed - 1) > 0.1:
            sheet.warn("it runs at {} rpm, not the {} rpm wanted", motor.speed_rpm, duty.speed)

    def needed(self, values: Mapping[str, float | None]) -> str:
        duty = self.duty
        wanted = [f"a rated power of {display(self.required, 'kW')}"]
        wanted += [f"about {display(duty.speed, 'rpm')}" if duty.speed else f"{duty.poles:g} poles"]
        wanted += [display(duty.frequency, "Hz")] if duty.frequency else []
        wanted += (
            [f"a starting torque of {display(duty.starting_torque, 'N·m')}"] if duty.starting_torque else []
        )
        if self.shelf().count() or duty.speed is None:
            return ", ".join(wanted)
        offered = (m for m, *_ in self.offered() if duty.frequency in (None, m.mains))
        speeds = sorted({motors.synchronous_speed(motor.mains, motor.poles) for motor in offered})
        return (
            f"{', '.join(wanted)}. The catalog's motors run just under {' or '.join(map(show, speeds))} rpm"
            if speeds
            else ", ".join(wanted)
        )

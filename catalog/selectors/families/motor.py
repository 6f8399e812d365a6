"""Induction motors: the smallest rated power at the wanted number of poles."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from statistics import median
from typing import Annotated, Any

from catalog.db.rows import Doubt, Part, Positive, RowTable, outside
from catalog.errors import InputError
from catalog.methods import basics
from catalog.numerals import show
from catalog.selectors.duty import Amount, Duty
from catalog.selectors.job import Candidate, Family, Job
from catalog.selectors.sheet import Sheet
from catalog.units import FREQUENCY, POWER, SPEED, TORQUE, display

_MAINS = (50.0, 60.0)
_GREATEST_SLIP = 0.16


@dataclass(slots=True, kw_only=True)
class Motor(Part):
    poles: Positive
    frequency_hz: Positive | None = None
    power_kw: Positive
    frame: str | None = None
    speed_rpm: Positive
    rated_torque_nm: Positive | None = None
    starting_torque_ratio: Positive | None = None
    breakdown_torque_ratio: Positive | None = None
    shaft_mm: Positive | None = None

    @property
    def torque(self) -> float:
        return basics.torque(self.power_kw * 1e3, self.speed_rpm)

    @property
    def outline(self) -> str:
        mains = f", {show(self.frequency_hz)} Hz" if self.frequency_hz else ""
        return (
            f"{display(self.power_kw, 'kW')}, {self.poles:g} poles{mains}, {display(self.speed_rpm, 'rpm')}"
        )


def _complete(cells: dict[str, Any]) -> Iterable[str]:
    if "poles" in cells or not cells.get("speed_rpm", 0) > 0:
        return ()
    mains = (cells["frequency_hz"],) if "frequency_hz" in cells else _MAINS
    fitting = {
        poles
        for frequency in mains
        for poles in range(2, 14, 2)
        if 0 <= 1 - cells["speed_rpm"] * poles / (120 * frequency) <= _GREATEST_SLIP
    }
    if len(fitting) != 1:
        raise InputError(
            "the speed does not settle the poles; give --set poles=N or --set frequency=50Hz", "poles"
        )
    cells["poles"] = float(fitting.pop())
    return ("the number of poles follows from the speed",)


def _inspect(motor: Motor) -> Iterable[Doubt]:
    if motor.poles % 2:
        yield Doubt("poles", "the number of poles is even")
    low, high = (motor.frequency_hz,) * 2 if motor.frequency_hz else _MAINS
    usual = (120 * low / motor.poles * (1 - _GREATEST_SLIP), 120 * high / motor.poles)
    yield from outside("speed_rpm", motor.speed_rpm, usual, 1.15, "the speed for these poles")
    yield from outside("power_kw", motor.power_kw, (0.003, 10_000), 3, "the power")
    if motor.rated_torque_nm:
        yield from outside(
            "power_kw", motor.torque / motor.rated_torque_nm, (0.92, 1.08), 1.2, "the power for this torque"
        )
    if motor.mass_kg:
        yield from outside("power_kw", motor.torque / motor.mass_kg, (0.02, 5), 3, "the power for this mass")
    for name in ("starting_torque_ratio", "breakdown_torque_ratio"):
        if ratio := getattr(motor, name):
            yield from outside(name, ratio, (0.3, 6), 2, "this multiple of the rated torque")


TABLE = RowTable(
    name="motor",
    sql_name="motors",
    model=Motor,
    identity=("designation", "poles", "frequency_hz", "power_kw"),
    fills_down=("poles", "frequency_hz", "frame"),
    derived=("poles",),
    complete=_complete,
    inspect=_inspect,
)


class MotorDuty(Duty):
    power: Annotated[float, Amount("Power needed at the motor's shaft.", POWER)]
    speed: Annotated[float | None, Amount("Wanted speed; the nearest number of poles is used.", SPEED)] = None
    poles: Annotated[float | None, Amount("Number of poles, instead of the speed.", low=2)] = None
    frequency: Annotated[float | None, Amount("Mains frequency.", FREQUENCY)] = None
    starting_torque: Annotated[float | None, Amount("Torque needed at standstill.", TORQUE)] = None

    def check(self) -> None:
        self.need_one("speed", "poles")
        if self.poles is not None and self.poles % 2:
            raise InputError("must be an even number", "poles")


class MotorJob(Job[MotorDuty, Motor]):
    def prepare(self) -> None:
        self.given_or(self.duty.frequency, 0, "any mains frequency")
        self._speeds = self.stock.remember(("motor speeds",), self._typical_speeds)

    def _typical_speeds(self) -> dict[float | None, dict[float, float]]:
        speeds: dict[float | None, dict[float, list[float]]] = {}
        for motor in self.stock.rows(TABLE):
            speeds.setdefault(motor.frequency_hz, {}).setdefault(motor.poles, []).append(motor.speed_rpm)
        return {
            mains: {poles: median(s) for poles, s in by_poles.items()} for mains, by_poles in speeds.items()
        }

    def _poles(self, motor: Motor) -> float:
        """Of the pole counts in the catalog at this motor's mains frequency, the one nearest the speed."""
        wanted = self.duty.speed
        if wanted is None:
            return self.duty.poles or 0.0
        speeds = {motor.poles: motor.speed_rpm} | self._speeds.get(motor.frequency_hz, {})
        return min(sorted(speeds), key=lambda poles: abs(speeds[poles] - wanted))

    def scope(self) -> Hashable:
        return self.duty.speed, self.duty.poles, self.duty.frequency

    def admits(self, candidate: Candidate[Motor]) -> bool:
        motor, mains = candidate[0], self.duty.frequency
        return motor.poles == self._poles(motor) and (mains is None or motor.frequency_hz in (None, mains))

    def size(self, candidate: Candidate[Motor]) -> float:
        return candidate[0].power_kw

    def assess(self, candidate: Candidate[Motor], sheet: Sheet) -> None:
        motor, duty = candidate[0], self.duty
        sheet.limit("power", duty.power / 1e3, motor.power_kw, "kW")
        if motor.poles != self._poles(motor):
            sheet.equal("poles", self._poles(motor), motor.poles, "", 0)
        if duty.frequency is not None and motor.frequency_hz is None:
            sheet.rule("frequency", None, "the table states no mains frequency")
        elif duty.frequency is not None and motor.frequency_hz is not None:
            sheet.equal("frequency", duty.frequency, motor.frequency_hz, "Hz", 0)
        starting = motor.starting_torque_ratio and motor.starting_torque_ratio * motor.torque
        peak = motor.breakdown_torque_ratio and max(
            motor.breakdown_torque_ratio * motor.torque, starting or 0
        )
        if duty.starting_torque is not None:
            sheet.limit("starting_torque", duty.starting_torque, starting, "N·m")
        sheet.values |= {
            "speed_rpm": motor.speed_rpm,
            "rated_torque_nm": motor.torque,
            "starting_torque_nm": starting,
            "peak_torque_nm": peak,
            "shaft_mm": motor.shaft_mm,
        }
        sheet.step(
            "Rated torque = 9549·P/n = 9549 × {}/{} = {} N·m", motor.power_kw, motor.speed_rpm, motor.torque
        )
        if peak:
            sheet.step("Peak torque = {} × {} = {} N·m", peak / motor.torque, motor.torque, peak)
        if duty.speed is not None and abs(motor.speed_rpm / duty.speed - 1) > 0.1:
            sheet.warn("it runs at {} rpm, not the {} rpm wanted", motor.speed_rpm, duty.speed)

    def needed(self, values: Mapping[str, float | None]) -> str:
        duty = self.duty
        wanted = [f"a rated power of {display(duty.power / 1e3, 'kW')}"]
        wanted += [f"{duty.poles:g} poles" if duty.poles else f"about {display(duty.speed or 0, 'rpm')}"]
        wanted += [display(duty.frequency, "Hz")] if duty.frequency else []
        wanted += (
            [f"a starting torque of {display(duty.starting_torque, 'N·m')}"] if duty.starting_torque else []
        )
        return ", ".join(wanted)


FAMILY = Family(
    table=TABLE,
    duty=MotorDuty,
    job=MotorJob,
    summary="Select an induction motor for a power and a speed.",
    example="--power 3116W --poles 4",
    method_version="motor 1",
    not_checked="run-up time, duty type, altitude and temperature, voltage, "
    "and torque and cooling on an inverter",
)

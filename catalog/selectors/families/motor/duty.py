"""What a motor is asked to do."""

from typing import Annotated

from catalog.errors import InputError
from catalog.selectors.duty import Amount, Choice, Duty, Inputs, Rows, time_shares
from catalog.units import (
    ALTITUDE,
    FRACTION,
    INERTIA,
    MAINS,
    POWER,
    SHORT_TIME,
    SPEED,
    TEMPERATURE,
    TIME,
    TORQUE,
)


class PowerStep(Inputs):
    """One step of a motor's cycle."""

    power: Annotated[float, Amount("Power; 0 for a rest.", POWER, low=0)]
    share: Annotated[float | None, Amount("Share of the time, as a fraction or percent.", FRACTION)] = None
    hours: Annotated[float | None, Amount("Duration, such as 30s, instead of the share.", TIME)] = None

    def check(self) -> None:
        self.need_one("share", "hours")


class MotorDuty(Duty):
    power: Annotated[float | None, Amount("Power needed at the motor's shaft.", POWER)] = None
    speed: Annotated[float | None, Amount("Wanted speed, which settles the poles and the mains.", SPEED)] = (
        None
    )
    poles: Annotated[
        float | None, Amount("Number of poles, instead of the speed (default: four first).", low=2)
    ] = None
    frequency: Annotated[float | None, Amount("Mains frequency.", MAINS)] = None
    standard: Annotated[str | None, Choice("Only motors with this standard's frames.", ("iec", "nema"))] = (
        None
    )
    starting_torque: Annotated[float | None, Amount("Torque needed at standstill.", TORQUE)] = None
    ambient: Annotated[
        float | None, Amount("Ambient temperature (default 40 °C).", TEMPERATURE, low=-60, high=200)
    ] = None
    altitude: Annotated[float | None, Amount("Altitude (default: up to 1,000 m).", ALTITUDE, low=0)] = None
    duty_cycle: Annotated[
        tuple[PowerStep, ...],
        Rows("Instead of the power, a table of steps: power, and share or hours.", PowerStep),
    ] = ()
    cycle_time: Annotated[
        float | None, Amount("Length of a cycle that is given in shares, such as 90s (default: long).", TIME)
    ] = None
    load_inertia: Annotated[float | None, Amount("The load's inertia, for the run-up time.", INERTIA)] = None
    load_speed: Annotated[float | None, Amount("Speed of that inertia (default: the motor's).", SPEED)] = None
    load_torque: Annotated[
        float | None,
        Amount("Mean load torque at the motor in a run-up (default: as running).", TORQUE, low=0),
    ] = None
    max_run_up: Annotated[float | None, Amount("Longest run-up allowed, such as 5s.", SHORT_TIME)] = None

    def check(self) -> None:
        if not self.gives("power", "duty_cycle"):
            raise InputError("is required", "power")
        self.need_one("power", "duty_cycle")
        if self.speed is not None:
            self.need_one("speed", "poles")
        if not any(step.share for step in self.duty_cycle):
            self.refuse("cycle_time", why="is for a --duty-cycle that is given in shares")
        if self.poles is not None and self.poles % 2:
            raise InputError("must be an even number", "poles")
        if not any(power for power, _ in self.steps()):
            raise InputError("has no step with a power above zero", "duty_cycle")
        if self.load_inertia is None:
            self.refuse("load_speed", "load_torque", "max_run_up", why="needs --load-inertia")

    def steps(self) -> list[tuple[float, float]]:
        """Each step's power and share of the time."""
        if self.power is not None:
            return [(self.power, 1.0)]
        shares = time_shares([(step.share, step.hours) for step in self.duty_cycle])
        return [(step.power, share) for step, share in zip(self.duty_cycle, shares, strict=True)]

    def cycle_hours(self) -> float | None:
        """How long the cycle is, if that is known."""
        times = [step.hours for step in self.duty_cycle if step.hours is not None]
        return sum(times) if times else self.cycle_time

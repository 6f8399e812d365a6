"""What reducers, couplings and backstops share: a nominal torque times a service factor."""

from abc import abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, TypeVar

from catalog.errors import InputError
from catalog.methods import basics
from catalog.selectors.duty import Amount, Duty, Option
from catalog.selectors.families.service_factor import Factor, Factors
from catalog.selectors.job import Job, P
from catalog.selectors.sheet import Sheet
from catalog.units import POWER, TIME, TORQUE, display

Hours = Annotated[float | None, Amount("Running hours a day (default 24).", TIME, high=24)]
DEMANDS = ("service_factor", "design_torque_nm")


class TorqueDuty(Duty):
    power: Annotated[float | None, Amount("Power that the driven machine absorbs.", POWER)] = None
    torque: Annotated[float | None, Amount("Its torque, instead of the power.", TORQUE)] = None
    application: Annotated[
        str | None, Option("The driven machine, as `catalog list service-factors` names it.")
    ] = None
    driver: Annotated[str | None, Option("What drives it, as the same list names it.")] = None
    service_factor: Annotated[float | None, Amount("Your own factor, instead of the tables'.")] = None

    def check(self) -> None:
        self.need_one("power", "torque")


D = TypeVar("D", bound=TorqueDuty)


class TorqueJob(Job[D, P]):
    nominal_torque: float

    @abstractmethod
    def look_up(self, factors: Factors, maker: str | None) -> Factor:
        """The factor from the tables, for a part of `maker`."""

    def torque_at(self, speed: float | None) -> float:
        """The nominal torque, as given or from the power."""
        if self.duty.power is None or speed is None:
            return self.duty.torque or 0.0
        torque = basics.torque(self.duty.power, speed)
        self.sheet.step("T = 9549·P/n = 9549 × {}/{} = {} N·m", self.duty.power / 1e3, speed, torque)
        return torque

    def settle_factor(self, nominal_torque: float) -> None:
        """Refuse a duty for which the tables have no factor, before any part is looked at."""
        self.nominal_torque = nominal_torque
        self.general_factor = self._factor(self.maker)
        value = self.general_factor.value
        self.sheet.values |= {
            "torque_nm": nominal_torque,
            "service_factor": value,
            "design_torque_nm": nominal_torque * value,
        }
        for cell in self.general_factor.cells:
            if cell.note:
                self.sheet.warn("note on the service factor: {}", cell.note)
        if self.duty.service_factor is not None and self.duty.application is not None:
            self.sheet.warn("the given service factor replaces the tables' for {}", self.duty.application)
            with suppress(InputError):
                if (tabulated := self.look_up(self.factors(), self.maker).value) > value:
                    self.sheet.warn("the tables give a higher service factor: {}", tabulated)

    def factors(self) -> Factors:
        name = self.family.name
        return self.stock.remember(("factors", name), lambda: Factors(self.stock, name))

    def _factor(self, maker: str | None) -> Factor:
        if self.duty.service_factor is not None:
            return Factor(self.duty.service_factor, "as given")
        keys = ("application", "driver", "hours", "load_class", "function")
        asked = tuple(getattr(self.duty, key, None) for key in keys)
        return self.stock.remember((type(self), maker, asked), lambda: self.look_up(self.factors(), maker))

    def design_torque(self, part: P, sheet: Sheet) -> float:
        """Nominal torque × the factor for this part, which is unverified if its maker withholds one."""
        try:
            factor = self._factor(part.manufacturer)
        except InputError as error:
            sheet.rule("service_factor", None, error.reason)
            factor = self.general_factor
        torque = self.nominal_torque * factor.value
        sheet.values |= {"service_factor": factor.value, "design_torque_nm": torque}
        sheet.step("Service factor {}: {}", factor.value, factor.working)
        sheet.step("Design torque = {} × {} = {} N·m", self.nominal_torque, factor.value, torque)
        for cell in factor.cells:
            if cell.manufacturer != part.manufacturer:
                sheet.warn(
                    "the service factor is from {}'s table, not {}'s", cell.manufacturer, part.manufacturer
                )
            if cell.note:
                sheet.warn("note on the service factor: {}", cell.note)
        return torque

    def needed(self, values: Mapping[str, float | None]) -> str:
        torque, factor = values["design_torque_nm"] or 0, values["service_factor"] or 0
        return (
            f"a catalogue torque of {display(torque, 'N·m')} "
            f"({display(self.nominal_torque, 'N·m')} × service factor {display(factor, '')})"
        )

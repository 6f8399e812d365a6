"""Induction motors: the smallest rated power at the wanted speed."""

from catalog.selectors.families.motor.duty import MotorDuty
from catalog.selectors.families.motor.job import MotorJob
from catalog.selectors.families.motor.part import TABLE
from catalog.selectors.job import Family

__all__ = ["FAMILY", "TABLE"]

FAMILY = Family(
    table=TABLE,
    duty=MotorDuty,
    job=MotorJob,
    summary="Select an induction motor for a power and a speed.",
    example="--power 3116W --poles 4",
    method_version="motor 3",
    not_checked="voltage, heating by frequent starts, shaft loads, and cooling on an inverter",
)

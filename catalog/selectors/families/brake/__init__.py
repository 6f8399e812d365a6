"""Holding and stopping brakes: on a motor, or on a drum or disc of their own."""

from catalog.selectors.families.brake.duty import BrakeDuty
from catalog.selectors.families.brake.job import BrakeJob
from catalog.selectors.families.brake.part import TABLE
from catalog.selectors.job import Family

__all__ = ["FAMILY", "TABLE"]

FAMILY = Family(
    table=TABLE,
    duty=BrakeDuty,
    job=BrakeJob,
    summary="Select a brake that holds a load, and stops it.",
    example="--torque 36Nm --speed 1460 --application hoist --inertia 0.03kgm2",
    method_version="brake 1",
    not_checked="lining wear, the control circuit, the drum or disc itself, a second brake where a code asks "
    "for one, and the control of the lowering speed",
    measures={"diameter": "outside_diameter_mm"},
    demands=("service_factor", "design_torque_nm"),
    consults=("brake",),
)

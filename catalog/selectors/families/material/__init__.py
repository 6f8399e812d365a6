"""Materials for a shaft, a shell, a spring or a gear tooth."""

from catalog.selectors.families.material.duty import MaterialDuty
from catalog.selectors.families.material.members import MaterialJob
from catalog.selectors.families.material.part import TABLE
from catalog.selectors.job import Family

__all__ = ["FAMILY", "TABLE"]

FAMILY = Family(
    table=TABLE,
    duty=MaterialDuty,
    job=MaterialJob,
    summary="Select a material for a shaft, a shell, a spring or a gear tooth.",
    example="--member shaft --diameter 280 --bending-moment 34038.6Nm --torque 1813Nm "
    "--notch-factor 2.35 --safety 4",
    method_version="material 1",
    not_checked="stiffness, buckling, wear and pitting, temperature, toughness, welds, and availability",
    demands=("stress_mpa",),
)

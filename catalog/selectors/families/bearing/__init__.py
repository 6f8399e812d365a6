"""Rolling bearings: life, static safety, speed and axial limits."""

from catalog.selectors.families.bearing.duty import BearingDuty
from catalog.selectors.families.bearing.job import BearingJob
from catalog.selectors.families.bearing.part import TABLE
from catalog.selectors.job import Family

__all__ = ["FAMILY", "TABLE"]

FAMILY = Family(
    table=TABLE,
    duty=BearingDuty,
    job=BearingJob,
    summary="Select a rolling bearing for its loads, speed and life.",
    example="--radial 3kN --speed 1500 --life 20000 --bore 25",
    method_version="bearing 1 (follows ISO 281 and ISO 76)",
    not_checked="fits and clearance, misalignment, preload, temperature, grease life and friction heat",
    measures={"diameter": "outside_diameter_mm", "width": "width_mm"},
    demands=("equivalent_load_n", "required_rating_n", "required_static_rating_n"),
    consults=("housing",),
)

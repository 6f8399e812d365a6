"""Rolling bearings: life, static safety, speed and the makers' limits."""

from catalog.selectors.families.bearing.duty import BearingDuty
from catalog.selectors.families.bearing.job import BearingJob
from catalog.selectors.families.bearing.names import read_loosely
from catalog.selectors.families.bearing.pair import PairJob
from catalog.selectors.families.bearing.part import TABLE
from catalog.selectors.job import Family
from catalog.selectors.naming import LOOSE_READERS

__all__ = ["FAMILY", "TABLE"]

LOOSE_READERS[TABLE.name] = read_loosely
FAMILY = Family(
    table=TABLE,
    duty=BearingDuty,
    job=lambda family, duty, stock: (PairJob if duty.pair else BearingJob)(family, duty, stock),
    summary="Select a rolling bearing for its loads, speed and life.",
    example="--radial 3kN --speed 1500 --life 20000 --bore 25",
    method_version="bearing 3 (follows ISO 281 and ISO 76)",
    not_checked="clearance, misalignment, preload, the heat balance, and the strength of shaft and housing",
    measures={"diameter": "outside_diameter_mm", "width": "width_mm"},
    demands=("equivalent_load_n", "required_rating_n", "required_static_rating_n"),
    consults=("housing",),
)

"""Yield is under tensile strength, and Brinell hardness goes with it."""

from collections.abc import Sequence
from statistics import median

from catalog.loading.columns.laws.law import STRESSES, Expected, Known, Law, around


def _share(row: Known, share: float, spread: float, otherwise: float, most: float = 1.001) -> Expected:
    tensile = row.get("tensile_mpa")
    return around(tensile * share, spread, under=tensile * most) if tensile else around(otherwise, 0.9)


def _is_no_fatigue_strength(values: Sequence[float], rows: Sequence[Known]) -> bool:
    shares = [
        value / row["tensile_mpa"] for value, row in zip(values, rows, strict=True) if "tensile_mpa" in row
    ]
    return bool(shares) and median(shares) > 0.54


LAWS = (
    Law(
        "tensile_mpa",
        lambda row: around(600, 0.75),
        "the range of strengths",
        STRESSES,
        needs="unit",
        confirmed_by=("yield_mpa", "hardness_hb"),
    ),
    Law(
        "yield_mpa",
        lambda row: _share(row, 0.68, 0.28, 400),
        "under the tensile strength",
        STRESSES,
        needs="unit",
        is_viable=_is_no_fatigue_strength,
    ),
    Law(
        "hardness_hb",
        lambda row: _share(row, 0.3, 0.1, 180, 300),
        "the tensile strength",
        needs="numbers",
        confirmed_by=("tensile_mpa",),
    ),
    Law(
        "bending_fatigue_mpa",
        lambda row: _share(row, 0.42, 0.3, 250),
        "under the tensile strength",
        STRESSES,
    ),
    Law("elongation_percent", lambda row: around(15, 0.8, under=100), "the range of elongations", ("%",)),
    Law("density_kg_m3", lambda row: around(5000, 1), "the range of densities", needs="unit"),
)

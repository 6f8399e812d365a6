"""What the numbers of each family's columns should be like, given the columns that are known already."""

from collections.abc import Sequence

from catalog.loading.columns.laws import bearings, drives, materials
from catalog.loading.columns.laws.law import Law

_LAWS = {"bearing": bearings.LAWS, "material": materials.LAWS, **drives.LAWS}


def laws_of(family: str) -> Sequence[Law]:
    """In the order in which they build on each other. A field without a law goes by its title alone."""
    return _LAWS.get(family, ())

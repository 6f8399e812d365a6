"""Finds the rows of a factor table that stand for a driven machine, a driver or a band."""

import math
import re
from collections.abc import Sequence
from functools import cache, lru_cache

from catalog.selectors.families.service_factor.machines import Machine, gist, machines, readings
from catalog.selectors.families.service_factor.table import ServiceFactor
from catalog.selectors.sheet import LIMIT

Cells = Sequence[ServiceFactor]
# A table that lacks a driver's own words still has a row for its kind. The first that fits decides.
_DRIVER_KINDS = (
    ("engine", {"engine", "diesel", "petrol", "gasoline", "combustion"}),
    ("hydraulic", {"hydraulic"}),
    ("turbine", {"turbine"}),
    ("electric", {"electric", "induction", "motor", "inverter", "vfd", "servo"}),
)
_DRIVER_WORDS = frozenset().union(*(stems for _, stems in _DRIVER_KINDS))


def within_bounds(rows: Cells, torque: float, power_kw: float) -> list[ServiceFactor]:
    return [
        row
        for row in rows
        if torque <= (row.max_torque_nm or math.inf) * LIMIT
        and power_kw <= (row.max_power_kw or math.inf) * LIMIT
    ]


def named_by(rows: Cells, typed: str) -> list[ServiceFactor]:
    """The rows whose application has all the typed words."""
    return [row for row in rows if gist(typed) and gist(typed) <= gist(row.application or "")]


def for_machine(rows: Cells, machine: Machine) -> list[ServiceFactor]:
    by_gist: dict[frozenset[str], list[ServiceFactor]] = {}
    for row in rows:
        by_gist.setdefault(gist(row.application or ""), []).append(row)
    found: list[ServiceFactor] = []
    for choices in machine.rows:
        found += next(filter(None, (by_gist.get(gist(name)) for name in choices)), [])
    return found


def for_application(rows: Cells, typed: str) -> tuple[list[ServiceFactor], list[Machine]]:
    """The rows for every reading of `typed`, and the readings for which the table has none."""
    meant, found, uncovered = readings(typed), named_by(rows, typed), []
    if own_name := [row for row in rows if gist(row.application or "") == gist(typed)]:
        # Where several makers' rows are pooled, a machine must get the same factor under each of its names.
        is_one_machine = meant.is_exact and len(meant.machines) == 1
        of_others = for_machine(rows, meant.machines[0]) if is_one_machine else []
        return own_name + [row for row in of_others if row.owner not in {own.owner for own in own_name}], []
    if meant.is_exact:
        # "Belt conveyor" is no paper mill's. Only a row that the list does not know is taken on its words.
        found = [row for row in found if gist(row.application or "") not in _listed_rows()]
    for machine in meant.machines:
        if own := for_machine(rows, machine):
            found += own
        else:
            uncovered.append(machine)
    return list({id(row): row for row in found}.values()), uncovered


@cache
def _listed_rows() -> frozenset[frozenset[str]]:
    return frozenset(gist(name) for machine in machines() for name in machine.row_names)


@lru_cache(maxsize=256)
def _alternatives(driver: str) -> list[frozenset[str]]:
    return [gist(one) for one in re.split(r",| or ", driver)]


def _kind(said: frozenset[str]) -> str | None:
    return next((kind for kind, stems in _DRIVER_KINDS if stems & said), None)


def is_a_kind_of_driver(typed: str) -> bool:
    return bool(gist(typed)) and gist(typed) <= _DRIVER_WORDS


def is_electric(driver: str | None) -> bool:
    """No driver stands for an electric motor."""
    return driver is None or _kind(gist(driver)) == "electric"


def is_an_engine(driver: str | None) -> bool:
    return driver is not None and _kind(gist(driver)) == "engine"


def for_driver(rows: Cells, typed: str) -> list[ServiceFactor]:
    """The rows that name this driver; else those that have its words; else those for its kind."""
    wanted = gist(typed)
    kind = _kind(wanted)
    return (
        [row for row in rows if wanted == gist(row.driver or "")]
        or [row for row in rows if wanted in _alternatives(row.driver or "")]
        or [row for row in rows if wanted <= gist(row.driver or "")]
        or [row for row in rows if kind and kind in map(_kind, _alternatives(row.driver or ""))]
    )


def in_band(rows: Cells, column: str, value: float) -> tuple[list[ServiceFactor], bool]:
    """The rows of the band that holds `value`, and True; or those of the last band, and False."""
    ends = sorted({getattr(row, column) or math.inf for row in rows})
    end = next((end for end in ends if value <= end * LIMIT), max(ends, default=0))
    return [row for row in rows if (getattr(row, column) or math.inf) == end], value <= end * LIMIT

"""Bearing housings: a housing takes the bearing that its maker lists for it."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated

from catalog.db.rows import Doubt, Part, Positive, RowTable, exceeds, outside
from catalog.names import squash
from catalog.selectors.duty import Amount, Duty, Option
from catalog.selectors.families.bearing.part import TABLE as BEARINGS
from catalog.selectors.job import Candidate, Family, Job
from catalog.selectors.sheet import Sheet
from catalog.units import LENGTH, SIZE_TOLERANCE_MM, display


@dataclass(slots=True, kw_only=True)
class Housing(Part):
    """One housing with one of the bearings that it takes."""

    shaft_mm: Positive | None = None
    bearing: str
    bearing_seat_mm: Positive | None = None
    adapter_sleeve: str | None = None
    locating_ring: str | None = None

    @property
    def outline(self) -> str:
        shaft = self.shaft_mm and f"shaft {display(self.shaft_mm, 'mm')}"
        sleeve = self.adapter_sleeve and f"sleeve {self.adapter_sleeve}"
        ring = self.locating_ring and f"locating ring {self.locating_ring}"
        return ", ".join(str(item) for item in (f"for {self.bearing}", sleeve, ring, shaft) if item)


def _inspect(housing: Housing) -> Iterable[Doubt]:
    yield from exceeds(housing, "shaft_mm", "bearing_seat_mm", strictly=True)
    if seat := housing.bearing_seat_mm:
        yield from outside("bearing_seat_mm", seat, (15, 2500), 2, "the seat")
        if housing.mass_kg:
            yield from outside(
                "mass_kg", housing.mass_kg / seat**3 * 1e6, (0.3, 30), 5, "the mass for this seat"
            )


TABLE = RowTable(
    name="housing",
    sql_name="housings",
    model=Housing,
    identity=("designation", "bearing", "shaft_mm"),
    fills_down=("designation", "shaft_mm", "bearing_seat_mm"),
    inspect=_inspect,
)


class HousingDuty(Duty):
    bearing: Annotated[str, Option("Designation of the bearing to house.")]
    shaft: Annotated[float | None, Amount("The shaft's diameter.", LENGTH)] = None


class HousingJob(Job[HousingDuty, Housing]):
    def prepare(self) -> None:
        self.bearing = self.duty.bearing
        found = self.stock.named(BEARINGS, self.bearing)
        maker, _, designation = self.bearing.partition(" ")
        if not found and any(squash(maker) == squash(s.manufacturer) for s in self.stock.sources().values()):
            self.bearing, found = designation, self.stock.named(BEARINGS, designation)
        self.diameters = sorted({bearing.outside_diameter_mm for bearing in found})
        self.is_listed = any(self._lists(candidate[0]) for candidate in self.offered())

    def _lists(self, housing: Housing) -> bool:
        return squash(housing.bearing) == squash(self.bearing)

    def scope(self) -> Hashable:
        return squash(self.bearing)

    def admits(self, candidate: Candidate[Housing]) -> bool:
        # If no housing lists the bearing, all of them compete to be the nearest miss.
        return self._lists(candidate[0]) or not self.is_listed

    def size(self, candidate: Candidate[Housing]) -> float:
        return candidate[0].bearing_seat_mm or math.inf

    def assess(self, candidate: Candidate[Housing], sheet: Sheet) -> None:
        housing, shaft = candidate[0], self.duty.shaft
        other = "" if self._lists(housing) else f", not for {self.bearing}"
        sheet.rule("listed_bearing", not other, f"the maker lists it for {housing.bearing}{other}")
        if (seat := housing.bearing_seat_mm) and self.diameters:
            diameter = min(self.diameters, key=lambda diameter: abs(diameter - seat))
            sheet.equal("seat", diameter, seat, "mm", SIZE_TOLERANCE_MM)
        else:
            sheet.warn("the seat was not compared with the bearing: the catalog lacks one of the diameters")
        if shaft is not None and housing.shaft_mm is None:
            sheet.rule("shaft", None, "no shaft diameter is published")
        elif shaft is not None and housing.shaft_mm is not None:
            sheet.equal("shaft", shaft, housing.shaft_mm, "mm", SIZE_TOLERANCE_MM)
        sheet.values["shaft_mm"] = housing.shaft_mm

    def needed(self, values: Mapping[str, float | None]) -> str:
        seat = f", with a seat of {display(self.diameters[0], 'mm')}" if self.diameters else ""
        shaft = f", on a shaft of {display(self.duty.shaft, 'mm')}" if self.duty.shaft else ""
        return f"a housing that its maker lists for {self.bearing}{seat}{shaft}"


FAMILY = Family(
    table=TABLE,
    duty=HousingDuty,
    job=HousingJob,
    summary="Select the housing, sleeve and locating ring for a bearing.",
    example='--bearing "23044 CCK/W33"',
    method_version="housing 1",
    not_checked="the breaking load of the housing and its bolts, seals and lubrication",
    measures={"diameter": "bearing_seat_mm"},
    consults=("bearing",),
)

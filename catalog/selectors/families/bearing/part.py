"""A bearing's row, and what is physically plausible in one."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from catalog.db.rows import Doubt, Part, Positive, RowTable, exceeds, outside
from catalog.errors import InputError
from catalog.methods.bearing_life import rating_per_million
from catalog.names import fold, squash
from catalog.numerals import show, tidy
from catalog.selectors.families.bearing.designation import DRAWN_CUP_PREFIXES, parse
from catalog.selectors.families.bearing.kinds import TYPES, UNSUPPORTED, BearingType, read_type
from catalog.units import INCH, SIZE_TOLERANCE_MM

_STEEL_KG_PER_MM3 = 7.85e-6
SPEEDS = ("speed_grease_rpm", "speed_oil_rpm", "reference_speed_rpm", "limiting_speed_rpm")
# k·h^a·dm^b·B^c, with h = (D − d)/2, fitted by least squares to about 5,400 catalogue rows: C in kN, and
# C0/C. By is_ball. They only tell a slip from a sound row, and never stand in for a rating.
_TYPICAL_RATING = {True: (0.053, 1.32, 0.471, 0.145), False: (0.146, 0.426, 0.358, 1.153)}
_TYPICAL_STATIC_RATIO = {True: (0.134, -0.403, 0.598, 0.118), False: (0.282, -0.559, 0.570, 0.176)}
_FITTED_TYPES = (
    "deep groove ball",
    "angular contact ball",
    "cylindrical roller",
    "tapered roller",
    "spherical roller",
)
_SEALING_WORDS = (
    ("non-contact seals", ("non-contact", "non contact", "low friction", "2rz", "llb")),
    ("open", ("open", "none", "abert", "abiert", "offen", "unseal")),
    ("shields", ("shield", "blind", "deckscheib", "zz", "2z")),
    ("contact seals", ("seal", "vedad", "sellad", "obtura", "dicht", "2rs", "llu", "ddu")),
)


@dataclass(slots=True, kw_only=True)
class Bearing(Part):
    """`y` is the axial factor above e of a tapered bearing; `y1` and `y2` those of a two-row one.

    `x2` is the radial factor above e of a double-row angular contact bearing.
    """

    type: BearingType
    sealing: Literal["open", "shields", "non-contact seals", "contact seals"] | None = None
    tapered_bore: bool
    bore_mm: Positive
    outside_diameter_mm: Positive
    width_mm: Positive
    c_kn: Positive
    c0_kn: Positive | None = None
    pu_kn: Positive | None = None
    speed_grease_rpm: Positive | None = None
    speed_oil_rpm: Positive | None = None
    reference_speed_rpm: Positive | None = None
    limiting_speed_rpm: Positive | None = None
    f0: Positive | None = None
    contact_angle_deg: Positive | None = None
    e: Positive | None = None
    y: Positive | None = None
    y1: Positive | None = None
    y2: Positive | None = None
    y0: Positive | None = None
    x2: Positive | None = None
    outer_ring_width_mm: Positive | None = None
    raceway_diameter_mm: Positive | None = None

    @property
    def is_drawn_cup(self) -> bool:
        return self.type == "needle roller" and squash(self.designation).upper().startswith(
            DRAWN_CUP_PREFIXES
        )

    @property
    def mean_diameter(self) -> float:
        return (self.bore_mm + self.outside_diameter_mm) / 2

    @property
    def outline(self) -> str:
        sizes = " × ".join(show(size, 6) for size in (self.bore_mm, self.outside_diameter_mm, self.width_mm))
        return f"{self.type}, {sizes} mm"


def _complete(cells: dict[str, Any]) -> Iterable[str]:
    name, assumed = parse(cells.get("designation", "")), []
    if cells.get("type") == UNSUPPORTED:
        raise InputError("there is no method here for this type of bearing", "type")
    if "type" not in cells:
        if name.type is None:
            reason = f"neither a column nor the designation {cells.get('designation', '')!r} gives the type"
            raise InputError(f"{reason}; give --type", "type")
        cells["type"] = name.type
        assumed.append(f"the type {name.type} was read from the designation")
    follows_iso = name.type == cells["type"]
    cells.setdefault("tapered_bore", follows_iso and name.has_tapered_bore)
    if "sealing" not in cells and name.sealing:
        cells["sealing"] = name.sealing
        assumed.append("seals and shields were read from the designation's suffix")
    if cells["type"] == "tapered roller" and "y" not in cells and "e" in cells:
        # Makers call the one factor of a tapered bearing Y, Y1 or Y2. It is always 0.6/e.
        for other in ("y1", "y2"):
            if 0.55 < cells.get(other, 0) * cells["e"] < 0.65:
                cells["y"] = cells.pop(other)
                assumed.append(f"{other.upper()} was read as the Y of a tapered bearing")
    is_angular = follows_iso and name.type == "angular contact ball"
    if is_angular and "contact_angle_deg" not in cells and name.suffix.lstrip(" -").startswith("B"):
        cells["contact_angle_deg"] = 40.0
        assumed.append("the suffix B was read as a contact angle of 40°")
    return assumed


def _fit(bearing: Bearing, fits: dict[bool, tuple[float, float, float, float]]) -> float:
    k, a, b, c = fits[TYPES[bearing.type].is_ball]
    section = (bearing.outside_diameter_mm - bearing.bore_mm) / 2
    return k * math.pow(section, a) * math.pow(bearing.mean_diameter, b) * math.pow(bearing.width_mm, c)


def _fill(bearing: Bearing) -> float:
    """Its mass over that of a solid steel ring of its size."""
    ring = math.pi / 4 * (bearing.outside_diameter_mm**2 - bearing.bore_mm**2) * bearing.width_mm
    return (bearing.mass_kg or 0) / (ring * _STEEL_KG_PER_MM3)


def _inspect(bearing: Bearing) -> Iterable[Doubt]:
    if bearing.bore_mm >= bearing.outside_diameter_mm:
        return exceeds(bearing, "bore_mm", "outside_diameter_mm", strictly=True)
    doubts = outside("outside_diameter_mm", bearing.outside_diameter_mm, (1.5, 5000), 1.5, "the diameter")
    doubts += outside(
        "bore_mm", bearing.bore_mm / bearing.outside_diameter_mm, (0.15, 0.97), 2, "d against D"
    )
    slimness = bearing.width_mm / (bearing.outside_diameter_mm - bearing.bore_mm) * 2
    doubts += outside(
        "width_mm", slimness, (0.25, 4 if bearing.type in _FITTED_TYPES else 12), 2.5, "the width for d and D"
    )
    doubts += _inspect_ratings(bearing)
    if bearing.mass_kg:
        doubts += outside("mass_kg", _fill(bearing), (0.2, 1.25), 4, "the mass for this size")
    for name in SPEEDS:
        if (speed := getattr(bearing, name)) and not 10e3 <= speed * bearing.mean_diameter <= 3.5e6:
            doubts += outside(
                name, speed * bearing.mean_diameter, (10e3, 3.5e6), 3, "the speed for this size"
            )
    doubts += _inspect_factors(bearing)
    coded = parse(bearing.designation).bore
    if coded and math.isclose(bearing.bore_mm, coded * INCH):
        doubts.append(Doubt("bore_mm", f"the designation means {coded:g} mm, not inches"))
    elif coded and abs(coded - bearing.bore_mm) > SIZE_TOLERANCE_MM and _is_bore_coded(bearing):
        doubts.append(Doubt("bore_mm", f"the designation means a bore of {coded:g} mm", impossible=False))
    return doubts


def _is_bore_coded(bearing: Bearing) -> bool:
    # Inch-size tapered bearings have five-digit numbers that only look like ISO's.
    return parse(bearing.designation).type == bearing.type and bearing.outside_diameter_mm.is_integer()


def _inspect_ratings(bearing: Bearing) -> list[Doubt]:
    is_fitted = bearing.type in _FITTED_TYPES
    rating = bearing.c_kn / _fit(bearing, _TYPICAL_RATING)
    doubts = outside("c_kn", rating, (0.2, 1.9) if is_fitted else (0.15, 6), 2, "the rating for this size")
    if doubts and 300 < rating < 3000:
        reason = f"no bearing of this size carries {show(bearing.c_kn)} kN; these are probably newtons"
        doubts = [Doubt("c_kn", reason)]
    if bearing.c0_kn is None:
        return doubts
    ratio, typical = bearing.c0_kn / bearing.c_kn, _fit(bearing, _TYPICAL_STATIC_RATIO)
    misfit, misfit_if_swapped = abs(math.log(ratio / typical)), abs(math.log(ratio * typical))
    if is_fitted and misfit > 0.4 and misfit_if_swapped < min(misfit / 2, 0.4):
        doubts.append(Doubt("c0_kn", "C and C0 seem to be swapped", impossible=misfit > 0.8))
    else:
        usual = (0.5, 2.1) if is_fitted else (0.2, 12)
        doubts += outside("c0_kn", ratio / typical, usual, 2, "C0 against C")
    if bearing.pu_kn:
        doubts += outside("pu_kn", bearing.pu_kn / bearing.c0_kn, (0.005, 0.16), 2, "Pu against C0")
    return doubts


def _inspect_factors(bearing: Bearing) -> list[Doubt]:
    doubts = outside("f0", bearing.f0, (5, 20), 2, "f0") if bearing.f0 else []
    if bearing.e is None:
        return doubts
    doubts += outside("e", bearing.e, (0.08, 1.8), 1.5, "e")
    # Each factor is a fixed multiple of 1/e, since all follow from the contact angle.
    if bearing.type == "tapered roller":
        multiples = {"y": 0.6, "y0": 0.33}
    elif bearing.type in ("spherical roller", "self-aligning ball"):
        multiples = {"y1": 0.66, "y2": 1.0, "y0": 0.66}
    else:
        return doubts
    for name, multiple in multiples.items():
        if factor := getattr(bearing, name):
            doubts += outside(name, factor * bearing.e / multiple, (0.8, 1.25), 1.3, f"{name} against e")
    return doubts


def _is_typical(bearing: Bearing) -> bool:
    low, high = (0.35, 1.7) if bearing.type in _FITTED_TYPES else (0.2, 5)
    return low <= bearing.c_kn / _fit(bearing, _TYPICAL_RATING) <= high and (
        bearing.mass_kg is None or 0.42 <= _fill(bearing) <= 1.05
    )


def _rebase(bearing: Bearing, million_revolutions: float) -> None:
    bearing.c_kn = tidy(rating_per_million(bearing.c_kn, million_revolutions, TYPES[bearing.type].exponent))


def _read_sealing(text: str) -> str | None:
    return next((name for name, stems in _SEALING_WORDS if any(stem in fold(text) for stem in stems)), None)


TABLE = RowTable(
    name="bearing",
    sql_name="bearings",
    model=Bearing,
    fills_down=("type", "bore_mm", "outside_diameter_mm", "width_mm"),
    expected=(("c0_kn",), ("limiting_speed_rpm", "speed_grease_rpm", "speed_oil_rpm")),
    derived=("type", "tapered_bore"),
    complete=_complete,
    inspect=_inspect,
    rebase=_rebase,
    is_typical=_is_typical,
    readers={"type": read_type, "sealing": _read_sealing},
)

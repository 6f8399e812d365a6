"""A material grade in one condition."""

from collections.abc import Iterable
from dataclasses import dataclass

from catalog.db.rows import Doubt, Part, Positive, RowTable, exceeds, outside
from catalog.names import words
from catalog.units import display

_STEEL = {"steel", "aco", "acero", "stahl"}
# Column → what any structural material lies within.
_USUAL = {
    "elastic_modulus_gpa": (0.2, 700),
    "yield_mpa": (5, 3000),
    "tensile_mpa": (10, 3500),
    "bending_fatigue_mpa": (3, 1500),
    "allowable_bending_mpa": (2, 2000),
    "allowable_shear_mpa": (2, 2000),
    "gear_root_allowable_mpa": (2, 1200),
    "density_kg_m3": (300, 20_000),
}


@dataclass(slots=True, kw_only=True)
class Material(Part):
    """Its strengths hold up to `max_section_mm`; its fatigue figures, in `fatigue_environment` (or air)."""

    family: str | None = None
    condition: str | None = None
    elastic_modulus_gpa: Positive | None = None
    yield_mpa: Positive | None = None
    tensile_mpa: Positive | None = None
    bending_fatigue_mpa: Positive | None = None
    fatigue_environment: str | None = None
    allowable_bending_mpa: Positive | None = None
    allowable_shear_mpa: Positive | None = None
    gear_root_allowable_mpa: Positive | None = None
    elongation_percent: Positive | None = None
    hardness_hb: Positive | None = None
    hardness_hv: Positive | None = None
    density_kg_m3: Positive | None = None
    max_section_mm: Positive | None = None

    @property
    def is_steel(self) -> bool:
        return bool(_STEEL & set(words(self.family or self.designation)))

    @property
    def label(self) -> str:
        return f"{self.designation}, {self.condition}" if self.condition else self.designation

    @property
    def outline(self) -> str:
        strengths = (("yield", self.yield_mpa), ("tensile", self.tensile_mpa))
        known = [f"{name} {display(value, 'MPa')}" for name, value in strengths if value]
        return ", ".join([self.family or "material", *known])


def _inspect(grade: Material) -> Iterable[Doubt]:
    for name, usual in _USUAL.items():
        if value := getattr(grade, name):
            yield from outside(name, value, usual, 2, "for any material, this figure")
        if name.endswith("_mpa") and name != "tensile_mpa":
            yield from exceeds(grade, name, "tensile_mpa")
    if grade.tensile_mpa and grade.is_steel:
        yield from outside("tensile_mpa", grade.tensile_mpa, (200, 3500), 2, "for a steel, this strength")


def _is_typical(grade: Material) -> bool:
    # Metals break at about a thousandth to a hundredth of their modulus, and at about 3.4 times HB.
    strength, modulus, hardness = grade.tensile_mpa, grade.elastic_modulus_gpa, grade.hardness_hb
    if strength and hardness and not 1 <= strength / hardness <= 6:
        return False
    return not (strength and modulus) or 0.7 <= strength / modulus <= 12


TABLE = RowTable(
    name="material",
    sql_name="materials",
    model=Material,
    identity=("designation", "condition", "max_section_mm", "fatigue_environment"),
    fills_down=("designation", "family"),
    default_manufacturer="Generic",
    inspect=_inspect,
    is_typical=_is_typical,
)

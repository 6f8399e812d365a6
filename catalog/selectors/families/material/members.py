"""The check of each kind of member. A grade competes only if it has the strength that governs."""

import math
from abc import abstractmethod
from collections.abc import Hashable, Mapping

from catalog.errors import InputError
from catalog.methods import strength
from catalog.names import quoted, suggest, words
from catalog.selectors.families.material.duty import MaterialDuty
from catalog.selectors.families.material.part import Material
from catalog.selectors.job import Candidate, Job
from catalog.selectors.sheet import Sheet
from catalog.units import display

_BENIGN = ({"air"}, {"dry"}, {"none"}, {"dry", "air"})
# Above about this tensile strength, the fatigue strength of steels stops rising with it.
_FATIGUE_PLATEAU_MPA = 1400


class MaterialJob(Job[MaterialDuty, Material]):
    # The thickness that the grade's strength must hold through, if it is known.
    section: float | None
    strength_name: str

    @classmethod
    def for_duty(cls, duty: MaterialDuty) -> "type[MaterialJob]":
        return _MEMBERS[duty.member]

    def prepare(self) -> None:
        duty = self.duty
        self.medium = set(words(self.given_or(duty.environment, "air", "no corrosive medium")))
        self.safety = self.given_or(duty.safety, 1.0, "no safety factor on top of the allowable stress")
        families = {candidate[0].family for candidate in self.offered()}
        if duty.family is not None and not any(self._is_wanted(c[0]) for c in self.offered()):
            raise InputError(f"no such materials. {suggest(duty.family, filter(None, families))}", "family")
        self.find_stress()

    @abstractmethod
    def find_stress(self) -> None:
        """Work out the stresses and the `section`."""

    @abstractmethod
    def strength(self, grade: Material) -> float | None:
        """The governing strength, if the grade has one that counts in this medium."""

    @abstractmethod
    def check_strength(self, grade: Material, sheet: Sheet) -> None: ...

    def counts(self, grade: Material) -> bool:
        """Whether the grade's fatigue figures hold here. One measured in a corrosive medium holds in air."""
        measured = grade.fatigue_environment or ""
        return self.medium in (*_BENIGN, set(words(measured)), set(words(measured.split(",")[0])))

    def lacking(self) -> str:
        medium = "" if self.medium in _BENIGN else f" in {self.duty.environment}"
        return f"no {self.strength_name} is published{medium}"

    def _is_wanted(self, grade: Material) -> bool:
        return set(words(self.duty.family or "")) <= set(words(grade.family or grade.designation))

    def scope(self) -> Hashable:
        return self.duty.family, frozenset(self.medium), bool(self.duty.bending_moment)

    def admits(self, candidate: Candidate[Material]) -> bool:
        return self._is_wanted(candidate[0]) and self.strength(candidate[0]) is not None

    def size(self, candidate: Candidate[Material]) -> float:
        return self.strength(candidate[0]) or math.inf

    def named(self) -> list[Candidate[Material]]:
        variants = super().named()
        labels = sorted({candidate[0].label for candidate in variants})
        if len(labels) > 1:
            raise InputError(f"name the condition too: {quoted(labels)}", "part")
        return variants

    def assess(self, candidate: Candidate[Material], sheet: Sheet) -> None:
        grade = candidate[0]
        if not self._is_wanted(grade):
            sheet.rule("family", False, f"it is {grade.family or 'of no stated family'}")
        self.check_strength(grade, sheet)
        if grade.max_section_mm is None:
            if self.section is not None:
                sheet.advise(
                    "section", self.section, None, "mm", "the source states no section for its strength"
                )
        elif self.section is None:
            sheet.rule("section", None, "give --diameter and --inner-diameter")
        else:
            sheet.limit("section", self.section, grade.max_section_mm, "mm", sizing=False)
        if grade.fatigue_environment and self.medium not in _BENIGN:
            sheet.step("Its figures were measured in {}", grade.fatigue_environment)

    def ruling_section(self) -> float | None:
        """A solid bar's diameter, or twice a tube's wall."""
        return self.duty.diameter and self.duty.diameter - (self.duty.inner_diameter or 0)

    def in_medium(self, wanted: str) -> str:
        if self.medium in _BENIGN:
            return wanted
        media = sorted({c[0].fatigue_environment or "air" for c in self.offered()})
        return f"{wanted}, measured in {self.duty.environment} (the catalog has figures for {quoted(media)})"


class ShaftJob(MaterialJob):
    strength_name = "fatigue or yield strength"

    def find_stress(self) -> None:
        duty, sheet = self.duty, self.sheet
        diameter, inner = duty.diameter or 0, self.given_or(duty.inner_diameter, 0.0, "a solid shaft")
        moment = self.given_or(duty.bending_moment, 0.0, "no bending")
        torque = self.given_or(duty.torque, 0.0, "no torque")
        self.notch = self.given_or(duty.notch_factor, 1.0, "no notch (k = 1)")
        surface = self.given_or(duty.surface_factor, 1.0, "surface factor 1")
        self.reduction = surface * self.given_or(duty.size_factor, 1.0, "size factor 1")
        self.bending = strength.bending_stress(moment, diameter, inner)
        self.shear = strength.torsion_stress(torque, diameter, inner)
        self.section = self.ruling_section()
        sheet.values |= {"stress_mpa": self.bending, "shear_mpa": self.shear}
        sheet.step(
            "σ = 32·M·D/(π(D⁴ − d⁴)) = {} MPa, for M = {} N·m, D = {}, d = {} mm",
            self.bending,
            moment,
            diameter,
            inner,
        )
        sheet.step("τ = 16·T·D/(π(D⁴ − d⁴)) = {} MPa, for T = {} N·m", self.shear, torque)

    def _fatigue(self, grade: Material) -> float | None:
        if grade.bending_fatigue_mpa is not None:
            return grade.bending_fatigue_mpa if self.counts(grade) else None
        if grade.is_steel and grade.tensile_mpa and self.medium in _BENIGN:
            return strength.STEEL_FATIGUE_RATIO * grade.tensile_mpa
        return None

    def strength(self, grade: Material) -> float | None:
        if self.bending:
            return self._fatigue(grade)
        return grade.yield_mpa if self.counts(grade) else None

    def check_strength(self, grade: Material, sheet: Sheet) -> None:
        governing, yield_strength = self.strength(grade), grade.yield_mpa
        if governing is None:
            sheet.limit("safety", self.safety, None, "", self.lacking())
            return
        fatigue = governing * self.reduction
        if self.bending and grade.bending_fatigue_mpa is None:
            sheet.warn("no fatigue strength is published: estimated as 0.45 of tensile, {} MPa", governing)
            if (grade.tensile_mpa or 0) > _FATIGUE_PLATEAU_MPA:
                sheet.warn("that estimate is optimistic for so hard a steel: get a measured figure")
        notched = self.notch * self.bending
        if yield_strength is None and self.shear:
            best = strength.shaft_safety(notched, self.shear, fatigue, grade.tensile_mpa or math.inf)
            sheet.at_best("safety", self.safety, best, "", "no yield strength is published")
            return
        safety = strength.shaft_safety(notched, self.shear, fatigue, yield_strength or math.inf)
        sheet.values["safety"] = safety
        sheet.limit("safety", self.safety, safety)
        sheet.step(
            "n = 1/√((k·σ/σD)² + 3(τ/Sy)²) = 1/√(({} × {}/{})² + 3 × ({}/{})²) = {}",
            *(self.notch, self.bending, fatigue, self.shear, yield_strength or "Sy", safety),
        )
        # The ellipse does not guard against yielding in a grade whose fatigue strength is the higher.
        if yield_strength is not None and self.bending and fatigue > yield_strength:
            sheet.limit(
                "yield_safety", self.safety, yield_strength / strength.von_mises(self.bending, self.shear)
            )

    def needed(self, values: Mapping[str, float | None]) -> str:
        fatigue = self.safety * self.notch * self.bending / self.reduction
        yield_strength = self.safety * strength.von_mises(0, self.shear)
        wanted = [f"a fatigue strength above {display(fatigue, 'MPa')}"] if fatigue else []
        wanted += [f"a yield strength above {display(yield_strength, 'MPa')}"] if yield_strength else []
        return self.in_medium(f"{' and '.join(wanted)} in a section of {display(self.section or 0, 'mm')}")


class AllowableStressJob(MaterialJob):
    """A member whose one stress is held against one allowable."""

    column: str
    stress: float

    def prepare(self) -> None:
        super().prepare()
        self.sheet.values["stress_mpa"] = self.stress

    def strength(self, grade: Material) -> float | None:
        return getattr(grade, self.column) if self.counts(grade) else None

    def check_strength(self, grade: Material, sheet: Sheet) -> None:
        sheet.limit("stress", self.stress * self.safety, self.strength(grade), "MPa", self.lacking())

    def needed(self, values: Mapping[str, float | None]) -> str:
        return self.in_medium(f"an {self.strength_name} of {display(self.stress * self.safety, 'MPa')}")


class ShellJob(AllowableStressJob):
    column, strength_name = "allowable_bending_mpa", "allowable bending stress"

    def find_stress(self) -> None:
        duty = self.duty
        self.section = self.ruling_section()
        if duty.stress is not None:
            self.stress = duty.stress
            return
        sizes = (duty.bending_moment or 0, duty.diameter or 0, duty.inner_diameter or 0)
        self.stress = strength.bending_stress(*sizes)
        self.sheet.step(
            "σ = 32·M·D/(π(D⁴ − d⁴)) = {} MPa, for M = {} N·m, D = {}, d = {} mm", self.stress, *sizes
        )


class SpringJob(AllowableStressJob):
    column, strength_name = "allowable_shear_mpa", "allowable shear stress"

    def find_stress(self) -> None:
        force, wire, coil = self.duty.force or 0, self.duty.wire_diameter or 0, self.duty.coil_diameter or 0
        self.stress, self.section = strength.spring_shear(force, wire, coil), wire
        index, wahl = coil / wire, strength.wahl_factor(coil / wire)
        self.sheet.step("C = D/d = {}/{} = {}; K = (4C − 1)/(4C − 4) + 0.615/C = {}", coil, wire, index, wahl)
        self.sheet.step(
            "τ = 8·F·C·K/(π·d²) = 8 × {} × {} × {}/(π × {}²) = {} MPa", force, index, wahl, wire, self.stress
        )


class GearJob(AllowableStressJob):
    column, strength_name = "gear_root_allowable_mpa", "allowable tooth root stress"

    def find_stress(self) -> None:
        duty = self.duty
        torque, diameter, width = duty.torque or 0, duty.diameter or 0, duty.face_width or 0
        force = self.sheet.values["tangential_force_n"] = strength.tangential_force(torque, diameter)
        factor = self.given_or(duty.load_factor, 1.0, "load factor 1")
        figures = (force, duty.form_factor or 0, factor, width, duty.module or 0)
        self.stress, self.section = strength.tooth_root_stress(*figures), min(diameter, width)
        self.sheet.step("Ft = 2T/d = 2 × {} N·m/{} mm = {} N", torque, diameter, force)
        self.sheet.step("σ = Ft·q·f/(b·m) = {} × {} × {}/({} × {}) = {} MPa", *figures, self.stress)


_MEMBERS: dict[str, type[MaterialJob]] = {
    "shaft": ShaftJob,
    "shell": ShellJob,
    "spring": SpringJob,
    "gear": GearJob,
}

"""The checks of one bearing under its loads: life, static safety, speed and minimum load."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from catalog.methods import bearing_life as iso
from catalog.selectors.families.bearing.duty import Load
from catalog.selectors.families.bearing.kinds import TYPES
from catalog.selectors.families.bearing.loads import Case, Equivalent, equivalent_loads
from catalog.selectors.families.bearing.part import Bearing
from catalog.selectors.sheet import Check, Line, Sheet

_SEVERITY = {"pass": 0, "not_checked": 1, "fail": 2}


class Conditions(NamedTuple):
    """The duty apart from its loads, with the defaults applied."""

    life: float
    reliability_factor: float
    load_factor: float
    static_safety: float | None
    lubricant: str
    viscosity: float | None
    contamination: float | str


class _StepLife(NamedTuple):
    load: Load
    equivalent: float
    basic: float
    modified: float
    unknown: str


def rate(bearing: Bearing, loads: Sequence[Load], conditions: Conditions, sheet: Sheet) -> None:
    steps, lives = [], []
    for number, load in enumerate(loads, 1):
        own = sheet if len(loads) == 1 else Sheet()
        case = Case(bearing, load.radial / 1e3, load.axial / 1e3, load.speed, conditions.lubricant, own)
        steps.append(equivalent := _with_load_factor(equivalent_loads(case), conditions.load_factor, own))
        if load.speed:
            lives.append(_step_life(bearing, load, equivalent, conditions, own))
        if own is not sheet:
            _take_worst(own, sheet, f"Step {number}: ")
    limits, sheet.checks = sheet.checks, []
    if lives:
        _check_life(bearing, lives, conditions, sheet)
    _check_static(bearing, steps, conditions, sheet)
    if lives:
        _check_speed(bearing, max(load.speed for load in loads), conditions.lubricant, sheet)
        share = 0.01 if TYPES[bearing.type].is_ball else 0.02
        lightest = min([life.equivalent for life in lives]) / conditions.load_factor
        sheet.advise(
            "minimum_load", share * bearing.c_kn, lightest, "kN", advice="the rolling elements may skid"
        )
    else:
        sheet.values["equivalent_load_n"] = max(step.dynamic for step in steps) * 1e3
    sheet.checks += limits


def _with_load_factor(loads: Equivalent, factor: float, sheet: Sheet) -> Equivalent:
    if factor == 1:
        return loads
    loads = Equivalent(loads.dynamic * factor, loads.static * factor, *loads[2:])
    sheet.step("With the load factor {}: P = {} kN, P0 = {} kN", factor, loads.dynamic, loads.static)
    return loads


def _take_worst(step: Sheet, sheet: Sheet, prefix: str) -> None:
    """Fold one step of a cycle into the sheet, keeping the worst of each check and the lowest κ."""

    def severity(check: Check) -> tuple[int, float]:
        return _SEVERITY[check.status], math.inf if check.utilisation is None else check.utilisation

    worst = {check.name: check for check in sheet.checks}
    for check in step.checks:
        worst[check.name] = max(worst.get(check.name, check), check, key=severity)
    sheet.checks = list(worst.values())
    if (step.values.get("kappa") or math.inf) < (sheet.values.get("kappa") or math.inf):
        sheet.values |= step.values
    sheet.steps += [Line(prefix + line.template, line.figures) for line in step.steps]
    sheet.defaults += step.defaults
    sheet.warnings += step.warnings


def _step_life(
    bearing: Bearing, load: Load, loads: Equivalent, conditions: Conditions, sheet: Sheet
) -> _StepLife:
    unknown, equivalent = loads.dynamic_unknown, loads.dynamic
    if not equivalent:
        return _StepLife(load, 0, math.inf, math.inf, unknown)
    traits = TYPES[bearing.type]
    basic = iso.life_hours(bearing.c_kn, equivalent, load.speed, traits.exponent)
    written = "3" if traits.is_ball else "(10/3)"
    sheet.step(
        "L10h = (C/P)^{} · 10⁶/(60 n) = ({}/{})^{} × 10⁶/(60 × {}) = {} h",
        *(written, bearing.c_kn, equivalent, written, load.speed, basic),
    )
    if equivalent > 0.5 * bearing.c_kn:
        sheet.warn("P is above 0.5·C, beyond the range of the life formula: consult the maker")
    if conditions.viscosity is None:
        return _StepLife(load, equivalent, basic, basic, unknown)
    factor, doubt = _modification(bearing, equivalent, load.speed, conditions, sheet)
    return _StepLife(load, equivalent, basic, basic * factor, unknown or doubt)


def _modification(
    bearing: Bearing, load: float, speed: float, conditions: Conditions, sheet: Sheet
) -> tuple[float, str]:
    """aISO; or an upper bound of it, with the reason why it is not known."""
    traits, diameter, viscosity = TYPES[bearing.type], bearing.mean_diameter, conditions.viscosity or 0.0
    rated = iso.rated_viscosity(speed, diameter)
    kappa = viscosity / rated
    sheet.values |= {"kappa": min(kappa, iso.MAX_KAPPA), "required_viscosity_mm2_s": rated}
    sheet.step(
        "It needs ν1 = {} mm²/s at dm = {} mm, so κ = ν/ν1 = {}/{} = {}{}",
        *(rated, diameter, viscosity, rated, kappa, ", taken as 4" * (kappa > iso.MAX_KAPPA)),
    )
    if kappa < 1:
        sheet.warn("κ is under 1: the oil film is thin. Use a thicker oil, or one with EP additives")
    limit = bearing.pu_kn
    if limit is None:
        if bearing.c0_kn is None:
            return iso.MAX_LIFE_FACTOR, "neither Pu nor C0 is published"
        limit = iso.estimated_fatigue_limit(bearing.c0_kn, diameter, traits.is_ball)
        sheet.warn("no fatigue load limit is published: Pu is estimated from C0 as {} kN", limit)
    level = conditions.contamination
    cleanliness = iso.CONTAMINATION_FACTORS[level][diameter >= 100] if isinstance(level, str) else level
    ratio = cleanliness * limit / load
    factor = iso.life_modification_factor(max(kappa, iso.MIN_KAPPA), ratio, traits.is_ball, traits.is_thrust)
    if kappa < iso.MIN_KAPPA:
        return factor, "κ is under 0.1, outside the method"
    sheet.step("eC·Pu/P = {} × {}/{} = {}, so aISO = {}", cleanliness, limit, load, ratio, factor)
    return factor, ""


def _check_life(bearing: Bearing, lives: list[_StepLife], conditions: Conditions, sheet: Sheet) -> None:
    unknown = next((life.unknown for life in lives if life.unknown), "")
    loaded = [life for life in lives if life.equivalent]
    if not loaded:
        if unknown:
            sheet.limit("life", conditions.life, None, "h", unknown)
        return
    exponent, a1 = TYPES[bearing.type].exponent, conditions.reliability_factor
    if len(lives) == 1 and lives[0].load.share == 1:
        basic, modified, speed, load = (
            lives[0].basic,
            lives[0].modified,
            lives[0].load.speed,
            lives[0].equivalent,
        )
    else:
        basic = iso.combined_life((life.load.share, life.basic) for life in loaded)
        modified = iso.combined_life((life.load.share, life.modified) for life in loaded)
        speed = sum(life.load.share * life.load.speed for life in lives)
        load = bearing.c_kn / iso.required_rating(1, basic, speed, exponent)
        sheet.step(
            "Over the cycle, L10h = 1/Σ(Ui/Li) = {} h, as under P = {} kN at {} rpm", basic, load, speed
        )
    life = a1 * modified
    if unknown:
        sheet.at_best("life", conditions.life, life, "h", unknown)
        return
    sheet.limit("life", conditions.life, life, "h")
    if conditions.viscosity is not None:
        sheet.values["a_iso"] = modified / basic
        sheet.step("Modified life = a1·aISO·L10h = {} × {} × {} = {} h", a1, modified / basic, basic, life)
    elif a1 != 1:
        sheet.step("Life = a1·L10h = {} × {} = {} h", a1, basic, life)
    values = sheet.values
    values["equivalent_load_n"], values["life_h"], values["basic_life_h"] = load * 1e3, life, basic
    values["required_rating_n"] = iso.required_rating(
        load * 1e3, conditions.life * basic / life, speed, exponent
    )


def _check_static(bearing: Bearing, steps: list[Equivalent], conditions: Conditions, sheet: Sheet) -> None:
    wanted = conditions.static_safety
    if wanted is None:
        wanted = TYPES[bearing.type].static_safety
        sheet.assume("static safety {}", wanted)
    load = max([step.static for step in steps])
    unknown = next((step.static_unknown for step in steps if step.static_unknown), "")
    safety = bearing.c0_kn / load if bearing.c0_kn and load else None
    if unknown:
        sheet.at_best("static_safety", wanted, safety, "", unknown)
    elif load:
        sheet.limit("static_safety", wanted, safety, "", "no C0 is published")
        sheet.values["static_load_n"], sheet.values["static_safety"] = load * 1e3, safety
        sheet.values["required_static_rating_n"] = wanted * load * 1e3
        if safety:
            sheet.step("s0 = C0/P0 = {}/{} = {}", bearing.c0_kn or 0, load, safety)


def speed_limit(bearing: Bearing, lubricant: str) -> tuple[float | None, bool]:
    """The limit, and whether it holds for this lubricant. What holds with grease holds with oil."""
    grease, oil, limiting = bearing.speed_grease_rpm, bearing.speed_oil_rpm, bearing.limiting_speed_rpm
    own = grease if lubricant == "grease" else oil or grease
    if own or limiting:
        return min(own or math.inf, limiting or math.inf), True
    return oil, False


def _check_speed(bearing: Bearing, speed: float, lubricant: str, sheet: Sheet) -> None:
    limit, holds = speed_limit(bearing, lubricant)
    if holds:
        sheet.limit("speed", speed, limit, "rpm")
    else:
        sheet.at_best("speed", speed, limit, "rpm", f"no speed limit is published for {lubricant}")
    if bearing.reference_speed_rpm and speed > bearing.reference_speed_rpm:
        sheet.warn("above its reference speed of {} rpm: check the heat balance", bearing.reference_speed_rpm)

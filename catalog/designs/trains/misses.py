"""For a duty that no train meets: the train that comes nearest, and what could be had instead."""

import math
from collections.abc import Iterator

from catalog.designs.trains.field import Unit
from catalog.designs.trains.inputs import CAUTIOUS_EFFICIENCY
from catalog.designs.trains.layout import Layout
from catalog.designs.trains.ranking import adapter_of, rough_mass
from catalog.designs.trains.search import Search
from catalog.designs.trains.stages.open_stage import MOST_OPEN_RATIO
from catalog.designs.trains.trial import Trial
from catalog.numerals import show
from catalog.selectors.families.motor.part import Motor
from catalog.selectors.families.reducer import mounting, ratings
from catalog.selectors.preference import Place, together
from catalog.selectors.sheet import LIMIT, Sheet

# One of less is not worth building.
_LEAST_OPEN_RATIO = 1.5
_BORES_NAMED = 4


def nearest_miss(search: Search) -> Trial | None:
    """None if no motor and reducer give the speed."""
    tried = [choice.trial for choice in search.tried.values()]
    # A train whose motor and reducer hold shows best what else is in the way.
    for trial in tried:
        if trial.was_checked and not trial.fails_in_the_main:
            return trial
    field, layout = search.field, search.field.layout
    pairs = [pair for place in field.motors for pair in _loose_pairs(search, place)]
    fitting = [pair for pair in pairs if _deviation(*pair) <= pair[0].tolerance * LIMIT]
    if fitting:
        return _trial(*min(fitting, key=lambda pair: _shortfall(search, *pair)))
    if not any(stage and stage.part for stage in (layout.motor, layout.reducer)):
        return None
    # A named part is checked all the same, so that the answer says how far off it is.
    motors = [
        motor for motors in field.motors.values() for motor in _just_adequate(search, motors, Unit(None))
    ]
    units = [Unit(rows) for rows in field.reducers()] if layout.reducer else [Unit(None)]
    named = [(layout, motor, unit) for motor in motors for unit in units]
    nearest = min(named, key=lambda pair: (_shortfall(search, *pair)[:2], _deviation(*pair)), default=None)
    return nearest and _trial(*nearest)


def _trial(layout: Layout, motor: Motor, unit: Unit) -> Trial:
    return Trial(layout, motor, unit.rows)


def _deviation(layout: Layout, motor: Motor, unit: Unit) -> float:
    return layout.deviation(motor.speed_rpm, unit.ratio)


def _just_adequate(search: Search, motors: list[Motor], unit: Unit) -> list[Motor]:
    """Those of the least power that will do, or else of the greatest."""
    layout, powers = search.field.layout, {motor.power_kw for motor in motors}
    share = layout.speed_share(max(motor.speed_rpm for motor in motors), unit.ratio)
    needed = search.field.power_at(min(share, 1 + layout.tolerance / 100)) / unit.efficiency
    power = min((power for power in powers if power >= needed), default=max(powers))
    return [motor for motor in motors if motor.power_kw == power]


def _loose_pairs(search: Search, place: Place) -> Iterator[tuple[Layout, Motor, Unit]]:
    for layout, motors, units in search.field.entrants(place):
        if layout.train.mounting or not layout.is_shaft_mounted:
            yield from (
                (layout, motor, unit) for unit in units for motor in _just_adequate(search, motors, unit)
            )


def _shortfall(search: Search, layout: Layout, motor: Motor, unit: Unit) -> tuple[float, ...]:
    """Its shape's place and its overload; then what keeps it from being built, its parts' place, and its mass."""
    ranking, field, adapter = search.ranking, search.field, adapter_of(layout, motor, unit)
    torque = field.torque_on(motor, unit) * unit.factor / ranking.rated_torque(motor, unit, adapter)
    overload = max(torque, ranking.power_needed(unit) / motor.power_kw, 1)
    bores = unit.rows[0].bores if unit.rows and layout.is_shaft_mounted else []
    misfits = (
        layout.is_flanged and adapter is None,
        layout.is_shaft_mounted and not bores,
        min((abs(bore - layout.train.shaft) for bore in bores if layout.train.shaft), default=0),
    )
    place = together([field.motor_job.standing((motor,)).place, unit.place])
    return (
        layout.back,
        round(overload, 1),
        *misfits,
        *place,
        not layout.is_flanged,
        overload,
        rough_mass(motor, unit, adapter),
    )


def advise(search: Search, miss: Trial | None, sheet: Sheet) -> None:
    """Say what would do."""
    field, layout = search.field, search.field.layout
    if not field.motors:
        return
    most = max(motor.power_kw for motors in field.motors.values() for motor in motors)
    if most < field.least_power_kw:
        sheet.remark("The largest motor on offer has {} kW. Load a maker's table of larger ones.", most)
    elif (
        miss is not None and miss.layout.is_shaft_mounted and _name_the_bores(search, sheet)
    ) or layout.free is not None:
        return
    elif (
        miss is not None
        and miss.reducer is None
        and miss.motor_stage.is_overloaded
        and not miss.layout.motor.part
    ):
        sheet.remark("No larger motor runs within {} % of the speed.", layout.tolerance)
        suggest_no_reducer(search, sheet)
    elif layout.reducer is not None and not layout.reducer.part and (miss is None or _lacks_torque(miss)):
        _name_other_speeds(search, sheet)


def _lacks_torque(miss: Trial) -> bool:
    stage = miss.reducer_stage
    return stage is not None and stage.factor_on_the_load < stage.required_factor


def _name_the_bores(search: Search, sheet: Sheet) -> bool:
    """Of the hollow-shaft units that carry the torque. False if there is none, or one has the shaft's bore."""
    field, shaft = search.field, search.field.train.shaft
    units = field.units_for(next(iter(field.motors)))
    parts = [
        u.rows[0] for u in units if u.rows and u.rows[0].output_torque_nm >= field.output_torque * u.factor
    ]
    bores = {bore for part in parts for bore in part.bores}
    if shaft is None or not bores or any(mounting.bore_for(part, shaft) for part in parts):
        return False
    nearest = sorted(sorted(bores, key=lambda bore: abs(bore - shaft))[:_BORES_NAMED])
    sheet.remark(
        "No unit that carries this torque has a bore of {} mm. The nearest are {} mm; or take --mounting foot.",
        *(shaft, ", ".join(map(show, nearest))),
    )
    return True


def _name_other_speeds(search: Search, sheet: Sheet) -> None:
    """By torque alone, with the most usual motor: the nearest speed that can be had, and the open ratio that would do."""
    field, layout = search.field, search.field.layout
    motor = _just_adequate(search, next(iter(field.motors.values())), Unit(None))[0]
    wanted, job = motor.speed_rpm / layout.open_ratio / layout.top_speed, field.reducer_job
    if wanted < _LEAST_OPEN_RATIO:
        suggest_no_reducer(search, sheet)
        return
    # Each reducer's ratio, and the torque that it allows after its service factor.
    able = [
        (rows[0].true_ratio, ratings.rated_torque(rows, motor.speed_rpm) / job.factor_of(rows[0]).value)
        for rows in field.reducers()
    ]
    strong = [ratio for ratio, torque in able if torque >= field.output_torque]
    if strong:
        ratio = min(strong, key=lambda ratio: abs(math.log(ratio / wanted)))
        speed = layout.top_speed * wanted / ratio
        sheet.remark(
            "At this torque, the nearest speed that a reducer gives is {} rpm, at ratio {}.", speed, ratio
        )
    helped = [
        ratio
        for ratio, torque in able
        if wanted / ratio >= _LEAST_OPEN_RATIO
        and torque * wanted / ratio * CAUTIOUS_EFFICIENCY >= field.output_torque
    ]
    if helped:
        ratio = max(helped)
        stages, how = "A chain or open gears", "For a chain, give --open chain."
        if wanted / ratio > MOST_OPEN_RATIO:
            stages, how = "Open stages", "Give them as the stages of a train in a design file."
        sheet.remark(
            "{} of ratio {} after a reducer of ratio {} would give the speed and carry the torque. {}",
            *(stages, float(f"{wanted / ratio:.3g}"), ratio, how),
        )
    elif wanted <= MOST_OPEN_RATIO:
        suggest_no_reducer(search, sheet)


def suggest_no_reducer(search: Search, sheet: Sheet) -> None:
    """For a machine that runs near a motor's speed, but not near enough."""
    field, wanted = search.field, search.field.layout.top_speed * search.field.layout.open_ratio
    able = [motor for motors in field.motors.values() for motor in _just_adequate(search, motors, Unit(None))]
    speed = min((motor.speed_rpm for motor in able), key=lambda speed: abs(math.log(speed / wanted)))
    sheet.remark(
        "The nearest motor runs at {} rpm. Belts of ratio {} (--open belt), or an inverter (--inverter), "
        "would give the speed without a reducer.",
        *(speed, float(f"{speed / wanted:.3g}")),
    )

"""Searches poles, ratios, types and makers for the smallest train in which every link holds."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from catalog.designs.trains.links import Layout, Trial
from catalog.numerals import tidy
from catalog.selectors.families.motor.part import Motor
from catalog.selectors.families.reducer import ratings
from catalog.selectors.families.reducer.part import Reducer
from catalog.selectors.job import Candidate
from catalog.selectors.sheet import LIMIT

USUAL_MAINS = 50.0
# Per N·m of rating, a motor weighs about this many times what a gear unit does.
_MOTOR_WEIGHT = 20
_KINDS_SHOWN = 3
_LOOKED_AT = 40
_MOST_TRIALS = 400


class Found(NamedTuple):
    """`best` is the nearest miss if no train holds, and None if no motor and reducer give the speed."""

    best: Trial | None
    runners_up: list[str]


def _motors(layout: Layout) -> list[Motor]:
    train, stage = layout.train, layout.stages[0]
    job = layout.context.job(
        "motor", {"power": "1 kW", "poles": 4, "part": stage.part, "manufacturer": stage.manufacturer}
    )
    found = [candidate[0] for candidate in (job.named() if stage.part else job.offered())]
    mains = train.frequency or (None if stage.part or stage.manufacturer else USUAL_MAINS)
    suited = [m for m in found if mains in (None, m.mains) and train.poles in (None, m.poles)]
    # A named motor that does not suit is checked all the same, and fails.
    return sorted(suited or (found if stage.part else []), key=lambda motor: motor.power_kw)


def _reducers(layout: Layout) -> list[Candidate[Reducer] | None]:
    if layout.reducer_place is None:
        return [None]
    stage = layout.stages[layout.reducer_place]
    named = {name: getattr(stage, name) for name in ("part", "manufacturer", "type")}
    job = layout.context.job(
        "reducer", {"torque": "1 Nm", "input_speed": 1, "ratio": 1, "service_factor": 1} | named
    )
    takes_servo = stage.manufacturer or job.duty.type == "planetary"
    found = (
        job.named()
        if stage.part
        else [c for c in job.offered() if job.is_wanted_type(c) and (takes_servo or not c[0].is_servo)]
    )
    if stage.ratio is not None:
        found = [
            c
            for c in found
            if any(r and abs(r / stage.ratio - 1) < 0.01 for r in (c[0].ratio, c[0].true_ratio))
        ]
    return list(found)


def rank(trial: Trial) -> tuple[float, ...]:
    """The motor's power first. Then the two rated torques, weighted so as to go roughly with mass."""
    rated = ratings.rated_torque(trial.reducer, trial.motor.speed_rpm) if trial.reducer else 0
    size = (
        trial.motor.power_kw,
        tidy(rated + _MOTOR_WEIGHT * trial.motor.torque),
        trial.layout.deviation(trial.motor, trial.ratio),
    )
    if trial.layout.train.by == "size":
        return size
    column = {"mass": "mass_kg", "price": "price"}[trial.layout.train.by]
    return (
        sum(getattr(part, column) or math.inf for part in (trial.motor, *(trial.reducer or ())[:1])),
        *size,
    )


def _pairings(
    layout: Layout, motors: list[Motor], reducers: list[Candidate[Reducer] | None]
) -> Iterator[Trial]:
    """Each reducer of a fitting ratio, with the smallest adequate motor of each maker and number of poles."""
    ranges: dict[tuple[str, float, float], list[Motor]] = {}
    for motor in motors:
        ranges.setdefault((motor.manufacturer, motor.poles, motor.mains), []).append(motor)
    least = (
        max(point.load * point.speed for point in layout.points) / 9549 / (1 + layout.tolerance / 100) / 1.3
    )
    for series in ranges.values():
        able = [motor for motor in series if motor.power_kw >= least] or series[-1:]
        for reducer in reducers:
            ratio = reducer[0].true_ratio if reducer else 1
            if layout.deviation(able[0], ratio) > layout.tolerance + 12:
                continue
            trial = None
            for motor in (m for m in able if layout.deviation(m, ratio) <= layout.tolerance * LIMIT):
                trial = Trial(layout, motor, reducer)
                is_derated = (layout.train.ambient or 0) > 40 or layout.train.altitude
                if trial.rating_needed <= motor.power_kw * 1e3 * LIMIT and not (
                    is_derated and trial.motor_member.status == "fail"
                ):
                    break
            if trial is not None:
                yield trial


def _shortfall(trial: Trial) -> float:
    """At least how far its motor or reducer is overloaded, before any service factor."""
    place, short = trial.layout.reducer_place, trial.rating_needed / 1e3 / trial.motor.power_kw
    if trial.reducer is None or place is None:
        return short
    return max(
        short, 0.8 * max(trial.links[place].torques) / max(row.output_torque_nm for row in trial.reducer)
    )


def _is_verifiable(trial: Trial) -> bool:
    """Whether the shafts that its couplings need are published."""
    unit, layout = trial.reducer and trial.reducer[0], trial.layout
    kinds = [stage.kind for stage in layout.stages]
    return "coupling" not in kinds or bool(
        trial.motor.shaft_mm and (not unit or unit.input_shaft_mm or unit.output_shaft_mm)
    )


def _is_rated_for_its_speed(trial: Trial) -> bool:
    fastest = ratings.fastest_rated(trial.reducer) if trial.reducer else None
    return (
        fastest is None
        or max(trial.links[trial.layout.reducer_place or 0].speeds) * trial.ratio <= fastest * LIMIT
    )


def _kind(trial: Trial) -> object:
    return trial.motor.poles, trial.reducer and trial.reducer[0].kind


def search(layout: Layout) -> Found:
    motors, reducers = _motors(layout), _reducers(layout)
    pairings = sorted(_pairings(layout, motors, reducers), key=rank)
    if (
        not pairings
        and motors
        and reducers
        and any(stage.part for stage in layout.stages if stage.kind in ("motor", "reducer"))
    ):
        every = (Trial(layout, motor, reducer) for motor in motors for reducer in reducers)
        pairings = [min(every, key=lambda t: (_shortfall(t) > 1, layout.deviation(t.motor, t.ratio)))]
    hopeful = [trial for trial in pairings if _shortfall(trial) <= LIMIT]
    # A reducer beyond its rated speed is a last resort, however small.
    hopeful.sort(key=lambda trial: not _is_rated_for_its_speed(trial))
    verifiable = [trial for trial in hopeful if _is_verifiable(trial) and _is_rated_for_its_speed(trial)][
        :_MOST_TRIALS
    ]
    best = next((trial for trial in verifiable if trial.status == "pass"), None)
    best = best or next((trial for trial in hopeful[: 2 * _MOST_TRIALS] if trial.status != "fail"), None)
    if best is None:
        return Found(
            min(hopeful[-_MOST_TRIALS:] or pairings, key=_miss if hopeful else _shortfall, default=None), []
        )
    return Found(best, list(_runners_up(best, hopeful)))


def _miss(trial: Trial) -> tuple[float, ...]:
    main = [
        member for member in (trial.reducer_member, trial.motor_member) if member and member.status == "fail"
    ]
    return (max((member.severity[1] for member in main), default=0), *rank(trial))


def _runners_up(best: Trial, hopeful: list[Trial]) -> Iterator[str]:
    """The train just under the pick, a smaller one that is unverified, and the smallest sound one of other kinds."""
    place = next(index for index, trial in enumerate(hopeful) if trial is best)
    smaller = [
        trial for trial in hopeful[:place] if _is_rated_for_its_speed(trial) and _sizes(trial) != _sizes(best)
    ]
    if under := next((t for t in reversed(smaller) if _kind(t) == _kind(best) and t.status == "fail"), None):
        yield f"{under.label} is smaller, but fails: {under.why()}"
    if unsure := next((t for t in smaller[:_LOOKED_AT] if t.status == "not_checked"), None):
        yield f"{unsure.label} is smaller, but unverified: {unsure.why()}"
    lost = {"size": "larger", "mass": "heavier, or of unknown mass", "price": "dearer, or has no price"}
    seen = {_kind(best)}
    for trial in [trial for trial in hopeful[place:] if _is_verifiable(trial)][:_LOOKED_AT]:
        if len(seen) < _KINDS_SHOWN and _kind(trial) not in seen and trial.status == "pass":
            seen.add(_kind(trial))
            yield f"{trial.label} passes, but is {lost[best.layout.train.by]}"


def _sizes(trial: Trial) -> object:
    return trial.motor.power_kw, trial.reducer and trial.reducer[0].designation

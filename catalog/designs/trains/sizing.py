"""Sizes a train, and writes its working."""

from typing import Any

from catalog.designs.members import Context, at, summary
from catalog.designs.result import EntryResult
from catalog.designs.trains.inputs import Train
from catalog.designs.trains.links import CAUTIOUS_EFFICIENCY, Layout, Trial
from catalog.designs.trains.search import USUAL_MAINS, search, size_of
from catalog.selectors.sheet import Sheet


def size_train(train: Train, context: Context) -> list[EntryResult]:
    layout = Layout(train, context)
    best, runners_up = search(layout)
    if best is None:
        sheet = Sheet()
        wanted = f"give {layout.top_speed:g} rpm within {layout.tolerance:g} %"
        sheet.rule(
            "speed",
            False,
            f"no motor and reducer in the catalog {wanted}; widen the speed tolerance, or add an open stage",
        )
        return [summary("train", train, sheet, context, None)]
    sheet = best.sheet
    _write_links(best, sheet)
    _write_defaults(best, sheet)
    if best.status == "fail" and not any(stage.part for stage in layout.stages):
        sheet.remark("No train holds. This one comes nearest; do not order it.")
    for line in runners_up:
        sheet.remark("Runner-up: {}.", line)
    entries = [best.members[p].entry(context) for p in _standing_order(best) if p in best.members]
    return [summary("train", train, sheet, context, _drawing(best)), *entries]


def _write_links(trial: Trial, sheet: Sheet) -> None:
    first, end = trial.links[0], trial.links[-1]
    sheet.values |= {
        "speed_rpm": max(end.speeds),
        "torque_nm": max(end.torques),
        "peak_torque_nm": end.peak,
        "ratio": first.speeds[0] / end.speeds[0],
        "motor_speed_rpm": max(first.speeds),
        "motor_torque_nm": max(first.torques),
    }
    sheet.step("The load is carried back by T1 = T2/(i·η), and the motor's peak forward by T2 = T1·i·η")
    for name, link in zip(trial.layout.names, trial.links, strict=True):
        points = "; ".join(map(at, link.torques, link.speeds))
        sheet.step("After the {}: {}; peak {} N·m", name.replace("_", " "), points, link.peak)
    for _, _, shaft in trial.backstops.values():
        sheet.remark("The backstop sits on {}, which needs a free length for it.", shaft)


def _write_defaults(trial: Trial, sheet: Sheet) -> None:
    layout, train, motor = trial.layout, trial.layout.train, trial.motor
    if train.frequency is None:
        sheet.assume("{} Hz mains", motor.mains or USUAL_MAINS)
    if train.hours is None and train.service_factor is None:
        sheet.assume("24 hours a day")
    if motor.peak_torque is None:
        sheet.assume(
            "the motor's peak is not published, and is taken as {} times its rating, the highest of its peers",
            layout.peak_ratio(motor),
        )
    if motor.starting_torque is None and not train.inverter:
        sheet.remark(
            "The motor's starting torque is not published: confirm that it starts the machine under load."
        )
    place = layout.reducer_place
    if place is not None and not all(map(trial.published_efficiency, trial.links[place - 1].speeds)):
        sheet.assume(
            "the reducer's efficiency is not published, and is taken as {}",
            round(trial.default_efficiency, 2),
        )
    for stage in layout.stages:
        if stage.is_open and stage.efficiency is None:
            sheet.assume("the {} stage has an efficiency of {}", stage.kind, CAUTIOUS_EFFICIENCY)
        if stage.is_open:
            sheet.remark("The {} stage's own strength is not checked.", stage.kind)
    if train.inverter:
        speeds = trial.links[0].speeds
        sheet.remark("The inverter runs the motor from {} to {} rpm.", min(speeds), max(speeds))
        if max(speeds) > motor.speed_rpm * 1.05:
            sheet.remark("That is above its rated speed: confirm that its maker allows it.")
        if trial.needs_a_separate_fan:
            sheet.remark(
                "Under half its speed the motor needs a separate fan, so the bill orders it with one."
            )
    if train.by != "size" and size_of(trial)[0] == float("inf"):
        sheet.remark("No adequate train has a known {}, so they were ranked by size.", train.by)


def _seats(trial: Trial) -> dict[int, int]:
    return {place: seat for place, (_, seat, _) in trial.backstops.items()}


def _standing_order(trial: Trial) -> list[int]:
    """The stages' places from the motor on; a backstop follows the stage whose shaft it sits on."""
    seats = _seats(trial)
    return sorted(range(len(trial.links)), key=lambda p: (seats.get(p, p), p in seats))


def _drawing(trial: Trial) -> dict[str, Any]:
    """The stages in the order in which they stand, each with what it hands on."""
    seats, stages = _seats(trial), []
    for place in _standing_order(trial):
        stage, link, member = (
            trial.layout.stages[place],
            trial.links[seats.get(place, place)],
            trial.members.get(place),
        )
        torque, speed = link.hardest
        stages.append(
            {
                "name": trial.layout.names[place].replace("_", " "),
                "kind": stage.kind,
                "part": member.label if member else f"ratio {stage.ratio:g}",
                "status": member.status if member else "pass",
                "torque_nm": torque,
                "speed_rpm": speed,
                "peak_torque_nm": link.peak,
            }
        )
    return {"stages": stages}

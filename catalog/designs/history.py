"""Stores designs whole, and compares a run with the one before it."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sqlalchemy as sa

from catalog.db.tables import design_selections, designs, now
from catalog.designs.result import Design, EntryResult
from catalog.errors import NotFoundError
from catalog.filing import DESIGN_FILE, Filing
from catalog.records import filings, history
from catalog.records.text import as_words, percent
from catalog.selectors.sheet import governing

_LONGEST_CHANGE = 200


def store(connection: sa.Connection, design: Design) -> Design:
    """Record the design, and each of its parts as a selection."""
    entries = (
        replace(e, selection=e.selection and history.store(connection, e.selection)) for e in design.entries
    )
    design = replace(design, entries=tuple(entries), recorded_at=now())
    row = {"created_at": design.recorded_at, "name": design.name, "status": design.status}
    inserted = connection.execute(
        designs.insert().returning(designs.c.id), row | {"record": history.to_json(design.to_dict())}
    )
    number = inserted.scalar_one()
    if links := [
        {"selection_id": e.selection.id, "design_id": number} for e in design.entries if e.selection
    ]:
        connection.execute(design_selections.insert(), links)
    filing = design.filing and filings.store(connection, f"D{number}", design.filing)
    return replace(design, id=number, filing=filing)


def fetch(connection: sa.Connection, number: int) -> Design:
    row = connection.execute(designs.select().where(designs.c.id == min(number, history.LARGEST_ID))).first()
    if row is None:
        raise NotFoundError(f"There is no design D{number}; `catalog history --designs` lists them.")
    return Design.from_dict(
        {**json.loads(row.record), "id": number}, row.created_at, filings.fetch(connection, f"D{number}")
    )


def listing(connection: sa.Connection) -> list[dict[str, Any]]:
    query = sa.select(designs.c.id, designs.c.created_at, designs.c.name, designs.c.status)
    return [dict(row) for row in connection.execute(query.order_by(designs.c.id.desc())).mappings()]


def with_changes(connection: sa.Connection, design: Design, filing: Filing, by_name: bool) -> Design:
    """Filed, and compared with the design that it revises; or else, if `by_name`, with the last of its name."""
    last = None
    if filing.revises is not None:
        last = int(filings.latest_revision(connection, filing.revises).removeprefix("D"))
    elif by_name:
        last = connection.scalar(sa.select(sa.func.max(designs.c.id)).where(designs.c.name == design.name))
    if last is None:
        return replace(design, filing=filing)
    earlier = fetch(connection, last)
    if filing.revises is None and _is_another_run_of(earlier, filing):
        filing = replace(filing, revises=earlier.record_name)
    design = replace(design, filing=filing)
    before = {entry.name: entry for entry in earlier.entries}
    changes = []
    for entry in design.entries:
        old = before.pop(entry.name, None)
        if found := "; ".join(_differences(old, entry)) if old else "new":
            changes.append(f"{entry.name}: {found}")
    return replace(design, previous_id=last, changes=(*changes, *(f"{name}: removed" for name in before)))


def is_of_a_design_file(design: Design) -> bool:
    """Before format 0011, every shaft from the form was named "Shaft", and a one-line drive's train "train"."""
    if design.filing is not None:
        return design.filing.form == DESIGN_FILE
    return design.name != "Shaft" and {entry.assembly for entry in design.entries} != {"train"}


def _is_another_run_of(earlier: Design, filing: Filing) -> bool:
    """Each run of a named design file revises the last. Two drives of one project are two machines."""
    project = earlier.name if earlier.filing is None else earlier.filing.project
    is_same_project = filing.project is not None and filing.project == project
    return filing.form == DESIGN_FILE and is_of_a_design_file(earlier) and is_same_project


def _inputs_compared(entry: EntryResult) -> dict[str, Any]:
    """A part's duty follows from its train or shaft, and a train's stages show as parts that come and go."""
    if entry.is_a_member:
        return {}
    shown_by_parts = ("use", "shaft_loads", *(["stages"] if _has_only_parts(entry) else []))
    return {name: value for name, value in entry.inputs.items() if name not in shown_by_parts}


def _has_only_parts(train: EntryResult) -> bool:
    """Whether its stages say nothing but which parts it has."""
    naming = {"kind", "name", "part", "manufacturer", "type", "cooling", "anywhere"}
    return all(stage.keys() <= naming for stage in train.inputs.get("stages", ()))


def _differences(old: EntryResult, new: EntryResult) -> Iterator[str]:
    def facts(entry: EntryResult) -> dict[str, str]:
        worst = governing(entry.checks)
        return {
            "part": entry.selection.label if entry.selection else "",
            # A gearmotor's line ends in figures of its duty, which are no part of what is ordered.
            "order": entry.order_as.partition("; output ")[0] if entry.order_as else entry.how_to_order,
            "status": entry.status,
            "quantity": str(entry.quantity),
            "used": percent(worst.utilisation if worst else None),
            **{f"{name} ": as_words(value) for name, value in _inputs_compared(entry).items()},
        }

    was, has = facts(old), facts(new)
    skipped = "skipped" in (old.status, new.status)
    for name in ("part", "status") if skipped else was | has:
        goes_without_saying = name == "order" and was["part"] != has["part"]
        if was.get(name) != has.get(name) and not goes_without_saying:
            before, after = was.get(name) or "none", has.get(name) or "none"
            is_too_long = name == "order" or (len(before + after) > _LONGEST_CHANGE and name != "part")
            yield f"{name.strip()} changed" if is_too_long else f"{name.strip()} {before} → {after}"

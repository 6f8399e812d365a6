"""Brings a recorded entry's inputs up to date with the entries that they were taken from.

A record keeps the values that references had, and under which key, but not their places in a list. Those are
found again by their values.
"""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any

from catalog.designs.members import amount
from catalog.designs.plan import INPUTS, Entry
from catalog.designs.result import EntryResult
from catalog.designs.run import output_of
from catalog.errors import InputError
from catalog.methods import basics
from catalog.selectors.duty import Option, Rows

Place = tuple[int | str, ...]


def _references(text: str) -> list[tuple[str, str]]:
    """Each entry and output, without the design's own inputs, which do not change."""
    pairs = (one.split(".") for one in text.split(" and "))
    return [(source, output.replace("-", "_")) for source, output in pairs if source != INPUTS]


def sources_of(entry: EntryResult) -> set[str]:
    return {source for text in entry.references.values() for source, _ in _references(text)}


def refreshed(
    entry: EntryResult, recorded: Mapping[str, EntryResult], today: Mapping[str, EntryResult]
) -> dict[str, Any]:
    """Raises Unavailable where a figure that it needs is no longer known."""
    inputs = _as_given(entry)
    options = Entry(entry.name, entry.kind, entry.is_part, 0, {}).model.options()
    for key, text in entry.references.items():
        changes = [
            (output_of(recorded[source], output, key), output_of(today[source], output, key))
            for source, output in _references(text)
        ]
        if any(old != new for old, new in changes):
            inputs[key] = _changed(key, options[key], inputs.get(key), changes)
    return inputs


def _as_given(entry: EntryResult) -> dict[str, Any]:
    """A train's `min_speed` is recorded as two operating points."""
    inputs = dict(entry.inputs)
    referring = entry.references.keys() & {"torque", "power", "speed", "min_speed"}
    if entry.kind == "train" and "points" in inputs and referring:
        slowest, top = inputs.pop("points")
        inputs |= {"min_speed": slowest["speed"], **top}
        if "power" in referring:
            turns = float(top["speed"].split()[0])
            inputs["power"] = amount(basics.power(float(inputs.pop("torque").split()[0]), turns), "W")
    return inputs


def _changed(key: str, option: Option, value: Any, changes: list[tuple[Any, Any]]) -> Any:
    if not isinstance(value, list) or _reads_as(option, changes[0][0], value):
        return changes[0][1]
    changed, free = value, list(_places(value))
    for old, new in changes:
        places = [place for place in free if _reads_as(option, _put(value, place, old), value)]
        # The order of a coupling's shafts or of a spring's heights does not matter.
        is_clear = not isinstance(option, Rows) or len(places) == changes.count((old, new)) or old == new
        if not places or not is_clear:
            raise InputError(
                "the record does not show which of these figures was referred to; run its file again", key
            )
        if old != new:
            for place in places if isinstance(option, Rows) else places[:1]:
                changed = _put(changed, place, new)
        if not isinstance(option, Rows):
            free.remove(places[0])
    return changed


def _places(value: Any) -> Iterator[Place]:
    if not isinstance(value, list | dict):
        yield ()
        return
    for name, one in value.items() if isinstance(value, dict) else enumerate(value):
        yield from ((name, *rest) for rest in _places(one))


def _put(value: Any, place: Place, figure: Any) -> Any:
    inner = copy = deepcopy(value)
    for name in place[:-1]:
        inner = inner[name]
    inner[place[-1]] = figure
    return copy


def _reads_as(option: Option, typed: Any, written: Any) -> bool:
    try:
        return bool(option.write(option.read(typed)) == written)
    except ValueError:
        return False

"""A record's bill: one line for each thing that is bought, as a supplier gets it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from catalog.auditing.standing import ORDER_DIFFERS
from catalog.designs.result import EntryResult, OrderLine
from catalog.methods.motors import SHORT_OVERLOAD
from catalog.records import text
from catalog.records.inch_units import with_inch_sizes
from catalog.reporting import words
from catalog.reporting.blocks import Block, Cell, Text, Tone, table
from catalog.reporting.subject import Subject, is_unverified
from catalog.selectors.sheet import governing, title_of, unverified_names

_GRAVITY_OF: dict[Tone, int] = {"pass": 0, "": 0, "soft": 1, "doubt": 2, "fail": 3}
DO_NOT_ORDER, NOT_IN_THE_CATALOG = "do not order", "choose it yourself"
_A_WHEEL = ("with the driving ", "with the driven ")


class Line(NamedTuple):
    """`purpose` is what it is in the machine."""

    quantity: int
    purpose: str
    manufacturer: str
    description: str
    result: str
    tone: Tone
    # What the order must state besides.
    notes: str = ""


def lines_of(subject: Subject) -> list[Line]:
    lines = [line for ordered in subject.design.order() for line in _lines(subject, ordered)]
    lines += [line for train in subject.trains for line in _starter(subject, train)]
    return (
        lines
        if subject.imperial
        else [line._replace(description=with_inch_sizes(line.description)) for line in lines]
    )


def _lines(subject: Subject, ordered: OrderLine) -> list[Line]:
    held = [subject.design[name] for name in ordered.entries]
    first, selection = held[0], held[0].selection
    if selection is None or selection.part is None:
        return [_supply(subject, first, ordered)]
    result = max(map(subject.result_of, held), key=lambda found: _GRAVITY_OF[found[1]])
    kinds = {entry.kind for entry in held}
    purpose = "Gearmotor" if {"reducer", "motor"} <= kinds else subject.title(first)
    notes = _notes_on(kinds, subject.design[first.assembly].notes if first.assembly else ())
    if first.order_as:
        return [Line(ordered.quantity, purpose, selection.part.manufacturer, ordered.text, *result, notes)]
    described = Counter(
        (
            part.manufacturer,
            ", ".join([part.full_name, *_what_it_is(first, part.outline)]),
        )
        for part in selection.parts
    )
    lines = [
        Line(ordered.quantity * count, purpose, maker, description, *result, notes)
        for (maker, description), count in described.items()
    ]
    wheels = (said.removeprefix("with the ") for said in selection.ordering if said.startswith(_A_WHEEL))
    return lines + [Line(ordered.quantity, "Wheel", "", wheel, *result) for wheel in wheels]


def _notes_on(kinds: set[str], notes: Sequence[str]) -> str:
    """A note on ordering names its part; or else it is about the motor."""

    def kind_of(note: str) -> str:
        return next((kind for kind in ("backstop", "housing") if kind in note), "motor")

    return " ".join(note for note in notes if is_about_ordering(note) and kind_of(note) in kinds)


def _starter(subject: Subject, train: EntryResult) -> list[Line]:
    """The drive passes only with it, though the catalog has none."""
    motors = (
        one for entry, one in subject.selections() if entry.assembly == train.name and entry.kind == "motor"
    )
    motor, limit = next((one.part for one in motors), None), train.inputs.get("torque_limit")
    if motor is None or not (train.inputs.get("inverter") or limit):
        return []
    kind = "Inverter" if train.inputs.get("inverter") else "Soft starter"
    limited = (
        f", to start it with at most {SHORT_OVERLOAD if limit is None else limit:g} times its rated torque"
    )
    description = f"{kind.lower()} for the motor {motor.full_name}, {motor.outline.split(', ')[0]}{limited}"
    return [Line(1, kind, "", description, NOT_IN_THE_CATALOG, "soft")]


def _what_it_is(entry: EntryResult, outline: str) -> list[str]:
    """A material's outline is its strength. A shaft's housing has its sleeve and ring in lines of their own."""
    assert entry.selection is not None and entry.selection.part is not None
    what = "" if entry.kind == "material" else outline
    if entry.kind == "housing" and entry.assembly:
        what = entry.selection.part.figures.get("type") or ""
    return [
        *filter(None, [what]),
        *(said for said in entry.selection.ordering if not said.startswith(_A_WHEEL)),
    ]


def _supply(subject: Subject, whole: EntryResult, ordered: OrderLine) -> Line:
    """A key, a sleeve or a wheel, or an open stage that the user must have made."""
    supply = next((one for one in whole.supplies if one.text == ordered.text), None)
    result: tuple[str, Tone] = (
        subject.of_a_sound_part if ordered.status == "pass" else ("not fully checked", "doubt")
    )
    if not subject.design.ok and ordered.status == "pass":
        result = "see the verdict", "soft"
    purpose = words.spaced(supply.family) if supply else "Open stage"
    return Line(ordered.quantity, purpose, (supply and supply.manufacturer) or "", ordered.text, *result)


def bill_blocks(subject: Subject) -> list[Block]:
    lines = lines_of(subject)
    if not lines:
        return [Text("There is nothing to order.")]
    warning = (
        [] if subject.may_be_ordered else [Text("Do not order from this bill; see the verdict.", "fail")]
    )
    rows = (
        (str(number), str(line.quantity), line.purpose, line.description, Cell(line.result, line.tone))
        for number, line in enumerate(lines, 1)
    )
    to_state = _ordering_notes(subject) if subject.may_be_ordered else ""
    notes = [Text(to_state)] if to_state else []
    return [*warning, *table({"No.": 0, "Qty": 0, "For": 2, "Part": 9, "Result": 0}, rows), *notes]


def _ordering_notes(subject: Subject) -> str:
    notes = (note for entry in subject.design.entries for note in entry.notes if is_about_ordering(note))
    return " ".join(dict.fromkeys(notes))


def is_about_ordering(note: str) -> bool:
    return note.startswith("When you order")


class Use(NamedTuple):
    """How much of an entry's most used check is used."""

    entry: EntryResult
    title: str
    part: str
    check: str
    used: Cell
    result: Cell


def uses_of(subject: Subject) -> list[Use]:
    """Each part; and each drive, shaft or load that has checks of its own."""
    uses = []
    for entry in (entry for entry in subject.design.entries if entry.is_part or entry.checks):
        worst, (result, tone) = governing(entry.checks), subject.result_of(entry)
        if worst is None and not entry.is_part and tone in ("pass", "soft"):
            continue
        part = entry.selection.label if entry.selection else "" if entry.is_part else "as a whole"
        used = Cell(text.percent(worst.utilisation), tone, worst.utilisation) if worst else Cell("")
        check = title_of(worst.name) if worst else ""
        if is_unverified(entry):
            # A check that passes must not hide the one that could not be made.
            used, check = Cell(""), ", ".join(map(title_of, sorted(unverified_names(entry.checks))))
        uses.append(Use(entry, subject.title(entry), part, check, used, Cell(result, tone)))
    return uses


def overview(subject: Subject) -> list[Block]:
    rows = ((use.title, use.part, use.check, use.used, use.result) for use in uses_of(subject))
    used = "Used when recorded" if subject.alarms else "Used"
    return table({"Entry": 2, "Part": 4, "Governing check": 2, used: 0, "Result": 0}, rows)


def result_for_a_buyer(subject: Subject, line: Line) -> str:
    """A row of a spreadsheet must carry the verdict of its whole record."""
    if subject.alarms:
        return f"{DO_NOT_ORDER}: the record no longer stands"
    if not subject.design.ok:
        return f"{DO_NOT_ORDER}: the calculation does not pass"
    if subject.standing and subject.standing.superseded_by:
        return f"{DO_NOT_ORDER}: superseded by {subject.standing.superseded_by}"
    if subject.standing and subject.standing.state == ORDER_DIFFERS:
        return "check the order: the catalog has changed"
    if line.result.startswith("passes") and subject.design.status == "provisional":
        return "passes by itself; the whole is not fully checked"
    return (
        "passes; heed the warnings on its sheet"
        if line.result == "passes" and subject.has_warnings
        else line.result
    )


BILL_COLUMNS = (
    "No.",
    "Quantity",
    "For",
    "Manufacturer",
    "Part",
    "Result",
    "To state in the order",
    "Project",
    "Item",
    "Revision",
    "Record",
)


def rows_for_a_buyer(subject: Subject) -> list[dict[str, Any]]:
    origin = (subject.project, subject.item, subject.filing.revision, subject.record.record_name)
    rows = (
        (number, *line[:4], result_for_a_buyer(subject, line), line.notes, *origin)
        for number, line in enumerate(lines_of(subject), 1)
    )
    return [dict(zip(BILL_COLUMNS, row, strict=True)) for row in rows]

"""A record's bill: one line for each thing that is bought, as a supplier gets it."""

from collections import Counter
from typing import Any, NamedTuple

from catalog.designs.result import EntryResult, OrderLine
from catalog.records import text
from catalog.reporting import words
from catalog.reporting.blocks import Block, Cell, Text, Tone, table
from catalog.reporting.subject import Subject
from catalog.selectors.sheet import governing, title_of

_GRAVITY_OF: dict[Tone, int] = {"pass": 0, "": 0, "soft": 1, "doubt": 2, "fail": 3}
DO_NOT_ORDER = "do not order"


class Line(NamedTuple):
    """`purpose` is what it is in the machine."""

    quantity: int
    purpose: str
    manufacturer: str
    description: str
    result: str
    tone: Tone
    # The drive or the shaft whose notes on ordering bear on it.
    whole: str | None = None


def lines_of(subject: Subject) -> list[Line]:
    return [line for ordered in subject.design.order() for line in _lines(subject, ordered)]


def _lines(subject: Subject, ordered: OrderLine) -> list[Line]:
    held = [subject.design[name] for name in ordered.entries]
    first, selection = held[0], held[0].selection
    if selection is None or selection.part is None:
        return [_supply(subject, first, ordered)]
    result, tone = max(map(subject.result_of, held), key=lambda found: _GRAVITY_OF[found[1]])
    purpose = "Gearmotor" if {"reducer", "motor"} <= {entry.kind for entry in held} else subject.title(first)
    whole = first.assembly if first.kind in ("reducer", "motor", "backstop", "housing") else None
    if first.order_as:
        return [
            Line(ordered.quantity, purpose, selection.part.manufacturer, ordered.text, result, tone, whole)
        ]
    parts = [part for part in (selection.part, selection.partner) if part]
    described = Counter(
        (
            part.manufacturer,
            ", ".join([f"{part.manufacturer} {part.label}", *_what_it_is(first, part.outline)]),
        )
        for part in parts
    )
    return [
        Line(ordered.quantity * count, purpose, maker, description, result, tone, whole)
        for (maker, description), count in described.items()
    ]


def _what_it_is(entry: EntryResult, outline: str) -> list[str]:
    """A material's outline is its strength. A shaft's housing has its sleeve and ring in lines of their own."""
    assert entry.selection is not None and entry.selection.part is not None
    what = "" if entry.kind == "material" else outline
    if entry.kind == "housing" and entry.assembly:
        what = entry.selection.part.figures.get("type") or ""
    return [*filter(None, [what]), *entry.selection.ordering]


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
    notes = [Text(ordering_notes(subject))] if subject.may_be_ordered and ordering_notes(subject) else []
    return [*warning, *table({"No.": 0, "Qty": 0, "For": 2, "Part": 9, "Result": 0}, rows), *notes]


def ordering_notes(subject: Subject) -> str:
    notes = (note for entry in subject.design.entries for note in entry.notes if is_about_ordering(note))
    return " ".join(dict.fromkeys(notes))


def notes_for(subject: Subject, line: Line) -> str:
    """Those of its own drive or shaft."""
    return (
        " ".join(note for note in subject.design[line.whole].notes if is_about_ordering(note))
        if line.whole
        else ""
    )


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
    if subject.standing and subject.standing.state == "order_differs":
        return "check the order: the catalog has changed"
    if line.tone in ("pass", "soft") and subject.design.status == "provisional":
        return "passes by itself; the whole is not fully checked"
    return line.result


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
        (number, *line[:4], result_for_a_buyer(subject, line), notes_for(subject, line), *origin)
        for number, line in enumerate(lines_of(subject), 1)
    )
    return [dict(zip(BILL_COLUMNS, row, strict=True)) for row in rows]

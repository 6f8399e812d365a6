"""The wording of a result, shared by the terminal, Markdown and HTML."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from catalog.numerals import show
from catalog.selectors.result import ChosenPart, OtherPart, Selection
from catalog.selectors.sheet import Check, title_of
from catalog.units import KINDS, display, restate_imperial

CAUTION = "Built-in figures are model-transcribed: confirm a final design with the maker's current ones."
_LISTED_BY_DEFAULT = 2
_STEPS_BY_DEFAULT = 6
_TYPES_BY_DEFAULT = 5


class CheckRow(NamedTuple):
    title: str
    needed: str
    has: str
    used: str
    status: str
    remark: str
    utilisation: float | None


def percent(utilisation: float | None) -> str:
    if utilisation is None:
        return ""
    # Just over the limit must not read as 100 %.
    digits = 1 if 1 + 1e-9 < utilisation < 1.005 else 0
    return (
        f"{show(utilisation * 100, 3)} %"
        if utilisation > 100
        else f"{max(utilisation * 100, 100.1 * digits):,.{digits}f} %"
    )


def bar(utilisation: float | None) -> str:
    """A bar of ten blocks for 100 %, where there is no SVG."""
    filled = min(round((utilisation or 0) * 10), 12)
    return "" if utilisation is None else "█" * filled + "░" * (10 - filled)


def check_rows(selection: Selection, imperial: bool = False, advisories: bool = True) -> list[CheckRow]:
    def row(check: Check, essential: bool) -> CheckRow:
        needed, has = (
            "" if v is None else display(v, check.unit, imperial) for v in (check.demand, check.capacity)
        )
        status = check.status.replace("_", " ") if essential or check.status != "fail" else "warning"
        governs = check is selection.governing and "governs"
        remark = "; ".join(
            str(text) for text in (governs, not essential and "advisory", check.reason) if text
        )
        return CheckRow(
            title_of(check.name), needed, has, percent(check.utilisation), status, remark, check.utilisation
        )

    advised = selection.advisories if advisories else ()
    return [row(check, True) for check in selection.checks] + [row(check, False) for check in advised]


def outline(part: ChosenPart, imperial: bool = False) -> str:
    mass = part.figures.get("mass_kg")
    text = part.outline + (f", {display(mass, 'kg')}" if mass else "")
    return restate_imperial(text) if imperial else text


def verdict(selection: Selection) -> str:
    """The outcome in a sentence; empty for a plain pick."""
    unknown = ", ".join(title_of(check.name) for check in selection.checks if check.status == "not_checked")
    failed = ", ".join(title_of(check.name) for check in selection.checks if check.status == "fail")
    strictly = " --strict refuses those that could not be fully checked." if selection.unverified else ""
    return {
        "selected": "",
        "adequate": f"Adequate: it passes every check{_reservation(selection)}.",
        "provisional": f"PROVISIONAL: no part passes every check. "
        f"This one fails none, but could not be checked for: {unknown}.",
        "inadequate": f"INADEQUATE: it fails {failed}."
        if failed
        else f"NOT SHOWN TO BE ADEQUATE: it could not be checked for: {unknown}.",
        "none_adequate": f"No {selection.family.replace('-', ' ')} in the catalog is adequate.{strictly}",
    }[selection.status]


def _reservation(selection: Selection) -> str:
    return ", but on an estimate or a borrowed figure" if selection.estimates else ""


def full_verdict(selection: Selection) -> str:
    """The verdict of a report, where a plain pick has one too."""
    return (
        verdict(selection) or f"Selected: the smallest part that passes every check{_reservation(selection)}."
    )


def remarks(selection: Selection) -> list[str]:
    """What the answer says in its first lines: how names were understood, and what else answers to them."""
    lines = list(selection.remarks)
    if selection.family == "motor":
        lines += [f"For {mains} mains: {motor.label}." for mains, motor in selection.by_type.items()]
    if selection.namesakes:
        lines.append(
            f"The weakest of {len(selection.namesakes) + 1} parts of that name was checked. The others: "
            f"{'; '.join(map(_with_use, selection.namesakes))}."
        )
    return lines


def _with_use(part: OtherPart) -> str:
    if part.failed or part.not_checked:
        return f"{part.label} ({'fails' if part.failed else 'unverified'})"
    return part.label if part.utilisation is None else f"{part.label} ({percent(part.utilisation)} used)"


def other_types(selection: Selection, most: int | None = None) -> str:
    listed = [] if selection.family == "motor" else list(selection.by_type.items())
    more = [f"{len(listed[most:])} more with --verbose"] if most and listed[most:] else []
    return "; ".join([f"{part.label} ({name})" for name, part in listed[:most]] + more)


def other_warnings(selection: Selection) -> list[str]:
    return [warning for warning in selection.warnings if warning not in selection.estimates]


def needed(selection: Selection, imperial: bool = False) -> str:
    text = f"Needed: {selection.needed}." if selection.needed else ""
    return restate_imperial(text) if imperial else text


def others(selection: Selection) -> list[tuple[str, Sequence[OtherPart], int]]:
    """The lists of parts that were not picked: title, those listed, and how many there are."""
    if selection.status in ("adequate", "inadequate"):
        return []
    failing = ("Smaller parts rejected", selection.rejected, selection.rejected_count)
    if selection.part is None:
        failing = ("Nearest misses", selection.rejected, len(selection.rejected))
    title = "Smaller but unverified" if selection.status == "selected" else "Also unverified"
    return [
        failing,
        *([(title, selection.unverified, len(selection.unverified))] if selection.unverified else []),
    ]


def next_up(selection: Selection, most: int | None = None) -> str:
    return ", ".join(map(_with_use, selection.alternatives[:most]))


def columns(rows: Sequence[Sequence[str]], right: Iterable[int] = ()) -> list[str]:
    """Rows as lines with their columns aligned."""
    widths, right = [max(map(len, column)) for column in zip(*rows, strict=True)], set(right)
    return [
        "  ".join(
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
            if width
        ).rstrip()
        for row in rows
    ]


def wrapped(text: str, width: int, indent: int = 2) -> list[str]:
    return textwrap.wrap(
        text, width, initial_indent=" " * indent, subsequent_indent=" " * (indent + 2), break_on_hyphens=False
    )


def terminal(selection: Selection, verbose: bool = False, imperial: bool = False, width: int = 100) -> str:
    """One screen; or, if `verbose`, everything."""
    parts = [part for part in (selection.part, selection.partner) if part]
    lines = [
        f"{position}{part.manufacturer} {part.label}   {outline(part, imperial)}"
        for position, part in zip(("A: ", "B: ") if selection.partner else ("",), parts, strict=False)
    ]
    for sentence in (verdict(selection), needed(selection, imperial), *remarks(selection)):
        lines += wrapped(sentence, width, 0)
    if selection.id is not None:
        lines[0] += f"   selection {selection.id}"
    if rows := check_rows(selection, imperial, advisories=verbose):
        table = [("check", "needed", "has", "used", "", ""), *(row[:6] for row in rows)]
        lines += ["", *(f"  {line}" for line in columns(table, right=[3]))]
    steps = (
        selection.steps
        if verbose or len(selection.steps) <= _STEPS_BY_DEFAULT + 1
        else selection.steps[:_STEPS_BY_DEFAULT]
    )
    lines += [""] * bool(steps) + [line for step in steps for line in wrapped(step, width)]
    if len(steps) < len(selection.steps):
        lines.append(f"  … {len(selection.steps) - len(steps)} more steps with --verbose")
    lines.append("")
    for title, listed, count in others(selection):
        shown = listed if verbose else listed[: 1 if "unverified" in title else _LISTED_BY_DEFAULT]
        more = f" ({len(shown)} nearest of {count:,}{'' if verbose else '; --verbose for more'})" * (
            len(shown) < count
        )
        lines += [f"  {title}{more}:{'' if count else ' none.'}"] if count or selection.part else []
        lines += [line for part in shown for line in wrapped(f"{part.label} {part.why(imperial)}", width, 4)]
    notes = {
        "Next up": next_up(selection, None if verbose else _LISTED_BY_DEFAULT),
        "Other types": other_types(selection, None if verbose else _TYPES_BY_DEFAULT),
        "Defaults": "; ".join(selection.defaults),
        "Rests on": "; ".join(selection.estimates),
        "Warnings": "; ".join(other_warnings(selection)),
        "Not checked": selection.not_checked if selection.part else "",
        "Ratings": "; ".join(
            dict.fromkeys(str(part.source) if verbose else part.source.brief for part in parts)
        ),
    }
    if verbose:
        notes |= {
            "Advice": "; ".join(selection.advice),
            "Duty": "; ".join(f"{name} {value}" for name, value in duty_rows(selection)),
            "Not checked": selection.not_checked,
            "Method": selection.method_version,
        }
    lines += [line for title, text in notes.items() if text for line in wrapped(f"{title}: {text}.", width)]
    if any(part.source.built_in for part in parts):
        lines += wrapped(CAUTION, width)
    return "\n".join(lines).rstrip()


def duty_rows(selection: Selection) -> list[tuple[str, str]]:
    return [(name.replace("_", " "), as_words(value)) for name, value in selection.duty.items()]


def as_words(value: object) -> str:
    """An input as a reader wants it: "44718.324 N" becomes "44,718.3 N"."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return show(value, 6)
    if isinstance(value, list):
        return "; ".join(map(as_words, value))
    if isinstance(value, dict):
        return ", ".join(
            as_words(one) if name == "kind" else f"{name} {as_words(one)}" for name, one in value.items()
        )
    number, _, unit = str(value).partition(" ")
    is_quantity = any(unit == kind.base for kind in KINDS) and number.replace(".", "", 1).isdecimal()
    return f"{show(float(number), 6)} {unit}" if is_quantity else str(value)

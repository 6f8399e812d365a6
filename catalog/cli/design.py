"""The commands that size whole machines."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from catalog.api import Catalog
from catalog.cli import CONTEXT_SETTINGS, common
from catalog.designs.result import BillLine, Design, EntryResult
from catalog.designs.trains.inputs import Drive
from catalog.loading.export import check_writable, format_of, write_file, write_table
from catalog.records import reports, text
from catalog.selectors.sheet import title_of

_RUNNERS_UP_BY_DEFAULT = 2
_output_option = click.option(
    "-o", "--output", type=common.FILE, multiple=True,
    help="Write the bill of materials (.csv, .xlsx, .json) or the report (.html, .md).",
)  # fmt: skip


@click.command()
@click.argument("file", type=common.FILE)
@_output_option
@click.option("--strict", is_flag=True, help="Fail if a part could not be fully checked.")
@common.answer_options
def design(
    file: Path,
    output: tuple[Path, ...],
    strict: bool,
    no_record: bool,
    verbose: bool,
    units: str,
    as_json: bool,
    db: str | None,
) -> int:
    """Select a whole machine from a TOML file. Exit status 1 if any entry fails."""
    _check_names(output)
    catalog = common.open_catalog(db)
    return _deliver(
        catalog, catalog.design(file, record=not no_record, strict=strict), output, as_json, verbose, units
    )


@click.command(
    context_settings=CONTEXT_SETTINGS,
    no_args_is_help=True,
    epilog='\b\nExample: select-drive --torque 2400Nm --speed 48 --application "belt conveyor" --hours 16 --backstop',
)
@common.options_of(Drive)
@_output_option
@common.answer_options
def drive(
    output: tuple[Path, ...],
    no_record: bool,
    verbose: bool,
    units: str,
    as_json: bool,
    db: str | None,
    **duty: Any,
) -> int:
    """Select a motor, couplings, a reducer and a backstop that fit each other."""
    _check_names(output)
    catalog = common.open_catalog(db)
    return _deliver(
        catalog, catalog.select_drive(duty, record=not no_record), output, as_json, verbose, units
    )


def _is_report(path: Path) -> bool:
    return path.suffix.lower()[1:] in reports.FORMATS


def _check_names(output: Sequence[Path]) -> None:
    for path in output:
        check_writable(path)
        if not _is_report(path):
            format_of(path)


def _deliver(
    catalog: Catalog, result: Design, output: Sequence[Path], as_json: bool, verbose: bool, units: str
) -> int:
    if as_json:
        common.print_json(result.to_dict())
    else:
        click.echo(design_text(result, verbose, units == "imperial"))
    for path in output:
        if _is_report(path):
            write_file(path, catalog.report(result, path.suffix, units).encode())
        else:
            shown = result.in_inch_units() if units == "imperial" else result
            write_table(path, BillLine._fields, [line._asdict() for line in shown.bill()])
    return 0 if result.ok else 1


def _in_brief(entry: EntryResult) -> str:
    """A motor's name does not say what it is."""
    part = entry.selection and entry.selection.part
    if not (part and entry.kind == "motor" and entry.assembly) or part.figures.get("is_specification"):
        return ""
    power, poles, *_ = part.outline.split(", ")
    return f", {power}, {poles}"


def _sentences(entry: EntryResult) -> list[str]:
    """What bears on ordering an entry's part. The rest is in --verbose and the report."""
    selection = entry.selection
    found = [entry.remarks] if entry.remarks else []
    if selection and selection.part and entry.status != "inadequate":
        found += [*filter(None, [text.ordering(selection)]), *text.other_warnings(selection)]
    return [f"{entry.name}: {line}" for line in found]


def _notes(entry: EntryResult, verbose: bool) -> list[str]:
    runners_up = [note for note in entry.notes if note.startswith("Runner-up")]
    left_out = () if verbose else runners_up[_RUNNERS_UP_BY_DEFAULT:]
    return [f"{entry.name}: {note}" for note in entry.notes if note not in left_out]


def design_text(result: Design, verbose: bool, imperial: bool) -> str:
    width = common.width()
    result = result.in_inch_units() if imperial else result
    bill = [
        (
            b.entry,
            str(b.quantity),
            b.part + _in_brief(result[b.entry]),
            title_of(b.governing_check or ""),
            text.percent(b.utilisation),
            b.status.replace("_", " "),
        )
        for b in result.bill()
    ]
    lines = [result.name + (f"   design D{result.id}" if result.id else ""), ""]
    table = text.columns([("entry", "qty", "part", "most used check", "used", ""), *bill], right=[1, 4])
    lines += [*(f"  {line}" for line in table), ""] if bill else []
    for entry in result.entries:
        if not entry.is_part and entry.values:
            values = (
                " ".join(reports.named_value(name, value))
                for name, value in entry.values.items()
                if value is not None
            )
            lines += text.wrapped(f"{entry.name}: {', '.join(values)}", width)
    sentences = [sentence for entry in result.entries for sentence in _sentences(entry)]
    sentences += [note for entry in result.entries for note in _notes(entry, verbose)]
    sentences += [f"Note: {result.notes}"] if result.notes else []
    lines += [""] * bool(sentences and lines[-1]) + [
        line for sentence in sentences for line in text.wrapped(sentence, width)
    ]
    if result.previous_id is not None:
        lines += ["", f"  Changes since D{result.previous_id}:{'' if result.changes else ' none.'}"]
        lines += [line for change in result.changes for line in text.wrapped(change, width, 4)]
    lines += ["", result.verdict]
    for entry in result.entries if verbose else ():
        lines += ["", f"── {entry.name} ({entry.kind})"]
        lines += [text.terminal(entry.selection, True, width=width)] if entry.selection else []
        lines += [line for step in entry.steps for line in text.wrapped(step, width)]
    return "\n".join(lines)

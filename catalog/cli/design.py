"""The `design` command."""

from pathlib import Path

import click

from catalog.cli import common
from catalog.designs.result import BillLine, Design
from catalog.loading.export import format_of, write_file, write_table
from catalog.records import reports, text
from catalog.selectors.sheet import title_of
from catalog.units import restate_imperial


@click.command()
@click.argument("file", type=common.FILE)
@click.option(
    "-o", "--output", type=common.FILE, multiple=True,
    help="Write the bill of materials (.csv, .xlsx, .json) or the report (.html, .md).",
)  # fmt: skip
@click.option("--strict", is_flag=True, help="Fail if a part could not be fully checked.")
@common.no_record_option
@common.verbose_option
@common.units_option
@common.json_option
@common.db_option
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
    tables = {path: format_of(path) for path in output if path.suffix.lower()[1:] not in reports.FORMATS}
    catalog = common.open_catalog(db)
    result = catalog.design(file, record=not no_record, strict=strict)
    if as_json:
        common.print_json(result.to_dict())
    else:
        click.echo(design_text(result, verbose, units == "imperial"))
    for path in output:
        if path in tables:
            write_table(path, BillLine._fields, [line._asdict() for line in result.bill()])
        else:
            write_file(path, catalog.report(result, path.suffix).encode())
    return 0 if result.ok else 1


def design_text(result: Design, verbose: bool, imperial: bool) -> str:
    width = common.width()
    bill = [
        (
            b.entry,
            str(b.quantity),
            b.part,
            title_of(b.governing_check or ""),
            text.percent(b.utilisation),
            b.status.replace("_", " "),
        )
        for b in result.bill()
    ]
    lines = [result.name + (f"   design D{result.id}" if result.id else ""), ""]
    table = text.columns([("entry", "qty", "part", "governing check", "used", ""), *bill], right=[1, 4])
    lines += [*(f"  {line}" for line in table), ""] if bill else []
    for entry in result.entries:
        if not entry.is_part and entry.values:
            values = (" ".join(reports.named_value(name, value)) for name, value in entry.values.items())
            summary = f"{entry.name}: {', '.join(values)}"
            lines += text.wrapped(restate_imperial(summary) if imperial else summary, width)
    sentences = [f"{entry.name}: {entry.remarks}" for entry in result.entries if entry.remarks]
    sentences += [
        f"{e.name}, warning: {line}"
        for e in result.entries
        if e.selection and e.status != "inadequate"
        for line in e.selection.warnings
    ]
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
        lines += [text.terminal(entry.selection, True, imperial, width)] if entry.selection else []
        lines += [line for step in entry.steps for line in text.wrapped(step, width)]
    return "\n".join(lines)

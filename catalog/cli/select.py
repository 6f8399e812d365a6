"""The `select-*` commands, each made from its family's declaration."""

from typing import Any

import click

from catalog import selectors
from catalog.cli import CONTEXT_SETTINGS, common
from catalog.errors import NotFoundError
from catalog.filing import Filing
from catalog.records import text


def command_for(name: str) -> click.Command:
    if name == "drive":
        from catalog.cli.design import drive

        return drive
    family = selectors.family(name)

    @click.command(
        family.name,
        context_settings=CONTEXT_SETTINGS,
        no_args_is_help=True,
        short_help=family.summary,
        help=f"{family.summary}\n\nForces, torques, powers, pressures and stresses need a unit. "
        "A bare number is in mm, rpm, hours, °C or mm²/s.",
        epilog=f"\b\nExample: select-{family.name} {family.example}",
    )
    @common.options_of(family.duty)
    @common.filing_options()
    @common.answer_options
    def command(
        db: str | None,
        as_json: bool,
        verbose: bool,
        units: str,
        no_record: bool,
        titles: dict[str, Any],
        **duty: Any,
    ) -> int:
        selection = common.open_catalog(db).select(
            family.name, duty, record=not no_record, filing=Filing(**titles)
        )
        if as_json:
            common.warn(selection.warnings)
            common.print_json(selection.to_dict())
        else:
            click.echo(text.terminal(selection, verbose, units == "imperial", common.width()))
        return 0 if selection.ok else 1

    return command


class Families(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*selectors.FAMILIES, "drive"]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        try:
            return command_for(cmd_name)
        except NotFoundError:
            if ctx.resilient_parsing:
                return None
            raise


@click.group(cls=Families)
def select() -> None:
    """Select or check a part; the same as select-FAMILY."""

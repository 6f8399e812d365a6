"""The `prefer` command."""

import click

from catalog import selectors
from catalog.cli import common
from catalog.records import text
from catalog.selectors.preference import Rule, rules_of


@click.command(epilog=f"FAMILY is one of: {', '.join(selectors.FAMILIES)}.")
@click.argument("family", required=False, shell_complete=common.completing(selectors.FAMILIES))
@click.option(
    "--manufacturer", "makers", multiple=True, metavar="NAME", help="A maker; repeat it, the best first."
)
@click.option("--clear", is_flag=True, help="Forget the makers of FAMILY, or of every family.")
@common.json_option
@common.db_option
def prefer(family: str | None, makers: tuple[str, ...], clear: bool, as_json: bool, db: str | None) -> None:
    """Store your shop's makers, whose parts are then tried first.

    With no arguments it lists them. With FAMILY alone it also prints what counts as usual in that family.
    """
    if makers and clear:
        raise click.UsageError("Give --manufacturer or --clear, not both.")
    if makers and family is None:
        raise click.UsageError("Name the family, as in: catalog prefer bearing --manufacturer SKF.")
    families = selectors.FAMILIES if family is None else (selectors.family(family).name,)
    catalog = common.open_catalog(db)
    for name in families if makers or clear else ():
        catalog.prefer(name, makers)
    stored = {name: own for name, own in catalog.preferences().items() if name in families}
    if as_json:
        common.print_json(stored)
        return
    rows = [{"family": name, "your makers, in order": ", ".join(own)} for name, own in stored.items()]
    common.print_table(rows, empty="No makers are preferred.")
    if family is not None and not makers and not clear:
        _print_rules(rules_of(families[0]))


def _print_rules(rules: tuple[Rule, ...]) -> None:
    if not rules:
        click.echo("Every part of this family counts as usual.")
        return
    click.echo(
        "\nParts are put back in the search by these rules, which are common practice and no standard:"
    )
    for rule in sorted(rules, key=lambda rule: rule.back):
        if rule.legacy:
            effect = f"Legacy ({text.as_words(rule.when['manufacturer'])})"
        elif rule.back:
            effect = f"{rule.back} {'place' if rule.back == 1 else 'places'}"
        else:
            effect = "Among parts of one size" if rule.breaks_ties else "By mass"
        click.echo("\n".join(text.wrapped(f"{effect}: {rule.why}.", common.width())))

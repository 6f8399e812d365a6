"""A family's form, made from its duty model, and the way back from a filled-in form to a duty."""

import shlex
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from catalog.api import Catalog
from catalog.loading.duties import read_records
from catalog.loading.export import table_bytes
from catalog.selectors.duty import Amount, Amounts, Choice, Duty, Flag, Rows
from catalog.selectors.job import Family

_SHOWN_AT_FIRST = 9


class Field(NamedTuple):
    """`widget` is text, checkbox or textarea."""

    name: str
    help: str
    widget: str
    value: str
    placeholder: str
    suggestions: list[str]
    is_required: bool
    is_common: bool


def example(family: Family[Any, Any]) -> dict[str, str]:
    """The family's example, as a filled-in form."""
    values: dict[str, list[str]] = {}
    for option, value in pairwise(shlex.split(family.example)):
        if option.startswith("--"):
            values.setdefault(option[2:].replace("-", "_"), []).append(value)
    return {name: "; ".join(several) for name, several in values.items()}


def fields(
    catalog: Catalog, family: Family[Any, Any], values: Mapping[str, str], faulty: str | None
) -> list[Field]:
    factors = (
        catalog.part_rows("service-factor", family=family.name)[0]
        if "service-factor" in family.consults
        else []
    )
    known = {name: sorted({row[name] for row in factors if row[name]}) for name in ("application", "driver")}
    known["manufacturer"] = sorted(
        {s["manufacturer"] for s in catalog.sources() if s["family"] == family.name}
    )
    made, in_example = [], example(family)
    for order, (name, option) in enumerate(family.duty.options().items()):
        widget = (
            "checkbox" if isinstance(option, Flag) else "textarea" if isinstance(option, Rows) else "text"
        )
        placeholder = "radial (kN), speed, share\n12, 300, 40%\n8, 600, 60%" if widget == "textarea" else ""
        if isinstance(option, Amount) and option.kind.base:
            placeholder = option.kind.base if option.kind.bare else f"with a unit: {option.kind.example}"
        is_required = family.duty.model_fields[name].is_required()
        is_early = order < _SHOWN_AT_FIRST and name not in Duty.model_fields
        made.append(
            Field(
                name=name,
                help=option.help.replace("--", "")
                + " Separate them with a semicolon." * isinstance(option, Amounts),
                widget=widget,
                value=values.get(name, ""),
                placeholder=placeholder,
                suggestions=list(option.names) if isinstance(option, Choice) else known.get(name, []),
                is_required=is_required,
                is_common=is_required or is_early or name in (faulty, *in_example) or bool(values.get(name)),
            )
        )
    return made


def duty_of(family: Family[Any, Any], values: Mapping[str, str]) -> dict[str, Any]:
    duty: dict[str, Any] = family.duty.named({name: value.strip() for name, value in values.items()})
    options = family.duty.options()
    for name, value in duty.items():
        if isinstance(option := options[name], Rows):
            duty[name] = read_records(option.model, value.encode(), name)
    return duty


def values_of(duty: Mapping[str, Any]) -> dict[str, str]:
    """A stored duty as a filled-in form."""

    def typed(value: Any) -> str:
        if isinstance(value, list) and isinstance(value[0], dict):
            return table_bytes(
                list(dict.fromkeys(name for step in value for name in step)), value, "csv"
            ).decode()
        return "; ".join(map(typed, value)) if isinstance(value, list) else str(value)

    return {name: typed(value) for name, value in duty.items() if value is not False}

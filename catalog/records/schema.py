"""The JSON Schema of a selection's result. A later release may add keys, and keeps these."""

from typing import Any, get_args

from catalog.selectors.result import Outcome
from catalog.selectors.sheet import Status

Schema = dict[str, Any]


def _of(kind: str, description: str = "", nullable: bool = False) -> Schema:
    return {"type": [kind, "null"] if nullable else kind} | (
        {"description": description} if description else {}
    )


def _list(items: Schema, description: str = "") -> Schema:
    return _of("array", description) | {"items": items}


def _record(description: str = "", nullable: bool = False, **properties: Schema) -> Schema:
    return _of("object", description, nullable) | {"properties": properties, "required": list(properties)}


def selection_schema() -> Schema:
    text, figure = _of("string"), _of("number", nullable=True)
    check = _record(
        name=text,
        status={"enum": list(get_args(Status))},
        demand=figure,
        capacity=figure,
        unit=text,
        utilisation=_of("number", "Demand over capacity.", nullable=True),
        reason=_of("string", nullable=True),
        sizing=_of("boolean", "False for a matter of fit, which never governs a part that passes."),
    )
    source = _record(
        manufacturer=text,
        edition=text,
        file=text,
        file_sha256=text,
        row=_of("integer"),
        credit=_of("string", nullable=True),
        built_in=_of("boolean"),
    )
    names = {"manufacturer": text, "designation": text, "label": text}
    part = _record("Also has every column of the family's view.", True, **names, outline=text, source=source)
    part["properties"]["legacy"] = _of("boolean", "Whether it is of a legacy range. Old records lack it.")
    other = _record(
        "A part that was not picked.",
        False,
        **names,
        failed=_list(text),
        not_checked=_list(text),
        utilisation=figure,
        checks=_list(check),
    )
    return {"title": "Selection"} | _record(
        id=_of("integer", "Null if it was not recorded.", nullable=True),
        family=text,
        status={"enum": list(get_args(Outcome))},
        part=part,
        partner=part | {"description": "Bearing B of an opposed pair."},
        governing_check=_of("string", nullable=True),
        utilisation=figure,
        values=_of("object", "Computed figures. Each name ends in its unit.")
        | {"additionalProperties": figure},
        checks=_list(check, "The essential checks."),
        advisories=_list(check, "Checks that only warn."),
        steps=_list(text, "Each formula with its numbers."),
        defaults=_list(text),
        warnings=_list(text),
        rejected=_list(other, "Smaller parts that fail, or the nearest misses; the nearest first."),
        unverified=_list(other, "Parts before the pick that fail nothing, but could not be fully checked."),
        alternatives=_list(other, "The next sizes up that pass."),
        by_type=_of("object", "By type, the smallest passing part of each other type.")
        | {"additionalProperties": other},
        namesakes=_list(other, "The other parts that answer to the name given; `part` is the weakest."),
        remarks=_list(text, "How the duty and its names were understood."),
        estimates=_list(text, "The warnings that name an estimate or a borrowed figure behind a check."),
        advice=_list(text, "Advice on running the part, which decides nothing."),
        fits=_of("object", "A bearing's tolerance classes: shaft and housing.", nullable=True),
        preference=_record(
            "How the search was ordered.",
            order={"enum": ["usual", "any"]},
            manufacturers=_list(text, "The shop's makers at the time, in order."),
        ),
        reasons=_list(text, "Why this part is the pick, where its checks alone do not say so."),
        passed_over=other
        | _of("object", "A smaller part that passes too, but is less usual.", nullable=True),
        nearest_rejected=_list(other, "Of `rejected`, the nearest that are as usual as the pick."),
        ordering=_list(text, "What an order must say besides the part's name."),
        key_steps=_list(text, "Of `steps`, those that decide."),
        notes=_list(text, "The warnings that are about the catalog's figures, not about the duty."),
        rejected_count=_of("integer", "Counts the parts that `rejected` leaves out too."),
        needed=_of("string", "What a part would need, if none is adequate.", nullable=True),
        method_version=text,
        not_checked=_of("string", "What the method does not cover."),
        plot=_of("object", "The data of the report's plot.", nullable=True),
        duty=_of("object", "The inputs in base units. It can be sent again as it is."),
        ratings=_list(_of("object"), "A copy of the catalog rows that were used."),
    )

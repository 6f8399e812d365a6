"""The JSON Schema of each answer of the HTTP API. A later release may add keys, and keeps these."""

from typing import Any, get_args

from catalog import selectors
from catalog.auditing.standing import FALLEN, ORDER_DIFFERS, STANDS
from catalog.db.rows import RowTable
from catalog.records.schema import Schema, check_schema, list_of, of_type, record_of, selection_schema
from catalog.selectors.sheet import Status

TEXT, WHOLE, NUMBER, TRUTH = (of_type(kind) for kind in ("string", "integer", "number", "boolean"))
MAYBE_TEXT, MAYBE_WHOLE, FIGURE = (of_type(kind, nullable=True) for kind in ("string", "integer", "number"))
TEXTS, WHOLES = list_of(TEXT), list_of(WHOLE)
CELL: Schema = {"type": ["string", "number", "boolean", "null"]}
STATES: Schema = {"type": "string", "enum": [STANDS, ORDER_DIFFERS, FALLEN]}
_JSON_TYPES = {str: "string", float: "number", bool: "boolean"}


def ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _maybe(name: str) -> Schema:
    return {"anyOf": [ref(name), {"type": "null"}]}


def _keyed(values: Schema, description: str = "") -> Schema:
    return of_type("object", description) | {"additionalProperties": values}


def _record(properties: dict[str, Schema], optional: dict[str, Schema] | None = None) -> Schema:
    return {"type": "object", "properties": properties | (optional or {}), "required": list(properties)}


def _each(schema: Schema, names: str) -> dict[str, Schema]:
    return dict.fromkeys(names.split(), schema)


def _items(item: Schema, **more: Schema) -> Schema:
    return _record({"items": list_of(item), **more})


def _row_of(table: RowTable[Any]) -> Schema:
    columns = {
        c.name: of_type(_JSON_TYPES[c.python_type], nullable=not c.required) for c in table.columns.values()
    }
    return _record(columns | _each(WHOLE, "source_id source_row") | {"in_force": TRUTH}, {"legacy": TRUTH})


def _design() -> Schema:
    bill_line = _each(TEXT, "entry family part status remarks") | {"quantity": WHOLE, "utilisation": FIGURE}
    bill_line |= _each(MAYBE_TEXT, "manufacturer designation governing_check") | {"selection_id": MAYBE_WHOLE}
    supply = (
        _each(TEXT, "family text doubt") | _each(MAYBE_TEXT, "manufacturer designation") | {"quantity": WHOLE}
    )
    entry = _each(TEXT, "name kind status") | {
        "is_part": TRUTH,
        "quantity": WHOLE,
        "problem": MAYBE_TEXT,
        "references": _keyed(TEXT, "By key, the entry and the output that it takes."),
        "inputs": of_type("object", "In base units."),
        "values": _keyed(FIGURE, "Each name ends in its unit."),
        "steps": TEXTS,
        "checks": list_of(ref("Check")),
        "selection": _maybe("Selection"),
    }
    of_an_assembly = _each(TEXT, "assembly order_as part_of method_version") | {
        "notes": TEXTS,
        "drawing": of_type("object", "The figures from which a train or a shaft is drawn.", nullable=True),
        "alternatives": list_of(_keyed(CELL), "The best drive of each other maker and type."),
        "supplies": list_of(_record(supply)),
    }
    return record_of(
        id=MAYBE_WHOLE,
        previous_id=MAYBE_WHOLE,
        name=TEXT,
        notes=MAYBE_TEXT,
        status={"type": "string", "enum": ["pass", "provisional", "fail"]},
        changes=TEXTS,
        bill=list_of(_record(bill_line)),
        order=list_of(record_of(quantity=WHOLE, text=TEXT, entries=TEXTS, status=TEXT)),
        entries=list_of(_record(entry, of_an_assembly)),
    )


def _load_report() -> Schema:
    rejection = record_of(row=WHOLE, column=TEXT, value=TEXT, reason=TEXT)
    return _record(
        _each(WHOLE, "added updated unchanged")
        | _each(TEXTS, "warnings assumptions ignored_columns")
        | _each(WHOLES, "sources affected_selections pages_read pages_not_understood")
        | {
            "rejected": list_of(rejection),
            "mapping": _keyed(_keyed(MAYBE_TEXT), "By field, its column and its unit."),
            "evidence": _keyed(TEXT),
            "preview": list_of(_keyed(CELL)),
            "dry_run": TRUTH,
        }
    )


def _of_records() -> dict[str, Schema]:
    finding = {"id": WHOLE} | _each(TEXT, "family part finding detail")
    finding |= _each(MAYBE_TEXT, "project pick cause verdict design entry")
    selection = {"id": WHOLE, "utilisation": FIGURE} | _each(TEXT, "created_at family status")
    selection |= _each(MAYBE_TEXT, "manufacturer designation governing_check project note")
    standing = _each(TEXT, "record checked_at") | _each(MAYBE_TEXT, "superseded_by part_of")
    member = _each(TEXT, "record item recorded_at verdict") | {"revision": MAYBE_TEXT, "standing": STATES}
    line = (
        {"quantity": WHOLE}
        | _each(TEXT, "manufacturer description result notes")
        | _each(TEXTS, "purposes records")
    )
    return {
        "Finding": _record(finding),
        "Findings": _items(ref("Finding")),
        "Selections": _items(_record(selection), limit=WHOLE, offset=WHOLE),
        "Designs": _items(_record({"id": WHOLE} | _each(TEXT, "created_at name status"))),
        "Standing": _record(
            standing
            | {"rerated": TEXTS, "state": STATES, "stands": TRUTH, "findings": list_of(ref("Finding"))}
        ),
        "Projects": _items(record_of(name=TEXT, records=WHOLE)),
        "Project": record_of(
            name=TEXT,
            records=list_of(_record(member | {"may_be_ordered": TRUTH})),
            bill=list_of(_record(line)),
        ),
    }


def components() -> dict[str, Schema]:
    rows = {
        f"{name.title().replace('-', '')}Row": _row_of(selectors.table(name)) for name in selectors.TABLES
    }
    source = _each(WHOLE, "id row_count") | {"credit": MAYBE_TEXT, "built_in": TRUTH}
    source |= _each(TEXT, "family manufacturer edition file file_sha256 loaded_at status")
    rival = _each(TEXT, "manufacturer designation label outline") | {
        "mass_kg": FIGURE,
        "status": {"type": "string", "enum": list(get_args(Status))},
        "governing": _maybe("Check"),
        "checks": list_of(ref("Check"), "Those that it does not pass."),
        "is_pick": TRUTH,
        "naming": _keyed(TEXT, "The options with which this very part is checked."),
    }
    result = {"row": WHOLE, "status": TEXT, "utilisation": FIGURE, "selection_id": MAYBE_WHOLE}
    result |= _each(MAYBE_TEXT, "manufacturer designation part governing_check remarks error")
    fault = record_of(loc=list_of({"type": ["string", "integer"]}), msg=TEXT, type=TEXT)
    return (
        rows
        | _of_records()
        | {
            "Check": check_schema(),
            "Selection": selection_schema(),
            "Design": _design(),
            "Candidates": _items(_record(rival)),
            "Families": list_of(record_of(name=TEXT, summary=TEXT, duty=ref("JsonSchema"))),
            "JsonSchema": _record({"type": TEXT, "properties": of_type("object")}),
            "Parts": _items({"anyOf": list(map(ref, rows))}, total=WHOLE, limit=WHOLE, offset=WHOLE),
            "Sources": list_of(_record(source)),
            "Preferences": _keyed(TEXTS, "By family."),
            "LoadReport": _load_report(),
            "Withdrawal": record_of(withdrawn=WHOLES, affected_selections=WHOLES),
            "Reinstatement": record_of(reinstated=WHOLES, affected_selections=WHOLES),
            "Batch": _items(_record(result) | {"additionalProperties": CELL}, warnings=TEXTS),
            "Refusal": _record(
                {"detail": {"anyOf": [list_of(fault), TEXT]}},
                {
                    "suggested": of_type("object", "The likeliest answers to a table's questions."),
                    "report": ref("LoadReport"),
                },
            ),
        }
    )

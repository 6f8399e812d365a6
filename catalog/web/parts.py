"""The catalog's pages: a table that sorts and filters, and a page for each part."""

from contextlib import suppress
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import Response

from catalog import selectors
from catalog.api import Catalog
from catalog.errors import InputError, NotFoundError
from catalog.selectors.duty import Choice
from catalog.web import api
from catalog.web.guard import Policy
from catalog.web.pages import PAGE_ROWS, neighbours, page

_UNLISTED = ("source_id", "source_row", "in_force", "note", "edition")
_BOUNDS = {"from.": ">=", "to.": "<="}
_MOST_RANGES = 8


def _section(row: dict[str, Any]) -> dict[str, Any] | None:
    """The sizes of a part that is a ring."""
    bore, diameter = row.get("bore_mm") or row.get("max_bore_mm"), row.get("outside_diameter_mm")
    width = row.get("width_mm") or row.get("length_mm")
    return (
        {"bore": bore, "diameter": diameter, "width": width, "type": row.get("type") or ""}
        if bore and diameter and width
        else None
    )


def _offered(catalog: Catalog, name: str) -> dict[str, list[str]]:
    """The choices of the filters that take a name."""
    makers = {source["manufacturer"] for source in catalog.sources() if source["family"] == name}
    types = selectors.family(name).duty.options().get("type") if name in selectors.FAMILIES else None
    return {"manufacturer": sorted(makers), "type": list(types.names) if isinstance(types, Choice) else []}


def routes(catalog: Catalog, policy: Policy) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    @router.get("/catalog/{name}")
    def listing(
        request: Request, name: str, search: str = "", where: str = "", sort: str = "", offset: api.Offset = 0
    ) -> Response:
        rows: list[dict[str, Any]] = []
        table, total, error, equal = selectors.table(name), 0, None, api.column_filters(request)
        tests = [test for test in where.split(";") if test.strip()]
        for start, comparison in _BOUNDS.items():
            for key in [key for key in equal if key.startswith(start)]:
                tests += [
                    f"{key.removeprefix(start)}{comparison}{value}"
                    for value in [equal.pop(key)]
                    if value.strip()
                ]
        try:
            rows, total = catalog.part_rows(
                name, where=tests, search=search, limit=PAGE_ROWS, offset=offset, sort=sort, **equal
            )
        except InputError as fault:
            error = fault
        columns = table.columns.values()
        return page(
            "catalog",
            422 if error else 200,
            table=table,
            tables=selectors.TABLES,
            is_of_parts=table.name in selectors.FAMILIES,
            filters=[c.stem for c in columns if c.stem in ("manufacturer", "type", "bore", "family")],
            offered=_offered(catalog, table.name),
            ranges=[c for c in columns if c.python_type is float and c.name != "price"][:_MOST_RANGES],
            query=request.query_params,
            kept={
                key: value
                for key, value in request.query_params.items()
                if value and key not in ("sort", "offset")
            },
            sort=sort,
            columns=[c for c in columns if c.name not in _UNLISTED and any(r[c.name] for r in rows)],
            rows=rows,
            total=total,
            offset=offset,
            error=error,
            links=neighbours(request, offset, offset + PAGE_ROWS < total),
        )

    @router.get("/catalog/{name}/part")
    def part(name: str, manufacturer: str, designation: str) -> Response:
        family, shown = selectors.family(name), catalog.show(designation, manufacturer)
        rows = [row for row in shown["parts"] if row["table"] == family.name]
        if not rows:
            raise NotFoundError(f"There is no {family.name} {designation!r} by {manufacturer}.")
        current = next((row for row in rows if row["in_force"]), rows[-1])
        equivalents: list[dict[str, Any]] = []
        if family.name == "bearing":
            with suppress(InputError):
                equivalents = catalog.equivalents(designation, manufacturer)["equivalents"]
        stated = [name for name in family.table.columns if any(row[name] not in (None, "") for row in rows)]
        varying = [name for name in stated if len({row[name] for row in rows}) > 1 and name != "edition"]
        return page(
            "part",
            family=family,
            part=current,
            common={
                name: current[name]
                for name in stated
                if name not in (*varying, "manufacturer", "designation", "edition")
            },
            varying=varying,
            rows=rows,
            section=_section(current),
            equivalents=equivalents,
            near=shown["near_equivalents"],
            uses=catalog.uses(current["manufacturer"], current["designation"]),
        )

    return router

"""The HTTP API."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Query, Request
from fastapi.responses import HTMLResponse, JSONResponse, Response

from catalog import selectors
from catalog.api import Catalog
from catalog.designs.trains.inputs import Drive
from catalog.errors import InputError
from catalog.records.schema import selection_schema
from catalog.selectors.duty import Records, Rows
from catalog.selectors.job import Family
from catalog.selectors.result import Selection

Limit = Annotated[int, Query(ge=1, le=1000, description="Rows on a page.")]
Offset = Annotated[int, Query(ge=0, le=10**9, description="Rows to skip.")]
_PAGING = ("limit", "offset", "where", "search", "superseded", "sort")
_SELECTION: dict[int | str, dict[str, Any]] = {
    200: {"content": {"application/json": {"schema": selection_schema()}}}
}


def select(catalog: Catalog, family: Family[Any, Any], duty: Mapping[str, Any], record: bool) -> Selection:
    """Select for a client, which may send records but never the name of one of the server's files."""
    given, options = family.duty.named(duty), family.duty.options()
    for name, value in given.items():
        if isinstance(options[name], Rows) and not isinstance(value, list | Records):
            raise InputError("expected a list of steps", name)
    return catalog.select(family.name, given, record=record)


def column_filters(request: Request) -> dict[str, Any]:
    return {name: value for name, value in request.query_params.items() if name not in _PAGING}


def routes(catalog: Catalog, read_only: bool) -> APIRouter:
    router = APIRouter(prefix="/api")

    def selector(family: Family[Any, Any]) -> Callable[..., Response]:
        def endpoint(duty: Annotated[dict[str, Any], Body()], record: bool = True) -> Response:
            return JSONResponse(select(catalog, family, duty, record and not read_only).to_dict())

        return endpoint

    for family in map(selectors.family, selectors.FAMILIES):
        router.post(
            f"/select/{family.name}",
            name=f"select_{family.name}",
            summary=family.summary,
            responses=_SELECTION,
            openapi_extra={
                "requestBody": {"content": {"application/json": {"schema": family.duty.model_json_schema()}}}
            },
        )(selector(family))

    @router.post(
        "/select/drive",
        openapi_extra={
            "requestBody": {"content": {"application/json": {"schema": Drive.model_json_schema()}}}
        },
    )
    def select_drive(duty: Annotated[dict[str, Any], Body()], record: bool = True) -> dict[str, Any]:
        """Select a whole drive, with its couplings, brake and backstop. The answer is a design."""
        return catalog.select_drive(duty, record=record and not read_only).to_dict()

    @router.post("/designs")
    def run_design(document: Annotated[dict[str, Any], Body()], record: bool = True) -> dict[str, Any]:
        """Run a design, given as the tables of a design file."""
        return catalog.design_from(document, record=record and not read_only).to_dict()

    @router.post("/select/{name}", include_in_schema=False)
    def select_by_other_spelling(
        name: str, duty: Annotated[dict[str, Any], Body()], record: bool = True
    ) -> Response:
        return selector(selectors.family(name))(duty, record)

    @router.get("/families")
    def families() -> list[dict[str, Any]]:
        """Each family, with the JSON Schema of its duty."""
        declared = map(selectors.family, selectors.FAMILIES)
        return [{"name": f.name, "summary": f.summary, "duty": f.duty.model_json_schema()} for f in declared]

    @router.get("/parts/{family}")
    def parts(
        request: Request,
        family: str,
        where: Annotated[list[str] | None, Query(description="Such as c>=30kN.")] = None,
        search: str | None = None,
        superseded: bool = False,
        sort: Annotated[str | None, Query(description="A column; -c for falling order.")] = None,
        limit: Limit = 100,
        offset: Offset = 0,
    ) -> dict[str, Any]:
        """A page of parts. Any other parameter filters on its column: `bore=25&type=spherical`."""
        items, total = catalog.part_rows(
            family,
            where=where or (),
            search=search,
            superseded=superseded,
            sort=sort,
            limit=limit,
            offset=offset,
            **column_filters(request),
        )
        return {"items": items, "total": total, "limit": limit, "offset": offset}

    @router.get("/sources")
    def sources() -> list[dict[str, Any]]:
        return catalog.sources()

    @router.get("/preferences")
    def preferences() -> dict[str, list[str]]:
        """The shop's makers of each family, in order. `catalog prefer` stores them."""
        return catalog.preferences()

    @router.get("/audit")
    def audit(project: str | None = None, family: str | None = None) -> dict[str, Any]:
        """The stored selections that today's catalog would answer differently."""
        return {"items": [finding._asdict() for finding in catalog.audit(project, family)]}

    @router.get("/selections")
    def selections(
        project: str | None = None, family: str | None = None, limit: Limit = 100, offset: Offset = 0
    ) -> dict[str, Any]:
        """Stored selections, the newest first."""
        return {"items": catalog.history(project, family, limit, offset), "limit": limit, "offset": offset}

    @router.get("/selections/{number}", responses=_SELECTION)
    def selection(number: int) -> Response:
        return JSONResponse(catalog.selection(number).to_dict())

    @router.get("/designs")
    def designs() -> dict[str, Any]:
        return {"items": catalog.designs()}

    @router.get("/designs/{number}")
    def design(number: int) -> dict[str, Any]:
        return catalog.record(f"D{number}").to_dict()

    def report(record: str, file_format: str) -> Response:
        return Response(
            catalog.report(record, file_format),
            media_type="text/html" if file_format == "html" else "text/markdown",
        )

    @router.get("/selections/{number}/report", response_class=HTMLResponse)
    def selection_report(number: int, format: Literal["html", "md"] = "html") -> Response:
        return report(str(number), format)

    @router.get("/designs/{number}/report", response_class=HTMLResponse)
    def design_report(number: int, format: Literal["html", "md"] = "html") -> Response:
        return report(f"D{number}", format)

    @router.get("/schema")
    def schema() -> dict[str, Any]:
        """The JSON Schema of a selection's result."""
        return selection_schema()

    return router

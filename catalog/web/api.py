"""The HTTP API for selections, designs and their records."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Depends, Query, Request
from fastapi.responses import JSONResponse, Response

from catalog import selectors
from catalog.api import Catalog
from catalog.designs.trains.inputs import Drive
from catalog.filing import Filing
from catalog.records.schema import selection_schema
from catalog.reporting import projects
from catalog.selectors.job import Family
from catalog.selectors.result import Selection
from catalog.web import openapi, rendering
from catalog.web.benches import without_files
from catalog.web.openapi import answers, takes

Limit = Annotated[int, Query(ge=1, le=1000, description="Rows on a page.")]
Offset = Annotated[int, Query(ge=0, le=10**9, description="Rows to skip.")]
Json = Annotated[dict[str, Any], Body()]
Units = Literal["si", "imperial"]
ReportFormat = Literal["html", "md", "pdf", "xlsx", "csv"]
_PAGING = ("limit", "offset", "where", "search", "superseded", "sort")


def _titles(
    item: str | None = None,
    revision: str | None = None,
    by_whom: str | None = None,
    checked_by: str | None = None,
) -> dict[str, Any]:
    return {"item": item, "revision": revision, "by_whom": by_whom, "checked_by": checked_by}


Titles = Annotated[dict[str, Any], Depends(_titles)]


def _filing(
    titles: Titles,
    revises: Annotated[str | None, Query(description="The record that it replaces: 7 or D3.")] = None,
) -> Filing:
    return Filing(**titles, revises=revises)


Filed = Annotated[Filing, Depends(_filing)]


def select(
    catalog: Catalog,
    family: Family[Any, Any],
    duty: Mapping[str, Any],
    record: bool,
    filing: Filing | None = None,
) -> Selection:
    return catalog.select(family.name, without_files(family, duty), record=record, filing=filing)


def column_filters(request: Request) -> dict[str, Any]:
    return {name: value for name, value in request.query_params.items() if name not in _PAGING}


def routes(catalog: Catalog, read_only: bool) -> APIRouter:
    router = APIRouter(prefix="/api", responses=openapi.REFUSALS)
    _add_selecting(router, catalog, read_only)
    _add_the_catalog(router, catalog)
    _add_records(router, catalog)
    return router


def _add_selecting(router: APIRouter, catalog: Catalog, read_only: bool) -> None:
    def selector(family: Family[Any, Any]) -> Callable[..., Response]:
        def endpoint(duty: Json, filing: Filed, record: bool = True) -> Response:
            return JSONResponse(select(catalog, family, duty, record and not read_only, filing).to_dict())

        return endpoint

    def lister(family: Family[Any, Any]) -> Callable[..., Response]:
        def endpoint(duty: Json) -> Response:
            rivals = catalog.candidates(family.name, without_files(family, duty))
            return JSONResponse({"items": [rival.to_dict() for rival in rivals]})

        return endpoint

    for family in map(selectors.family, selectors.FAMILIES):
        name, body = family.name, takes(family.duty.model_json_schema())
        router.post(
            f"/select/{name}", name=f"select_{name}", summary=family.summary, **answers("Selection"), **body
        )(selector(family))
        summary = f"The {name.replace('-', ' ')}s near the pick, passing and failing."
        router.post(
            f"/candidates/{name}", name=f"candidates_{name}", summary=summary, **answers("Candidates"), **body
        )(lister(family))

    @router.post("/select/drive", **answers("Design"), **takes(Drive.model_json_schema()))
    def select_drive(duty: Json, filing: Filed, record: bool = True) -> Response:
        """Select a whole drive, with its couplings, brake and backstop. The answer is a design."""
        return JSONResponse(
            catalog.select_drive(duty, record=record and not read_only, filing=filing).to_dict()
        )

    @router.post("/designs", **answers("Design"), **takes(openapi.design_file()))
    def run_design(document: Json, filing: Filed, record: bool = True) -> Response:
        """Run a design, given as the tables of a design file."""
        return JSONResponse(
            catalog.design_from(document, record=record and not read_only, filing=filing).to_dict()
        )

    @router.post("/select/{name}", include_in_schema=False)
    def select_by_other_spelling(name: str, duty: Json, filing: Filed, record: bool = True) -> Response:
        return selector(selectors.family(name))(duty, filing, record)


def _add_the_catalog(router: APIRouter, catalog: Catalog) -> None:
    @router.get("/families", **answers("Families"))
    def families() -> Response:
        """Each family, with the JSON Schema of its duty."""
        declared = map(selectors.family, selectors.FAMILIES)
        return JSONResponse(
            [{"name": f.name, "summary": f.summary, "duty": f.duty.model_json_schema()} for f in declared]
        )

    @router.get("/parts/{family}", **answers("Parts"))
    def parts(
        request: Request,
        family: openapi.TableName,
        where: Annotated[list[str] | None, Query(description="Such as c>=30kN.")] = None,
        search: Annotated[str | None, Query(description="Such as skf 6205, 6205-2RS or 25x52x15.")] = None,
        superseded: bool = False,
        sort: Annotated[str | None, Query(description="A column; -c for falling order.")] = None,
        limit: Limit = 100,
        offset: Offset = 0,
    ) -> Response:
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
        return JSONResponse({"items": items, "total": total, "limit": limit, "offset": offset})

    @router.get("/sources", **answers("Sources"))
    def sources() -> Response:
        """Where the catalog's figures came from."""
        return JSONResponse(catalog.sources())

    @router.get("/preferences", **answers("Preferences"))
    def preferences() -> Response:
        """The shop's makers of each family, in order. `catalog prefer` stores them."""
        return JSONResponse(catalog.preferences())

    @router.get("/schema", **answers("JsonSchema"))
    def schema() -> Response:
        """The JSON Schema of a selection's result."""
        return JSONResponse(selection_schema())


def _add_records(router: APIRouter, catalog: Catalog) -> None:
    @router.get("/audit", **answers("Findings"))
    def audit(project: str | None = None, family: str | None = None) -> Response:
        """The stored selections that today's catalog would answer differently."""
        return JSONResponse({"items": [finding._asdict() for finding in catalog.audit(project, family)]})

    @router.get("/selections", **answers("Selections"))
    def selections(
        project: str | None = None, family: str | None = None, limit: Limit = 100, offset: Offset = 0
    ) -> Response:
        """Stored selections as they were recorded, the newest first."""
        return JSONResponse(
            {"items": catalog.history(project, family, limit, offset), "limit": limit, "offset": offset}
        )

    @router.get("/designs", **answers("Designs"))
    def designs() -> Response:
        """Stored designs as they were recorded, the newest first."""
        return JSONResponse({"items": catalog.designs()})

    def stored(name: str) -> Response:
        record = catalog.record(name)
        return JSONResponse(record.to_dict(), headers={openapi.STANDING_HEADER: catalog.standing(name).state})

    @router.get("/selections/{number}", **answers("Selection", with_its_standing=True))
    def selection(number: int) -> Response:
        """A selection as it was recorded."""
        return stored(str(number))

    @router.get("/designs/{number}", **answers("Design", with_its_standing=True))
    def design(number: int) -> Response:
        """A design as it was recorded."""
        return stored(f"D{number}")

    @router.get("/selections/{number}/standing", **answers("Standing"))
    def selection_standing(number: int) -> Response:
        """Whether it still stands on today's catalog, and whether it was revised."""
        return JSONResponse(catalog.standing(number).to_dict())

    @router.get("/designs/{number}/standing", **answers("Standing"))
    def design_standing(number: int) -> Response:
        """Whether it still stands on today's catalog, and whether it was revised."""
        return JSONResponse(catalog.standing(f"D{number}").to_dict())

    def report(name: str, file_format: str, units: str, titles: Mapping[str, Any]) -> Response:
        return rendering.record_download(catalog.for_reading(name, units, **titles), file_format)

    files = openapi.files("html", "md", "pdf", "xlsx", "csv")

    @router.get("/selections/{number}/report", **files)
    def selection_report(
        number: int, titles: Titles, format: ReportFormat = "html", units: Units = "si"
    ) -> Response:
        """Its calculation sheet (html, md, pdf) or its bill (xlsx, csv)."""
        return report(str(number), format, units, titles)

    @router.get("/designs/{number}/report", **files)
    def design_report(
        number: int, titles: Titles, format: ReportFormat = "html", units: Units = "si"
    ) -> Response:
        """Its calculation sheet (html, md, pdf) or its bill (xlsx, csv)."""
        return report(f"D{number}", format, units, titles)

    @router.get("/projects", **answers("Projects"))
    def every_project() -> Response:
        """Each project, with the number of its current records."""
        return JSONResponse({"items": catalog.projects()})

    @router.get("/project", **openapi.files("xlsx", "csv", or_json="Project"))
    def project(name: str, format: Literal["json", "xlsx", "csv"] = "json", units: Units = "si") -> Response:
        """A project's current records and their one bill, with what no longer stands on top."""
        gathered = catalog.project(name, units)
        if format == "json":
            return JSONResponse(gathered.to_dict())
        return rendering.table_download(
            gathered.rows_for_a_buyer(), f"{name} bill", format, projects.BILL_COLUMNS
        )

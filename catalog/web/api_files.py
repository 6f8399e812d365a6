"""The HTTP API for what takes a file: loads and batches; and for withdrawing a load."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Request
from fastapi.responses import JSONResponse, Response

from catalog import selectors
from catalog.api import Catalog
from catalog.loading.options import FileOptions, LoadOptions
from catalog.selectors.duty import Pairs
from catalog.web import openapi
from catalog.web.api import Units
from catalog.web.batches import run_batch
from catalog.web.guard import Policy
from catalog.web.openapi import answers
from catalog.web.rendering import table_download
from catalog.web.uploads import Upload, cited_name


async def _body(request: Request) -> bytes:
    return await request.body()


File = Annotated[bytes, Depends(_body)]


def _options(request: Request, *own: str) -> dict[str, Any]:
    """The parameters that the route does not take itself."""
    query, known = request.query_params, LoadOptions.options()
    return {
        key: query.getlist(key) if isinstance(known.get(key), Pairs) else query[key]
        for key in query
        if key not in own
    }


def routes(catalog: Catalog, policy: Policy) -> APIRouter:
    router = APIRouter(prefix="/api", responses=openapi.REFUSALS)
    changing = [Depends(policy.need_loading)]

    @router.post(
        "/load/{family}", dependencies=changing, **answers("LoadReport"), **openapi.takes_a_file(LoadOptions)
    )
    def load_over_http(
        request: Request, family: openapi.TableName, data: File, name: str = "", dry_run: bool = False
    ) -> Response:
        """Load the table or PDF that is the body. The parameters are the options of `catalog load`."""
        upload = Upload(family, cited_name(name), data)
        return JSONResponse(upload.load(catalog, _options(request, "name", "dry_run"), dry_run).to_dict())

    @router.post("/sources/{number}/withdraw", dependencies=changing, **answers("Withdrawal"))
    def withdraw_over_http(number: int, dry_run: bool = False) -> Response:
        """Take a load out of force; or, in a dry run, only tell what that would affect."""
        affected = catalog.withdraw(number, dry_run=dry_run)
        return JSONResponse({"withdrawn": [] if dry_run else [number], "affected_selections": affected})

    @router.post("/sources/{number}/reinstate", dependencies=changing, **answers("Reinstatement"))
    def reinstate(number: int) -> Response:
        """Undo a withdrawal."""
        return JSONResponse({"reinstated": [number], "affected_selections": catalog.reinstate(number)})

    @router.post(
        "/batches/{family}",
        **openapi.files("xlsx", "csv", or_json="Batch"),
        **openapi.takes_a_file(FileOptions, rows=True),
    )
    def batch(
        request: Request,
        family: openapi.FamilyName,
        data: File,
        set: Annotated[
            list[str] | None, Query(description="OPTION=VALUE, for rows that leave it empty.")
        ] = None,
        keep: Annotated[
            list[str] | None, Query(description="A column of your own figures to copy unread.")
        ] = None,
        project: str | None = None,
        record: bool = True,
        units: Units = "si",
        format: Literal["json", "xlsx", "csv"] = "json",
    ) -> Response:
        """Select a part for each row of the body: a table of duties as a file, or a JSON list of them."""
        common = {"project": project} | dict(LoadOptions.read({"set": set}).set)
        file_options = _options(request, "set", "keep", "project", "record", "units", "format")
        settings: dict[str, Any] = {
            "record": record and not policy.read_only,
            "keep": keep or (),
            "units": units,
        }
        rows, warnings = run_batch(
            catalog, selectors.family(family).name, data, common, file_options=file_options, **settings
        )
        if format == "json":
            return JSONResponse({"items": rows, "warnings": warnings})
        return table_download(rows, f"{family} results", format)

    return router

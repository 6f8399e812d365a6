"""The web page. It is HTML made on the server, works without its script, and takes nothing from the network."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import parse_qsl, urlencode

from fastapi import APIRouter, Depends, Request
from fastapi.responses import FileResponse, HTMLResponse, RedirectResponse, Response

from catalog import selectors
from catalog.api import Catalog
from catalog.auditing.findings import ALARMS
from catalog.errors import InputError
from catalog.records.reports import environment
from catalog.selectors.job import Family
from catalog.selectors.result import Selection
from catalog.web import api, forms, results
from catalog.web.guard import COOKIE, Policy

PAGE_ROWS = 50


async def _form(request: Request) -> dict[str, str]:
    return dict(parse_qsl((await request.body()).decode(errors="replace")))


Form = Annotated[dict[str, str], Depends(_form)]


def page(template: str, status: int = 200, **context: Any) -> HTMLResponse:
    found = environment("html", Path(__file__).with_name("templates")).get_template(f"{template}.html")
    helpers = {"urlencode": urlencode, "label_of": forms.label_of, "without_flags": forms.without_flags}
    return HTMLResponse(found.render(**helpers, **context), status)


def neighbours(request: Request, offset: int, has_more: bool) -> dict[str, str]:
    steps = {"Previous": offset > 0 and max(offset - PAGE_ROWS, 0), "Next": has_more and offset + PAGE_ROWS}
    return {
        name: "?" + urlencode({**request.query_params, "offset": to})
        for name, to in steps.items()
        if to is not False
    }


def routes(catalog: Catalog, policy: Policy) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    @router.get("/")
    def home() -> Response:
        return page("home", families=map(selectors.family, selectors.FAMILIES))

    @router.get("/page.js")
    def script() -> Response:
        return FileResponse(Path(__file__).with_name("page.js"), media_type="text/javascript")

    def selector(
        name: str, typed: Mapping[str, str], record: bool = False, rivals: Sequence[str] = ()
    ) -> Response:
        family, selection, error, compared = selectors.family(name), None, None, []
        values = {key: value for key, value in typed.items() if key != "compare" and value}
        try:
            # A part's page and the catalog link here with parts and no duty yet.
            if values.keys() - {"part", "manufacturer"} or record:
                duty = forms.duty_of(family, values)
                compared = results.compared(catalog, name, duty, rivals)
                selection = api.select(catalog, family, duty, record)
        except InputError as fault:
            error = fault
        if selection is not None and record:
            return RedirectResponse(f"/selections/{selection.id}", 303)
        return workbench(family, values, selection, error, rivals, compared)

    def workbench(
        family: Family[Any, Any],
        values: Mapping[str, str],
        selection: Selection | None,
        error: InputError | None = None,
        rivals: Sequence[str] = (),
        compared: Sequence[Selection] = (),
    ) -> Response:
        known = forms.known_names(catalog, family.name)
        return page(
            "select",
            422 if error else 200,
            family=family,
            groups=forms.groups(family.duty, known, values, error.field if error else None),
            example=forms.example(family),
            error=error,
            selection=selection,
            reserve=selection and results.reserve(catalog, selection),
            most_reserve=results.MOST_RESERVE,
            rivals=rivals,
            compared=compared,
            values=values,
            read_only=policy.read_only,
        )

    @router.get("/select/{name}")
    def try_out(request: Request, name: str) -> Response:
        return selector(
            name, request.query_params, rivals=list(dict.fromkeys(request.query_params.getlist("compare")))
        )

    @router.post("/select/{name}")
    def select_and_record(name: str, values: Form) -> Response:
        return selector(name, values, record=not policy.read_only)

    @router.get("/select/{name}/report")
    def unrecorded_report(request: Request, name: str) -> Response:
        family = selectors.family(name)
        return HTMLResponse(
            catalog.report(api.select(catalog, family, forms.duty_of(family, request.query_params), False))
        )

    @router.get("/selections/{number}")
    def selection(number: int) -> Response:
        stored = catalog.selection(number)
        return workbench(selectors.family(stored.family), forms.values_of(stored.duty), stored)

    @router.get("/designs/{number}")
    def design(number: int) -> Response:
        return page("design", design=catalog.record(f"D{number}"))

    @router.get("/audit")
    def audit(project: str = "") -> Response:
        findings, has_records = (
            catalog.audit(project or None),
            bool(catalog.history(project or None, limit=1)),
        )
        return page("audit", findings=findings, has_records=has_records, alarms=ALARMS, project=project)

    @router.get("/history")
    def history(request: Request, project: str = "", family: str = "", offset: api.Offset = 0) -> Response:
        rows = catalog.history(project or None, family or None, PAGE_ROWS + 1, offset)
        designs = [] if family or offset else [d for d in catalog.designs() if project in ("", d["name"])]
        return page(
            "history",
            rows=rows[:PAGE_ROWS],
            designs=designs[:PAGE_ROWS],
            families=selectors.FAMILIES,
            query=request.query_params,
            links=neighbours(request, offset, len(rows) > PAGE_ROWS),
        )

    @router.get("/login")
    def login_form() -> Response:
        return page("login", is_wrong=False)

    @router.post("/login")
    def login(request: Request, values: Form, next: str = "/") -> Response:
        if not policy.is_token(values.get("token", "")):
            return page("login", 401, is_wrong=True)
        is_local = next.startswith("/") and next[1:2].isalpha()
        response = RedirectResponse(next if is_local else "/", 303)
        response.set_cookie(
            COOKIE, policy.session, httponly=True, samesite="lax", secure=request.url.scheme == "https"
        )
        return response

    return router

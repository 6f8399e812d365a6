"""The web page. It is plain HTML made on the server: no script, and nothing from the network."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import parse_qsl, urlencode

from fastapi import APIRouter, Depends, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response

from catalog import selectors
from catalog.api import Catalog
from catalog.errors import InputError
from catalog.records.reports import environment
from catalog.web import api, forms
from catalog.web.guard import COOKIE, Policy

_PAGE_ROWS = 50
_UNLISTED = ("source_id", "source_row", "in_force", "note", "edition")


async def _form(request: Request) -> dict[str, str]:
    return dict(parse_qsl((await request.body()).decode(errors="replace")))


Form = Annotated[dict[str, str], Depends(_form)]


def page(template: str, status: int = 200, **context: Any) -> HTMLResponse:
    found = environment("html", Path(__file__).with_name("templates")).get_template(f"{template}.html")
    return HTMLResponse(found.render(urlencode=urlencode, **context), status)


def _neighbours(request: Request, offset: int, has_more: bool) -> dict[str, str]:
    steps = {"Previous": offset > 0 and max(offset - _PAGE_ROWS, 0), "Next": has_more and offset + _PAGE_ROWS}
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

    def selector(name: str, values: Mapping[str, str], run: bool, record: bool = False) -> Response:
        family, selection, error = selectors.family(name), None, None
        try:
            selection = api.select(catalog, family, forms.duty_of(family, values), record) if run else None
        except InputError as fault:
            error = fault
        if selection is not None and record:
            return RedirectResponse(f"/selections/{selection.id}", 303)
        return page(
            "select",
            422 if error else 200,
            family=family,
            fields=forms.fields(catalog, family, values, error.field if error else None),
            example=forms.example(family),
            error=error,
            selection=selection,
            values={name: value for name, value in values.items() if value},
            read_only=policy.read_only,
        )

    @router.get("/select/{name}")
    def try_out(request: Request, name: str) -> Response:
        return selector(name, request.query_params, run=bool(request.query_params))

    @router.post("/select/{name}")
    def select_and_record(name: str, values: Form) -> Response:
        return selector(name, values, run=True, record=not policy.read_only)

    @router.get("/select/{name}/report")
    def unrecorded_report(request: Request, name: str) -> Response:
        family = selectors.family(name)
        return HTMLResponse(
            catalog.report(api.select(catalog, family, forms.duty_of(family, request.query_params), False))
        )

    @router.get("/selections/{number}")
    def selection(number: int) -> Response:
        stored = catalog.selection(number)
        return page("selection", selection=stored, values=forms.values_of(stored.duty))

    @router.get("/designs/{number}")
    def design(number: int) -> Response:
        return page("design", design=catalog.record(f"D{number}"))

    @router.get("/catalog/{name}")
    def parts(
        request: Request, name: str, search: str = "", where: str = "", offset: api.Offset = 0
    ) -> Response:
        rows: list[dict[str, Any]] = []
        table, total, error = selectors.table(name), 0, None
        tests = [test for test in where.split(";") if test.strip()]
        try:
            rows, total = catalog.part_rows(
                name,
                where=tests,
                search=search,
                limit=_PAGE_ROWS,
                offset=offset,
                **api.column_filters(request),
            )
        except InputError as fault:
            error = fault
        return page(
            "catalog",
            422 if error else 200,
            table=table,
            tables=selectors.TABLES,
            filters=[
                c.stem for c in table.columns.values() if c.stem in ("manufacturer", "type", "bore", "family")
            ],
            query=request.query_params,
            columns=[
                c for c in table.columns.values() if c.name not in _UNLISTED and any(r[c.name] for r in rows)
            ],
            rows=rows,
            total=total,
            offset=offset,
            error=error,
            links=_neighbours(request, offset, offset + _PAGE_ROWS < total),
        )

    @router.get("/history")
    def history(request: Request, project: str = "", family: str = "", offset: api.Offset = 0) -> Response:
        rows = catalog.history(project or None, family or None, _PAGE_ROWS + 1, offset)
        designs = [] if family or offset else [d for d in catalog.designs() if project in ("", d["name"])]
        return page(
            "history",
            rows=rows[:_PAGE_ROWS],
            designs=designs[:_PAGE_ROWS],
            families=selectors.FAMILIES,
            query=request.query_params,
            links=_neighbours(request, offset, len(rows) > _PAGE_ROWS),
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

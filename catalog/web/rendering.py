"""What every page shares: its templates, the reader's units, paging, and downloads."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import parse_qsl, urlencode

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse, Response

from catalog.errors import InputError
from catalog.loading.storing.export import file_bytes
from catalog.names import fold
from catalog.reporting import formats, words
from catalog.reporting.pictures import templates
from catalog.reporting.subject import Subject

PAGE_ROWS = 50
UNITS_COOKIE = "catalog_units"
MEDIA_TYPES = {
    "pdf": "application/pdf",
    "html": "text/html",
    "md": "text/markdown",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "dxf": "image/vnd.dxf",
    "toml": "application/toml",
}
_LONGEST_NAME = 80
_TEMPLATES = Path(__file__).with_name("templates")


async def _form(request: Request) -> dict[str, str]:
    return dict(parse_qsl((await request.body()).decode(errors="replace"), keep_blank_values=True))


Form = Annotated[dict[str, str], Depends(_form)]


def is_imperial(request: Request) -> bool:
    return request.cookies.get(UNITS_COOKIE) == "imperial"


def units_of(request: Request) -> str:
    return "imperial" if is_imperial(request) else "si"


def record_url(name: object) -> str:
    return f"/designs/{str(name)[1:]}" if str(name).startswith("D") else f"/selections/{name}"


def link(path: str, values: Mapping[str, Any], **changes: Any) -> str:
    """The address of a page with these values. Empty ones are left out."""
    query = {name: value for name, value in {**values, **changes}.items() if value not in (None, "")}
    return f"{path}?{urlencode(query, doseq=True)}" if query else path


def compile_templates() -> None:
    """At the start, so that the first answer does not wait for it."""
    pages = templates("html", _TEMPLATES)
    for name in pages.list_templates(extensions=["html", "css"]):
        pages.get_template(name)


def page(request: Request, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    found = templates("html", _TEMPLATES).get_template(f"{template}.html")
    query = f"?{request.url.query}" if request.url.query else ""
    helpers = {
        "words": words,
        "link": link,
        "record_url": record_url,
        "imperial": is_imperial(request),
        "path": request.url.path,
        "query": request.query_params,
        "here": request.url.path + query,
    }
    return HTMLResponse(found.render(helpers | context), status)


def neighbours(request: Request, offset: int, has_more: bool, step: int = PAGE_ROWS) -> dict[str, str]:
    links = {"Previous": max(offset - step, 0)} if offset > 0 else {}
    links |= {"Next": offset + step} if has_more else {}
    return {name: link(request.url.path, request.query_params, offset=to) for name, to in links.items()}


def download(data: bytes, name: str, ending: str) -> Response:
    """A header can only hold plain letters, so the rest of the name is dropped."""
    stem = re.sub(r"[^a-z0-9]+", "-", fold(name)).strip("-")[:_LONGEST_NAME] or "download"
    headers = {"Content-Disposition": f'attachment; filename="{stem}.{ending}"'}
    return Response(data, media_type=MEDIA_TYPES[ending], headers=headers)


def table_download(
    rows: Sequence[Mapping[str, Any]], name: str, ending: str, columns: Sequence[str] | None = None
) -> Response:
    if ending not in formats.BILLS:
        raise InputError("a list downloads as xlsx or csv", "download")
    titles = columns if columns is not None else list(rows[0]) if rows else ["Nothing is listed"]
    return download(file_bytes(titles, rows, ending), name, ending)


def record_download(subject: Subject, asked: str) -> Response:
    """A sheet in HTML or Markdown opens in the browser."""
    ending = formats.format_of(asked)
    data = formats.render(subject, ending)
    if ending in ("html", "md"):
        return Response(data, media_type=MEDIA_TYPES[ending])
    revision = subject.filing.revision and f"rev {subject.filing.revision}"
    parts = (
        subject.record.record_name,
        subject.item[:50],
        revision,
        "bill" if ending in formats.BILLS else "",
    )
    return download(data, " ".join(filter(None, parts)), ending)

"""Puts the API, the page and the guard together, and runs them."""

import json
import socket

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response

from catalog import __version__
from catalog.api import Catalog
from catalog.errors import CatalogError, DatabaseError, InputError, NotFoundError
from catalog.loading.load import RowsRejected
from catalog.loading.questions import Unclear
from catalog.web import api, loading, machines, pages, parts
from catalog.web.guard import Guard, Policy


def create_app(catalog: Catalog, policy: Policy | None = None) -> FastAPI:
    policy = policy or Policy()
    # FastAPI's own documentation pages load scripts from the network.
    app = FastAPI(title="component-catalog", version=__version__, docs_url=None, redoc_url=None)
    app.include_router(api.routes(catalog, policy.read_only))
    app.include_router(pages.routes(catalog, policy))
    for module in (loading, machines, parts):
        app.include_router(module.routes(catalog, policy))
    app.add_middleware(Guard, policy=policy)
    app.add_exception_handler(CatalogError, _refuse)
    app.add_exception_handler(RequestValidationError, _refuse)
    return app


def _refuse(request: Request, error: Exception) -> Response:
    """Every refusal has one shape: a list of faults, each with its place and its reason."""
    status, place, reason = 422, [], str(error)
    if isinstance(error, RequestValidationError):
        place, reason = list(error.errors()[0]["loc"]), error.errors()[0]["msg"]
    elif isinstance(error, InputError) and error.field:
        place, reason = ["body" if request.method == "POST" else "query", error.field], error.reason
    elif isinstance(error, NotFoundError | DatabaseError):
        status = 404 if isinstance(error, NotFoundError) else 503
    if not request.url.path.startswith("/api/"):
        return pages.page("refusal", status, reason=": ".join([*map(str, place[1:]), reason]))
    # As ASCII, because what is echoed may not be valid Unicode.
    answer: dict[str, object] = {"detail": [{"loc": place, "msg": reason, "type": "value_error"}]}
    if isinstance(error, Unclear):
        answer["suggested"] = error.suggested
    elif isinstance(error, RowsRejected):
        answer["report"] = error.report.to_dict()
    body = json.dumps(answer)
    return Response(body, status, media_type="application/json")


def listen(host: str, port: int) -> socket.socket:
    try:
        made = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        # asyncio sets TCP_NODELAY only on sockets that name their protocol.
        return socket.socket(made.family, made.type, socket.IPPROTO_TCP, made.detach())
    except OSError as error:
        raise InputError(f"cannot listen on {host}, port {port}: {error.strerror}") from None


def run(catalog: Catalog, policy: Policy, listener: socket.socket) -> None:
    uvicorn.Server(uvicorn.Config(create_app(catalog, policy), log_level="warning")).run([listener])

"""Where the database is, and how to name it without giving a password away."""

import os
import re
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from catalog.errors import InputError

Target = str | os.PathLike[str] | None
_SECRET_PARAMETERS = ("password", "sslpassword")


class Location(NamedTuple):
    url: sa.URL
    shown: str
    path: Path | None = None
    read_only: bool = False

    def without_secrets(self, text: str) -> str:
        for secret in (self.url.password, *(self.url.query.get(key) for key in _SECRET_PARAMETERS)):
            if secret:
                text = text.replace(str(secret), "***")
        return text


def is_address(text: str) -> bool:
    """Whether it is meant as a URL, and so may hold a password; even if a path's tidying has mangled it."""
    return "://" in text or "password=" in text or bool(re.match(r"postgres(ql)?(\+\w+)?:", text))


def locate(target: Target) -> Location:
    """`target`, else CATALOG_DB, else the user's data folder."""
    text = os.fspath(target) if target else os.environ.get("CATALOG_DB")
    if not text:
        from platformdirs import user_data_path

        return _file(user_data_path("component-catalog", appauthor=False) / "catalog.db")
    if not is_address(text):
        return _file(Path(text))
    # The messages below never repeat the text: it may hold a password.
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        raise InputError("not a valid URL; expected postgresql://user:password@host/name", "db") from None
    if url.get_backend_name() == "sqlite" and url.database and not url.host:
        path = url.database.removeprefix("file:") if "uri" in url.query else url.database
        return _file(Path(path), read_only=url.query.get("mode") == "ro")
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise InputError("expected a file's path, or a sqlite:/// or postgresql:// URL", "db")
    if text.count("@") > 1:
        raise InputError("write an @ inside a user name or password as %40", "db")
    shown = url.difference_update_query(_SECRET_PARAMETERS).render_as_string(hide_password=True)
    return Location(url.set(drivername="postgresql+psycopg"), shown)


def _file(path: Path, read_only: bool = False) -> Location:
    if str(path) == ":memory:":
        raise InputError("the catalog needs a file; give a temporary one instead of :memory:", "db")
    path = Path(os.path.abspath(os.path.expanduser(path)))
    return Location(sa.URL.create("sqlite", database=str(path)), str(path), path, read_only)

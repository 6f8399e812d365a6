"""Makers' service factor tables, and the look-up that reducers, couplings and backstops share."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from catalog.db.rows import Doubt, Positive, Row, RowTable
from catalog.db.stock import Stock
from catalog.errors import InputError
from catalog.names import match
from catalog.numerals import show

LOAD_CLASSES = ("uniform", "moderate shock", "heavy shock")
# Family → table → the cells that each of its rows needs. Any other key cell must be empty.
_TABLES: dict[str, dict[str, tuple[str, ...]]] = {
    "reducer": {
        "service factor": ("driver", "load_class", "up_to"),
        "load class": ("application", "load_class"),
        "thermal utilisation": ("up_to",),
    },
    "coupling": {"driven machine": ("application",), "hours": ("up_to",), "driver": ("driver",)},
    "backstop": dict.fromkeys(("backstop", "overrunning", "indexing"), ("driver", "application")),
}
_KEYS = ("driver", "application", "load_class", "up_to")


@dataclass(slots=True, kw_only=True)
class ServiceFactor(Row):
    """One cell of a table. `up_to` ends a band of hours a day, or of utilisation in percent."""

    family: Literal["reducer", "coupling", "backstop"]
    factor_table: str
    driver: str | None = None
    application: str | None = None
    load_class: Literal["uniform", "moderate shock", "heavy shock"] | None = None
    up_to: Positive | None = None
    always_over_10_hours: bool | None = None
    factor: Positive | None = None
    status: Literal["given", "unknown", "not permitted", "consult the maker"]

    @property
    def label(self) -> str:
        band = f"up to {show(self.up_to)}" if self.up_to else None
        return "; ".join(
            filter(None, (self.factor_table, self.driver, self.application, self.load_class, band))
        )


def _complete(cells: dict[str, Any]) -> Iterable[str]:
    """Name the table from the cells that a row has, where only one table has that shape."""
    given = {key for key in _KEYS if key in cells}
    fitting = [
        (family, name)
        for family, tables in _TABLES.items()
        for name, keys in tables.items()
        if cells.get("family", family) == family
        and (cells["factor_table"] == name if "factor_table" in cells else set(keys) == given)
    ]
    if len(fitting) != 1:
        names = ", ".join(name for tables in _TABLES.values() for name in tables)
        raise InputError(
            f"which table is this? Give --set factor_table=NAME, one of: {names}", "factor_table"
        )
    assumed = (
        []
        if "factor_table" in cells
        else ["rows were filed by the cells that they have as: " + " ".join(fitting[0])]
    )
    cells["family"], cells["factor_table"] = fitting[0]
    cells.setdefault("status", "given" if "factor" in cells or fitting[0][1] == "load class" else "unknown")
    return assumed


def _inspect(row: ServiceFactor) -> Iterable[Doubt]:
    keys = _TABLES[row.family][row.factor_table]
    for key in _KEYS:
        if (getattr(row, key) is None) == (key in keys):
            yield Doubt(key, f"the table {row.factor_table!r} has the key cells {', '.join(keys)}")
    if (row.factor is not None) != (row.status == "given" and row.factor_table != "load class"):
        yield Doubt("factor", f"a {row.factor_table} cell whose status is {row.status!r} cannot be like this")
    if row.factor is not None and not 0.1 <= row.factor <= 20:
        yield Doubt("factor", "no service factor is so far from 1")
    if row.up_to is not None and row.up_to > (100 if row.factor_table == "thermal utilisation" else 24):
        yield Doubt("up_to", "a band ends at 24 hours a day, or at 100 % utilisation")


TABLE = RowTable(
    name="service-factor",
    sql_name="service_factors",
    model=ServiceFactor,
    identity=("family", "factor_table", "driver", "application"),
    point=("load_class", "up_to"),
    fills_down=("family", "factor_table", "driver", "application", "up_to"),
    default_manufacturer="Generic",
    derived=("family", "factor_table", "status"),
    complete=_complete,
    inspect=_inspect,
    readers={"factor_table": lambda text: text.lower().replace("_", " ")},
)


class Factor(NamedTuple):
    """A service factor, how it was made up, and the table cells behind it (none if the user gave it)."""

    value: float
    working: str
    cells: tuple[ServiceFactor, ...] = ()


class Factors:
    """One family's tables. A part takes its own maker's cell; failing that, the severest maker's."""

    def __init__(self, stock: Stock, family: str) -> None:
        self._tables: dict[str, list[ServiceFactor]] = {}
        for row in stock.rows(TABLE):
            if row.family == family:
                self._tables.setdefault(row.factor_table, []).append(row)

    def rows(self, table: str) -> list[ServiceFactor]:
        return self._tables.get(table, [])

    def cell(self, table: str, maker: str | None, hours: float | None = None, **typed: str) -> ServiceFactor:
        """The cell for the `typed` names (driver, application, load class) and the band of `hours`."""
        rows = self.rows(table)
        for option, text in typed.items():
            own = [row for row in rows if row.manufacturer == maker]
            rows = _matching(own, option, text, quiet=True) or _matching(rows, option, text)
        by_maker: dict[str, ServiceFactor] = {}
        for row in sorted(rows, key=lambda row: (row.up_to or 0, [-n for n in _severity(row)])):
            if hours is None or hours <= (row.up_to or 0):
                by_maker.setdefault(row.manufacturer, row)
        if not by_maker:
            raise InputError(f"the {table} table has no cell for this duty; give --service-factor", "hours")
        cell = by_maker.get(maker or "") or max(by_maker.values(), key=_severity)
        if cell.status != "given":
            verdict = cell.status if cell.status != "unknown" else "the factor is unknown"
            raise InputError(
                f"{cell.manufacturer}'s table says of {cell.label!r}: {verdict}. "
                "To use a factor of your own, give --service-factor",
                next(reversed(typed), "hours"),
            )
        return cell


def _matching(rows: list[ServiceFactor], option: str, text: str, quiet: bool = False) -> list[ServiceFactor]:
    try:
        name = match(text, (getattr(row, option) for row in rows), option, option.replace("_", " "))
    except InputError:
        if quiet:
            return []
        raise
    return [row for row in rows if getattr(row, option) == name]


def _severity(row: ServiceFactor) -> tuple[float, ...]:
    forbidden = row.status in ("not permitted", "consult the maker")
    load_class = LOAD_CLASSES.index(row.load_class) if row.load_class else 0
    return forbidden, row.factor or 0, load_class, bool(row.always_over_10_hours)

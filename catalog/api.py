"""The Python API. The command line and the web server are thin layers over it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Self, TextIO

from catalog import selectors
from catalog.db.connection import Database
from catalog.db.location import Target
from catalog.db.stock import Stock, StockCache
from catalog.errors import InputError, NotFoundError
from catalog.filing import DESIGN_FILE, Filing
from catalog.loading.duties.from_options import read_duty
from catalog.loading.progress import Progress, quiet
from catalog.loading.storing.upgrade import bring_up_to_date
from catalog.records import filings, history
from catalog.selectors.duty import Names
from catalog.selectors.engine import decide
from catalog.selectors.makers import store_preferred
from catalog.selectors.rationale import explain
from catalog.selectors.result import Selection

# Whatever a plain selection does not need is imported where it is used: start-up time matters.
if TYPE_CHECKING:
    import pandas as pd

    from catalog.auditing.findings import Finding
    from catalog.auditing.standing import Standing
    from catalog.designs.plan import Plan
    from catalog.designs.result import Design, Load
    from catalog.loading.load import LoadReport
    from catalog.loading.parts.gathering import PartsRead
    from catalog.reporting.projects import Project
    from catalog.reporting.subject import Subject
    from catalog.selectors.candidates import Rival

FilePath = str | os.PathLike[str]
UNNAMED = "The design"


class Catalog:
    """An open catalog. It may be shared between threads."""

    def __init__(self, database: Target = None, *, create: bool = True) -> None:
        self._database = Database(database)
        self._cache = StockCache()
        try:
            self.was_created = bring_up_to_date(self._database, create)
        except BaseException:
            self.close()
            raise

    @property
    def name(self) -> str:
        """Its path, or its URL without the password."""
        return self._database.location.shown

    def __repr__(self) -> str:
        return f"<Catalog {self.name}>"

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def _stock(self) -> Iterator[Stock]:
        with self._database.reading() as connection:
            yield self._cache.stock(connection)

    def select(
        self,
        family: str,
        duty: Mapping[str, Any] | None = None,
        /,
        *,
        record: bool = True,
        filing: Filing | None = None,
        **options: Any,
    ) -> Selection:
        """Select a part, or check the one named by `part`. The options are the command line's.

        `filing` gives the record its title block, and names the record that it revises.
        """
        declared = selectors.family(family)
        typed = declared.duty.named({**(duty or {}), **options})
        filing = self._revising(filing, is_a_design=False)
        if filing and filing.project:
            typed.setdefault("project", filing.project)
        parsed = read_duty(declared, typed, Path())
        with self._stock() as stock:
            selection = explain(decide(declared.prepare(parsed, stock)))
        selection = replace(selection, filing=filings.prepared(filing, declared.name, typed, parsed.project))
        if not record:
            return selection
        with self._database.writing(exclusive=_is_a_revision(selection)) as connection:
            return history.store(connection, selection)

    def _revising(self, filing: Filing | None, is_a_design: bool) -> Filing | None:
        """A revision stays in the project of the record that it revises, unless it names another."""
        if filing is None or filing.revises is None:
            return filing
        earlier = self.record(filing.revises)
        with self._database.reading() as connection:
            return filings.revising(connection, filing, earlier, is_a_design)

    def candidates(
        self, family: str, duty: Mapping[str, Any] | None = None, /, *, each_way: int = 20, **options: Any
    ) -> list[Rival]:
        """The pick, up to `each_way` smaller and larger parts, and each maker's and type's best. Nothing is recorded."""
        from catalog.selectors.candidates import NAMING, rivals

        declared = selectors.family(family)
        typed = declared.duty.named({**(duty or {}), **options})
        parsed = read_duty(declared, {name: typed[name] for name in typed if name not in NAMING}, Path())
        with self._stock() as stock:
            return rivals(declared.prepare(parsed, stock), each_way)

    def select_bearing(self, **options: Any) -> Selection:
        return self.select("bearing", **options)

    def select_reducer(self, **options: Any) -> Selection:
        return self.select("reducer", **options)

    def select_coupling(self, **options: Any) -> Selection:
        return self.select("coupling", **options)

    def select_backstop(self, **options: Any) -> Selection:
        return self.select("backstop", **options)

    def select_brake(self, **options: Any) -> Selection:
        return self.select("brake", **options)

    def select_chain(self, **options: Any) -> Selection:
        return self.select("chain", **options)

    def select_belt(self, **options: Any) -> Selection:
        return self.select("belt", **options)

    def select_air_spring(self, **options: Any) -> Selection:
        return self.select("air-spring", **options)

    def select_motor(self, **options: Any) -> Selection:
        return self.select("motor", **options)

    def select_material(self, **options: Any) -> Selection:
        return self.select("material", **options)

    def select_housing(self, **options: Any) -> Selection:
        return self.select("housing", **options)

    def batch(self, family: str, cases: pd.DataFrame | FilePath, /, **options: Any) -> pd.DataFrame:
        """A row of results for each row of duties, under the same index. The options are `batch_rows`'s.

        Warnings about the table, such as of hidden rows, go to the logger "catalog.batch".
        """
        import pandas as pd

        from catalog.loading.readers.files import grid_of_frame

        if not isinstance(cases, pd.DataFrame):
            return pd.DataFrame(self.batch_rows(family, cases, **options)).set_index("row")
        rows = self.batch_rows(family, grid_of_frame(cases), **options) if len(cases) else []
        results = pd.DataFrame(rows, columns=None if rows else ["row", "status", "error"]).set_index("row")
        results = results.reindex(range(1, len(cases) + 1)).set_axis(cases.index)
        results.loc[results["status"].isna().to_numpy(), ["status", "error"]] = (
            "error",
            "the row holds no duty",
        )
        return results

    def batch_rows(
        self,
        family: str,
        cases: Any,
        /,
        *,
        record: bool = True,
        file_options: Mapping[str, Any] | None = None,
        keep: Sequence[str] = (),
        progress: Progress = quiet,
        units: str = "si",
        may_name_files: bool = True,
        warn: Callable[[str], None] | None = None,
        **common: Any,
    ) -> list[dict[str, Any]]:
        """Run a file of duties. `common` options apply where a row leaves them empty.

        With `units="imperial"` the results are in inch-pound units, which end the columns' names.
        `warn` gets the warnings about the table, which otherwise go to the logger "catalog.batch".
        """
        from catalog.records.batch import TABLE_LOG, Batch

        batch = Batch(
            selectors.family(family), cases, file_options or {}, keep, common, units, may_name_files
        )
        for warning in batch.warnings:
            (warn or TABLE_LOG.warning)(warning)
        return batch.run(self._stock, self._database if record else None, progress)

    def design(
        self, path: FilePath, *, record: bool = True, strict: bool = False, filing: Filing | None = None
    ) -> Design:
        """Run a design file, and say what has changed since its last recorded run."""
        from catalog.designs.plan import plan_of
        from catalog.loading.readers.toml import parse_toml, read_source

        source, path = read_source(Path(path)), Path(path)
        plan = plan_of(parse_toml(source, path.name), path.name, path.parent)
        return self._planned(plan, {"source": source}, record, strict, filing)

    def design_from(
        self,
        document: Mapping[str, Any],
        *,
        record: bool = True,
        strict: bool = False,
        filing: Filing | None = None,
    ) -> Design:
        """Run a design that is given as the tables of a design file. It may name no other file."""
        from catalog.designs.plan import plan_of

        return self._planned(plan_of(document, UNNAMED, None), {"tables": document}, record, strict, filing)

    def _planned(
        self, plan: Plan, typed: Mapping[str, Any], record: bool, strict: bool, given: Filing | None
    ) -> Design:
        from catalog.designs.run import run

        given = self._revising(given, is_a_design=True)
        filing = filings.prepared(given, DESIGN_FILE, typed, None)
        if filing.project is None and filing.form == DESIGN_FILE and plan.project != UNNAMED:
            filing = replace(filing, project=plan.project)
        plan = replace(plan, project=filing.project or plan.project)
        return self._designed(partial(run, plan, strict=strict), record, filing, filing.form == DESIGN_FILE)

    def select_drive(
        self,
        duty: Mapping[str, Any] | None = None,
        /,
        *,
        record: bool = True,
        filing: Filing | None = None,
        **options: Any,
    ) -> Design:
        """Size a whole drive, with its couplings, brake and backstop. The options are the command line's."""
        from catalog.designs.trains.inputs import Drive
        from catalog.designs.trains.sizing import run_drive

        typed, given = Drive.named({**(duty or {}), **options}), self._revising(filing, is_a_design=True)
        if given and given.project:
            typed.setdefault("project", given.project)
        drive = Drive.read_named(typed)
        filing = filings.prepared(given, "drive", typed, drive.project)
        by_name = given is None or given.form is None
        return self._designed(partial(run_drive, drive, item=filing.item), record, filing, by_name)

    def compute_load(self, model: str, /, **keys: Any) -> Load:
        """Work out a load model, with the keys that it has in a design file. Nothing is recorded."""
        from catalog.designs.run import compute_load

        return compute_load(model, keys)

    def _designed(
        self, run: Callable[[Stock], Design], record: bool, filing: Filing, by_name: bool
    ) -> Design:
        from catalog.designs import history as designs

        with self._stock() as stock:
            design = designs.with_changes(stock.connection, run(stock), filing, by_name)
        if not record:
            return design
        with self._database.writing(exclusive=_is_a_revision(design)) as connection:
            return designs.store(connection, design)

    def parts(self, family: str, /, **filters: Any) -> pd.DataFrame:
        """The parts in force, as a DataFrame. The filters are `part_rows`'s."""
        import pandas as pd

        columns = selectors.table(family).columns
        frame = pd.DataFrame(
            self.part_rows(family, **filters)[0], columns=[*columns, "source_id", "source_row", "in_force"]
        )
        return frame.astype({name: float for name, column in columns.items() if column.python_type is float})

    def part_rows(
        self,
        family: str,
        /,
        *,
        where: Sequence[str] = (),
        search: str | None = None,
        superseded: bool = False,
        limit: int | None = None,
        offset: int = 0,
        sort: str | None = None,
        **equal: Any,
    ) -> tuple[list[dict[str, Any]], int]:
        """A page of parts, and how many match in all: `bore=25`, `type="spherical"`, `where=["c>=30kN"]`.

        `sort` is a column, with a minus before it for falling order.
        """
        from catalog.records.browsing import Browser

        with self._stock() as stock:
            return Browser(stock, selectors.table(family)).page(
                equal, where, search, superseded, limit, offset, sort
            )

    def show(self, designation: str, manufacturer: str | None = None) -> dict[str, Any]:
        """Every row of a designation, in any family and edition, and a material's near-equivalents."""
        from catalog.records.browsing import show

        with self._stock() as stock:
            return show(stock, designation, manufacturer)

    def equivalents(
        self, designation: str, manufacturer: str | None = None, selection: int | None = None
    ) -> dict[str, Any]:
        """Other makers' bearings of the same type and size; with `selection`, whether each passes it."""
        from catalog.selectors.families.bearing.equivalents import equivalents

        stored = None if selection is None else self.selection(selection)
        with self._stock() as stock:
            return equivalents(stock, designation, manufacturer, stored)

    def prefer(self, family: str, manufacturers: str | Sequence[str]) -> list[str]:
        """Store a shop's makers of a family, in order, and return their full names. An empty list clears them."""
        try:
            typed = Names("").read(manufacturers)
        except ValueError as error:
            raise InputError(str(error), "manufacturer") from None
        with self._database.writing(exclusive=True) as connection:
            return list(store_preferred(connection, selectors.family(family).name, typed))

    def preferences(self) -> dict[str, list[str]]:
        """The shop's makers of each family that has any."""
        with self._stock() as stock:
            return {family: list(makers) for family, makers in stock.preferred().items()}

    def sources(self) -> list[dict[str, Any]]:
        with self._stock() as stock:
            return [asdict(source) for source in stock.sources().values() if source.status != "replaced"]

    def load(
        self,
        family: str,
        source: FilePath | BinaryIO | TextIO | pd.DataFrame,
        /,
        *,
        profile: FilePath | None = None,
        dry_run: bool = False,
        output: FilePath | None = None,
        name: str | None = None,
        on_read: Callable[[PartsRead[Any]], None] | None = None,
        progress: Progress = quiet,
        **options: Any,
    ) -> LoadReport:
        """Load a table or a PDF in one transaction. Raises RowsRejected if a row is bad, unless `skip_invalid`.

        `output` gets the rows as understood: as a page to check by eye (.html), or as a table to mend.
        Without one, `on_read` is called with them. `name` is what to cite the source as.
        """
        from catalog.auditing.watch import watch
        from catalog.loading.load import load
        from catalog.loading.options import load_options
        from catalog.loading.readers.files import open_source

        table = selectors.table(family)
        settings = load_options(options, None if profile is None else Path(profile))
        content, own_name = open_source(source)
        name = name or own_name
        if output is not None:
            from catalog.records.proof import write_reading

            if isinstance(source, str | os.PathLike) and Path(output).resolve() == Path(source).resolve():
                raise InputError("this would replace the file that is being read", "output")
            on_read = partial(write_reading, Path(output), table, source=content, name=name)
        return load(self._database, table, content, name, settings, dry_run, progress, watch, on_read)

    def withdraw(self, *source_ids: int, dry_run: bool = False) -> list[int]:
        """Take loaded sources out of force, and return the ids of the selections that this affects."""
        from catalog.auditing.withdrawing import change_status

        return change_status(self._database, source_ids, "active", "withdrawn", dry_run)

    def reinstate(self, *source_ids: int) -> list[int]:
        """Undo a withdrawal, and return the ids of the selections that this affects."""
        from catalog.auditing.withdrawing import change_status

        return change_status(self._database, source_ids, "withdrawn", "active", dry_run=False)

    def export(self, family: str, path: FilePath, /, *, template: bool = False, **filters: Any) -> None:
        """Write parts as CSV, TSV, XLSX or JSON, by the name's ending, in a form that loads back."""
        from catalog.loading.storing.export import write_table

        rows = [] if template else self.part_rows(family, **filters)[0]
        write_table(Path(path), list(selectors.table(family).columns), rows, template=template)

    def history(
        self, project: str | None = None, family: str | None = None, limit: int | None = None, offset: int = 0
    ) -> list[dict[str, Any]]:
        """Stored selections, the newest first."""
        with self._database.reading() as connection:
            return history.listing(
                connection, project, family and selectors.family(family).name, limit, offset
            )

    def record_names(
        self, project: str | None = None, family: str | None = None, limit: int | None = None, offset: int = 0
    ) -> list[str]:
        """Stored designs, and the selections that are no part of one, the newest first."""
        with self._database.reading() as connection:
            return history.names(connection, project, family and selectors.family(family).name, limit, offset)

    def uses(self, manufacturer: str, designation: str, limit: int = 50) -> list[dict[str, Any]]:
        """The stored selections that picked or checked a part, the newest first."""
        with self._database.reading() as connection:
            return history.uses(connection, manufacturer, designation, limit)

    def designs(self) -> list[dict[str, Any]]:
        """Stored designs, the newest first."""
        from catalog.designs.history import listing

        with self._database.reading() as connection:
            return listing(connection)

    def selection(self, number: int) -> Selection:
        with self._database.reading() as connection:
            return history.fetch(connection, history.as_id(number))

    def record(self, name: int | str) -> Selection | Design:
        """A stored selection (7) or design ("D3")."""
        text = str(name).strip().upper().removesuffix(".0")
        if not (digits := text.removeprefix("D")).isdecimal() or len(digits) > 18:
            raise NotFoundError(f"{name!r} is neither a selection's number nor a design's, such as D3.")
        if digits == text:
            return self.selection(int(digits))
        from catalog.designs.history import fetch

        with self._database.reading() as connection:
            return fetch(connection, int(digits))

    def report(
        self,
        record: int | str | Selection | Design,
        format: str = "html",
        units: str = "si",
        **title_block: str | None,
    ) -> str:
        """The calculation sheet of a selection or design, as "html" or "md", in "si" or "imperial" units.

        The format "dxf" gives the outlines of a design's shafts for CAD, in millimetres.
        """
        if format.lower().lstrip(".") in ("pdf", "xlsx"):
            raise InputError("is no text; use report_file", "format")
        return self.report_file(record, format, units, **title_block).decode("utf-8-sig")

    def report_file(
        self,
        record: int | str | Selection | Design,
        format: str = "pdf",
        units: str = "si",
        **title_block: str | None,
    ) -> bytes:
        """As `report`, and also the sheet as "pdf" or the bill as "xlsx" or "csv".

        `project`, `item`, `revision`, `by_whom` and `checked_by` fill the title block of this copy alone.
        """
        from catalog.reporting.formats import render

        return render(self.for_reading(record, units, **title_block), format)

    def for_reading(
        self, record: int | str | Selection | Design, units: str = "si", **title_block: str | None
    ) -> Subject:
        """A record with how it stands today, as sheets and pages show it."""
        from catalog.designs.result import Design
        from catalog.records.inch_units import is_imperial
        from catalog.reporting.subject import Subject

        found = record if isinstance(record, Selection | Design) else self.record(record)
        is_stored = found is not record or self._holds(found)
        return Subject(found, self._standing(found) if is_stored else None, is_imperial(units), title_block)

    def _holds(self, record: Selection | Design) -> bool:
        """A result of another catalog may have the number of one of ours."""
        try:
            return (
                record.record_name is not None
                and self.record(record.record_name).recorded_at == record.recorded_at
            )
        except NotFoundError:
            return False

    def standing(self, record: int | str) -> Standing:
        """Whether a stored selection or design still stands on today's catalog, and whether it was revised."""
        return self._standing(self.record(record))

    def _standing(self, stored: Selection | Design) -> Standing:
        from catalog.auditing.standing import standing_of

        with self._stock() as stock:
            return standing_of(stock, str(stored.record_name))

    def projects(self) -> list[dict[str, Any]]:
        """Each project, with the number of its records that nothing revises."""
        from catalog.reporting.projects import current_records

        with self._database.reading() as connection:
            found = current_records(connection)
        return [{"name": name, "records": len(found[name])} for name in sorted(found, key=str.casefold)]

    def project_names(self) -> list[str]:
        """Those that records were filed under, found without counting them."""
        with self._database.reading() as connection:
            return filings.project_names(connection)

    def project(self, name: str, units: str = "si") -> Project:
        """The latest revisions of a project's records and their one bill, with what no longer stands on top."""
        from catalog.reporting.projects import Project, names_in

        with self._database.reading() as connection:
            names = names_in(connection, name)
        return Project(name, [self.for_reading(one, units) for one in names])

    def audit(self, project: str | None = None, family: str | None = None) -> list[Finding]:
        """The stored selections that today's catalog would answer differently."""
        from catalog.auditing import audit

        findings = audit(self._stock, project, family and selectors.family(family).name)
        return [finding for finding in findings if finding.finding != "unchanged"]

    def backup(self, path: FilePath) -> None:
        """Copy everything, as of one moment, into a new SQLite file."""
        from catalog.db.backup import back_up

        back_up(self._database, Path(path))

    def copy(self, target: Target) -> str:
        """Copy everything into an empty SQLite or PostgreSQL database, and return its name."""
        from catalog.db.backup import copy

        if not target:
            raise InputError("give the path or the URL of an empty database")
        with closing(Database(target)) as database:
            copy(self._database, database)
            return database.location.shown

    def restore(self, backup: FilePath) -> Path | None:
        """Replace everything with a backup. Returns the file in which the old content is kept."""
        return restore(backup, self._database)


def _is_a_revision(record: Selection | Design) -> bool:
    """Revisions are written one at a time, so that each follows the last."""
    return record.filing is not None and record.filing.revises is not None


def restore(backup: FilePath, database: Database) -> Path | None:
    """Also for a database that is too damaged to open."""
    from catalog.db import backup as backups

    with backups.scratch_copy(Path(backup)) as copied:
        with backups.in_the_temporary_folder(backup):
            bring_up_to_date(copied, may_create=False, is_a_scratch_copy=True)
        return backups.restore(database, copied)

"""Times the product against plain pandas and SQLAlchemy, in one run: python benchmarks/run.py"""

import io
import os
import platform
import random
import re
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import closing
from functools import partial
from pathlib import Path

import everyday
import generate
import pandas as pd
import sqlalchemy as sa

import catalog
from catalog.selectors.reach import index_history

SMALL, LARGE = 10_000, 100_000
SCRIPTS = Path(sys.executable).parent
COLUMNS = ", ".join(generate.bearings(100).columns)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(ours, baseline, rounds):
    """Median seconds of each. They take turns, so that the machine's mood affects both alike."""
    times = [(seconds(ours), seconds(baseline)) for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def mean_seconds(work, cases):
    return seconds(lambda: [work(case) for case in cases]) / len(cases)


def report(title, ours, baseline, limit):
    ratio = ours / baseline
    verdict = "" if limit is None else f"{'met' if ratio <= limit else 'MISSED'} (at most {limit:g})"
    print(f"{title:<52}{ours * 1e3:>10.2f} ms{baseline * 1e3:>10.2f} ms{ratio:>8.2f}  {verdict}", flush=True)


def pandas_filter(frame, duty):
    """The smallest bearing by basic life alone: no axial factors, static safety, speed or rationale."""
    if "bore" in duty:
        frame = frame[frame["bore_mm"] == duty["bore"]]
    exponent = 10 / 3 - (frame["type"] == "deep groove ball") / 3
    life = (frame["c_kn"] / duty["radial (kN)"]) ** exponent * 1e6 / (60 * duty["speed"])
    passing = frame[life >= duty["life"]]
    envelope = passing["outside_diameter_mm"] ** 2 * passing["width_mm"]
    return passing.loc[envelope.idxmin()] if len(passing) else None


def select(cat, duty):
    options = {name: value for name, value in duty.items() if "(" not in name}
    loads = {"radial": f"{duty['radial (kN)']} kN", "axial": f"{duty['axial (kN)']} kN"}
    return cat.select_bearing(**loads, **options, record=False).to_dict()


def cold_start(folder, name, title, *more):
    def run(*command):
        return lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    duty = ["--radial", "3kN", "--speed", "1500", "--life", "20000", *more]
    ours = run(SCRIPTS / "select-bearing", *duty, "--db", folder / name)
    ours()
    baseline = run(sys.executable, "-c", "import click, pydantic, sqlalchemy.orm")
    report(f"cold select-bearing, recorded, {title}", *race(ours, baseline, 21), 1.3)


def whole_drive(folder):
    """A drive with a gearmotor, an output coupling and every other maker's best, against one bearing."""

    def run(name, *duty):
        command = [SCRIPTS / name, *duty, "--db", folder / "drive.db"]
        return lambda: subprocess.run(command, check=True, capture_output=True)

    bearing = run("select-bearing", "--radial", "3kN", "--speed", "1500", "--life", "20000", "--bore", "25")
    drive = run(
        "select-drive", "--torque", "400Nm", "--speed", "48", "--application", "conveyor", "--shaft", "40"
    )
    bearing()
    report("cold select-drive, against select-bearing", *race(drive, bearing, 21), 2)


def workbench(folder):
    """Whole pages from a server that has just started. The first request of each kind pays for its imports."""
    command = [SCRIPTS / "catalog", "serve", "--port", "0", "--db", folder / "drive.db"]
    drive = "speed=48&application=belt+conveyor&hours=16&shaft=70&torque={}+Nm"
    pages = (
        ("a part, with its candidates", "select/bearing?speed=1500&life=20000&bore=25&radial={}+N", 0.3),
        ("a drive, with the other makers' drives", f"machines/drive?{drive}", 1),
        ("its gear unit's candidates, each in the whole", f"machines/drive?swap=reducer&{drive}", None),
        ("its PDF", f"machines/drive?download=pdf&{drive}", None),
    )
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        address = re.search(r"http://\S+", server.stderr.readline())[0]
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        opener.open(address).read()
        for title, page, limit in pages:
            times = [
                seconds(partial(opener.open, address + page.format(load))) for load in range(2000, 2900, 100)
            ]
            verdict = (
                "" if limit is None else f"{'met' if max(times) <= limit else 'MISSED'} (at most {limit:g} s)"
            )
            figures = f"median {statistics.median(times) * 1e3:.0f} ms, slowest {max(times) * 1e3:.0f} ms"
            print(f"{'the page of ' + title:<60}{figures}  {verdict}", flush=True)
        server.terminate()


def chains_and_belts(folder):
    """Each whole command against a whole select-bearing, and each call against that for a bearing of any bore."""

    def run(line):
        name, *duty = line.split()
        return lambda: subprocess.run(
            [SCRIPTS / name, *duty, "--db", folder / "open.db"], check=True, capture_output=True
        )

    bearing = run("select-bearing --radial 3kN --speed 1500 --life 20000 --bore 25")
    bearing()
    drive = run("select-drive --torque 2000Nm --speed 8 --application conveyor --open chain")
    report("cold select-drive --open chain", *race(drive, bearing, 21), 3)
    duties = {
        "chain": {"power": "3kW", "speed": 90, "ratio": 3, "application": "conveyor"},
        "belt": {"power": "11kW", "speed": 1465, "ratio": 1.6, "application": "fan"},
    }
    any_bore = {"radial": "3kN", "speed": 1500, "life": 20000}
    with catalog.open(folder / "open.db") as cat:
        for family, duty in duties.items():
            options = " ".join(f"--{name} {value}" for name, value in duty.items())
            report(f"cold select-{family}", *race(run(f"select-{family} {options}"), bearing, 21), None)
            calls = (
                partial(cat.select, *one, record=False) for one in ((family, duty), ("bearing", any_bore))
            )
            report("  warm, against a bearing of any bore", *race(*calls, 21), 1)


def stepped_shafts(folder):
    """What a drawn shaft takes beyond start-up, with its bearings, its record and its text."""

    def run(*command):
        return lambda: subprocess.run(
            [*command, "--db", folder / "shaft.db"], check=True, capture_output=True
        )

    bearing = run(
        SCRIPTS / "select-bearing", "--radial", "3kN", "--speed", "1500", "--life", "20000", "--bore", "25"
    )
    bearing()
    # Start-up varies by more than a shaft takes, so it is left out by a first design of one formula, in the same process.
    (folder / "piston.toml").write_text(
        '[loads.p]\nmodel = "piston"\npressure = "6 bar"\ndiameter = 50\n', "utf-8"
    )
    probe = (
        "import sys, time; from catalog import cli; piston, *rest = sys.argv[1:]; "
        "cli.run(cli.cli, 'catalog', ['design', piston, *rest[1:]]); start = time.perf_counter(); "
        "cli.run(cli.cli, 'catalog', ['design', *rest]); print(time.perf_counter() - start, file=sys.stderr)"
    )
    times = {}
    for count in (10, 100):
        path = folder / f"shaft{count}.toml"
        path.write_text(generate.stepped_shaft(count), "utf-8")
        command = run(sys.executable, "-c", probe, folder / "piston.toml", path)
        times[count] = statistics.median(float(command().stderr) for _ in range(11))
    whole = statistics.median(seconds(bearing) for _ in range(11))
    report("a shaft of 10 segments, against select-bearing", times[10], whole, 0.3)
    report("  100 segments against 10", times[100], times[10], 15)


def first_command(folder):
    """On a new machine the database is made first."""
    duty = ["--radial", "3kN", "--speed", "1500", "--life", "20000", "--bore", "25"]
    new = (folder / f"new{n}.db" for n in range(99))

    def run(path):
        subprocess.run([SCRIPTS / "select-bearing", *duty, "--db", path], check=True, capture_output=True)

    times = race(lambda: run(next(new)), lambda: run(folder / "new0.db"), 11)
    report("the first select-bearing, against a later one", *times, 3)


def empty_catalog(path):
    cat = catalog.open(path)
    cat.withdraw(*(source["id"] for source in cat.sources() if source["family"] == "bearing"))
    return cat


def first_selection(path, duty):
    with catalog.open(path) as cat:
        return seconds(lambda: select(cat, duty))


def selections(folder, parts):
    """Returns the time of a selection with a bore."""
    path = folder / f"{parts}.db"
    engine = sa.create_engine(f"sqlite:///{path}")
    with empty_catalog(path) as cat:
        cat.load("bearing", folder / f"{parts}.csv")

        def read():
            return pd.read_sql(f"SELECT {COLUMNS} FROM v_bearings", engine)

        with_bore = generate.duties(200, parts).to_dict("records")
        without = [{k: v for k, v in duty.items() if k != "bore"} for duty in with_bore[:60]]
        first = mean_seconds(lambda duty: select(cat, duty), with_bore)
        warm = mean_seconds(lambda duty: select(cat, duty), with_bore)
        baseline = mean_seconds(lambda duty: pandas_filter(read(), duty), with_bore[:15])
        report(f"bore given, {parts:,} parts", warm, baseline, 0.2 if parts == SMALL else None)
        report("  the first time round, reading each bore", first, baseline, None)
        firsts = [first_selection(path, duty) for duty in without[:20]]
        baseline = mean_seconds(lambda duty: pandas_filter(read(), duty), without[:15])
        report(
            f"no bore, {parts:,} parts", mean_seconds(lambda duty: select(cat, duty), without), baseline, 1
        )
        report(
            "  the first call, mean of 20",
            statistics.mean(firsts),
            baseline,
            0.25 if parts == LARGE else None,
        )
        report("  the first call, slowest of 20", max(firsts), baseline, None)
        if parts == SMALL:
            batches(cat, path, read())
    engine.dispose()
    return warm


def batches(cat, path, frame):
    cases = generate.duties(10_000, SMALL)

    def ours(table):
        # Opened anew, so that no round finds the parts in memory.
        with catalog.open(path) as fresh:
            fresh.batch("bearing", table, record=False)

    for title, table in (("bore given", cases), ("no bore", cases.drop(columns="bore"))):
        some = table[:2000].to_dict("records")
        whole, part = race(
            partial(ours, table), partial(mean_seconds, partial(pandas_filter, frame), some), 5
        )
        report(f"batch of 10,000, {title}, per case", whole / len(table), part / len(some), 0.3)
    cat.batch("bearing", cases, record=False)  # So that both of the next two find the parts in memory.
    tenth, whole = (
        seconds(lambda n=n: cat.batch("bearing", cases[:n], record=False)) / n for n in (1000, 10_000)
    )
    report("  per case, 10,000 cases against 1,000", whole, tenth, 1.2)


def loading(folder):
    table, names = folder / f"{LARGE}.csv", (folder / f"load{n}.db" for n in range(99))
    opened = [empty_catalog(next(names)) for _ in range(3)]

    def ours():
        with opened.pop() as cat:
            assert cat.load("bearing", table).added == LARGE

    def baseline():
        engine = sa.create_engine(f"sqlite:///{next(names)}")
        pd.read_csv(table).to_sql("bearings", engine, index=False)
        engine.dispose()

    report("loading 100,000 rows", *race(ours, baseline, 3), 4)
    report_memory("`catalog load`", [SCRIPTS / "catalog", "load", "bearing", table, "--db", next(names)], 500)


def report_memory(title, command, limit):
    # Measured from a small parent: a child's peak counts the memory of the process that forked it.
    probe = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", probe, *command]))
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    verdict = "met" if megabytes < limit else "MISSED"
    print(f"  peak memory of {title}: {megabytes:.0f} MB, {verdict} (under {limit})")


def long_cycle(folder):
    """A measured load spectrum with thrust, for any bore, against one steady load."""
    generate.spectrum(10_000).to_csv(folder / "spectrum.csv", index=False)
    select = [SCRIPTS / "select-bearing", "--life", "20000", "--db", folder / "cycle.db"]
    steady = [*select, "--radial", "3kN", "--speed", "1500", "--bore", "25"]
    cycle = [*select, "--duty-cycle", folder / "spectrum.csv"]

    def run(command):
        return lambda: subprocess.run(command, check=True, capture_output=True)

    run(steady)()
    report("a duty cycle of 10,000 steps, against a steady load", *race(run(cycle), run(steady), 11), 5)
    report("  with modified life", *race(run([*cycle, "--viscosity", "20"]), run(steady), 11), 5)
    report_memory("that cycle", cycle, 300)


def race_of_a_load(title, rows, limit, beside, alone, kind="deep groove ball"):
    """A dry run of a few bearings, in a catalog with a history and in one without."""

    def load(cat):
        table = io.StringIO("designation,d (mm),D (mm),B (mm),C (kN),C0 (kN),limiting speed (rpm)\n" + rows)
        return cat.load("bearing", table, type=kind, manufacturer="Acme", dry_run=True)

    affected = len(load(beside).affected_selections)
    report(f"{title} ({affected} affected)", *race(partial(load, beside), partial(load, alone), 11), limit)


def long_history(folder):
    """Beside 50,000 records: 500 everyday duties, repeated."""
    draw = random.Random(1)
    cases = pd.DataFrame([everyday.bearing(draw) for _ in range(500)])
    # A fifth leave the bore free, so that no bore rules them out.
    cases.loc[::5, "bore"] = None
    with catalog.open(folder / "long.db") as long, catalog.open(folder / "none.db") as none:
        long.batch("bearing", cases)
        multiply_records(folder / "long.db", 99)
        distant = "X1,130,280,58,229,216,2600\nX2,400,600,90,520,865,1100\n"
        race_of_a_load("2 rows, no rivals, 50,000 records", distant, 2, long, none)
        near = "X1,25,42,9,7.8,4.6,24000\nX2,40,62,12,14.8,10,14000\n"
        race_of_a_load("2 rows, near rivals, 50,000 records", near, None, long, none)


def near_misses(folder):
    """Beside 2,400 different duties, whose picks the rows nearly displace: they are smaller, and just too weak."""
    draw = random.Random(1)
    cases = pd.DataFrame(
        {
            "radial (kN)": draw.uniform(1, 1.15),
            "axial (kN)": draw.choice([0, draw.uniform(0.1, 0.4)]),
            "speed": draw.uniform(1400, 1500),
        }
        for _ in range(2400)
    )
    with catalog.open(folder / "near.db") as near, catalog.open(folder / "none.db") as none:
        near.batch("bearing", cases, life=20_000, bore=25)
        weak = "X1,25,47,12,11.5,7,14000\nX2,25,46,12,11,7,14000\n"
        race_of_a_load("2 rows that just fail 2,400 duties", weak, 2, near, none)
        unusual = "X1,25,47,12,16,8,13000\nX2,25,46,12,16,8,13000\n"
        race_of_a_load("  that pass, but are less usual", unusual, 2, near, none, "self-aligning ball")


def multiply_records(path, copies):
    columns = (
        "created_at, family, status, method_version, duty, record, manufacturer, designation, utilisation"
    )
    with closing(sqlite3.connect(path)) as connection, connection:
        (count,) = connection.execute("SELECT count(*) FROM selections").fetchone()
        for _ in range(copies):
            connection.execute(
                f"INSERT INTO selections ({columns}) SELECT {columns} FROM selections LIMIT {count}"
            )
    with sa.create_engine(f"sqlite:///{path}", poolclass=sa.NullPool).begin() as connection:
        index_history(connection)


def main():
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
        f"SQLite {sqlite3.sqlite_version}, pandas {pd.__version__}, SQLAlchemy {sa.__version__}"
    )
    print(f"{'':<52}{'ours':>13}{'baseline':>13}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        first_command(folder)
        whole_drive(folder)
        workbench(folder)
        chains_and_belts(folder)
        stepped_shafts(folder)
        long_cycle(folder)
        cold_start(folder, "cold.db", "built-in", "--bore", "25")
        for parts in (SMALL, LARGE):
            generate.bearings(parts).to_csv(folder / f"{parts}.csv", index=False)
        small, large = (selections(folder, parts) for parts in (SMALL, LARGE))
        report("bore given, 100,000 parts against 10,000", large, small, 2)
        cold_start(folder, f"{LARGE}.db", "100,000, no bore")
        loading(folder)
        long_history(folder)
        near_misses(folder)


if __name__ == "__main__":
    main()

"""A failure of the program is never taken for an answer."""

import subprocess
import sys
from pathlib import Path

import pytest

LINE = "select-bearing --radial 3kN --speed 1500 --life 20000 --bore 25"


def failing_with(error):
    def fail(*_):
        raise error

    return fail


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (MemoryError(), "ran out of memory"),
        (RecursionError(), "RecursionError in test_failures.py"),
        (ZeroDivisionError("s3cret"), "ZeroDivisionError"),
    ],
)
def test_an_internal_failure_exits_3_in_one_line(run, monkeypatch, error, words):
    monkeypatch.delenv("CATALOG_TRACEBACK")
    monkeypatch.setattr("catalog.api.decide", failing_with(error))
    outcome = run(LINE)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (3, "", 1)
    # An unforeseen error's own text could hold a password.
    assert words in outcome.err and "s3cret" not in outcome.err


def test_the_traceback_is_shown_on_request(run, monkeypatch):
    monkeypatch.setattr("catalog.api.decide", failing_with(KeyError("lost")))
    outcome = run(LINE)
    assert (outcome.status, "Traceback" in outcome.err) == (3, True)


def test_a_broken_installation_exits_3():
    code = "import sys; sys.modules['pydantic'] = None; from catalog import cli; cli.select_bearing()"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=False).returncode == 3


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_an_answer_that_cannot_be_written_exits_3(sqlite_file):
    line = [sys.executable, "-m", "catalog", "sources", "--db", str(sqlite_file)]
    with open("/dev/full", "w") as full:
        outcome = subprocess.run(line, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (outcome.returncode, "No space left" in outcome.stderr) == (3, True)

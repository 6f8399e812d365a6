"""Stored selections and their reports."""

import dataclasses
import pickle

import pytest
from conftest import sql

from catalog import DatabaseError

DUTY = {"radial": "3 kN", "speed": 1500, "life": 20_000, "bore": 25}
LINE = "select-bearing --radial 3kN --speed 1500 --life 20000 --bore 25"


def test_a_record_reads_back_whole_and_is_permanent(either, database):
    selection = either.select_bearing(**DUTY, project="P", note="first")
    assert either.selection(selection.id) == selection == pickle.loads(pickle.dumps(selection))
    assert sql(database, "SELECT designation, governing_check, project FROM v_selections") == [
        ("NU 205 ECP", "life", "P")
    ]
    assert sql(database, "SELECT demand FROM v_checks WHERE name = 'life'") == [(20_000,)]
    for statement in ("UPDATE selections SET note = 'x'", "DELETE FROM checks"):
        with pytest.raises(DatabaseError, match="never changed"):
            sql(database, statement)
    with pytest.raises(dataclasses.FrozenInstanceError):
        selection.status = "other"


def test_history_and_report(run):
    made = run(f"{LINE} --project A --json").json
    run("select-motor --power 1kW --poles 4 --project A")
    run(f"{LINE} --project B")
    assert run(f"{LINE} --no-record --json").json["id"] is None
    assert [row["id"] for row in run("catalog history --json").json] == [3, 2, 1]
    assert [row["id"] for row in run("catalog history --project A --family bearings --json").json] == [1]
    assert run("catalog report 1 --json").json == made
    report = run("catalog report 1").out
    assert [other["designation"] for other in made["rejected"] if other["designation"] not in report] == []
    assert [run(f"catalog report {name}").status for name in ("99", "D1", "x", "9" * 30)] == [2] * 4


def test_imperial_changes_only_the_display(run):
    assert "0.9843 × 2.047 × 0.5906 in" in run(f"{LINE} --units imperial").out
    assert run(f"{LINE} --no-record --json --units imperial").json == run(f"{LINE} --no-record --json").json


@pytest.mark.parametrize("ending", ["html", "md"])
def test_a_report_has_everything_and_escapes_text(run, tmp_path, ending):
    run(f"{LINE} --note '<script>x</script> | *y*'")
    run("catalog report 1 -o", tmp_path / f"sheet.{ending}")
    text = (tmp_path / f"sheet.{ending}").read_text("utf-8")
    wanted = (
        "Selection 1, recorded",
        "3,000 N",
        "(32.5 kN/3 kN)^(10/3)",
        "31,258 h",
        "NTN 6205",
        "mechanical-components",
        "ISO 281",
        "misalignment",
    )
    assert [part for part in wanted if part not in text] == []
    assert ("<script" in text, "&lt;script&gt;" in text, "http" in text) == (False, True, False)


def test_plots(builtin):
    assert "required 20,000" in builtin.report(builtin.select_bearing(**DUTY))
    spring = builtin.select_air_spring(force="4500 lbf", height=["4 in", "9 in"], pressure="80 psi")
    assert "Force against height" in builtin.report(spring)

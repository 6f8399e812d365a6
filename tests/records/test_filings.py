"""Title blocks, inputs as they were typed, revisions, and whether a record still stands."""

import pickle

import pytest
from conftest import sql

from catalog import DatabaseError, Filing, InputError
from catalog.filing import next_revision

BEARING = {"radial": "900 lbf", "speed": "1,450", "life": 20_000, "bore": 25}
DRIVE = {"torque": "400 Nm", "speed": 50, "service_factor": 1.5}
COUPLING = {"torque": "50 Nm", "speed": 1000, "service_factor": 1, "manufacturer": "Acme"}
TABLE = "Size,Torque (Nm),Max bore (mm),Max speed (rpm)\nK1,{},30,5000\nK2,200,38,4000\n"
FILE = 'name = "Mixer"\n{}[parts.b]\nselect = "bearing"\nradial = "1 kN"\nspeed = 100\nlife = 9000\n'


def test_what_was_typed_is_kept_beside_the_record(either, database):
    made = either.select("bearing", BEARING, filing=Filing(project="Mill", item="Idler", by_whom="AB"))
    stored = either.selection(made.id)
    assert (stored.filing.typed["radial"], stored.duty["radial"]) == ("900 lbf", "4003.39945373 N")
    assert (stored.duty["project"], stored.filing.item, stored.filing.revision) == ("Mill", "Idler", "A")
    assert pickle.loads(pickle.dumps(stored)).filing == made.filing
    with pytest.raises(DatabaseError, match="never changed"):
        sql(database, "UPDATE filings SET item = 'x'")


@pytest.mark.parametrize(
    ("last", "following"),
    [("A", "B"), ("Z", "AA"), ("AZ", "BA"), ("0", "1"), ("09", "10"), ("P1", "P2"), ("x", "x 2")],
)
def test_the_next_revision(last, following):
    assert next_revision(last) == following


def test_revisions_make_one_line(either):
    either.select_drive(DRIVE, filing=Filing(project="Mill", item="Feeder"))
    second = either.select_drive(DRIVE | {"torque": "900 Nm"}, filing=Filing(revises="D1"))
    third = either.select_drive(DRIVE, filing=Filing(revises="d1"))
    assert (second.filing.project, second.name, second.previous_id) == ("Mill", "Feeder", 1)
    assert "torque 400 N·m → 900 N·m" in second.changes[0]
    assert (third.filing.revises, third.filing.revision) == ("D2", "C")
    assert [either.standing(name).superseded_by for name in ("D1", "D2", "D3", 1)] == ["D3", "D3", None, "D3"]


def test_only_a_whole_record_of_the_same_kind_is_revised(cat):
    cat.select_drive(DRIVE)
    for name, why in (("D1", "is a design"), ("1", "part of the design D1"), ("99", "no selection 99")):
        with pytest.raises(InputError, match=why):
            cat.select("bearing", BEARING, filing=Filing(revises=name))


def test_a_design_file_revises_its_last_run_but_a_drive_does_not(cat, write):
    runs = [cat.design(write(FILE.format(key), "mixer.toml")) for key in ("", "", 'project = "Other"\n')]
    assert [(run.filing.project, run.filing.revises) for run in runs] == [
        ("Mixer", None),
        ("Mixer", "D1"),
        ("Other", None),
    ]
    assert runs[2]["b"].selection.duty["project"] == "Other"
    assert [cat.select_drive(DRIVE, project="Mill").filing.revises for _ in range(2)] == [None, None]


def test_a_record_falls_and_stands_again(either, write):
    either.load("coupling", write(TABLE.format(100)), manufacturer="Acme")
    number = either.select("coupling", COUPLING).id
    assert either.standing(number).state == "stands"
    (weaker,) = either.load("coupling", write(TABLE.format(40)), manufacturer="Acme", edition="2").sources
    assert "needs 50 N·m, has 40 N·m" in either.standing(number).findings[0].detail
    assert (either.withdraw(weaker, dry_run=True), either.standing(number).stands) == ([number], False)
    assert (either.withdraw(weaker), either.standing(number).stands) == ([number], True)
    assert (either.reinstate(weaker), either.standing(number).stands) == ([number], False)
    with pytest.raises(InputError, match="no withdrawn source"):
        either.reinstate(weaker)


@pytest.mark.parametrize(("answer", "status"), [("n", "active"), ("y", "withdrawn")])
def test_a_person_is_asked_before_a_withdrawal(run, cat, monkeypatch, answer, status):
    monkeypatch.setattr("catalog.cli.asking.can_ask", lambda: True)
    monkeypatch.setattr("click.termui.visible_prompt_func", lambda prompt: answer)
    assert "1 bearing: FAG" in run("catalog withdraw 1").err
    assert cat.sources()[0]["status"] == status


def test_a_script_withdraws_unasked_and_is_told_the_way_back(run, cat):
    assert "To undo: catalog reinstate 1" in run("catalog withdraw 1").err
    assert run("catalog reinstate 1 --json").json == {"reinstated": [1], "affected_selections": []}
    assert cat.sources()[0]["status"] == "active"

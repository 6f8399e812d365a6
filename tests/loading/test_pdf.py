"""PDFs that the tests draw, each with an oddity of real catalogues."""

import io

import pytest
from reportlab.pdfgen.canvas import Canvas

from catalog import InputError

TITLES = ["Designation", "d (mm)", "D (mm)", "B (mm)", "C (N)", "C0 (N)"]
ROWS = [
    ["6204", "20", "47", "14", "13 500", "6 550"],
    ["6205", "25", "52", "15", "14 800", "7 800"],
    ["6206", "30", "62", "16", "20 300", "11 200"],
    ["6207", "35", "72", "17", "27 000", "15 300"],
    ["6208", "40", "80", "18", "32 500", "19 000"],
]
RATINGS = {"6204": 13.5, "6205": 14.8, "6206": 20.3, "6207": 27, "6208": 32.5}


def table(canvas, rows, left=60, top=700, mode=0):
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            text = canvas.beginText(left + 70 * place, top - 14 * number)
            text.setFont("Helvetica", 8)
            text.setTextRenderMode(mode)
            text.textOut(cell)
            canvas.drawText(text)


def pdf(*pages, **settings):
    """Each page is a table's rows, or a function that draws."""
    stream = io.BytesIO()
    canvas = Canvas(stream, **settings)
    for page in pages:
        page(canvas) if callable(page) else table(canvas, page)
        canvas.showPage()
    canvas.save()
    return io.BytesIO(stream.getvalue())


def loaded(cat, file, field="c_kn", family="bearing", **options):
    report = cat.load(family, file, manufacturer="Acme", **options)
    rows = cat.part_rows(family, manufacturer="Acme")[0]
    return {row["designation"]: row[field] for row in rows}, report


def test_the_pages_with_ratings_are_found_and_cited(cat):
    sizes = [["d", "da", "Da", "ra"], *([row[1], "26", "41", "1"] for row in ROWS)]
    found, report = loaded(
        cat,
        pdf([["A foreword, with no table in it at all."]], [TITLES, *ROWS], [["Index of the parts"]], sizes),
    )
    assert found == RATINGS
    assert (report.pages_read, report.pages_not_understood) == ((2,), (4,))
    result = cat.select("bearing", radial="1kN", speed=1000, life=10_000, bore=25, manufacturer="Acme")
    assert str(result.part.source).startswith("Acme, page 2")
    assert "Acme, page 2" in cat.report(result.id)


def test_seven_digits_with_spaces_are_one_number(cat):
    rows = [
        ["22324", "120", "260", "86", "955 000", "1 120 000"],
        ["22326", "130", "280", "93", "1 120 000", "1 320 000"],
    ]
    assert loaded(cat, pdf([TITLES, *rows]), "c0_kn")[0] == {"22324": 1120, "22326": 1320}


def test_a_rotated_page_and_text_beyond_the_crop_box(cat):
    def draw(canvas):
        canvas.setCropBox((0, 0, 595, 520))
        canvas.rotate(90)
        table(canvas, [TITLES, *ROWS], top=-100)
        table(canvas, [["9", "9", "9"]] * 6, left=560, top=-100)

    found, report = loaded(cat, pdf(draw))
    assert (found, report.ignored_columns) == (RATINGS, ())


def test_facing_pages_join_only_where_their_rows_agree(cat):
    left = [row[:4] for row in (TITLES, *ROWS)]
    right = [[*row[4:], "1"] for row in (TITLES, *ROWS)]
    right[0][2] = "r"
    for other in (right[:-1], [right[0], right[3], right[1], right[5], right[2], right[4]]):
        with pytest.raises(InputError, match="c_kn"):
            loaded(cat, pdf(left, other))
    assert loaded(cat, pdf(left, right))[0] == RATINGS


def test_stacked_inch_lines_are_no_parts(cat):
    rows = [["Designation", "d", "D", "B", "C", "C0"], ["", "mm/in.", "mm/in.", "mm/in.", "N/lbs.", "N/lbs."]]
    for row in ROWS:
        rows += [row, ["", *(f"{int(cell) / 25.4:.4f}" for cell in row[1:4]), "3000", "1500"]]
    assert loaded(cat, pdf(rows))[0] == RATINGS


def test_a_line_that_is_no_part_is_reported_with_its_page(cat):
    rows = [TITLES, *ROWS[:2], ["", "25", "62", "17", "23 400", "11 600"], *ROWS[2:]]
    found, report = loaded(cat, pdf(rows), skip_invalid=True)
    assert found == RATINGS
    assert [rejection.reason.endswith("(page 1)") for rejection in report.rejected] == [True]


def test_shading_merges_nothing_and_white_zeros_are_padding(cat):
    def draw(canvas):
        canvas.setFillGray(0.9)
        for top in (668, 640):
            canvas.rect(50, top, 520, 28, stroke=0, fill=1)
        canvas.setFillGray(0)
        speeds = ["Limiting speed (rpm)", "20000", "", "15000", "—", "11000"]
        table(canvas, [[*row, speed] for row, speed in zip((TITLES, *ROWS), speeds, strict=True)])
        canvas.setFillGray(1)
        canvas.drawString(488, 644, "0")

    speeds = loaded(cat, pdf(draw), "limiting_speed_rpm")[0]
    assert speeds == {"6204": 20000, "6205": None, "6206": 15000, "6207": None, "6208": 11000}


def test_several_parts_in_one_ruled_row_share_its_cells(cat):
    def draw(canvas):
        rows = [["Designation", "Shaft (mm)", "Bearing", "Mass (kg)", "L", "H"]]
        for bore in (20, 30, 40):
            rows += [
                [f"P-{bore}", str(bore), "", "", "", ""],
                [f"P-{bore + 1}", str(bore + 1), f"UC20{bore // 5}", f"{bore / 20}", "150", "40"],
            ]
        table(canvas, rows)
        for number in range(4):
            canvas.line(50, 696 - 28 * number, 500, 696 - 28 * number)

    masses = loaded(cat, pdf(draw), "mass_kg", "housing")[0]
    assert masses == {"P-20": 1, "P-21": 1, "P-30": 1.5, "P-31": 1.5, "P-40": 2, "P-41": 2}


def test_a_centred_type_names_every_size(cat):
    rows = [["Type", "Size", "d (mm)", "Torque (Nm)", "D (mm)"]]
    rows += [["QB" * (n == 30), str(n), str(n), str(n * n), str(2 * n + 10)] for n in (20, 25, 30, 35, 40)]
    assert loaded(cat, pdf(rows), "rated_torque_nm", "backstop")[0]["QB 20"] == 400


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: pdf(lambda canvas: canvas.rect(9, 9, 99, 99)), "no text"),
        (lambda: pdf(lambda canvas: table(canvas, [TITLES, *ROWS], mode=3)), "recognised text"),
        (lambda: pdf([TITLES, *ROWS], encrypt="secret"), "encrypted"),
        (lambda: io.BytesIO(pdf([TITLES, *ROWS]).read(300)), "damaged"),
    ],
)
def test_refusals_name_their_cause(cat, make, cause):
    with pytest.raises(InputError, match=cause):
        loaded(cat, make())


def test_the_reading_can_be_checked_mended_and_loaded(cat, tmp_path):
    rows = [TITLES, *ROWS[:4], [*ROWS[4][:4], "32.5.", "19 000"]]
    for name in ("check.html", "rows.csv"):
        cat.load(
            "bearing", pdf(rows), manufacturer="Acme", dry_run=True, skip_invalid=True, output=tmp_path / name
        )
    page = (tmp_path / "check.html").read_text(encoding="utf-8")
    assert "data:image/png;base64,iVBOR" in page and 'class="doubt">32.5.<' in page
    (tmp_path / "rows.csv").write_text((tmp_path / "rows.csv").read_text().replace(",32.5.,", ",32.5,"))
    found, report = loaded(cat, tmp_path / "rows.csv")
    assert (found, report.pages_read) == (RATINGS, (1,))

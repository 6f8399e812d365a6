"""The page in a real Chromium, against `catalog serve`."""

import io
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec

import openpyxl
import pypdfium2
import pytest
from conftest import missing
from reportlab.pdfgen.canvas import Canvas

from catalog import selectors
from catalog.web import benches

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture
def page(sqlite_file):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not (chromium and find_spec("playwright")):
        missing("Chromium and Playwright")
    from playwright.sync_api import sync_playwright

    command = [
        sys.executable,
        "-m",
        "catalog",
        "serve",
        "--port",
        "0",
        "--token",
        "sesame",
        "--db",
        sqlite_file,
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server, sync_playwright() as driver:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stderr.readline())[0]
            opened = driver.chromium.launch(executable_path=chromium, args=QUIET).new_page(base_url=address)
            requests, faults = [], []
            opened.on("request", lambda request: requests.append(request.url))
            opened.on(
                "console", lambda message: "Content Security" in message.text and faults.append(message.text)
            )
            opened.on("pageerror", faults.append)
            opened.goto("/")
            opened.get_by_label("Token").fill("sesame")
            opened.get_by_role("button", name="Sign in").click()
            yield opened
            assert ([url for url in requests if not url.startswith(address)], faults) == ([], [])
        finally:
            server.terminate()


def test_from_the_form_to_the_report(page):
    page.get_by_role("link", name="Select a rolling bearing").click()
    for name, value in {
        "Radial load": "3000",
        "Speed": "1500",
        "Required life": "20000",
        "Bore": "25",
    }.items():
        page.get_by_label(name, exact=True).fill(value)
    page.get_by_role("button", name="Select and record").click()
    assert "Radial load: 3,000 needs a unit" in page.get_by_role("alert").inner_text()
    page.get_by_label("Radial load", exact=True).fill("3 kN")
    page.get_by_role("button", name="Select and record").click()
    page.wait_for_url("**/selections/1*")
    assert "SKF NU 205 ECP" in page.inner_text(".answer .verdict")
    page.get_by_role("link", name="History").click()
    page.get_by_role("link", name="1", exact=True).click()
    page.get_by_role("link", name="Open the report").click()
    page.wait_for_url("**/*download=html")
    assert (page.title(), page.locator(".plot").is_visible()) == ("Bearing calculation", True)
    page.goto("/catalog/bearing")
    page.get_by_label("Bore", exact=True).fill("200")
    page.get_by_label("Type", exact=True).fill("spherical")
    page.get_by_role("button", name="Filter").click()
    page.wait_for_url("**/*bore=200*")
    assert page.locator("tbody tr").count() == 36


def is_in_view(page, locator):
    """Whether it is on the screen, and nothing covers it."""
    on_top = """(element) => { const box = element.getBoundingClientRect();
        return element.contains(document.elementFromPoint(box.left + 5, box.top + box.height / 2)); }"""
    return page.evaluate("scrollY") == 0 and locator.evaluate(on_top)


@pytest.mark.parametrize(("width", "height"), [(1280, 720), (360, 640)])
def test_the_verdict_and_its_button_need_no_scrolling(page, width, height):
    page.set_viewport_size({"width": width, "height": height})
    for bench in map(benches.named, (*selectors.FAMILIES, benches.DRIVE, benches.SHAFT, "screw-conveyor")):
        button = page.get_by_role("button", name=bench.verb, exact=True)
        page.goto(bench.path)
        assert is_in_view(page, button), bench.name
        page.get_by_role("link", name="Try an example").click()
        assert is_in_view(page, page.locator(".answer .verdict.pass > strong")) and is_in_view(
            page, button
        ), bench.name
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def fill(page, values):
    for name, value in values.items():
        page.get_by_label(name, exact=True).fill(value)


def press(page, name, role="button"):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).click()


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name, exact=True).click()
    return download.value.path().read_bytes()


def test_from_tonnes_an_hour_to_a_signed_sheet_and_a_flag(page, tmp_path):
    press(page, "Drive", "link")
    press(page, "Belt conveyor", "link")
    page.get_by_text("Title block").click()
    fill(
        page,
        {"Project": "Quarry", "Item": "CV-04", "By": "AB", "Capacity": "200 t/h", "Belt speed": "1.6 m/s"},
    )
    fill(page, {"Length": "80 m", "Lift": "8 m", "Drive pulley diameter": "500", "Hours a day": "16"})
    fill(page, {"Belt mass": "9 kg/m", "Idler mass": "14 kg/m"})
    press(page, "Size and record")
    first = page.locator(".parts tr", has_text="Gear unit").locator("td").nth(1).inner_text()

    press(page, "Swap the gear unit", "link")
    other = page.locator("#candidates tr[data-tone=pass]", has_not_text=first.split()[0]).first.get_by_role(
        "link"
    )
    unit = other.get_attribute("aria-label").removeprefix("Use this: ")
    press(page, f"Use this: {unit}", "link")
    fill(page, {"Capacity": "190 t/h"})
    assert page.get_by_text("The form has changed").is_visible()
    press(page, "Record revision B")

    sheet = " ".join(
        pypdfium2.PdfDocument(downloaded(page, "Download the PDF"))[0].get_textpage().get_text_range().split()
    )
    assert all(
        words in sheet for words in ("Quarry", "CV-04", "Revision B", "190 t/h", unit, "Passes every check")
    )
    bill = list(openpyxl.load_workbook(io.BytesIO(downloaded(page, "Bill as XLSX"))).active.values)
    maker, size, ratio = re.fullmatch(r"(.+) (\S+), ratio (\S+)", unit).groups()
    assert any(row[3] == maker and f"ratio {ratio}" in row[4] and row[5].startswith("passes") for row in bill)

    (tmp_path / "new.csv").write_text(
        f"Size,Ratio,Input speed (rpm),Output torque (Nm)\n{size},{ratio},1400,900\n"
    )
    press(page, "Load", "link")
    page.get_by_label("Drop a file").set_input_files(tmp_path / "new.csv")
    page.get_by_label("It lists").select_option("reducer")
    fill(page, {"Manufacturer": maker, "Edition": "2027"})
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Confirm the load").click()
    press(page, "projects", "link")
    page.get_by_role("link", name="Quarry").click()
    assert "1 of 1 records no longer stands" in page.inner_text(".verdict.fail")
    assert re.search(
        r"D2\s+no longer stands", page.inner_text(".records")
    ) and "do not order" in page.inner_text(".bill")


def test_candidates_are_sorted_and_filtered(page):
    page.goto("/select/bearing?radial=3kN&speed=1500&life=20000&bore=25")
    rows = page.locator("#candidates tbody tr:visible")
    page.get_by_label("Show").select_option("failing")
    page.get_by_label("Filter the candidates").fill("ntn")
    page.get_by_role("button", name="Used").click()
    used = [
        int(text.split()[0].replace(",", "")) for text in rows.locator("td:nth-child(3)").all_inner_texts()
    ]
    assert (
        len(used) > 1
        and used == sorted(used)
        and all("NTN" in row and "fails" in row for row in rows.all_inner_texts())
    )


def test_a_shaft_is_drawn_as_its_rows_are_typed(page):
    press(page, "Shaft", "link")
    fill(page, {"Span between the bearings": "200", "Speed": "900", "Power": "5 kW", "Required life": "9000"})
    for number, cells in enumerate(
        ({"Start": "-10", "End": "10", "Diameter": "30"}, {"End": "210", "Diameter": "36"}), 1
    ):
        if number > 1:
            page.get_by_role("button", name="Add a segment").click()
        fill(page.get_by_role("group", name=f"Segments, row {number}"), cells)
    page.locator("#result .sketch").get_by_text("⌀36").wait_for()
    press(page, "Inch")
    assert page.locator("[name='segments.1.start']").input_value() == "10 mm"
    press(page, "Parts", "link")
    assert page.get_by_role("button", name="Inch").get_attribute("aria-pressed") == "true"


def test_a_batch_runs_by_itself(page, tmp_path):
    (tmp_path / "duties.csv").write_text("radial (kN),speed,life\n3,1500,20000\n")
    press(page, "Batch", "link")
    page.get_by_label("Drop a file").set_input_files(tmp_path / "duties.csv")
    page.get_by_role("button", name="Run the batch").click()
    page.get_by_text("1 selected.").wait_for()
    assert b"selected" in downloaded(page, "Results as CSV")


def test_from_a_pdf_to_a_drives_report(page, tmp_path):
    canvas = Canvas(str(tmp_path / "acme.pdf"))
    rows = [
        "Size|Torque (Nm)|Speed (rpm)|Hub",
        "QK1|60|7000|24",
        "QK2|150|6000|32",
        "QK3|400|5000|42",
        "QK4|900|4000|55",
    ]
    for number, row in enumerate(rows):
        for place, cell in enumerate(row.split("|")):
            canvas.drawString(60 + 100 * place, 700 - 18 * number, cell)
    canvas.save()
    page.get_by_role("link", name="Load", exact=True).click()
    page.get_by_label("Drop a file").set_input_files(tmp_path / "acme.pdf")
    page.get_by_label("It lists").select_option("coupling")
    page.get_by_label("Manufacturer").fill("Acme")
    page.keyboard.press("Enter")
    page.get_by_label("Field of column 4").select_option("max_bore_mm")
    page.get_by_label("Unit of column 4").select_option("mm")
    assert page.get_by_alt_text("Page 1").is_visible() and page.locator("#confirm").is_disabled()
    with page.expect_navigation():
        page.get_by_role("button", name="Read again").click()
    page.get_by_role("button", name="Confirm the load").click()
    page.get_by_role("link", name="See the parts").click()
    page.get_by_role("link", name="QK3").click()
    page.get_by_role("link", name="Check this part").click()
    for name, value in {
        "Torque": "200 Nm",
        "Speed": "1450",
        "Service factor": "1.5",
        "Shaft diameter": "38",
    }.items():
        page.get_by_label(name, exact=True).fill(value)
    page.get_by_role("button", name="Select and record").click()
    page.wait_for_url("**/selections/1*")
    assert all(words in page.text_content("#result") for words in ("Acme, page 1", "42 mm", "% more load"))
    page.get_by_role("link", name="Drive", exact=True).click()
    for name, value in {"Torque": "2400 Nm", "Speed": "48", "Driven machine": "belt conveyor"}.items():
        page.get_by_label(name, exact=True).fill(value)
    page.get_by_role("button", name="Size and record").click()
    page.get_by_role("link", name="Open the report").click()
    page.wait_for_url("**/*download=html")
    assert page.locator("svg.drawing").is_visible() and "Bill of materials" in page.inner_text("main")


def tab_to(page, words):
    """Press Tab until the focus is on the link, button or field with these words."""
    name = "(e => (e.labels?.[0] ?? e).innerText.trim() || e.ariaLabel)(document.activeElement)"
    for _ in range(150):
        page.keyboard.press("Tab")
        if page.evaluate(name) == words:
            return
    pytest.fail(f"Tab never reaches {words!r}")


def test_by_keyboard_alone(page):
    def follow(words):
        tab_to(page, words)
        with page.expect_navigation():
            page.keyboard.press("Enter")

    follow("Drive")
    for name, value in {"Torque": "400 Nm", "Speed": "50", "Service factor": "1.5"}.items():
        tab_to(page, name)
        page.keyboard.type(value)
    follow("Size and record")
    assert "Recorded as D1" in page.inner_text("#result")
    follow("Catalog")
    follow("Dynamic rating C")
    assert page.locator("[aria-sort=ascending]").inner_text().startswith("Dynamic")
    follow(page.locator("tbody a").first.inner_text())
    follow("Check this part")
    assert page.get_by_label("Part to check", exact=True).input_value()

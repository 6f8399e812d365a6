"""The page in a real Chromium, against `catalog serve`."""

import re
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest
from conftest import missing
from reportlab.pdfgen.canvas import Canvas

from catalog import selectors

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
            opened.goto("/")
            opened.get_by_label("token").fill("sesame")
            opened.get_by_role("button").click()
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
    page.keyboard.press("Enter")
    page.wait_for_url("**/selections/1*")
    assert "SKF NU 205 ECP" in page.inner_text("main")
    assert (page.locator(".others tr").count(), page.locator(".plot").is_visible()) == (10, True)
    page.get_by_role("link", name="History").click()
    page.get_by_role("link", name="1", exact=True).click()
    page.get_by_role("link", name="Open the report").click()
    page.wait_for_url("**/report")
    assert page.title() == "Bearing calculation"
    assert page.pdf(prefer_css_page_size=True).count(b"/MediaBox [0 0 594.9") in (1, 2)
    page.goto("/catalog/bearing")
    page.get_by_label("Bore", exact=True).fill("200")
    page.get_by_label("Type", exact=True).fill("spherical")
    page.get_by_role("button", name="Filter").click()
    page.wait_for_url("**/*bore=200*")
    assert page.locator("tbody tr").count() == 36


def test_every_family_at_phone_width(page):
    page.set_viewport_size({"width": 360, "height": 740})
    for name in selectors.FAMILIES:
        page.goto(f"/select/{name}")
        page.get_by_role("link", name="Try an example").click()
        assert page.locator(".verdict").inner_text().startswith("Selected")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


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
    page.keyboard.press("Enter")
    page.wait_for_url("**/selections/1*")
    assert all(words in page.inner_text("#result") for words in ("Acme, page 1", "42 mm", "% more load"))
    page.get_by_role("link", name="Drive", exact=True).click()
    for name, value in {"Torque": "2400 Nm", "Speed": "48", "Driven machine": "belt conveyor"}.items():
        page.get_by_label(name, exact=True).fill(value)
    page.get_by_role("button", name="Size and record").click()
    page.get_by_role("link", name="Open the report").click()
    page.wait_for_url("**/report")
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
    follow("C")
    assert page.locator("[aria-sort=ascending]").inner_text().startswith("C")
    follow(page.locator("tbody a").first.inner_text())
    follow("Check this part")
    assert page.get_by_label("Part to check", exact=True).input_value()

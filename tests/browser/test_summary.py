"""What the client receives: the Summary on a phone, and the report on paper."""

import re
import shutil
import subprocess
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.browser.firefox import Firefox, needs_firefox
from tests.browser.steps import serious
from tests.summary.helpers import picture

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, from Poppler")


@pytest.fixture
def link(visit, accounts):
    """To a roof that pays only with its grant, with one alternative on show."""
    if "link" in accounts:
        return accounts["link"]
    owner = visit().sign_up("olive").follow("Your firm")
    owner.page.get_by_label("Firm's name").fill("Example Solar")
    owner.page.set_input_files("[type=file]", {"name": "logo.png", "mimeType": "image/png", "buffer": picture()})
    owner.press("Save")
    expect(owner.page.get_by_alt_text("Your logo")).to_be_visible()
    owner.shot("firm")
    owner.open("roof").tab("Tariff").type("finance.energy_price_per_kwh", 0.04)
    owner.tab("Financial Summary").type("finance.debt_ratio", 0).type("finance.grants", 70000)
    address = owner.saved().page.url
    owner.tab("Summary").type("report.recommendation", "Apply first.").saved()
    owner.follow("Compare").page.get_by_label("Name of the alternative").fill("Half the roof")
    owner.press("Branch into an alternative")
    owner.ready().type("array.power_kwp", 50).saved().page.goto(address)
    owner.ready().follow("Summary").page.get_by_label("Half the roof").check()
    owner.press("Show these")
    expect(owner.page.locator(".options")).to_contain_text("50 kWp of PV")
    owner.shot("summary-owner")
    accounts["link"] = owner.client_link()
    return accounts["link"]


def test_a_client_reads_and_tries_it_on_a_phone(visit, link):
    client = visit(link, viewport={"width": 360, "height": 740}, is_mobile=True, has_touch=True)
    page, verdict = client.page, client.page.locator("#answer h1")
    expect(verdict).to_contain_text("but only with a grant of USD 70,000")
    assert page.get_by_alt_text("Example Solar").evaluate("logo => logo.naturalWidth") == 60
    page.get_by_text("Try other prices and sizes").click()
    grant = page.get_by_label("Grant", exact=True)
    grant.press("Home")
    expect(verdict).to_have_text("What if 100 kWp of PV does not pay at these prices")
    expect(grant).to_be_focused()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360 and not serious(client)
    client.shot("summary-phone")
    expect(client.follow("Report").page.get_by_role("heading", name="a reader's what-if")).to_be_visible()
    page.goto(link)
    expect(verdict).to_contain_text("but only with a grant")


def check_pages(pdf, headings):
    text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True).stdout.decode()
    pages = [[" ".join(line.split()) for line in page.splitlines() if line.strip()] for page in text.split("\f")[:-1]]
    pages = [[line for line in page if not re.fullmatch(r"\d+ / \d+", line)] for page in pages]
    assert "Prepared by Example Solar" in pages[0]
    first = " ".join(pages[1])
    assert all(words in first for words in ("only with a grant", "Apply first.", "Before you decide"))
    assert "Print or save" not in text and "Yearly cash flow" in text
    assert all(page and page[-1] not in headings for page in pages)


def headings_of(client):
    found = client.follow("Report").page.locator("main :is(h2, h3, h4)").all_inner_texts()
    return {" ".join(each.split()) for each in found}


@needs_poppler
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_chromium_prints_the_cover_and_the_summary_first_and_strands_no_heading(visit, link, paper):
    client = visit(link)
    headings = headings_of(client)
    check_pages(client.page.pdf(format=paper), headings)
    expect(client.follow("Leave out the appendix").page.get_by_text("Yearly cash flow")).to_have_count(0)


@needs_poppler
@needs_firefox
def test_firefox_does_too(visit, link, tmp_path):
    client = visit(link)
    headings = headings_of(client)
    with closing(Firefox(tmp_path)) as firefox:
        firefox.open(link)
        firefox.open(client.page.url)
        check_pages(firefox.pdf(), headings)


def test_the_rest_of_an_hourly_summary_follows_its_verdict(visit):
    user, held = visit(viewport={"width": 390, "height": 800}).open("house"), []
    user.page.route(
        "**/summary/*", lambda route: held.append(route) if "hx-request" in route.request.headers else route.fallback()
    )
    page = user.page
    with page.expect_request(lambda request: "slowly=1" in request.url):
        page.get_by_role("link", name="Summary").first.click()
    expect(page.locator("#answer h1")).to_contain_text("kWp of PV")
    expect(page.locator("#rest")).to_be_visible()
    user.shot("summary-verdict-first")
    held[0].continue_()
    expect(page.locator("#support .pair .card")).to_have_count(4)
    expect(page.locator("#rest")).to_have_count(0)
    user.shot("summary-whole")

"""A consultant writes on the Summary, and hands over the report."""

import io

import docx
from PIL import Image
from playwright.sync_api import expect

from tests.browser.steps import serious


def test_words_typed_on_the_summary_outlive_a_lost_connection_and_reach_the_word_file(visit):
    user = visit().open("house").tab("Summary")
    page, advice = user.page, user.cell("report.recommendation")
    user.type("report.client", "The Webers")
    expect(page.locator("#byline")).to_contain_text("for The Webers")
    page.route("**/edit/", lambda route: route.abort())
    page.keyboard.type("Build it.\n\nGet three quotes.")
    page.keyboard.press("Escape")
    expect(page.locator("#status")).to_have_attribute("data-state", "failed")
    page.reload()
    expect(advice).to_have_value("Build it.\n\nGet three quotes.")
    with page.expect_navigation():
        page.unroute("**/edit/")
    expect(user.ready().page.locator("#answer .notice")).to_have_count(0)
    user.saved().shot("summary-words")
    page.get_by_text("The report: language, cover").click()
    user.type("report.reference", "KS-014", "B").choose("report.chapters.risk.is_shown", "Left out")
    page.get_by_label("Site and demand: Your own text").fill("Visited in May.")
    Image.linear_gradient("L").resize((800, 500)).save(photo := io.BytesIO(), "JPEG")
    page.set_input_files("#photo-file", {"name": "roof.jpg", "mimeType": "image/jpeg", "buffer": photo.getvalue()})
    user.press("Use this picture")
    expect(page.get_by_alt_text("The site")).to_be_visible()
    user.shot("summary-words-open")
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360 and not serious(user)
    user.shot("summary-words-phone")
    page.set_viewport_size({"width": 1440, "height": 900})
    with page.expect_navigation():
        page.get_by_role("link", name="Report", exact=True).click()
    expect(page.locator(".cover")).to_contain_text("KS-014")
    user.shot("report-cover")
    said = [each.text for each in docx.Document(io.BytesIO(user.download("Export to Word"))).paragraphs]
    assert {"Get three quotes.", "Visited in May.", "Revision\tB"} <= set(said) and "Risk" not in said

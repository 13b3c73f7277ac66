import pytest
from playwright.sync_api import expect

from engine.data_folder import LANGUAGES

OVERFLOW = "document.documentElement.scrollWidth - innerWidth"
# Labels that run over their cells, and figures that their cells cut off, with every fold open.
CUT = """() => {
  document.querySelectorAll(".block > details").forEach(fold => fold.open = true);
  const cells = [...document.querySelectorAll(".block :is(th, .unit, .in.number input)")];
  return cells.filter(cell => cell.scrollWidth > cell.clientWidth + 1).map(cell => cell.value || cell.textContent);
}"""


def test_a_consultant_chooses_the_clients_language_and_then_their_own(visit):
    page = visit().open("neuquen").tab("Summary").page
    page.locator(".own-words summary").click()
    page.locator('[name="report.language"]').select_option(label="Français")
    expect(page.locator("#answer")).to_have_attribute("lang", "fr")
    expect(page.locator("html")).to_have_attribute("lang", "en")
    page.get_by_role("button", name="Español").click()
    expect(page.locator("html")).to_have_attribute("lang", "es")
    expect(page.locator("#answer")).to_have_attribute("lang", "fr")


@pytest.mark.parametrize("code", LANGUAGES[1:])
def test_longer_words_fit_a_phone(visit, code):
    user = visit(locale=code, viewport={"width": 360, "height": 740})
    assert user.page.evaluate(OVERFLOW) == 0
    for path in user.open("neuquen").page.eval_on_selector_all(".tabs > a", "links => links.map(link => link.href)"):
        user.page.goto(path)
        assert (user.page.evaluate(CUT), user.page.evaluate(OVERFLOW)) == ([], 0), path

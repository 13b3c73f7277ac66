"""Two editors at random, going offline, reloading, converting the currency and restoring old versions.

No typed value may vanish unseen, and no amount may change its worth.

EDITING_SEEDS=200 plays more games. A failure prints its game, move by move.
"""

import os
import random
import re
from contextlib import suppress
from itertools import count

import pytest
from playwright.sync_api import Error, expect

MOVES = 45
RATES = {"USD": 1, "CLP": 1000}  # so that an amount keeps its three digits
CELLS = {
    "Energy Model": "[name='array.power_kwp'], [name='battery.capacity_ah']",
    "Solar Resource": "[name^='loads.'][name$='.name'], [name^='loads.'][name$='.power_w']",
    "Cost Analysis": "[name^='costs.annual.'][name$='.unit_cost']",
    "Summary": "[name='report.client'], [name='report.recommendation']",
}
# Read in the page at the very moment of the act, since a poll may change a cell at any time.
WATCH = """
addEventListener("beforeinput", ({ target }) => {
  window.inView ??= target.value;
  window.unitInView = target.closest("table")?.querySelector("thead small")?.textContent;
}, true);
addEventListener("click", ({ target }) => {
  const cells = [...(target.closest("tr")?.querySelectorAll("input") ?? [])];
  window.inView = cells.map((cell) => cell.value).join(" ") || target.closest(".notice")?.textContent;
}, true);
"""


def figures(text):
    """Every typed value is a different figure of three digits, perhaps spoilt by “..5”."""
    return set(re.findall(r"\b\d{3}\b", text or ""))


class Game:
    def __init__(self, seed, editors):
        self.luck, self.editors = random.Random(seed), editors
        self.values = (figure for figure in count(101) if figure % 10)
        self.offline, self.log = set(), []
        self.owed = {}  # figure: its author, sheet, cell and text, until someone replaces it knowingly
        self.currencies = {}  # of the figures that are amounts
        self.restored_over = set()  # these may be in the history instead

    def play(self):
        moves = {
            self.type: 10, self.change_sheet: 2, self.reload: 2, self.switch_connection: 3, self.lose_a_reply: 1,
            self.add_row: 1, self.remove_row: 1, self.answer: 2, self.pause: 1, self.convert: 3, self.restore: 1,
        }  # fmt: skip
        for move in self.luck.choices(list(moves), list(moves.values()), k=MOVES):
            name = self.luck.choice(list(self.editors))
            self.log.append(f"{name}: {move.__name__}")
            move(self.editors[name])

    def sheet_of(self, user):
        return next(title for title in CELLS if user.page.title().startswith(title))

    def give_up(self, user):
        """What the user had in view as they replaced it is owed to nobody."""
        for figure in figures(user.page.evaluate("window.inView")):
            self.owed.pop(figure, None)

    def type(self, user):
        keys = user.page.locator(CELLS[self.sheet_of(user)]).evaluate_all("cells => cells.map(cell => cell.name)")
        if keys:
            self.type_in(user, self.luck.choice(keys))

    def type_in(self, user, key):
        figure = str(next(self.values))
        text = figure + "..5" if self.luck.random() < 0.15 else figure
        focus = """key => {
            const cell = document.getElementsByName(key)[0];
            window.inView = null;
            if (cell && !cell.checkVisibility()) cell.closest(".block")?.querySelector("summary").click();
            cell?.focus();
            cell?.select();
            return Boolean(cell);
        }"""
        if not user.page.evaluate(focus, key):
            return
        user.page.keyboard.insert_text(text)
        if user.page.evaluate("window.inView") is None:  # a colleague removed the row first
            return
        self.give_up(user)
        self.owed = {other: debt for other, debt in self.owed.items() if (debt[0], debt[2]) != (user, key)}
        self.owed[figure] = (user, self.sheet_of(user), key, text)
        if key.endswith("unit_cost"):
            self.currencies[figure] = user.page.evaluate("window.unitInView")
        self.log.append(f"  {key} = {text} {self.currencies.get(figure, '')}")
        if self.luck.random() < 0.7 and key != "report.recommendation":  # where it would start a new line
            user.page.keyboard.press("Enter")

    def add_row(self, user):
        if self.sheet_of(user) == "Solar Resource":
            user.page.locator("[data-add=loads]").press("Enter")
            self.type_in(user, user.page.evaluate("document.activeElement.name"))

    def remove_row(self, user):
        user.page.evaluate("window.inView = null; [...document.querySelectorAll('[data-remove^=loads]')][1]?.click()")
        self.give_up(user)

    def answer(self, user):
        button = self.luck.choice([0, 1])  # "Keep mine" or "Use theirs"
        click = "button => document.querySelector('#notices [data-typed]')?.querySelectorAll('button')[button].click()"
        user.page.evaluate("window.inView = null")
        user.page.evaluate(click, button)
        theirs, _your, mine = (user.page.evaluate("window.inView") or "").partition("Your")
        for figure in figures([theirs, mine][button]):
            self.owed.pop(figure, None)

    def convert(self, user):
        """The other may type, or convert too, while the dialog is open and before the conversion is undone."""
        page, [other] = user.page, [each for each in self.editors.values() if each is not user]
        self.reload(user)
        self.go_to(user, "Cost Analysis")
        page.locator("button[hx-get$='convert/']").dispatch_event("click")
        try:
            old = page.locator(".exchange").inner_text(timeout=3000).split()[1]
        except Error:  # the click met a failed save
            return self.reload(user)
        [new] = RATES.keys() - {old}
        user.dialog().get_by_label("New currency").fill(new)
        page.get_by_label("Local inflation").fill("2.5")
        page.get_by_label("Exchange rate").fill(str(RATES[new] / RATES[old]))
        button = page.locator("#conversion button[data-ops]")
        page.locator("#conversion button[data-ops], #conversion .error").wait_for()
        self.type(other)
        if not button.count():  # an amount must be corrected first
            return page.keyboard.press("Escape")
        button.click()
        expect(page.locator("#status")).not_to_have_attribute("data-state", "saving")
        self.log.append(f"  to {new}")
        if self.luck.random() < 0.4 and '"convert"' in page.locator("#live").get_attribute("data-undo"):
            self.type(other)
            self.log.append("  undone")
            page.keyboard.press("Control+Z")

    def restore(self, user):
        self.reload(user)
        address = user.page.url
        user.page.goto(address.partition("sheet/")[0] + "history/")
        if versions := user.page.get_by_role("button", name="Restore").all():
            self.restored_over |= self.owed.keys()
            self.luck.choice(versions).click()
            user.ready()
        user.page.goto(address)
        user.ready()

    def switch_connection(self, user):
        self.offline ^= {user}
        user.page.context.set_offline(user in self.offline)

    def lose_a_reply(self, user):
        """The server gets the next edit, and the page never hears."""

        def swallow(route):
            with suppress(Error):  # the page may have gone meanwhile
                if user not in self.offline:
                    route.fetch()
                route.abort()

        user.page.route("**/edit/", swallow, times=1)

    def pause(self, user):
        user.page.wait_for_timeout(self.luck.choice([300, 2600]))

    def reload(self, user):
        address = user.page.url
        if user in self.offline:  # the page is gone before the connection is back
            user.page.goto("about:blank")
            self.switch_connection(user)
        user.page.goto(address)
        user.ready()

    def change_sheet(self, user):
        """The other follows more often than not, so that the two meet in the same cells."""
        title = self.luck.choice(list(CELLS))
        self.log.append(f"  {title}")
        for each in self.editors.values() if self.luck.random() < 0.6 else [user]:
            if each in self.offline:
                self.switch_connection(each)
            self.go_to(each, title)

    def go_to(self, user, title):
        """A click that meets a failed save stays on the page, so the user clicks again."""
        click = """title => {
            window.isOld = true;
            [...document.querySelectorAll(".tabs > a")].find((link) => link.textContent.includes(title)).click();
        }"""
        user.page.evaluate(click, title)
        user.page.wait_for_function(
            "() => !window.isOld || document.getElementById('status').dataset.state == 'failed'"
        )
        with suppress(Error):  # it may be leaving after all
            user.page.evaluate(f"title => window.isOld && ({click})(title)", title)
        user.page.wait_for_function("() => !window.isOld")
        user.ready()

    def lost(self):
        for user in self.editors.values():
            user.page.unroute_all(behavior="ignoreErrors")
            self.reload(user)
            expect(user.page.locator("#status")).to_have_attribute("data-state", re.compile("saved|refused"))
        missing, history = [], self.history()
        for user in self.editors.values():
            for title in CELLS:
                self.go_to(user, title)
                told = user.page.locator("#notices").inner_text()
                assert ("Saved" in user.page.locator("#status").inner_text()) == (
                    not re.search("not saved|Not converted", told)
                )
                for figure, (author, sheet, key, text) in self.owed.items():
                    if (author, sheet) == (user, title) and figure not in figures(told):
                        shown = user.cell(key).input_value() if user.cell(key).count() else ""
                        if figure in self.currencies:
                            unit = user.page.locator(
                                "table:has([name^='costs.annual.']) thead small"
                            ).first.inner_text()
                            shown += "" if shown[-3:] in RATES else f" {unit}"
                        spellings = self.spellings(figure, text)
                        is_in_history = figure in self.restored_over and any(each in history for each in spellings)
                        if shown not in spellings and not is_in_history:
                            missing.append((key, text, shown))
        return missing

    def spellings(self, figure, text):
        """An amount in each currency, with its name."""
        if figure not in self.currencies:
            return [text]
        typed_in = self.currencies[figure]
        if text != figure:
            return [f"{text} {typed_in}"]
        return [f"{int(figure) * rate / RATES[typed_in]:,g} {name}" for name, rate in RATES.items()]

    def history(self):
        page = self.editors["first"].page
        address = page.url.partition("sheet/")[0] + "history/?page="
        return "".join(page.request.get(f"{address}{number}").text() for number in (1, 2, 3))


@pytest.mark.parametrize("seed", range(int(os.environ.get("EDITING_SEEDS", 3))))
def test_every_typed_value_ends_up_stored_or_in_front_of_its_author(two_editors, seed):
    editors = dict(zip(("first", "second"), two_editors, strict=True))
    game = Game(seed, editors)
    for user in two_editors:
        user.page.add_init_script(WATCH)
        game.go_to(user, list(CELLS)[seed % 3])
    game.play()
    assert game.owed
    assert not game.lost(), "\n".join(game.log)

"""A real server on loopback, and Chromium."""

import os
import shutil
from contextlib import closing

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.server import Server

PASSWORD = "a long test phrase"
JOB_OF_KIND = {"On-grid": "Business", "Water pumping": "Village water"}
# The shell draws no window round each page, and so takes half the processor time.
BROWSERS = ("chromium-headless-shell", "chromium", "google-chrome")
expect.set_options(timeout=20_000)


class Sheet:
    """A user at a browser."""

    def __init__(self, page, url):
        self.page, self.url = page, url
        page.set_default_timeout(30_000)
        page.goto(url)

    def sign_up(self, name):
        self.page.goto(f"{self.url}/accounts/signup/")
        self.page.fill("[name=username]", name)
        self.page.fill("[name=password1]", PASSWORD)
        self.press("Sign Up")
        expect(self.page.get_by_role("button", name="Sign out")).to_be_visible()
        return self

    def press(self, name):
        buttons = self.page.get_by_role("button", name=name)
        folded = self.page.locator("#sheet").get_by_role("button", name=name, include_hidden=True)
        buttons.or_(folded).first.wait_for(state="attached")
        (buttons.first if buttons.count() else self.reach(folded.first)).click()

    def reach(self, target):
        """Opens the fold that hides it, if one does."""
        target.wait_for(state="attached")
        if not target.is_visible():
            target.locator("xpath=ancestor::section[1]/details[not(@open)]/summary").click()
        return target

    def unfold(self, title):
        heading = self.page.get_by_role("heading", name=title, exact=True)
        heading.first.wait_for()
        for summary in self.page.locator(".block > details:not([open]) > summary", has=heading).all()[:1]:
            summary.click()
        return self

    def open(self, example):
        self.page.goto(self.url)
        self.page.click(f"button[value={example}]")
        return self.ready()

    def ready(self):
        self.page.wait_for_selector("#live")
        self.page.wait_for_load_state()
        return self.whole()

    def tab(self, title):
        link = self.page.locator(".tabs").get_by_role("link", name=title).first
        with self.page.expect_navigation():
            link.click()
        return self.ready()

    def cell(self, key):
        return self.page.locator(f'[name="{key}"]')

    def type(self, key, *texts):
        """Types down the column from this cell, as in a spreadsheet."""
        self.reach(self.cell(key)).focus()
        self.cell(key).select_text()
        for text in texts:
            self.page.keyboard.type(str(text))
            self.page.keyboard.press("Enter")
        return self

    def choose(self, key, label):
        self.reach(self.cell(key)).select_option(label=label)
        return self.saved()

    def paste(self, target, text):
        self.reach(target).focus()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+V")

    def saved(self):
        expect(self.page.locator("#status")).to_have_attribute("data-state", "saved")
        return self

    def worked_out(self):
        expect(self.saved().page.locator("[aria-busy]")).to_have_count(0)
        return self

    def dialog(self):
        """Once it has settled, which moves the focus."""
        expect(self.page.locator("dialog[open]:not(.htmx-settling)")).to_be_visible()
        return self.page.locator("dialog[open]")

    def result(self, key):
        return self.page.locator(f'tr[id$="-{key}"] .out').first

    def number(self, key):
        return float(self.saved().result(key).text_content().replace(",", ""))

    def headline(self, label):
        return self.saved().page.locator(".headline > div", has_text=label).locator(".out").inner_text()

    def start(self, town, kind):
        """With the sample answers, and then at the Solar Resource sheet."""
        self.page.goto(self.url)
        self.page.get_by_role("radio", name=JOB_OF_KIND.get(kind, kind)).check()
        self.page.get_by_label("Where?").fill(town)
        self.press("Start the project")
        return self.ready().tab("Solar Resource")

    def follow(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=name).first.click()
        return self.whole()

    def whole(self):
        """A Summary's charts and cautions come after its verdict."""
        expect(self.page.locator("#rest")).to_have_count(0)
        return self

    def client_link(self, shows="Every sheet too"):
        self.follow("Share").page.get_by_label(shows).check()
        self.press("Make a read-only link")
        return self.page.get_by_label("Address to copy").last.input_value()

    def shot(self, name):
        """Set SCREENSHOTS to a folder to look at what the tests see."""
        if folder := os.environ.get("SCREENSHOTS"):
            is_whole = not self.page.locator("dialog[open]").count()
            self.page.screenshot(path=f"{folder}/{name}.png", full_page=is_whole, animations="disabled")

    def download(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=name).click()
        return download.value.path().read_bytes()


@pytest.fixture(scope="package")
def chromium():
    """No longer than these tests, since Django refuses to query while Playwright's event loop runs."""
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        pytest.skip("needs Chromium on PATH, or its path in CHROMIUM")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(scope="package")
def usual_server(chromium, tmp_path_factory):
    with closing(Server(tmp_path_factory.mktemp("data"))) as running:
        yield running


@pytest.fixture(scope="module")
def server(chromium, tmp_path_factory, request):
    """With an empty database. A module's SERVER asks for a server of its own, with that in its environment."""
    if environment := getattr(request.module, "SERVER", None):
        with closing(Server(tmp_path_factory.mktemp("data"), **environment)) as running:
            yield running
    else:
        running = request.getfixturevalue("usual_server")
        running.empty_database()
        yield running


@pytest.fixture
def visit(chromium, server):
    contexts, faults = [], []

    def new_browser(url=None, **options):
        options = {"viewport": {"width": 1440, "height": 900}, "locale": "en-GB"} | options
        contexts.append(chromium.new_context(permissions=["clipboard-read", "clipboard-write"], **options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("response", lambda reply: reply.status == 500 and faults.append(f"Server error at {reply.url}"))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        return Sheet(page, url or server.url)

    yield new_browser
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def two_editors(visit, accounts):
    """Each at the Energy Model of a new project that they share."""
    if not accounts:
        accounts.update({name: visit().sign_up(name).page.context.storage_state() for name in ("amy", "ben")})
    amy, ben = (visit(storage_state=state) for state in accounts.values())
    address = amy.open("neuquen").page.url
    amy.follow("Share").page.get_by_label("User name").fill("ben")
    amy.press("Add")
    expect(amy.page.get_by_role("row", name="ben Editor")).to_be_visible()
    for user in (amy, ben):
        user.page.goto(address)
    return amy.ready(), ben.ready()


@pytest.fixture(scope="module")
def accounts(server):
    """Made once for a module, since the server limits how often anyone signs up."""
    return {}

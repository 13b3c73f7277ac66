"""A consultant at a browser, on a server of their own, for tools/take_pictures.py."""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
WIDTH, HEIGHT = 1200, 760
COLOURS = 128  # a third of the size of a full-colour file, and no different to the eye
WAIT_MS = 120_000


class Consultant:
    def __init__(self, page: Page, url: str) -> None:
        self.page, self.url = page, url

    def answer(self, job: str, town: str, rate: str = "", inflation: str = "", **answers: str) -> None:
        """Fills in the first page. Without an exchange rate, prices are in dollars."""
        self.page.goto(self.url)
        self.page.locator(f"[name=kind][value={job}]").check()
        self.page.get_by_label("Where?").fill(town)
        self.page.wait_for_selector("[name=match]")
        if rate:
            self.page.get_by_label("Exchange rate").fill(rate)
            self.page.get_by_label("Local inflation").fill(inflation)
        else:
            self.page.select_option("[name=currency]", "USD")
        for name, text in answers.items():
            self.page.fill(f"#{job}-{name}", text)

    def start(self) -> None:
        self.page.get_by_role("button", name="Start the project").click()
        self.page.wait_for_selector("#live")

    def settle(self) -> None:
        self.page.wait_for_load_state()
        if self.page.locator("#status").count():
            expect(self.page.locator("#status")).to_have_attribute("data-state", "saved", timeout=WAIT_MS)
        expect(self.page.locator("[aria-busy]:visible")).to_have_count(0, timeout=WAIT_MS)

    def follow(self, link: str) -> None:
        self.settle()
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=re.compile(f"^{re.escape(link)}")).first.click()
        self.settle()

    def press(self, button: str) -> None:
        buttons = self.page.get_by_role("button", name=button)
        folded = self.page.locator("#sheet").get_by_role("button", name=button, include_hidden=True)
        buttons.or_(folded).first.wait_for(state="attached")
        (buttons.first if buttons.count() else self.reach(folded.first)).click()

    def reach(self, target: Locator) -> Locator:
        """Opens the fold that hides it, if one does."""
        target.wait_for(state="attached")
        if not target.is_visible():
            target.locator("xpath=ancestor::section[1]/details[not(@open)]/summary").click()
        return target

    def unfold(self, heading: str) -> None:
        folded = self.page.locator("details:not([open]) > summary", has=self.page.get_by_role("heading", name=heading))
        if folded.count():
            folded.first.click()

    def type(self, key: str, text: str) -> None:
        """A key with * in it stands for that cell of a list's last row."""
        start, _, end = key.partition("*")
        cell = self.reach(self.page.locator(f'[name^="{start}"][name$="{end}"]' if end else f'[name="{key}"]').last)
        if cell.evaluate("cell => cell.tagName") == "SELECT":
            cell.select_option(label=text)
        else:
            cell.fill(text)
            cell.press("Tab")
        self.settle()

    def add_row(self, button: str, rows: str, **cells: str) -> None:
        self.press(button)
        self.settle()
        for name, text in cells.items():
            self.type(f"{rows}.*.{name}", text)

    def resize(self) -> None:
        self.press("Find the best design")
        self.press("Use the best")
        self.settle()

    def look_at(self, heading: str) -> None:
        """Brings it to just below the headline, which stays at the top of the window."""
        self.page.get_by_role("heading", name=heading).first.evaluate(
            "h => scrollBy(0, h.getBoundingClientRect().top - document.querySelector('#top-strip').offsetHeight - 24)"
        )

    def take(self, name: str, height: int = HEIGHT) -> None:
        self.page.set_viewport_size({"width": WIDTH, "height": height})
        self.page.evaluate("document.activeElement.blur()")
        self.page.mouse.move(0, 0)
        picture = Image.open(io.BytesIO(self.page.screenshot(animations="disabled"))).convert("RGB")
        small = picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
        small.save(ROOT / "docs" / f"{name}.png", optimize=True)
        self.page.set_viewport_size({"width": WIDTH, "height": HEIGHT})


@contextmanager
def serving() -> Iterator[str]:
    """The address of a server with an empty database, which asks no outside service."""
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"PVPROJECT_DATA": folder, "PVPROJECT_LOOKUPS": "off", "DATABASE_URL": ""}
        command = [sys.executable, "manage.py", "serve", "--port", "0"]
        with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = re.search(r"http://\S+", server.stdout.readline() if server.stdout else "")
                if address is None:
                    sys.exit("The server did not start.")
                yield address[0]
            finally:
                server.terminate()


@contextmanager
def consulting() -> Iterator[Consultant]:
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    if path is None:
        sys.exit("This needs Chromium on PATH, or its path in CHROMIUM.")
    with serving() as url, sync_playwright() as playwright:
        quiet = [
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-lcd-text",
        ]
        browser = playwright.chromium.launch(executable_path=path, args=quiet)
        page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT}, locale="en-GB")
        page.set_default_timeout(WAIT_MS)
        yield Consultant(page, url)

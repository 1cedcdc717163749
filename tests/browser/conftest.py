import re

import pytest
from playwright.sync_api import sync_playwright

from booktools.support.browser import find_chromium, launch
from tests.loopback import serving


@pytest.fixture(scope="module")
def offline():
    """Whether to resolve no names. That also stops a service worker, which no route sees."""
    return True


@pytest.fixture(scope="module")
def browser(missing, offline):
    if find_chromium() is None:
        missing("no Chromium on the PATH; install it, or set PFC_CHROMIUM")
    with sync_playwright() as playwright:
        yield launch(playwright, offline=offline)


@pytest.fixture(scope="module")
def address(site):
    """The site on a loopback server, under a sub-path."""
    with serving(site.parent) as server:
        yield f"{server}{site.name}/"


def _tabs(browser):
    contexts = []

    def opened(home, **options):
        contexts.append(browser.new_context(**options))
        tab = contexts[-1].new_page()
        tab.set_default_timeout(90_000)
        tab.faults = faults = []

        def refuse(route):
            faults.append(f"outside request: {route.request.url}")
            route.abort()

        # A pattern, since a function would bring every request to Python to be judged.
        tab.route(re.compile(f"^(?!{re.escape(home)}|data:|blob:)"), refuse)
        tab.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        tab.on("requestfailed", lambda request: faults.append(f"failed: {request.url}"))
        tab.on("response", lambda r: r.status >= 400 and faults.append(f"{r.status}: {r.url}"))
        return tab

    yield opened
    for context in contexts:
        context.close()


@pytest.fixture
def open_tab(browser):
    """Open a tab that may load only what lies under ``home``, and that lists its ``faults``."""
    yield from _tabs(browser)


@pytest.fixture(scope="module")
def open_shared_tab(browser):
    """Like `open_tab`, for a tab that a module's tests share: a fresh one is slow to start."""
    yield from _tabs(browser)

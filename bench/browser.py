"""The whole area's board in Chromium: what its first load costs, and its memory when left open."""

import shutil
from typing import Any

from playwright.sync_api import CDPSession, Page, sync_playwright

from bench.client import Client
from bench.offices import Office
from bench.targets import judge
from bench.writes import new_size

SETTLING, UPDATES, READ_EVERY = 100, 1000, 250
KILOBYTES = 500
SLACK = 1.05  # the heap of a page that holds nothing more still wavers

_UPDATE_NOW = """() => new Promise((done) => {
  document.addEventListener("desk:updated", () => requestAnimationFrame(done), { once: true });
  document.dispatchEvent(new Event("desk:written"));
})"""


def measure_browser(office: Office) -> None:
    chromium = next(filter(None, map(shutil.which, ("chromium-headless-shell", "chromium"))), None)
    with office.site.serving() as server, sync_playwright() as playwright:
        browser, address = (
            playwright.chromium.launch(executable_path=chromium),
            f"http://127.0.0.1:{server.port}/",
        )
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        session = office.facts["people"]["admin"]["session"]
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": address}])
        tools = page.context.new_cdp_session(page)
        print(f"\nThe board in Chromium {browser.version}")
        _first_load(page, tools, address)
        _left_open(page, tools, office.client(server.port), office.facts)
        browser.close()


def _first_load(page: Page, tools: CDPSession, address: str) -> None:
    sizes: list[int] = []
    tools.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    tools.send("Network.enable")
    page.goto(address, wait_until="networkidle")
    tools.send("Network.disable")
    mark = judge("board's first load, KB", sum(sizes) / 1000, at_most=KILOBYTES)
    print(f"  first load: {sum(sizes) / 1000:.0f} KB on the wire, in {len(sizes)} requests{mark}")


def _left_open(page: Page, tools: CDPSession, writer: Client, facts: dict[str, Any]) -> None:
    """Each update is a fire's new size, which changes its row, its marker and the figures."""
    tools.send("Performance.enable")
    held = []
    for turn in range(-SETTLING + 1, UPDATES + 1):
        new_size(writer, facts, turn)
        page.evaluate(_UPDATE_NOW)
        if turn % READ_EVERY == 0:
            held.append(_held(tools))
            print(
                f"  after {turn:>5,} updates: " + ", ".join(f"{n:,} {what}" for what, n in held[-1].items())
            )
    for what, first in held[0].items():
        if mark := judge(f"board left open, growth in {what}", held[-1][what] / first, at_most=SLACK):
            print(f"  {what}{mark}")


def _held(tools: CDPSession) -> dict[str, int]:
    for _ in range(3):  # a parsed document is let go in steps
        tools.send("HeapProfiler.collectGarbage")
    figures = {each["name"]: int(each["value"]) for each in tools.send("Performance.getMetrics")["metrics"]}
    return {
        "KB of heap": figures["JSHeapUsedSize"] // 1000,
        "nodes": figures["Nodes"],
        "listeners": figures["JSEventListeners"],
    }

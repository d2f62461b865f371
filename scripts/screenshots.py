"""Make the manual's screenshots from the demo, on an afternoon in July. Needs Chromium."""

import multiprocessing
import os
import shutil
import socket
import time
from datetime import datetime
from pathlib import Path

import httpx
import time_machine
from playwright.sync_api import Browser, Page, sync_playwright

from gacc import cli

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
AFTERNOON = datetime.fromisoformat("2026-07-22 16:40-06")
SECONDS_TO_START = 180

# file: who, the address, the links to follow from there, and the theme
SHOTS = {
    "board": ("nuc", "/", [], "light"),
    "crowded-board": ("intel", "/", [], "light"),
    "incident": ("nuc", "/", ["Cedar Saddle"], "light"),
    "ics209": ("team", "/", ["File: 209 update, Sawmill Bench"], "light"),
    "hand-over": ("nuc", "/hand-over/", [], "light"),
    "wall": ("viewer", "/wall/", [], "dark"),
}


def serve_demo(port: int) -> None:
    with time_machine.travel(AFTERNOON):
        cli.main(["demo", "--port", str(port)])


def wait_for(address: str) -> None:
    """The port is bound at once, and answers when the demo is built."""
    for _ in range(50):
        try:
            httpx.get(f"{address}/healthz", timeout=SECONDS_TO_START, trust_env=False)
        except httpx.ConnectError:
            time.sleep(1)
        else:
            return
    raise SystemExit("The demo did not start.")


def signed_in(browser: Browser, address: str, who: str, *, is_dark: bool) -> Page:
    page = browser.new_page(
        base_url=address, viewport={"width": 1360, "height": 820}, color_scheme="dark" if is_dark else "light"
    )
    page.goto("/demo/")
    page.locator(f'button[value="{who}"]').click()
    page.locator("#scheduler:not(:has(p))").wait_for(state="attached", timeout=SECONDS_TO_START * 1000)
    return page


def take_all(address: str) -> None:
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    chromium = os.environ.get("GACC_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for name, (who, path, links, theme) in SHOTS.items():
            page = signed_in(browser, address, who, is_dark=theme == "dark")
            page.goto(path)
            for link in links:
                page.goto(page.get_by_role("link", name=link, exact=True).first.get_attribute("href") or "")
            page.wait_for_load_state("networkidle")
            page.screenshot(path=IMAGES / f"{name}.png")
            page.close()
            print(IMAGES / f"{name}.png")


def main() -> None:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    demo = multiprocessing.Process(target=serve_demo, args=[port])
    demo.start()
    try:
        wait_for(f"http://127.0.0.1:{port}")
        take_all(f"http://127.0.0.1:{port}")
    finally:
        demo.terminate()
        demo.join()


if __name__ == "__main__":
    main()

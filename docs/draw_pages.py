"""Draws docs/explorer.png: the explorer as it opens. It needs the extra explore, playwright, and Chromium."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

OFFLINE = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
START = "import sys, madiam.explorer.command as command; sys.exit(command.main())"


def screenshot(address: str) -> bytes:
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium:
        sys.exit("There is no Chromium on the PATH.")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1400, "height": 960})
        page.goto(address)
        page.wait_for_selector("body[data-state=solved]", timeout=300_000)
        page.evaluate("document.getElementById('status').textContent = 'Solved'")  # the seconds differ each time
        return page.screenshot()


def main() -> None:
    with TemporaryDirectory() as no_runs:
        call = [sys.executable, "-c", START, no_runs, "--port", "0", "--no-browser"]
        with subprocess.Popen(call, stdout=subprocess.PIPE, text=True) as server:
            try:
                if not (server.stdout and (address := re.search(r"http://\S+/", server.stdout.readline()))):
                    sys.exit("The explorer did not start.")
                picture = screenshot(address[0])
            finally:
                server.terminate()
    Path(__file__).with_name("explorer.png").write_bytes(picture)


if __name__ == "__main__":
    main()

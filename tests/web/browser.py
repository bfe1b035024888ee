"""The built page in Debian's Chromium, opened from disk."""
import base64
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "build/web/xsdlift.html"
PROGRAM = os.environ.get("XSDLIFT", str(ROOT / "build/xsdlift"))


def start_browser(downloads):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless=new", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage", "window-size=1200,900"]:
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
    browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(downloads)})
    browser.set_script_timeout(300)
    return browser


class PageTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.downloads = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.browser = start_browser(cls.downloads)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.browser.get(PAGE.as_uri())

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def wait_until(self, holds):
        return WebDriverWait(self.browser, 120, 0.02).until(lambda _: holds())

    def result(self):
        """The text of the result, once no job is running."""
        self.wait_until(lambda: not self.find("#busy").is_displayed())
        return self.find("#result").get_attribute("textContent")

    def choose(self, name, *paths):
        picker = self.find(f"input[name={name}]")
        picker.clear()  # The driver would add to the earlier files.
        picker.send_keys("\n".join(map(str, paths)))

    def json(self):
        self.result()
        return json.loads(self.find("#json").get_attribute("textContent"))

    def download(self, selector, name):
        self.find(selector).click()
        self.wait_until((self.downloads / name).exists)
        return Path(shutil.move(self.downloads / name, self.folder / name))

    def run_on(self, layout):
        """As if the folders old, new and documents of `layout` were dropped. Gives the JSON, or the text of the error."""
        files = {side: {str(path.relative_to(layout / side)): base64.b64encode(path.read_bytes()).decode()
                        for path in sorted((layout / side).rglob("*")) if path.is_file()}
                 for side in ["old", "new", "documents"]}
        return self.browser.execute_async_script("""
            const [sides, done] = arguments;
            const blobOf = (text) => new Blob([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))]);
            for (const [side, files] of Object.entries(sides))
              choose(side, Object.entries(files).map(([path, text]) => ({path, file: blobOf(text)})));
            show().then(() => done(document.querySelector("[role=alert]")?.textContent ?? byId("json").textContent));
            """, files)

    def native(self, *arguments, folder=None):
        return subprocess.run([PROGRAM, *map(str, arguments)], cwd=folder or self.folder, capture_output=True, text=True,
                              errors="replace", env={"PATH": os.environ["PATH"]})

"""The time of a job in the page, against that of the command."""
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from measure import ROOT, XSDLIFT

PAGE = ROOT / "build/web/xsdlift.html"
RUNS = 9
# From the choice of the last file until the result is in the page.
TIMER = """
    document.addEventListener("change", () => (window.chosenAt = performance.now()), true);
    window.timed = new Promise((done) => new MutationObserver(() => {
      if (byId("result").hasChildNodes()) done((performance.now() - chosenAt) / 1000);
    }).observe(byId("result"), {childList: true}));"""


def seconds_in_page(inputs: dict[str, list[Path]]) -> tuple[float, float]:
    """The first job of a new browser, and the same job again."""
    options: Any = webdriver.ChromeOptions()  # Debian's selenium has no types for its methods.
    for flag in ["headless=new", "disable-gpu", "disable-background-networking", "disable-component-update"]:
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options) as browser:
        browser.get(PAGE.as_uri())
        time.sleep(2)  # Nobody chooses a file sooner, and the browser is still starting.
        seconds = []
        for _ in range(2):
            browser.execute_script("for (const each of document.querySelectorAll('.zone button')) each.click();" + TIMER)
            for name, paths in inputs.items():
                browser.find_element("name", name).send_keys("\n".join(map(str, paths)))
            seconds.append(float(browser.execute_script("return timed")))
        return seconds[0], seconds[1]


def seconds_of_command(command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, capture_output=True)
    return time.perf_counter() - start


def compare(job: str, command: list[str | Path], inputs: dict[str, list[Path]]) -> None:
    native = statistics.median(seconds_of_command(command) for _ in range(RUNS))
    runs = [seconds_in_page(inputs) for _ in range(RUNS)]
    first = statistics.median(each[0] for each in runs)
    again = statistics.median(each[1] for each in runs)
    print(f"{job}: command {native:.3f} s, page {first:.3f} s ({first / native:.1f} times), again {again:.3f} s")


def main(files: list[Path]) -> None:
    old, new = ROOT / "schemas/r13", ROOT / "schemas/fixed"
    with tempfile.TemporaryDirectory() as pack:
        compare("review of the MCPTT pair", [XSDLIFT, "review", old, new, "--out", pack],
                {"new": sorted(new.iterdir()), "old": sorted(old.iterdir())})
        if len(files) == 2:
            compare("review of the given pair", [XSDLIFT, "review", *files, "--out", pack], {"new": files[1:], "old": files[:1]})
    if len(files) == 1:
        compare(f"lint of {files[0].name}", [XSDLIFT, "lint", *files], {"old": files})
    print(f"The page has {PAGE.stat().st_size / 1e6:.1f} MB.")


if __name__ == "__main__":
    main([Path(each).resolve() for each in sys.argv[1:]])

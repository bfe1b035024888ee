"""The rate of migration. docs/benchmarks.md has the method."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import ROOT, XSDLIFT, Cost, measure, median, show_rate
from ue_configurations import document, make_store

JOBS = str(len(os.sched_getaffinity(0)))
DOCUMENTS = 20_000


def migrate(count: int, *arguments: str | Path) -> Cost:
    cost = measure(XSDLIFT, "migrate", *arguments)
    if f" {count} migrated" not in cost.output:
        raise SystemExit(f"not every document was migrated: {cost.output}")
    return cost


def compare_rates(work: Path) -> None:
    store, out = make_store(work / "store", DOCUMENTS), work / "out"
    rivals: dict[str, list[str | Path]] = {
        "Python and lxml": [sys.executable, "-B", Path(__file__).with_name("baseline.py"), store, out, JOBS],
        "read, parse and write only": [ROOT / "build/xsdlift_ceiling", store, out, JOBS],
    }
    costs: dict[str, list[Cost]] = {name: [] for name in ("xsdlift", *rivals)}
    for _ in range(5):
        for name, runs in costs.items():
            runs.append(measure(*rivals[name]) if name in rivals else migrate(DOCUMENTS, store, "--out", out))
            shutil.rmtree(out)
    for name, runs in costs.items():
        show_rate(name, DOCUMENTS, median(runs))
    print(f"xsdlift is {median(costs['Python and lxml']).seconds / median(costs['xsdlift']).seconds:.2f} times as fast")


def compare_transformers(work: Path, count: int) -> None:
    """The UE migration in XSLT 1.0 and in 2.0, both with the way back."""
    folder, store = ROOT / "xslt/mcptt-ue-config", make_store(work / "both", count)
    down = work / "down.xsl"
    down.write_text((folder / "down.xsl").read_text().replace('stylesheet version="1.0"', 'stylesheet version="2.0"'))

    first = migrate(count, store, "--using", folder, "--out", work / "first")
    up = Path(__file__).with_name("later-up.xsl")
    later = migrate(count, store, "--using", folder, "--up", up, "--down", down, "--out", work / "later")
    subprocess.run(["diff", "-rq", work / "first", work / "later"], check=True)
    show_rate(f"libxslt, {count} documents", count, first)
    show_rate(f"Saxon, {count} documents", count, later)
    print(f"Saxon has {first.seconds / later.seconds:.2f} of libxslt's rate")
    for name in ("both", "first", "later"):
        shutil.rmtree(work / name)


def scale(work: Path) -> None:
    store = make_store(work / "large", 10 * DOCUMENTS)
    runs = []
    for _ in range(3):
        runs.append(migrate(10 * DOCUMENTS, store, "--out", work / "out"))
        shutil.rmtree(work / "out")
    show_rate("xsdlift, 200,000 documents", 10 * DOCUMENTS, median(runs))
    for groups in (2_000, 20_000):
        (work / "long.xml").write_text(document(0, groups))
        cost = median([migrate(1, work / "long.xml", "--dry-run") for _ in range(5)])
        print(f"one document with {groups} list entries: {cost.seconds * 1000:.0f} ms")


def on_disk(work: Path) -> None:
    copies, replacements = [], []
    for number in range(5):
        # Nothing is deleted between the runs, since ext4 is slow to make files where many were just freed.
        store = make_store(work / f"store-{number}", DOCUMENTS)
        os.sync()
        copies.append(migrate(DOCUMENTS, store, "--out", work / f"out-{number}"))
        os.sync()
        replacements.append(migrate(DOCUMENTS, store, "--in-place", "--journal", work / f"journal-{number}"))

    show_rate("xsdlift --out, on disk", DOCUMENTS, median(copies))
    show_rate("xsdlift --in-place, on disk", DOCUMENTS, median(replacements))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memory", default="/dev/shm", help="a folder in memory, with room for 2 GB")
    parser.add_argument("--disk", default=ROOT / "build", help="a folder on a real disk")
    parser.add_argument("--quick", action="store_true", help="only the comparisons of rates")
    given = parser.parse_args()
    print(f"{DOCUMENTS} documents of about {len(document(0, 9))} bytes, {JOBS} cores")
    with tempfile.TemporaryDirectory(dir=given.memory) as work:
        compare_rates(Path(work))
        for count in (DOCUMENTS, 5 * DOCUMENTS):
            compare_transformers(Path(work), count)
        if given.quick:
            return
        scale(Path(work))
    with tempfile.TemporaryDirectory(dir=given.disk) as work:
        on_disk(Path(work))


main()

"""The rate and the memory of an audit, beside a dry run. docs/benchmarks.md has the method."""

import argparse
import random
import re
import sqlite3
import tempfile
from pathlib import Path

from measure import XSDLIFT, Cost, measure, median, show_rate
from ue_configurations import make_store


def make_table(store: Path, database: Path) -> None:
    """In a random order, so that nearly every document must wait for its partner."""
    paths = sorted(store.rglob("*.xml"))
    random.Random(1).shuffle(paths)
    with sqlite3.connect(database) as connection:
        connection.execute("CREATE TABLE xcap (id INTEGER PRIMARY KEY, doc_uri TEXT UNIQUE, doc BLOB, etag TEXT)")
        rows = ((str(path.relative_to(store)), path.read_bytes()) for path in paths)
        connection.executemany("INSERT INTO xcap VALUES (NULL, ?, ?, '')", rows)


def make_rewritten(store: Path, copy: Path, pattern: str, replacement: str) -> None:
    for path in store.rglob("*.xml"):
        target = copy / path.relative_to(store)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(re.sub(pattern, replacement, path.read_text()))


def compare_rates(work: Path, count: int, rounds: int) -> None:
    before, after = make_store(work / "before", count), work / "after"
    measure(XSDLIFT, "migrate", before, "--out", after)
    make_rewritten(after, work / "indented", r">\s*<(?!/)", ">\n\t<")
    make_rewritten(after, work / "harmed", r"(<Max-Simul-Call-N4>)\d+", r"\g<1>99")
    make_table(after, work / "after.db")

    runs: dict[str, tuple[str, list[str | Path]]] = {
        "migrate --dry-run": ("migrated", ["migrate", before, "--dry-run"]),
        "audit, the bytes that migrate writes": ("passed", ["audit", before, after]),
        "audit, in another layout": ("passed", ["audit", before, work / "indented"]),
        "audit, against a table in random order": ("passed", ["audit", before, work / "after.db"]),
        "audit, with harm in every document": ("failed", ["audit", before, work / "harmed"]),
    }
    costs: dict[str, list[Cost]] = {name: [] for name in runs}
    for _ in range(rounds):
        for name, (status, arguments) in runs.items():
            costs[name].append(measure(XSDLIFT, *arguments, allowed_exits=(0, 1)))
            if f" {count} {status}" not in costs[name][-1].output:
                raise SystemExit(f"{name}: not every document is {status}: {costs[name][-1].output}")
    for name, measured in costs.items():
        show_rate(name, count, median(measured))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memory", default="/dev/shm", help="a folder in memory, with 20 KB for each document")
    parser.add_argument("--documents", type=int, default=20_000)
    parser.add_argument("--rounds", type=int, default=5)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=given.memory) as work:
        compare_rates(Path(work), given.documents, given.rounds)


main()

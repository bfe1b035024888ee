"""The verdicts on a table of schema pairs, and the JDK's word on their witnesses. docs/benchmarks.md has the method."""

import csv
import json
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from jdk import Jdk
from measure import XSDLIFT, measure

MOST_WITNESSES = 200  # For one pair and direction.


def namespace_of(schema: Path) -> str:
    return ElementTree.parse(schema).getroot().get("targetNamespace", "")


def judge_witness(jdk: Jdk, change: dict[str, Any], direction: str, source: Path, target: Path) -> str:
    witness: str = change[direction]["witness"]
    # Every other change is shown as if the document had been moved to the target's namespace.
    moved = witness
    if change["kind"] != "namespace" and namespace_of(source):
        moved = witness.replace(f'"{namespace_of(source)}"', f'"{namespace_of(target)}"')

    answers = []
    for schema, text in ((source, witness), (target, moved)):
        with tempfile.NamedTemporaryFile("w", encoding="utf-8") as document:
            print(text, end="", file=document, flush=True)
            answers.append(jdk.judge(schema, Path(document.name)))
    if "no schema" in answers:
        return "unjudged"
    return "upheld" if answers == ["valid", "invalid"] else "refuted"


def judge_pair(jdk: Jdk, old: Path, new: Path) -> Counter[str]:
    changes = json.loads(measure(XSDLIFT, "diff", old, new, "--format", "json", allowed_exits=(0, 1)).output)["changes"]
    counts: Counter[str] = Counter()
    for direction, source, target in (("backward", old, new), ("forward", new, old)):
        verdicts = [change[direction]["verdict"] for change in changes]
        counts.update(verdicts=len(verdicts), unknown=verdicts.count("unknown"))

        breaking = [change for change in changes if change[direction]["verdict"] == "breaking"]
        evenly_spaced = breaking[::len(breaking) // MOST_WITNESSES + 1]
        counts.update(judge_witness(jdk, change, direction, source, target) for change in evenly_spaced)
    return counts


def summary(counts: Counter[str]) -> str:
    return (f"{counts['unknown']} of {counts['verdicts']} verdicts unknown; witnesses: {counts['upheld']} upheld, "
            f"{counts['refuted']} refuted, {counts['unjudged']} unjudged")


def main(table: Path) -> int:
    jdk = Jdk()
    total: Counter[str] = Counter()
    with table.open() as rows:
        for row in csv.DictReader(rows, delimiter="\t"):
            counts = judge_pair(jdk, table.parent / row["old"], table.parent / row["new"])
            print(f"{row['old']}: {summary(counts)}", flush=True)
            total += counts + Counter(pairs=1)
    print(f"{total['pairs']} pairs: {summary(total)}")
    return 1 if total["refuted"] or not total["pairs"] else 0


sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else "usage: tools/bench pairs PAIRS.tsv")

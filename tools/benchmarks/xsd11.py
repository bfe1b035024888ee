"""validate on XSD 1.1, beside Python's xmlschema. docs/benchmarks.md has the method."""

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path

from measure import XSDLIFT, measure, median

# It compiles the schema once, and prints a line for each document.
RIVAL = """
import sys, xmlschema
schema = xmlschema.XMLSchema11(sys.argv[1])
for path in sys.argv[2:]:
    try:
        print("valid" if not list(schema.iter_errors(path)) else "invalid")
    except Exception as error:
        print("fails with", type(error).__name__)
"""


def copies_of(documents: list[Path], least_bytes: int, folder: Path) -> list[Path]:
    rounds = 1 + least_bytes // sum(each.stat().st_size for each in documents)
    return [Path(shutil.copyfile(each, folder / f"{number}-{each.name}")) for number, each in enumerate(documents * rounds)]


def compare(schema: Path, documents: list[Path], python: str) -> None:
    own = median([measure(XSDLIFT, "validate", "--format", "json", "--schema", schema, *documents, allowed_exits=(0, 1))
                  for _ in range(5)])
    rival = measure(python, "-W", "ignore", "-c", RIVAL, schema, *documents)
    statuses = {Path(each["path"]).resolve(): each["status"] for each in json.loads(own.output)["documents"]}
    answers = {(path.name.partition("-")[2], statuses[path.resolve()], answer)
               for path, answer in zip(documents, rival.output.splitlines(), strict=True)}
    for name, status, answer in sorted(answers):
        if status != answer:
            print(f"{name}: xsdlift says {status}, and xmlschema {answer}")
    print(f"{schema.name}, {len(documents)} documents: {own.seconds:.3f} s, and {rival.seconds:.1f} s in xmlschema, "
          f"which is {rival.seconds / own.seconds:.0f} times as long")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schema", type=Path)
    parser.add_argument("documents", nargs="*", type=Path, help="without any, 200 are made by `xsdlift sample`")
    parser.add_argument("--python", default=sys.executable, help="one that has another release of xmlschema")
    parser.add_argument("--bytes", type=int, default=1 << 20, help="the documents are repeated until they have so many")
    given = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as samples, tempfile.TemporaryDirectory() as work:
        if not given.documents:
            measure(XSDLIFT, "sample", given.schema, "--count", "200", "--out", samples)
        documents = given.documents or sorted(Path(samples).iterdir())
        compare(given.schema, copies_of(documents, given.bytes, Path(work)), given.python)


main()

"""The speed and memory of validate, and migrate on one large document. docs/benchmarks.md has the method."""

import argparse
import tempfile
from pathlib import Path

from measure import ROOT, XSDLIFT, measure, median
from ue_configurations import document

SCHEMA = ROOT / "schemas/r13/mcptt-ue-config.xsd"
BYTES_PER_GROUP = (len(document(0, 101_000)) - len(document(0, 100_000))) // 1000


def show(label: str, runs: int, *command: str | Path) -> None:
    cost = median([measure(*command) for _ in range(runs)])
    print(f"{label:<42}{cost.seconds:>7.2f} s {cost.megabytes:>6.0f} MB", flush=True)


def large_documents(path: Path) -> None:
    path.write_text(document(0, (200 << 20) // BYTES_PER_GROUP))
    show("validate, 200 MB", 5, XSDLIFT, "validate", "--schema", SCHEMA, path)
    show("xmllint --stream, 200 MB", 5, "xmllint", "--noout", "--stream", "--schema", SCHEMA, path)

    for megabytes in (6, 60):
        path.write_text(document(0, (megabytes << 20) // BYTES_PER_GROUP))
        show(f"migrate, {megabytes} MB", 3, XSDLIFT, "migrate", path, "--dry-run")


def large_schema(schema: Path, folder: Path) -> None:
    measure(XSDLIFT, "sample", schema, "--count", "1", "--out", folder / "samples")
    show(f"validate, one {schema.stem}", 5, XSDLIFT, "validate", "--schema", schema, folder / "samples")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schema", nargs="?", type=Path, help="a very large schema, for the time to start")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        large_documents(Path(work, "large.xml"))
        if given.schema:
            large_schema(given.schema, Path(work))


main()

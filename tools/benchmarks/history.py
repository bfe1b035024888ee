"""The time of history, beside one run of diff for each pair. docs/benchmarks.md has the method."""

import itertools
import json
import sys
import tempfile
from pathlib import Path

from measure import XSDLIFT, measure, median


def generated_version(folder: Path, release: int) -> Path:
    """300 documented types in a tree. Each release adds an element to ten of them, and every third narrows one."""
    types = ""
    for number in range(300):
        fields = [f'name="field{each}" type="xs:string"' for each in range(8)]
        fields += [f'name="child{each}" type="T{each}"' for each in (2 * number + 1, 2 * number + 2) if each < 300]
        fields += [f'name="added{each}" type="xs:int"' for each in range(1, release + 1) if number % 30 == each]
        if number <= release and number % 3 == 2:
            fields[0] = 'name="field0" type="xs:int"'
        note = f"<xs:annotation><xs:documentation>What the type {number} says here.</xs:documentation></xs:annotation>"
        members = "".join(f'<xs:element {each} minOccurs="0">{note}</xs:element>\n' for each in fields)
        types += f'<xs:complexType name="T{number}"><xs:sequence>\n{members}</xs:sequence></xs:complexType>\n'

    path = folder / f"v{release}.xsd"
    path.write_text('<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">'
                    f'<xs:element name="root" type="T0"/>\n{types}</xs:schema>\n')
    return path


def compare(versions: list[Path]) -> None:
    history = median([measure(XSDLIFT, "history", *versions, "--format", "json") for _ in range(5)])
    matrix = {(pair["old"], pair["new"]): (pair["backward"], pair["forward"]) for pair in json.loads(history.output)["pairs"]}

    seconds = 0.0
    for old, new in itertools.combinations(versions, 2):
        run = median([measure(XSDLIFT, "diff", old, new, "--format", "json", allowed_exits=(0, 1)) for _ in range(3)])
        seconds += run.seconds
        result = json.loads(run.output)
        if matrix[str(old), str(new)] != (result["backward"], result["forward"]):
            raise SystemExit(f"history and diff disagree on {old} and {new}")

    print(f"{len(versions)} versions: history {history.seconds * 1000:.0f} ms and {history.megabytes:.0f} MB, "
          f"{len(matrix)} runs of diff {seconds * 1000:.0f} ms, {seconds / history.seconds:.1f} times as long")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        compare([Path(each) for each in sys.argv[1:]] or [generated_version(Path(name), each) for each in range(10)])


main()

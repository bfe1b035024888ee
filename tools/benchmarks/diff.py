"""The time of diff, beside what xmllint needs to compile both schemas. docs/benchmarks.md has the method."""

import csv
import json
import os
import sys
import tempfile
from pathlib import Path

from measure import XSDLIFT, measure, median

SCHEMA = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n{}</xs:schema>\n'


def compile_seconds(schema: Path, document: Path) -> float:
    os.environ["XML_CATALOG_FILES"] = str(schema.with_name("catalog.xml"))
    # Exit 3 says that the schema compiled and the document is invalid, which is all that it is there for.
    runs = [measure("xmllint", "--noout", "--nonet", "--schema", schema, document, allowed_exits=(3,)) for _ in range(5)]
    del os.environ["XML_CATALOG_FILES"]
    return median(runs).seconds


def compare(label: str, old: Path, new: Path, work: Path) -> None:
    (work / "empty.xml").write_text("<none/>")
    reference = sum(compile_seconds(schema, work / "empty.xml") for schema in (old, new))
    cost = median([measure(XSDLIFT, "diff", old, new, "--format", "json", allowed_exits=(0, 1)) for _ in range(5)])
    share = cost.seconds / (3 * reference + 0.05)
    print(f"{label:<48}{len(json.loads(cost.output)['changes']):>5} changes {cost.seconds * 1000:>6.0f} ms "
          f"{cost.megabytes:>4.0f} MB   xmllint {reference * 1000:>5.0f} ms   {share:>4.0%} of the allowance", flush=True)


def many_files(folder: Path, count: int, changed: bool) -> Path:
    folder.mkdir()
    for file in range(count):
        types = ""
        for number in range(20):
            fields = "".join(f'<xs:element name="field{field}" type="xs:string" minOccurs="0"/>\n' for field in range(10))
            if changed and number == 7:
                fields = fields.replace('"field3" type="xs:string" minOccurs="0"', '"field3" type="xs:int"')
            deeper = f'<xs:element name="next" type="T{file}_{number + 1}" minOccurs="0"/>' if number < 19 else ""
            types += f'<xs:complexType name="T{file}_{number}"><xs:sequence>\n{fields}{deeper}</xs:sequence></xs:complexType>\n'
        (folder / f"{file}.xsd").write_text(SCHEMA.format(f'<xs:element name="root{file}" type="T{file}_0"/>\n{types}'))
    (folder / "main.xsd").write_text(SCHEMA.format("".join(f'<xs:include schemaLocation="{n}.xsd"/>' for n in range(count))))
    return folder / "main.xsd"


def one_model(path: Path, compositor: str, members: list[str]) -> Path:
    elements = "".join(f'<xs:element name="e{number}" {counts}/>' for number, counts in enumerate(members))
    path.write_text(SCHEMA.format(
        f'<xs:element name="r"><xs:complexType><xs:{compositor}>{elements}</xs:{compositor}></xs:complexType></xs:element>'))
    return path


def substitution_group(path: Path, count: int, changed: bool) -> Path:
    members = "".join(f'<xs:element name="m{number}" substitutionGroup="head"/>\n'
                      for number in range(count) if not changed or number % 10)
    root = '<xs:complexType><xs:sequence><xs:element ref="head" maxOccurs="unbounded"/></xs:sequence></xs:complexType>'
    path.write_text(SCHEMA.format(f'<xs:element name="r">{root}</xs:element><xs:element name="head" type="xs:int"/>{members}'))
    return path


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        for table in map(Path, sys.argv[1:]):
            for row in csv.DictReader(table.open(), delimiter="\t"):
                compare(row["old"], table.parent / row["old"], table.parent / row["new"], work)
        for count in (100, 200, 400):
            old, new = (many_files(work / f"{count}-{changed}", count, changed) for changed in (False, True))
            size = sum(file.stat().st_size for file in old.parent.iterdir()) / 1e6
            compare(f"{count} files, {size:.1f} MB", old, new, work)
        compare("a count of 99999 becomes 99998", one_model(work / "a.xsd", "sequence", ['maxOccurs="99999"']),
                one_model(work / "b.xsd", "sequence", ['maxOccurs="99998"']), work)
        compare("an xs:all of 60 becomes a sequence", one_model(work / "a.xsd", "all", ['minOccurs="0"'] * 60),
                one_model(work / "b.xsd", "sequence", ['minOccurs="0"'] * 60), work)
        for count in (2000, 8000):
            compare(f"a substitution group of {count} loses a tenth", substitution_group(work / "a.xsd", count, False),
                    substitution_group(work / "b.xsd", count, True), work)


main()

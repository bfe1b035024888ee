"""Holds lint and validate against the W3C XML Schema test suite. docs/benchmarks.md has the method."""

import argparse
import csv
import os
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from jdk import Jdk
from measure import XSDLIFT

SUITE = "{http://www.w3.org/XML/2004/xml-schema-test-suite/}"
HREF = "{http://www.w3.org/1999/xlink}href"


@dataclass(frozen=True)
class Test:
    schema: Path
    document: Path | None  # None: the test is about the schema.
    is_valid: bool


def applies(element: ElementTree.Element, version: str) -> bool:
    versions = element.get("version", "").split()
    return version in versions or not {"1.0", "1.1"} & set(versions)


def expectation(test: ElementTree.Element, version: str) -> bool | None:
    """None if the test is for another version, or its result is left open."""
    results = [each.get("validity") for each in test.iterfind(SUITE + "expected") if applies(each, version)]
    if not applies(test, version) or not results or results[0] not in ("valid", "invalid"):
        return None
    return results[0] == "valid"


def tests_of_set(path: Path, version: str) -> Iterator[Test]:
    def linked(element: ElementTree.Element) -> Path:
        return Path(os.path.normpath(path.parent / unquote(element.attrib[HREF])))

    root = ElementTree.parse(path).getroot()
    for group in root.iterfind(SUITE + "testGroup") if applies(root, version) else []:
        schema_test = group.find(SUITE + "schemaTest")
        schemas = group.findall(f"{SUITE}schemaTest/{SUITE}schemaDocument")
        # xsdlift takes one main file.
        if schema_test is None or len(schemas) != 1 or not applies(group, version):
            continue

        if (is_valid := expectation(schema_test, version)) is not None:
            yield Test(linked(schemas[0]), None, is_valid)
        for instance in group.iterfind(SUITE + "instanceTest"):
            document = instance.find(SUITE + "instanceDocument")
            if document is not None and (is_valid := expectation(instance, version)) is not None:
                yield Test(linked(schemas[0]), linked(document), is_valid)


def tests_in(suite: Path, version: str) -> list[Test]:
    if (suite / "index.tsv").exists():
        with (suite / "index.tsv").open() as table:
            return [Test(suite / row["schema"], suite / row["document"] if row["document"] else None, row["expected"] == "valid")
                    for row in csv.DictReader(table, delimiter="\t")]
    sets = sorted({*suite.rglob("*.testSet"), *suite.glob("*Meta/*.xml")})
    return list(dict.fromkeys(test for each in sets for test in tests_of_set(each, version)))


def jdk_agrees(jdk: Jdk, test: Test) -> bool:
    refusal = "invalid" if test.document else "no schema"
    return jdk.judge(test.schema, test.document) == ("valid" if test.is_valid else refusal)


def passes(program: str, version: str, test: Test) -> bool:
    command = ["validate", str(test.document), "--schema"] if test.document else ["lint"]
    try:
        code = subprocess.run([program, *command, test.schema, "--xsd-version", version], capture_output=True, timeout=20,
                              check=False).returncode
    except subprocess.TimeoutExpired:
        return False
    # lint cannot run on a file that is no schema at all, and that is a refusal too.
    refusals = (1,) if test.document else (1, 2)
    return code == 0 if test.is_valid else code in refusals


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/conformance", description=__doc__)
    parser.add_argument("suite", type=Path, help="a checkout of w3c/xsdtests, or an extract with an index.tsv")
    parser.add_argument("folders", nargs="*", help="only the schemas below these, such as msData/regex")
    parser.add_argument("--all", action="store_true", help="also the tests on which the JDK disagrees with the suite")
    parser.add_argument("--xsd-version", choices=["1.0", "1.1"], default="1.0", help="1.1 implies --all, since the JDK lacks it")
    parser.add_argument("--program", default=str(XSDLIFT), help="another build of xsdlift")
    given = parser.parse_intermixed_args()

    suite = given.suite.resolve()
    tests = [test for test in tests_in(suite, given.xsd_version)
             if any(test.schema.is_relative_to(suite / each) for each in given.folders or [""])]
    if not tests:
        parser.error(f"{given.suite} holds no test there")
    if not given.all and given.xsd_version == "1.0":
        jdk = Jdk()
        listed = len(tests)
        tests = [test for test in tests if jdk_agrees(jdk, test)]
        print(f"{listed - len(tests)} tests are left out, since the JDK disagrees with the suite.")

    with ThreadPoolExecutor() as pool:
        failed = [test for test, passed in zip(tests, pool.map(partial(passes, given.program, given.xsd_version), tests)) if not passed]
    for test in failed:
        print(f"{(test.document or test.schema).relative_to(suite)} should be {'valid' if test.is_valid else 'invalid'}")
    print(f"{len(tests) - len(failed)} of {len(tests)} tests pass.")
    return 1 if failed else 0


sys.exit(main())

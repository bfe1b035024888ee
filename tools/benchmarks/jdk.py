"""The JDK's validator, as a judge that shares no code with xsdlift."""

import subprocess
from pathlib import Path

from measure import ROOT


class Jdk:
    def __init__(self) -> None:
        command = ["java", "-Xmx2g", f"{ROOT}/tools/oracles/FileJudge.java", f"{ROOT}/schemas/common/xml.xsd"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        stderr=subprocess.DEVNULL, encoding="utf-8")

    def judge(self, schema: Path, document: Path | None = None) -> str:
        """Gives "valid", "invalid" or "no schema"."""
        assert self.process.stdin and self.process.stdout
        print(schema.resolve(), document.resolve() if document else "", sep="\t", file=self.process.stdin, flush=True)
        answer: str = self.process.stdout.readline().strip()
        if not answer:
            raise SystemExit(f"the JDK gave no answer for {schema}")
        return answer

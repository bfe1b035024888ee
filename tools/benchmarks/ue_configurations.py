"""Release 13 UE configurations of any length."""

from pathlib import Path

from measure import ROOT

TEMPLATE = (ROOT / "corpus/r13/org.3gpp.mcptt.ue-config/global/default.xml").read_text()


def document(number: int, groups: int) -> str:
    start, end = TEMPLATE.index("        <MCPTT-Group-Priority>"), TEMPLATE.index("      </Prioritized")
    entries = "".join(TEMPLATE[start:end].replace("mayday", f"group-{number}-{group}") for group in range(groups))
    return (TEMPLATE[:start] + entries + TEMPLATE[end:]).replace("000000", f"{number:06}")


def make_store(folder: Path, count: int) -> Path:
    for number in range(count):
        path = folder / f"{number // 200}/{number}.xml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(document(number, 7 + number % 5))
    return folder

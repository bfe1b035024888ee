"""Release 13 UE configurations of any length."""

from measure import ROOT

TEMPLATE = (ROOT / "corpus/r13/org.3gpp.mcptt.ue-config/global/default.xml").read_text()


def document(number: int, groups: int) -> str:
    start, end = TEMPLATE.index("        <MCPTT-Group-Priority>"), TEMPLATE.index("      </Prioritized")
    entries = "".join(TEMPLATE[start:end].replace("mayday", f"group-{number}-{group}") for group in range(groups))
    return (TEMPLATE[:start] + entries + TEMPLATE[end:]).replace("000000", f"{number:06}")

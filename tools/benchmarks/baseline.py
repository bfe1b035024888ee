"""baseline.py IN OUT JOBS: the script that an operator would write instead of using xsdlift."""

import multiprocessing
import os
import sys
from pathlib import Path

from lxml import etree

HERE = Path(__file__).resolve().parent
OLD, NEW = (etree.XMLSchema(file=str(HERE.parents[1] / f"schemas/{version}/mcptt-ue-config.xsd"))
            for version in ("r13", "fixed"))
UP, DOWN = (etree.XSLT(etree.parse(str(HERE / f"baseline-{name}.xsl"))) for name in ("up", "down"))
SOURCE, TARGET = Path(sys.argv[1]), Path(sys.argv[2])


def migrate(path: str, output: str) -> bool:
    before = etree.parse(path)
    if not OLD.validate(before):
        return False
    after = UP(before)
    if not NEW.validate(after):
        return False
    back = DOWN(after)
    if not OLD.validate(back) or etree.tostring(back, method="c14n") != etree.tostring(before, method="c14n"):
        return False
    after.write(output)
    return True


def migrate_folder(folder: str) -> bool:
    source, target = f"{SOURCE}/{folder}", f"{TARGET}/{folder}"
    os.makedirs(target)
    return all(migrate(f"{source}/{name}", f"{target}/{name}") for name in os.listdir(source))


if __name__ == "__main__":
    with multiprocessing.Pool(int(sys.argv[3])) as pool:
        sys.exit(0 if all(pool.map(migrate_folder, os.listdir(SOURCE), chunksize=1)) else 1)

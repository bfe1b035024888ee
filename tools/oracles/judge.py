"""Python's xmlschema, for tools/oracle. It takes the same questions as Judge.java, and answers alike."""
import functools
import sys
import warnings

import xmlschema


@functools.lru_cache(maxsize=8)
def compiled(schema: str) -> xmlschema.XMLSchema11 | None:
    try:
        return xmlschema.XMLSchema11(schema)
    except Exception:  # It also fails with errors of Python's own.
        return None


def answer(schema: str, document: str) -> str:
    validator = compiled(schema)
    if validator is None:
        return "no schema"
    try:
        # iter_errors() loses the errors below an inheritable attribute.
        validator.validate(document)
    except xmlschema.XMLSchemaValidationError as complaint:
        return " ".join(f"{complaint.path}: {complaint.reason or complaint.message}".split())[:2000]
    except Exception:
        return "no schema"
    return "valid"


def main() -> None:
    warnings.simplefilter("ignore")
    lines = (line.replace("\v", "\n").strip() for line in sys.stdin)
    for schema, document in zip(lines, lines):
        print(answer(schema, document), flush=True)


if __name__ == "__main__":
    main()

"""bundle.py ROOT BUILD: writes BUILD/xsdlift.html, with all that the page needs inside it."""
import base64
import gzip
import hashlib
import html
import json
import re
import sys
from pathlib import Path

HEADER_PACKAGES = ["libdtl-dev", "libfmt-dev", "nlohmann-json3-dev", "libicu-dev"]


def joined(*paths: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def example(root: Path) -> str:
    def texts(folder: str, pattern: str) -> dict[str, str]:
        return {str(path.relative_to(root / folder)): joined(path) for path in sorted((root / folder).rglob(pattern))}

    files = {"old": texts("schemas/r13", "*.xsd"), "new": texts("schemas/fixed", "*.xsd"), "documents": {}}
    return json.dumps(files).replace("<", "\\u003c")


def licences(root: Path, build: Path) -> str:
    """Whoever passes the page on passes these libraries on, and their licences ask for the notices."""
    emscripten = next(build.glob("conda/lib/emscripten-*"))
    notices = {"xsdlift": root / "LICENSE", "emscripten": emscripten / "LICENSE",
               "musl": emscripten / "system/lib/libc/musl/COPYRIGHT", "libc++": emscripten / "system/lib/libcxx/LICENSE.TXT"}
    notices |= {path.parts[-3]: path for path in sorted(build.glob("sources/*/debian/copyright"))}
    notices |= {package: Path("/usr/share/doc", package, "copyright") for package in HEADER_PACKAGES}
    return html.escape("\n\n".join(f"== {name}\n\n{joined(path)}" for name, path in notices.items() if path.exists()))


def main(root: Path, build: Path) -> None:
    page, assets = root / "tools/page", root / "src/report/assets"
    script = joined(assets / "page.js", page / "runner.js", page / "page.js")
    parts = {
        "STYLE": joined(assets / "base.css", assets / "page.css", page / "page.css"),
        "SCRIPT": script,
        "SCRIPT_HASH": "sha256-" + base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "WORKER": joined(build / "core.js", page / "worker.js"),
        "WASM": base64.b64encode(gzip.compress((build / "core.wasm").read_bytes(), mtime=0)).decode(),
        "EXAMPLE": example(root),
        "LICENCES": licences(root, build),
    }
    text = re.sub("@([A-Z_]+)@", lambda found: parts[found[1]], joined(page / "page.html"))
    (build / "xsdlift.html").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))

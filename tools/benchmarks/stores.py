"""The rate of migration in a table, in place with the journal. docs/benchmarks.md has the method."""

import os
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from measure import ROOT, XSDLIFT, measure
from ue_configurations import document

ROWS = int(sys.argv[1]) if len(sys.argv) > 1 else 200_000
TABLE = "CREATE TABLE xcap (id INTEGER PRIMARY KEY, doc_uri VARCHAR(255) UNIQUE, doc {}, etag VARCHAR(128))"


def rows() -> Iterator[tuple[int, str, bytes]]:
    for number in range(ROWS):
        yield number, f"/{number // 200}/{number}.xml", document(number, 7 + number % 5).encode()


def migrate(label: str, *arguments: str | Path) -> None:
    os.sync()
    cost = measure(XSDLIFT, "migrate", *arguments)
    if f" {ROWS} migrated" not in cost.output:
        raise SystemExit(f"not every document was migrated: {cost.output}")
    print(f"{label:<28}{ROWS / cost.seconds:>8.0f} documents/s {cost.megabytes:>6.0f} MB", flush=True)


def folder(work: Path) -> None:
    for _, key, content in rows():
        path = work / f"store{key}"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    migrate("folder, with --out", work / "store", "--out", work / "out")


def sqlite(work: Path) -> None:
    with sqlite3.connect(work / "xcap.db") as database:
        database.execute(TABLE.format("BLOB"))
        database.executemany("INSERT INTO xcap VALUES (?, ?, ?, '')", rows())
    migrate("SQLite, in place", work / "xcap.db", "--in-place", "--journal", work / "journal")


def postgresql(work: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    work.chmod(0o711)
    (work / "server").mkdir()
    url = f"postgresql://me:s3cret@127.0.0.1:{port}/postgres"
    with (work / "rows").open("w") as file:
        file.writelines(f"{number}\t{key}\t\\\\x{content.hex()}\t0\n" for number, key, content in rows())

    script = ROOT / "tests/servers/postgresql"
    with subprocess.Popen([script, work / "server", str(port)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None and subprocess.run(["psql", url, "-c", ""], capture_output=True, check=False).returncode:
                time.sleep(0.2)
            subprocess.run(["psql", url, "-qc", TABLE.format("BYTEA"), "-c", f"\\copy xcap from {work}/rows"], check=True)
            migrate("PostgreSQL, in place", url, "--in-place", "--journal", work / "journal")
        finally:
            server.send_signal(signal.SIGINT)


for run in (folder, sqlite, postgresql):
    with tempfile.TemporaryDirectory() as scratch:
        run(Path(scratch))

"""What the benchmarks share."""

import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
XSDLIFT = ROOT / "build/xsdlift"


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float
    output: str


def measure(*command: str | Path, allowed_exits: tuple[int, ...] = (0,)) -> Cost:
    # A child of this process would inherit its peak memory, so GNU time stands between.
    with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        run = subprocess.run(["/usr/bin/time", "-qf", "%M", "-o", peak.name, *command], stdout=output,
                             stderr=subprocess.PIPE, text=True, check=False)
        seconds = time.perf_counter() - start
        if run.returncode not in allowed_exits:
            raise SystemExit(f"{command} exited with {run.returncode}: {run.stderr[:500]}")
        output.seek(0)
        return Cost(seconds, int(peak.read()) / 1024, output.read())


def median(costs: list[Cost]) -> Cost:
    return sorted(costs)[len(costs) // 2]


def show_rate(label: str, count: int, cost: Cost) -> None:
    print(f"{label:<42}{count / cost.seconds:>8.0f} documents/s {cost.megabytes:>6.0f} MB", flush=True)

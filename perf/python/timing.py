"""What the Python benchmarks share."""

import re
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

Call = Callable[[], object]


def median_seconds(calls: dict[str, Call], rounds: int = 7, turn: float = 0.02) -> dict[str, float]:
    """The calls take turns, so that the machine's noise hits all alike. A turn lasts `turn` seconds or one call."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds):
        for name, call in calls.items():
            count, start = 0, time.perf_counter()
            while (elapsed := time.perf_counter() - start) < turn:
                call()
                count += 1
            times[name].append(elapsed / count)
    return {name: statistics.median(values) for name, values in times.items()}


def duration(seconds: float) -> str:
    value, unit = (seconds * 1e6, "µs") if seconds < 1e-3 else (seconds * 1e3, "ms")
    return f"{value:.1f} {unit}" if value < 100 else f"{value:.0f} {unit}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])


def cpu_name() -> str:
    info = Path("/proc/cpuinfo")
    fields = dict(re.findall(r"^(.*?)\s*: (.*)$", info.read_text() if info.exists() else "", re.MULTILINE))
    if "model name" not in fields:
        return "An unnamed CPU"
    return f"{fields['model name']} (family {fields.get('cpu family')}, model {fields.get('model')})"


def publish(name: str, text: str, update_docs: bool) -> None:
    """Prints the text, and may put it between the manual's markers of that name."""
    print(text + "\n", flush=True)
    if update_docs:
        page = Path(__file__).resolve().parents[2] / "docs/performance-python.md"
        before, marker, rest = page.read_text().partition(f"<!-- measured: {name} -->\n")
        if not marker:
            raise ValueError(f"{page} has no place for {name}")
        page.write_text(before + marker + text + "\n" + rest[rest.index("<!-- end -->") :])

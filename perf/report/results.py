"""Reads Google Benchmark's output."""
import json
import math
import platform
import statistics
import subprocess
from collections import defaultdict
from pathlib import Path

TYPES = ["8UC1", "8UC3", "8UC4", "16UC1", "32FC1"]


def cpu_name() -> str:
    try:
        lines = subprocess.run(["lscpu"], capture_output=True, text=True, check=True).stdout.splitlines()
    except (OSError, subprocess.CalledProcessError):
        return platform.processor() or platform.machine()
    facts = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    family = f" (family {facts['CPU family']}, model {facts.get('Model')})" if "CPU family" in facts else ""
    return facts.get("Model name", platform.machine()) + family


class Results:
    """Whatever was not measured is NaN, so that a partial run gives partial tables."""

    def __init__(self, folder: Path) -> None:
        data = json.loads((folder / "results.json").read_text())
        self.context = data["context"]
        self.stream = (folder / "stream.txt").read_text().strip()
        self._times: dict[tuple[str, ...], list[float]] = defaultdict(list)
        self._counters: dict[tuple[str, ...], dict[str, float]] = {}
        for run in data["benchmarks"]:
            if run["run_type"] == "iteration":
                key = tuple(run["run_name"].split("/")[:4])
                self._times[key].append(run["real_time"])
                self._counters[key] = run

    def time(self, *name: str) -> float:
        """The median, in milliseconds."""
        return statistics.median(self._times.get(name, [math.nan]))

    def counter(self, name: tuple[str, ...], counter: str) -> float:
        return self._counters.get(name, {}).get(counter, math.nan)

    def runs(self, group: str) -> list[tuple[str, ...]]:
        """The names in a group, in the order in which the benchmark lists them."""
        return sorted((key for key in self._times if key[0] == group),
                      key=lambda key: self._counters[key]["family_index"])

    def names(self, group: str, position: int) -> list[str]:
        """The values that part `position` of the names in a group takes."""
        return sorted({key[position] for key in self._times if key[0] == group})

    def sigmas(self, group: str) -> list[float]:
        return sorted(float(case[6:]) for case in self.names(group, 2) if case.startswith("sigma:"))

    def machine(self) -> str:
        context = self.context
        return (f"{cpu_name()}, {context['num_cpus']} cores; back end {context['backend']}; "
                f"OpenCV {context['opencv']}; {context['compiler']}")


def sigma_case(sigma: float) -> str:
    return f"sigma:{sigma:g}"

"""The calls that lead OpenCV least, among the random ones and among the parts of a frame."""

import math

from markdown import number, table
from results import Results

SHOWN = 8
# OpenCV's quicker calls are left out.
LEAST_MILLISECONDS = 0.003

Name = tuple[str, ...]


def calls_in(results: Results, group: str) -> list[Name]:
    return [
        name
        for name in results.runs(group)
        if results.counter(name, "ms") * results.counter(name, "GaussianBlur") >= LEAST_MILLISECONDS
    ]


def leads(results: Results, name: Name) -> tuple[float, float]:
    """With a repeated sigma, and with a new one. A call without a sigma has only the first."""
    repeated = results.counter(name, "GaussianBlur")
    slower = results.counter(name, "new sigma")
    return repeated, repeated if math.isnan(slower) else repeated / slower


def at_random(results: Results) -> str:
    names = sorted(calls_in(results, "random"), key=lambda name: min(leads(results, name)))
    rows = (
        [
            f"{name[1]}, {name[3]}",
            f"`{name[2]}`",
            number(1000 * results.counter(name, "ms"), ".0f"),
            *map(number, leads(results, name)),
        ]
        for name in names[:SHOWN]
    )
    header = [f"The {SHOWN} worst", "Arguments", "µs", "Times as fast as OpenCV", "With a new sigma"]
    repeated, new = (sum(leads(results, name)[i] < 1 for name in names) for i in range(2))
    return (
        f"{table(header, rows)}\n\nOf the {len(names)} calls that take OpenCV 3 µs or more, {repeated} are behind, "
        f"and {new} with a new sigma each time."
    )


def of_parts(results: Results) -> str:
    names = calls_in(results, "parts")
    kinds = list(dict.fromkeys(name[1] for name in names))
    sizes = sorted({name[3].split()[0] for name in names}, key=lambda size: int(size.split("x")[0]))

    def least(kind: str, size: str) -> str:
        found = [leads(results, name) for name in names if (name[1], name[3].split()[0]) == (kind, size)]
        return ", ".join(number(min(each), ".1f") for each in zip(*found, strict=True)) or "-"

    return table(["The least lead", *sizes], ([kind, *(least(kind, size) for size in sizes)] for kind in kinds))

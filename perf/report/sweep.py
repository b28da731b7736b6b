"""The sweep: its map, and the tables drawn from it."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from markdown import number, span, table
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure
from results import TYPES, Results

FULL_HD = "1920x1080"


def arguments_of(ksize: int) -> str:
    return f"({ksize}, {ksize}), 0"


def given_in(arguments: str) -> tuple[str, str]:
    """The ksize and the sigma of `(ksize, ksize), sigma`, each empty if it is 0."""
    _, ksize, sigma = (part.strip("( )") for part in arguments.split(","))
    return "" if ksize == "0" else ksize, "" if sigma == "0" else sigma


def speed_up(results: Results, kind: str, arguments: str, variant: str = FULL_HD, over: str = "GaussianBlur") -> float:
    return results.counter(("sweep", kind, arguments, variant), over)


def draw_panel(
    panel: Any, title: str, rows: Sequence[str], columns: Sequence[str], cells: Sequence[Sequence[float]]
) -> None:
    logarithms = [[math.log2(value) for value in row] for row in cells]
    panel.imshow(logarithms, cmap="RdBu", norm=TwoSlopeNorm(0, -1, 6), aspect="auto")
    for y, row in enumerate(cells):
        for x, value in enumerate(row):
            panel.text(
                x,
                y,
                number(value, ".1f" if value < 9.95 else ".0f"),
                ha="center",
                va="center",
                fontsize=8,
                color="white" if value > 12 else "black",
            )
    panel.set_xticks(range(len(columns)), columns, fontsize=8)
    panel.set_yticks(range(len(rows)), rows, fontsize=8)
    panel.set_title(title, fontsize=10)
    panel.tick_params(length=0)


def draw_map(results: Results, path: Path) -> None:
    names = results.runs("sweep")
    kinds = list(dict.fromkeys(name[1] for name in names))
    calls = list(dict.fromkeys(name[2] for name in names))
    sizes = [call for call in calls if not given_in(call)[1]]
    others = list(dict.fromkeys((name[1], name[3]) for name in names if name[3] != FULL_HD))
    figure = Figure(figsize=(11, 9.5), layout="constrained")
    figure.suptitle("Times as fast as cv::GaussianBlur, on one thread. " + results.machine(), fontsize=9)
    panels = figure.subplot_mosaic([["sizes", "others"], ["cut", "others"], ["sigmas", "others"]])

    def draw(panel: str, title: str, rows: Sequence[tuple[str, str]], columns: Sequence[str]) -> None:
        if rows and columns:
            draw_panel(
                panels[panel],
                title,
                [f"{kind} {variant}".removesuffix(" " + FULL_HD) for kind, variant in rows],
                [", ".join(filter(None, given_in(call))) for call in columns],
                [[speed_up(results, kind, call, variant) for call in columns] for kind, variant in rows],
            )

    frames = [(kind, FULL_HD) for kind in kinds]
    draw("sizes", f"{FULL_HD}: ksize, with sigma 0", frames, sizes)
    draw("cut", f"{FULL_HD}: ksize and sigma", frames, [call for call in calls if all(given_in(call))])
    draw("sigmas", f"{FULL_HD}: sigma, with ksize 0", frames, [call for call in calls if not given_in(call)[0]])
    draw("others", "ksize, with sigma 0, at 640x480 unless a size is named", others, sizes)
    figure.savefig(path, dpi=100)


def over_ipp(results: Results) -> str:
    kinds = ["8UC1", "8UC3", "16UC1", "32FC1", "32FC3"]
    return table(
        [f"Times as fast as IPP {results.context['ipp'] or '(not measured)'}", *kinds],
        (
            [f"`{call}`", *(number(speed_up(results, kind, call, over="IPP"), ".1f") for kind in kinds)]
            for call in map(arguments_of, (3, 5, 7, 9, 15))
        ),
    )


def steady_times(results: Results) -> str:
    calls = list(dict.fromkeys(name[2:] for name in results.runs("steady")))

    def row(title: str, variant: str) -> list[str]:
        wanted = [call for call in calls if call[1] == variant]
        return [
            title,
            *(span([1 / results.counter(("steady", kind, *call), "usual") for call in wanted]) for kind in TYPES),
        ]

    return table(
        ["Time over that of `(0, 0), 10`", *TYPES],
        [
            row("ksize 31 to 301, sigma 0", "ksize"),
            row("`(51, 51), 20`, `(99, 99), 30` and `(301, 301), 300`", "both"),
            row("sigma 1,000 to 10,000", "sigma"),
            row("`BORDER_RENORMALIZE`, over the default border at the same sigma, 1 to 100", "renormalize"),
        ],
    )

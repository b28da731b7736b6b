"""Counts our calls and cv2's under qemu, writes arm.md and its plot, and can copy them into the manual."""

import argparse
import shutil
from pathlib import Path

from comparison import DEGREES, KSIZES, OTHER_BLURS, SHOWN_SIGMAS, SHOWN_TYPES, Comparison, Cost
from counting import DEPTHS, Call, Program
from cycles import CORES
from markdown import fill_in, table
from matplotlib.figure import Figure
from plots import STYLES, label_log_axes

PLOT = "instructions-on-arm.png"
SHOWN_ARGUMENTS = [(3, 0), (5, 0), (5, 1.2), (7, 0), (7, 1.5), (15, 0), (0, 3), (0, 10)]
GOAL = Cost(1.5, 1, 1)


def cell(cost: Cost | None) -> str:
    def figure(value: float) -> str:
        return f"{value:.{2 if value < 10 else 1 if value < 100 else 0}f}"

    return f"**{figure(cost.instructions)}** {figure(cost.in_order)} {figure(cost.out_of_order)}" if cost else "-"


def common_calls(results: Comparison) -> str:
    rows = []
    for ksize, sigma in SHOWN_ARGUMENTS:
        calls = [Call("GaussianBlur", *kind, ksize, sigma) for kind in SHOWN_TYPES]
        costs = [cost for call in calls for cost in (results.ours[call], results.gaussian(call))]
        rows.append([calls[0].arguments(), *map(cell, costs)])
    names = [name for depth, channels in SHOWN_TYPES for name in (f"{depth}C{channels}, ours", "cv2")]
    return table([f"Beside cv2 {results.version}", *names], rows)


def headline(results: Comparison) -> str:
    """The README's: ratios of some cells of `common_calls`."""
    arguments = (3, 0), (15, 0), (0, 3), (0, 10)
    calls = [[Call("GaussianBlur", *kind, *each) for each in arguments] for kind in SHOWN_TYPES]
    rows = [[row[0].kind(), *(f"{results.lead(call).instructions:.1f}" for call in row)] for row in calls]
    return table([f"Instructions of cv2 {results.version} over ours", *(call.arguments() for call in calls[0])], rows)


def least_leads(results: Comparison) -> str:
    def meets_goal(call: Call) -> bool:
        return all(lead >= goal for lead, goal in zip(results.lead(call), GOAL, strict=True))

    rows = []
    for depth in DEPTHS:
        calls = [call for call in results.calls if call.depth == depth]
        missed = dict.fromkeys(call.arguments() for call in calls if not meets_goal(call))
        least = Cost(*map(min, zip(*map(results.lead, calls), strict=True)))
        rows.append([depth, f"{sum(map(meets_goal, calls))} of {len(calls)}", ", ".join(missed) or "-", cell(least)])
    return table(["Depth", "Calls with that lead", "The others", "cv2 over ours, at least"], rows)


def other_blurs(results: Comparison) -> str:
    rows = [
        [f"degree {degree}", *(cell(results.ours[Call("chain", *kind, 0, 10, degree)]) for kind in SHOWN_TYPES)]
        for degree in DEGREES
    ]
    for name in OTHER_BLURS:
        rows.append([f"`{name}`", *(cell(results.other(Call(name, *kind, 0, 10), name)) for kind in SHOWN_TYPES)])
    return table(["Sigma 10", *(f"{depth}C{channels}" for depth, channels in SHOWN_TYPES)], rows)


def every_call(results: Comparison) -> str:
    rows = []
    for call, ours in results.ours.items():
        gaussian = results.gaussian(call._replace(function="GaussianBlur", degree=0))
        others = [results.other(call, name) for name in OTHER_BLURS]
        rows.append([call.kind(), call.arguments(), *map(cell, [ours, gaussian, *others])])
    return table(["Type", "Call", "Ours", "GaussianBlur", *OTHER_BLURS], rows)


def draw(results: Comparison, path: Path) -> None:
    figure = Figure(figsize=(10, 7), layout="constrained")
    figure.suptitle(f"Counted under qemu, beside cv2 {results.version} for ARM64. Nothing was timed.", fontsize=9)
    for (by_ksize, by_sigma), kind in zip(figure.subplots(2, 2), (SHOWN_TYPES[0], SHOWN_TYPES[-1]), strict=True):
        for panel, label, steps in ((by_ksize, "ksize", KSIZES), (by_sigma, "sigma", SHOWN_SIGMAS)):
            calls = [Call("GaussianBlur", *kind, *((step, 0) if panel is by_ksize else (0, step))) for step in steps]
            lines = {name: [results.other(call, name) for call in calls] for name in OTHER_BLURS}
            lines["GaussianBlur"] = [results.gaussian(call) for call in calls]
            lines["extbinomial"] = [results.ours[call] for call in calls]
            for degree in (2, 4) if panel is by_sigma else ():
                lines[f"degree{degree}"] = [
                    results.ours[call._replace(function="chain", degree=degree)] for call in calls
                ]
            for name, costs in lines.items():
                counts = [cost and cost.instructions for cost in costs]
                panel.plot(
                    steps,
                    counts,
                    ".-",
                    label=STYLES[name][0],
                    color=STYLES[name][1],
                    lw=3 if name == "extbinomial" else 1.5,
                )
            label_log_axes(panel, label, "instructions a sample", calls[0].kind())
            panel.set_xticks(steps)
            panel.grid(alpha=0.25)
    figure.axes[1].legend(fontsize=9)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("plugin", "sysroot", "our_calls", "python_root", "peers", "folder"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--docs", type=Path, help="the manual's folder")
    given = parser.parse_args()
    python = [given.python_root / "usr/bin/python3", "-B", Path(__file__).with_name("their_calls.py"), given.peers]
    results = Comparison(
        Program(given.plugin, given.sysroot, [given.our_calls]), Program(given.plugin, given.python_root, python)
    )

    sections = {
        "ARM calls": common_calls(results),
        "ARM leads": least_leads(results),
        "ARM chains": other_blurs(results),
    }
    key = f"For each sample: **instructions**, then llvm-mca's cycles on a {' and on a '.join(CORES.values())}."
    summary = "\n\n".join([key, *sections.values()])
    print(summary)
    (given.folder / "arm.md").write_text(f"{summary}\n\n![Instructions]({PLOT})\n\n{every_call(results)}\n")
    draw(results, given.folder / PLOT)
    if given.docs:
        fill_in(given.docs / "performance-arm.md", sections)
        fill_in(given.docs.parent / "README.md", {"ARM headline": headline(results)})
        shutil.copy(given.folder / PLOT, given.docs / "images")


if __name__ == "__main__":
    main()

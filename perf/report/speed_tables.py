"""Tables of times and their ratios."""
import math
from collections.abc import Sequence
from typing import NamedTuple

from markdown import number, table
from results import TYPES, Results, sigma_case


class Goal(NamedTuple):
    label: str
    cases: Sequence[str]
    ours: str
    theirs: str
    eight_bit: float
    deeper: float


def sigmas(*values: float) -> list[str]:
    return [sigma_case(value) for value in values]


LARGE = sigmas(10, 20, 30, 50, 100)
GOALS = [
    Goal("ksize 3 and 5", ["ksize:3", "ksize:5"], "extbinomial", "GaussianBlur", 2, 1),
    Goal("sigma 1 to 2.5", sigmas(1, 1.5, 2, 2.5), "extbinomial", "GaussianBlur", 3, 1.5),
    Goal("sigma 3 and 4", sigmas(3, 4), "extbinomial", "GaussianBlur", 4.5, 1.5),
    Goal("sigma 5 and 7", sigmas(5, 7), "extbinomial", "stackBlur", 6, 2),
    Goal("sigma 10 to 100", LARGE, "extbinomial", "stackBlur", 8, 3),
    Goal("sigma 10 to 100", LARGE, "extbinomial", "boxFilter", 2, 0),
    Goal("ksize 99, sigma 30", ["ksize:99"], "extbinomial", "GaussianBlur", 8, 2),
    *(Goal(f"degree {degree}, sigma {label}", cases, f"degree{degree}", "stackBlur", eight_bit, 1)
      for degree, eight_bit in ((2, 4), (3, 3), (4, 3))
      for label, cases in (("5 to 10", sigmas(5, 7, 10)), ("20 to 100", LARGE[1:]))),
]


def speed_ups(results: Results, suffix: str = "", share: float = 1) -> str:
    def cell(goal: Goal, kind: str) -> str:
        ratios = [results.time("speed", kind, case, goal.theirs)
                  / results.time("speed", kind, case, goal.ours + suffix) for case in goal.cases]
        ratios = [ratio for ratio in ratios if not math.isnan(ratio)]
        if not ratios:
            return "-"
        text = " to ".join(dict.fromkeys([f"{min(ratios):.1f}", f"{max(ratios):.1f}"]))
        wanted = share * (goal.eight_bit if kind.startswith("8U") else goal.deeper)
        return text + (" (short)" if min(ratios) < wanted else "")

    def wanted(goal: Goal) -> str:
        return f"{share * goal.eight_bit:.3g} / " + (f"{share * goal.deeper:.3g}" if goal.deeper else "-")

    return table(["Case", "Against", "Goal, 8U / other", *TYPES],
                 ([goal.label, goal.theirs, wanted(goal), *(cell(goal, kind) for kind in TYPES)]
                  for goal in GOALS))


def times(results: Results) -> str:
    contenders = ["extbinomial", "degree2", "degree4", "GaussianBlur", "stackBlur", "boxFilter"]
    cases = ["ksize:3", *sigmas(1, 2, 3, 5, 10, 30, 100), "ksize:99"]
    rows = ([case.replace(":", " "), *(number(results.time("speed", "8UC3", case, name)) for name in contenders)]
            for case in cases)
    copy = number(results.time("speed", "8UC3", "none", "copy"))
    return table(["8UC3, ms", *contenders], rows) + f"\n\nA plain copy takes {copy} ms."


def backends(results: Results) -> str:
    measured = {name.partition("@")[2] for name in results.names("backends", 3)}
    names = [name for name in ("scalar", "sse4.1", "avx2", "avx512", "neon") if name in measured]
    lines = [(kind, "extbinomial") for kind in TYPES] + [("8UC3", f"degree{degree}") for degree in range(1, 9)]
    lines += [("16UC1", "degree4"), ("32FC1", "degree4")]
    return table(["Sigma 10, ms", *names],
                 ([f"{kind}, {blur}",
                   *(number(results.time("backends", kind, "sigma:10", f"{blur}@{name}")) for name in names)]
                  for kind, blur in lines))


def relative_times(results: Results) -> str:
    def row(label: str, numerator: tuple[str, ...], denominator: tuple[str, ...], goal: str) -> list[str]:
        return [label, goal, *(number(results.time(numerator[0], kind, *numerator[1:])
                                      / results.time(denominator[0], kind, *denominator[1:])) for kind in TYPES)]

    rows = [row(f"degree {degree}: sigma 100 over sigma 5", ("speed", "sigma:100", f"degree{degree}"),
                ("speed", "sigma:5", f"degree{degree}"), "1.5") for degree in (2, 3, 4)]
    rows += [row(f"blurSharpen over the blur, {case.replace(':', ' ')}", ("speed", case, "blurSharpen"),
                 ("speed", case, "extbinomial"), "1.5") for case in sigmas(1, 10)]
    rows += [row("edgeMagnitude over GaussianBlur, 2 Sobel and magnitude, sigma 10",
                 ("speed", "sigma:10", "edgeMagnitude"), ("speed", "sigma:10", "Sobel"), "0.33")]
    rows += [row(f"64x64, planning included, over GaussianBlur, {case.replace(':', ' ')}",
                 ("small", case, "extbinomial"), ("small", case, "GaussianBlur"), "1")
             for case in ["ksize:3", *sigmas(1, 3, 10)]]
    return table(["Time over time", "Goal, at most", *TYPES], rows)


def scaling(results: Results) -> str:
    engines = [*sigmas(1, 10, 100), "degree4", "copy"]

    def row(label: str, group: str, kind: str, case: str, base: str, scale: float = 1) -> list[str]:
        return [label, *(number(scale * results.time(group, kind, case, engine)
                                / results.time(group, kind, base, engine)) for engine in engines)]

    rows = [row("8UC3, 3840x2160: one thread over two (goal: 1.6 or more)", "threads", "8UC3", "1", "2"),
            row("8UC3: 1920x1080 over a tenth of its pixels (goal: 12 or less)", "area", "8UC3", "1920x1080",
                "607x342"),
            row("8UC3: ten times 1920x1080 over it (goal: 12 or less)", "area", "8UC3", "6072x3415", "1920x1080")]
    rows += [row(f"{kind}: a pixel at width {width} over one at {near}", "width", kind, str(width), str(near),
                 near / width) for kind in ("8UC4", "32FC1") for width, near in ((2048, 2000), (4096, 4000))]
    rows += [row(f"32FC1: {content} over an ordinary scene", "content", "32FC1", content, "scene")
             for content in ("denormals", "near-denormals", "zeros")]
    return table(["Time over time", "sigma 1", "sigma 10", "sigma 100", "degree 4, sigma 10", "a copy"], rows)


def extremes(results: Results) -> str:
    lines = [(size, name, results.time("extremes", "8UC3", size, name))
             for size in results.names("extremes", 2) for name in results.names("extremes", 3)]
    return table(["8UC3", "Blur", "ms"], ([size, name, number(ms)] for size, name, ms in lines if ms > 0))


def rivals(results: Results) -> str:
    labels = {"direct": "direct convolution in doubles (HINT_ACCURATE, vectorised)",
              "downsampledBlur": "down-sampling", "recursiveBlur": "recursive",
              "degree4@scalar": "extended binomial, degree 4, scalar",
              "degree4": "extended binomial, degree 4, vectorised", "extbinomial": "the drop-in"}
    return table(["8UC3, ms", "sigma 1", "sigma 10", "sigma 100"],
                 ([label, *(number(results.time("rivals", "8UC3", case, name), ".1f")
                            for case in sigmas(1, 10, 100))] for name, label in labels.items()))

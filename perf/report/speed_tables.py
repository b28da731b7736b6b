"""Tables of times and their ratios."""
from markdown import number, span, table
from results import TYPES, Results, sigma_case


def sigmas(*values: float) -> list[str]:
    return [sigma_case(value) for value in values]


def chains(results: Results) -> str:
    def ratio(kind: str, sigma: float, degree: int, other: str) -> float:
        return results.counter(("chain", kind, sigma_case(sigma), f"degree{degree}"), other)

    rows = [[f"degree {degree}, sigma 5 to 20: times as fast as `stackBlur`",
             *(span(ratio(kind, sigma, degree, "stackBlur") for sigma in (5, 10, 20)) for kind in TYPES)]
            for degree in (2, 3, 4)]
    rows += [["degrees 2 to 4, sigma 100: the same",
              *(span(ratio(kind, 100, degree, "stackBlur") for degree in (2, 3, 4)) for kind in TYPES)]]
    rows += [["degrees 2 to 4: time at sigma 100 over that at 5",
              *(span(1 / ratio(kind, 100, degree, sigma_case(5)) for degree in (2, 3, 4)) for kind in TYPES)]]
    return table(["The chain", *TYPES], rows)


def times_by_sigma(results: Results, labels: dict[str, str], values: list[float]) -> str:
    def row(sigma: float) -> list[str]:
        case = sigma_case(sigma)
        return [f"sigma {sigma:g}", *(number(results.time("speed", "8UC3", case, name)) for name in labels)]

    return table(["8UC3, ms", *labels.values()], map(row, values))


def times(results: Results) -> str:
    labels = {"extbinomial": "extbinomial"}
    labels |= {name: f"cv::{name}" for name in ("GaussianBlur", "stackBlur", "boxFilter")}
    copy = number(results.time("speed", "8UC3", "none", "copy"))
    return times_by_sigma(results, labels, [1, 2, 3, 5, 10, 30, 100]) + f"\n\nA plain copy takes {copy} ms."


def exact_lead(results: Results, kind: str, sigma: float) -> str:
    return number(results.counter(("exact", kind, sigma_case(sigma), "extbinomial"), "GaussianBlur"), ".1f")


def exact(results: Results) -> str:
    sigmas = (1, 2, 3, 4, 5, 10, 30, 100)
    return table(["Times as fast as `cv::GaussianBlur`, at sigma", *map(str, sigmas)],
                 ([kind, *(exact_lead(results, kind, sigma) for sigma in sigmas)]
                  for kind in ("16UC1", "32FC1", "64FC1")))


def chain_times(results: Results) -> str:
    return times_by_sigma(results, {f"degree{degree}": f"degree {degree}" for degree in (2, 4)}, [5, 10, 30, 100])


def headline(results: Results) -> str:
    """The README's: the times of `times`, the errors of the table for 8 bits, and a row of `exact`."""

    def row(sigma: float) -> list[str]:
        case = sigma_case(sigma)
        spent = (results.time("speed", "8UC3", case, name) for name in ("extbinomial", "GaussianBlur", "stackBlur"))
        errors = (results.counter(("error", "8UC1", case, "all"), f"{name} worst")
                  for name in ("extbinomial", "GaussianBlur"))
        return [f"{sigma:g}", *(number(ms, ".1f" if ms < 10 else ".0f") + " ms" for ms in spent),
                *(number(error, ".0f") for error in errors), exact_lead(results, "32FC1", sigma) + "x as fast"]

    header = ["Sigma", "extbinomial", "cv::GaussianBlur", "cv::stackBlur",
              "Error: extbinomial", "Error: cv::GaussianBlur", "Exact floats, beside cv::GaussianBlur"]
    return f"{table(header, map(row, (1, 3, 10, 100)))}\n\n{results.machine()}."


def backends(results: Results) -> str:
    measured = {name.partition("@")[2] for name in results.names("backends", 3)}
    names = [name for name in ("sse4.1", "avx2", "avx512", "neon") if name in measured]
    labels = {"extbinomial": "the drop-in"} | {f"degree{degree}": f"a chain of degree {degree}" for degree in (2, 4, 8)}

    def row(kind: str, blur: str) -> list[str]:
        scalar, *others = (results.time("backends", kind, "sigma:10", f"{blur}@{name}") for name in ("scalar", *names))
        return [f"{kind}, {labels[blur]}", *(number(scalar / other, ".1f") for other in others)]

    return table(["Times as fast as scalar, at sigma 10", *names],
                 (row(kind, blur) for kind in ("8UC3", "32FC1") for blur in labels))


def uses(results: Results) -> str:
    def row(label: str, case: str, ours: str, other: str, power: int = 1) -> list[str]:
        return [label, *(number(results.counter(("uses", kind, case, ours), other) ** power, ".1f") for kind in TYPES)]

    return table(["Function", *TYPES], [
        row("`blurSharpen`, sigma 10: time over the blur's", "sigma:10", "blurSharpen", "extbinomial", -1),
        row("`edgeMagnitude`, sigma 10: times as fast as `GaussianBlur`, `Sobel` and `magnitude`", "sigma:10",
            "edgeMagnitude", "Sobel")])


def angles(results: Results) -> str:
    def row(case: str) -> list[str]:
        runs = [run for run in results.runs("angles") if run[2] == case]
        return [case, *(span(results.counter(run, counter) for run in runs) for counter in ("ms", "filter2D"))]

    return table(["`directionalBlur` of 8UC3 at sigmas", "ms, by angle", "Times as fast as `filter2D`"],
                 map(row, dict.fromkeys(run[2] for run in results.runs("angles"))))


def masks(results: Results) -> str:
    kinds = list(dict.fromkeys(run[1] for run in results.runs("masks")))

    def row(label: str, modes: list[str], other: str, power: int) -> list[str]:
        return [label, *(span(results.counter(run, other) ** power for run in results.runs("masks")
                              if run[1] == kind and run[3] in modes) for kind in kinds)]

    return table(["`maskedBlur`, sigma 1 to 30", *kinds], [
        row("Time over that of a 32F blur of as many channels", ["keep"], "32F blur", -1),
        row("The same with `fill`", ["fill"], "32F blur", -1),
        row("Times as fast as two of our blurs and a division", ["keep", "fill"], "two blurs", 1)])


def time_ratios(results: Results, lines: list[tuple[str, str, str, str, str, float]]) -> str:
    engines = [*sigmas(1, 10, 100), "degree4", "copy"]
    return table(["Time over time", "sigma 1", "sigma 10", "sigma 100", "degree 4, sigma 10", "a copy"],
                 ([label, *(number(scale * results.time(group, kind, case, engine)
                                   / results.time(group, kind, base, engine), ".1f") for engine in engines)]
                  for label, group, kind, case, base, scale in lines))


def scaling(results: Results) -> str:
    return time_ratios(results, [
        ("8UC3, 3840x2160: one thread over two", "threads", "8UC3", "1", "2", 1),
        ("8UC3: 1920x1080 over a tenth of its pixels", "area", "8UC3", "1920x1080", "607x342", 1),
        ("8UC3: ten times 1920x1080 over it", "area", "8UC3", "6072x3415", "1920x1080", 1)])


def traps(results: Results) -> str:
    """What slows other blurs down: rows that share their cache sets, and denormal numbers."""
    return time_ratios(results, [
        *((f"{kind}: a pixel at width {width} over one at {near}", "width", kind, str(width), str(near), near / width)
          for kind in ("8UC4", "32FC1") for width, near in ((2048, 2000), (4096, 4000))),
        *((f"32FC1: {content} over an ordinary scene", "content", "32FC1", content, "scene", 1)
          for content in ("denormals", "near-denormals", "zeros"))])


def extremes(results: Results) -> str:
    lines = [(size, name, results.time("extremes", "8UC3", size, name))
             for size in results.names("extremes", 2) for name in results.names("extremes", 3)]
    return table(["8UC3", "Blur", "ms"], ([size, name, number(ms)] for size, name, ms in lines if ms > 0))


def rivals(results: Results) -> str:
    labels = {"downsampledBlur": "down-sampling", "recursiveBlur": "recursive",
              "degree4@scalar": "a chain of degree 4, scalar"}
    return table(["8UC3, ms", "sigma 1", "sigma 10", "sigma 100"],
                 ([label, *(number(results.time("rivals", "8UC3", case, name), ".1f")
                            for case in sigmas(1, 10, 100))] for name, label in labels.items()))

"""Tables of what is counted rather than timed: errors, memory and repeated work."""
from markdown import number, table
from results import Results, sigma_case

BLURS = [(name, sigma) for name in ("extbinomial", "degree4") for sigma in (1, 10, 100)]


def label(name: str) -> str:
    return name.replace("degree", "degree ")


def errors(results: Results, kind: str, form: str, measures: list[str]) -> str:
    names = ["extbinomial", "GaussianBlur", *(f"degree{degree}" for degree in range(1, 9)),
             "stackBlur", "boxFilter", "downsampledBlur", "recursiveBlur"]
    sigmas = results.sigmas("error")

    def cell(name: str, sigma: float) -> str:
        run = ("error", kind, sigma_case(sigma), "all")
        return " / ".join(number(results.counter(run, f"{name} {measure}"), ".3f" if measure == "mean" else form)
                          for measure in measures)

    return table([kind, *(f"sigma {sigma:g}" for sigma in sigmas)],
                 ([label(name), *(cell(name, sigma) for sigma in sigmas)] for name in names))


def memory(results: Results) -> str:
    ways = ["apart", "in place"]
    rows = ([f"{label(name)}, sigma {sigma}",
             *(number(results.counter(("memory", "8UC3", sigma_case(sigma), name), way), ".1f") for way in ways)]
            for name, sigma in BLURS)
    return table(["Scratch MB for 10000x10000 8UC3 (300 MB)", *ways], rows) + "\n\n" + results.stream


def repeated_work(results: Results) -> str:
    def cell(name: str, sigma: float, threads: int) -> str:
        run = ("work", "8UC3", sigma_case(sigma), name)
        return (f"{number(results.counter(run, f'repeated {threads}'), '.0%')} "
                f"({number(results.counter(run, f'bound {threads}'), '.1f')}x)")

    counts = (2, 16, 64)
    return table(["3840x2160", *(f"{threads} threads" for threads in counts)],
                 ([f"{label(name)}, sigma {sigma}", *(cell(name, sigma, threads) for threads in counts)]
                  for name, sigma in BLURS))

"""Turns a benchmark run into report.md and plots, and can copy them into the manual."""
import argparse
import shutil
from pathlib import Path

import counted_tables
import plots
import speed_tables
from markdown import fill_in
from results import Results

PLOTS = ["time-against-sigma.png", "error-against-time.png", "kernels.png"]


def sections_of(results: Results) -> dict[str, str]:
    return {
        "machine": results.machine() + ".",
        "speed-ups": speed_tables.speed_ups(results),
        "speed-ups with AVX2 alone": speed_tables.speed_ups(results, "@avx2", 0.75),
        "times": speed_tables.times(results),
        "back ends": speed_tables.backends(results),
        "relative times": speed_tables.relative_times(results),
        "scaling": speed_tables.scaling(results),
        "extremes": speed_tables.extremes(results),
        "rivals": speed_tables.rivals(results),
        "memory": counted_tables.memory(results),
        "repeated work": counted_tables.repeated_work(results),
        "8-bit errors": counted_tables.errors(results, "8UC1", ".0f", ["mean", "largest", "worst"]),
        "16-bit errors": counted_tables.errors(results, "16UC1", ".1f", ["largest", "worst"]),
        "float errors": counted_tables.errors(results, "32FC1", ".1e", ["largest", "worst"]),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds results.json and stream.txt")
    parser.add_argument("--docs", type=Path, help="the manual to update")
    arguments = parser.parse_args()
    folder: Path = arguments.folder

    results = Results(folder)
    plots.time_against_sigma(results, folder / PLOTS[0])
    plots.error_against_time(results, folder / PLOTS[1])
    plots.kernels_and_spectra(folder / PLOTS[2])
    sections = sections_of(results)
    if results.context["backend"] != "avx512" and not arguments.docs:
        del sections["speed-ups with AVX2 alone"]
    parts = [f"## {name[0].upper()}{name[1:]}\n\n{text}" for name, text in sections.items()]
    parts += [f"![]({plot})" for plot in PLOTS[:2]]
    (folder / "report.md").write_text("# extbinomial benchmarks\n\n" + "\n\n".join(parts) + "\n")
    print(sections["machine"], sections["speed-ups"], sep="\n\n")

    if arguments.docs:
        for page in arguments.docs.glob("*.md"):
            fill_in(page, sections)
        for plot in PLOTS:
            shutil.copy(folder / plot, arguments.docs / "images")


if __name__ == "__main__":
    main()

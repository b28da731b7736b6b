"""Turns a benchmark run into report.md and plots, and can copy them into the manual."""
import argparse
import shutil
from pathlib import Path

import counted_tables
import plots
import speed_tables
import sweep
import worst_calls
from markdown import fill_in
from results import Results

PLOTS = ["time-against-sigma.png", "error-against-time.png", "speed-up-map.png", "kernels.png", "blocks.png"]


def sections_of(results: Results) -> dict[str, str]:
    return {
        "machine": results.machine() + ".",
        "worst calls": worst_calls.at_random(results),
        "parts": worst_calls.of_parts(results),
        "steady times": sweep.steady_times(results),
        "beside IPP": sweep.over_ipp(results),
        "chains": speed_tables.chains(results),
        "chain times": speed_tables.chain_times(results),
        "headline": speed_tables.headline(results),
        "times": speed_tables.times(results),
        "exact": speed_tables.exact(results),
        "back ends": speed_tables.backends(results),
        "other functions": speed_tables.uses(results),
        "angles": speed_tables.angles(results),
        "masks": speed_tables.masks(results),
        "widths and content": speed_tables.traps(results),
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
    sweep.draw_map(results, folder / PLOTS[2])
    plots.kernels_and_spectra(folder / PLOTS[3])
    plots.blocks_and_rims(folder / PLOTS[4])
    sections = sections_of(results)
    parts = [f"## {name[0].upper()}{name[1:]}\n\n{text}" for name, text in sections.items()]
    parts += [f"![]({plot})" for plot in PLOTS[:3]]
    (folder / "report.md").write_text("# extbinomial benchmarks\n\n" + "\n\n".join(parts) + "\n")
    print(sections["machine"], sections["times"], sections["worst calls"], sep="\n\n")

    if arguments.docs:
        for page in [*arguments.docs.glob("*.md"), arguments.docs.parent / "README.md"]:
            fill_in(page, sections)
        for plot in PLOTS:
            shutil.copy(folder / plot, arguments.docs / "images")


if __name__ == "__main__":
    main()

"""The report's plots."""
import math
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, NullFormatter
from results import Results, sigma_case

STYLES = {
    "GaussianBlur": ("cv::GaussianBlur", "#d55e00"),
    "stackBlur": ("cv::stackBlur", "#e69f00"),
    "boxFilter": ("cv::boxFilter", "#777777"),
    "degree4": ("chain, degree 4", "#009e73"),
    "degree2": ("chain, degree 2", "#56b4e9"),
    "extbinomial": ("extbinomial::GaussianBlur", "#0050a0"),
}


def two_panels(title: str) -> tuple[Any, Any]:
    figure = Figure(figsize=(10, 4.4), layout="constrained")
    figure.suptitle(title, fontsize=9)
    panels = figure.subplots(1, 2)
    for panel in panels:
        panel.grid(alpha=0.25)
    return figure, panels


def label_log_axes(panel: Any, x_label: str, y_label: str, title: str) -> None:
    panel.set(xscale="log", yscale="log", xlabel=x_label, ylabel=y_label, title=title)
    for axis in (panel.xaxis, panel.yaxis):
        axis.set_major_formatter(FormatStrFormatter("%g"))
        axis.set_minor_formatter(NullFormatter())


def time_against_sigma(results: Results, path: Path) -> None:
    figure, panels = two_panels("1920x1080, one thread. " + results.machine())
    sigmas = results.sigmas("speed")
    for panel, kind in zip(panels, ("8UC3", "32FC1"), strict=True):
        for name, (label, colour) in STYLES.items():
            times = [results.time("speed", kind, sigma_case(sigma), name) for sigma in sigmas]
            if not all(map(math.isnan, times)):
                panel.plot(sigmas, times, ".-", label=label, color=colour, lw=3 if name == "extbinomial" else 1.5)
        panel.axhline(results.time("speed", kind, "none", "copy"), color="black", ls=":", label="a plain copy")
        if panel.get_lines()[:-1]:
            label_log_axes(panel, "sigma", "milliseconds", kind)
    panels[0].legend(fontsize=9)
    figure.savefig(path, dpi=100)


def error_against_time(results: Results, path: Path) -> None:
    figure, panels = two_panels("8UC1; time at 1920x1080, one thread. " + results.machine())
    for panel, sigma in zip(panels, (10, 100), strict=True):
        for name, (label, colour) in STYLES.items():
            time = results.time("speed", "8UC1", sigma_case(sigma), name)
            error = results.counter(("error", "8UC1", sigma_case(sigma), "all"), f"{name} worst")
            if time * error > 0:
                panel.plot(time, error, "o", color=colour, markersize=9)
                panel.annotate(label, (time, error), xytext=(0, 8), textcoords="offset points", ha="center")
        if panel.get_lines():
            label_log_axes(panel, "milliseconds", "largest error on hard images, in levels", f"sigma {sigma}")
            panel.margins(0.4, 0.15)
    figure.savefig(path, dpi=100)


def kernels_and_spectra(path: Path) -> None:
    figure, (shapes, spectra) = two_panels("The chain's kernels for large steps, scaled to sigma 1")
    step = 201
    omega = np.linspace(0.01, 14, 800)
    kernel = np.ones(1)
    for degree in range(1, 9):
        kernel = np.convolve(kernel, np.ones(step) / step)
        if degree in (1, 2, 3, 4, 8):
            sigma = math.sqrt(degree * (step ** 2 - 1) / 12)
            padded = np.pad(kernel, 5 * step)
            x = (np.arange(padded.size) - (padded.size - 1) / 2) / sigma
            shapes.plot(x, padded * sigma, label=f"degree {degree}")
            spectra.plot(omega, np.abs(np.cos(np.outer(omega, x)) @ padded))
    x = np.linspace(-4, 4, 400)
    shapes.plot(x, np.exp(-x ** 2 / 2) / math.sqrt(2 * math.pi), "k--", label="Gaussian")
    spectra.plot(omega, np.exp(-omega ** 2 / 2), "k--")
    spectra.axhline(1 / 256, color="grey", ls=":", label="one level of 8 bits")
    shapes.set(xlim=(-4, 4), xlabel="distance in sigmas", title="kernel")
    spectra.set(yscale="log", ylim=(1e-6, 1.5), xlabel="angular frequency times sigma", title="contrast kept")
    shapes.legend()
    spectra.legend()
    figure.savefig(path, dpi=100)


def blocks_and_rims(path: Path) -> None:
    sigma, radius, size, blocks = 10, 40, 16, 4
    figure, panels = two_panels("Sigma 10: 16 neighbouring outputs share four blocks of 16 inputs")
    inputs = np.arange(-radius, size + radius)
    first = size // 2 - blocks * size // 2
    block = (inputs - first) // size
    colours = np.where((block < 0) | (block >= blocks), "tab:orange", np.where(block % 2, "tab:blue", "lightsteelblue"))
    for panel, output, title in zip(panels, (0, size - 1), ("the first output", "the last output"), strict=True):
        reads = np.abs(inputs - output) <= radius
        weights = np.exp(-((inputs[reads] - output) / sigma) ** 2 / 2)
        panel.bar(inputs[reads], weights / weights.sum(), color=colours[reads], width=0.8)
        for i in range(-1, blocks + 1):
            panel.text(first + (i + 0.5) * size, 0.06, "block" if 0 <= i < blocks else "rim", ha="center")
        panel.set(yscale="log", ylim=(3e-6, 0.12), xlim=(inputs[0] - 2, inputs[-1] + 2), title=title)
        panel.set(xlabel="input", ylabel="weight")
    figure.savefig(path, dpi=100)

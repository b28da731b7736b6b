"""Runs calls under qemu, and says which blocks of instructions they executed."""
import os
import subprocess
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

INSTRUCTION_BYTES = 4
DEPTHS = {"8U": 0, "16U": 2, "16S": 3, "32F": 5, "64F": 6}
WIDTHS = {1: 1280, 3: 640, 4: 640}
HEIGHT = 360

Blocks = Counter[bytes]
"""How often each piece of code ran."""


class Call(NamedTuple):
    function: str
    depth: str
    channels: int
    ksize: int
    sigma: float
    degree: int = 0

    def samples(self) -> int:
        return WIDTHS[self.channels] * HEIGHT * self.channels

    def kind(self) -> str:
        return f"{self.depth}C{self.channels}"

    def arguments(self) -> str:
        blur = f"`({self.ksize}, {self.ksize}), {self.sigma:g}`" if self.ksize else f"sigma {self.sigma:g}"
        return f"{blur}, degree {self.degree}" if self.degree else blur

    def line(self) -> str:
        kind = DEPTHS[self.depth] + 8 * (self.channels - 1)
        return f"{self.function} {kind} {WIDTHS[self.channels]} {HEIGHT} {self.ksize} {self.sigma} {self.degree}\n"


def instructions(blocks: Blocks) -> int:
    return sum(runs * len(code) for code, runs in blocks.items()) // INSTRUCTION_BYTES


def ends_with_branch(code: bytes) -> bool:
    """By the encoding's group of branches and system instructions."""
    return code[-1] >> 2 & 0b111 == 0b101


def blocks_of(report: str) -> Blocks:
    """qemu also cuts a block at the end of a page. Those pieces are joined, so that a loop is always whole."""
    pieces: dict[int, bytes] = {}
    runs: Counter[int] = Counter()
    for address, count, text in map(str.split, report.splitlines()):
        pieces[int(address)] = bytes.fromhex(text)
        runs[int(address)] += int(count)
    blocks: Blocks = Counter()
    for start, code in sorted(pieces.items()):
        while not ends_with_branch(code) and runs[start + len(code)] >= runs[start] > 0:
            runs[start + len(code)] -= runs[start]
            code += pieces[start + len(code)]
        blocks[code] += runs[start]
    return +blocks


class Program(NamedTuple):
    """An ARM64 program that makes the calls on its standard input, and the root that has its libraries."""

    plugin: Path
    root: Path
    command: Sequence[str | Path]

    def run(self, calls: Sequence[Call]) -> tuple[str, dict[Call, Blocks]]:
        """Returns what it printed, and each call's blocks."""
        folders = ["usr/lib/aarch64-linux-gnu" + part for part in ("", "/blas", "/lapack")] + ["lib/aarch64-linux-gnu"]
        libraries = ":".join(str(self.root / folder) for folder in folders)
        with tempfile.NamedTemporaryFile("r") as report:
            # A CPU without SVE, as the Cortex-A55 is. So both models can follow the same code.
            emulator = ["qemu-aarch64", "-cpu", "neoverse-n1", "-L", str(self.root)]
            emulator += ["-E", f"LD_LIBRARY_PATH={libraries}", "-plugin", f"{self.plugin},to={report.name}"]
            printed = subprocess.run(
                [*emulator, *self.command],
                input="".join(call.line() for call in calls),
                env={"PATH": os.environ["PATH"], "OPENBLAS_NUM_THREADS": "1"},
                stdout=subprocess.PIPE,
                text=True,
                check=True,
            ).stdout
            between_markers = report.read().split("\n\n")[1::2]
        return printed.strip(), dict(zip(calls, map(blocks_of, between_markers), strict=True))

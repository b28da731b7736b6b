"""llvm-mca's estimate of the cycles that blocks of instructions take."""
import re
import subprocess
from collections.abc import Iterable

from counting import INSTRUCTION_BYTES

# The Neoverse N1's model takes a multiplication by one lane for four times as quick as one by a vector, which would
# reward a choice of encoding.
CORES = {"cortex-a55": "Cortex-A55", "neoverse-v2": "Neoverse V2"}
REPEATS = 50


def output_of(command: list[str], text: str) -> str:
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed: {done.stderr[-500:]}")
    return done.stdout


def assembly_of(codes: list[bytes]) -> list[list[str]]:
    text = output_of(["llvm-mc-19", "--disassemble", "-triple=aarch64", "-mcpu=neoverse-n1"],
                     " ".join(f"{byte:#x}" for code in codes for byte in code))
    lines = [line for line in text.splitlines() if not line.strip().startswith((".", "//"))]
    if len(lines) * INSTRUCTION_BYTES != sum(map(len, codes)):
        raise ValueError("llvm-mc does not know an instruction that ran")
    remaining = iter(lines)
    return [[next(remaining) for _ in range(len(code) // INSTRUCTION_BYTES)] for code in codes]


def cycles_of(blocks: Iterable[bytes], core: str) -> dict[bytes, float]:
    """For one run of each block, among many in a row."""
    codes = list(blocks)
    regions = "".join("\n".join(["# LLVM-MCA-BEGIN", *lines, "# LLVM-MCA-END\n"]) for lines in assembly_of(codes))
    options = [f"-mcpu={core}", f"-iterations={REPEATS}", "-all-views=false", "-summary-view"]
    options.append("-call-latency=1")  # what a call runs is counted in blocks of its own
    options.append("-skip-unsupported-instructions=lack-sched")  # the A55's model lacks the atomic ones
    report = output_of(["llvm-mca-19", "-mtriple=aarch64", *options], regions)
    totals = re.findall(r"Total Cycles: +(\d+)", report)
    return {code: int(total) / REPEATS for code, total in zip(codes, totals, strict=True)}

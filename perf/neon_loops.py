"""Usage: neon_loops.py OBJECT. Prints llvm-mca's estimate for the hot loops of a cross-compiled neon.cpp."""
import re
import subprocess
import sys
from typing import NamedTuple

FIXED = r"FixedMath<[^>]*>"
# What a loop is called, a pattern for its function, and an instruction with the number of times that it has it.
LOOPS = [
    ("7 rows of bytes down, 16 samples", rf"sumFewByteRows<.*{FIXED}, 7>", "sqrdmulh", 8),
    ("a pair of taps across, 8U, 32 samples", rf"horizontalFir<.*{FIXED}, unsigned char>", "sqrdmulh", 4),
    ("a pair of taps across, float, 16 samples", r"horizontalFir<.*float, true>, float>", "fmla", 4),
    ("interpolation from 3 rows to bytes, 16 samples", rf"blendRows<.*{FIXED}, unsigned char>", "sqrdmulh", 8),
    ("a step of the 8U chain of degree 4, 8 samples", r"advanceBoxes<short, 4, 2>", "sqrdmulh", 3),
    ("a transpose of 8x8 samples", rf"rowsToCells<.*{FIXED} >", "zip1", 12),
]
CORES = ["cortex-a55", "cortex-a72"]


class Instruction(NamedTuple):
    address: int
    text: str


def output_of(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def functions_of(path: str) -> dict[str, list[Instruction]]:
    functions: dict[str, list[Instruction]] = {}
    body: list[Instruction] = []
    for line in output_of(["aarch64-linux-gnu-objdump", "-dC", "--no-show-raw-insn", path]).splitlines():
        if label := re.fullmatch(r"[0-9a-f]+ <(.*)>:", line):
            body = functions.setdefault(label[1], [])
        elif found := re.match(r" +([0-9a-f]+):\t([^</]*)", line):
            body.append(Instruction(int(found[1], 16), found[2].strip()))
    return functions


def innermost_loops(body: list[Instruction]) -> list[list[str]]:
    loops = []
    for last in body:
        if branch := re.fullmatch(r"(b\.\w+|cbn?z)\s.*?([0-9a-f]+)", last.text):
            loop = [step.text for step in body if int(branch[2], 16) <= step.address < last.address]
            if loop and not any(re.match(r"(b|b\.\w+|cbn?z|tbn?z|ret)\b", text) for text in loop):
                loops.append(loop)
    return loops


def cycles(loop: list[str], core: str) -> float:
    report = output_of(["llvm-mca", "-mtriple=aarch64", f"-mcpu={core}", "-iterations=200"], "\n".join(loop))
    return int(re.findall(r"Total Cycles: +(\d+)", report)[0]) / 200


def main() -> None:
    functions = functions_of(sys.argv[1])
    print("| Loop | Instructions | Stack accesses |", *(f"Cycles, {core} |" for core in CORES))
    print("| --- " * (3 + len(CORES)) + "|")
    for label, pattern, marker, count in LOOPS:
        bodies = [body for name, body in functions.items() if re.search(pattern, name)]
        loops = [loop for body in bodies for loop in innermost_loops(body)]
        loop = min((loop for loop in loops if sum(text.startswith(marker) for text in loop) == count), key=len)
        stack = sum("[sp" in text for text in loop)
        print(f"| {label} | {len(loop) + 1} | {stack} |", *(f"{cycles(loop, core):.0f} |" for core in CORES))


if __name__ == "__main__":
    main()

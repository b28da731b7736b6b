"""Usage: limits.py PLUGIN SYSROOT OUR_CALLS. Fails if one of a few calls has grown by a tenth on NEON."""

import sys
from pathlib import Path

from counting import Call, Program, instructions

MOST_GROWTH = 1.1
# Instructions a sample with GCC 12, for one call in each kind of loop. Lower a figure when a change does.
COUNTS = {
    Call("GaussianBlur", "8U", 3, 3, 0): 1.15,
    Call("GaussianBlur", "8U", 3, 5, 1.2): 2.54,
    Call("GaussianBlur", "8U", 3, 7, 0): 5.69,
    Call("GaussianBlur", "8U", 3, 7, 1.5): 4.35,
    Call("GaussianBlur", "8U", 1, 15, 0): 9.27,
    Call("GaussianBlur", "8U", 3, 0, 10): 5.88,
    Call("GaussianBlur", "16U", 1, 5, 0): 4.20,
    Call("GaussianBlur", "32F", 1, 3, 0): 2.94,
    Call("GaussianBlur", "32F", 1, 15, 0): 14.25,
    Call("GaussianBlur", "32F", 1, 0, 10): 68.7,
    Call("chain", "8U", 3, 0, 10, 2): 8.39,
    Call("chain", "32F", 1, 0, 10, 2): 21.42,
}


def main() -> int:
    plugin, root, program = sys.argv[1:]
    _, counted = Program(Path(plugin), Path(root), [program]).run(list(COUNTS))
    grown = 0
    for call, recorded in COUNTS.items():
        count = instructions(counted[call]) / call.samples()
        has_grown = count > MOST_GROWTH * recorded
        grown += has_grown
        print(
            f"{call.kind()} {call.arguments()}: {count:.2f} instructions a sample, recorded as {recorded}",
            "GROWN" if has_grown else "",
        )
    return 1 if grown else 0


if __name__ == "__main__":
    sys.exit(main())

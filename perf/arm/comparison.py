"""Which calls are compared, and what each costs."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from counting import DEPTHS, WIDTHS, Blocks, Call, Program, instructions
from cycles import CORES, cycles_of

SHOWN_TYPES = [("8U", 3), ("16U", 1), ("32F", 1)]
KSIZES = [3, 5, 7, 9, 11, 15, 21, 31, 51]
KSIZES_WITH_SIGMA = [(3, 0.8), (5, 0.8), (5, 1.2), (7, 1.5), (9, 2), (21, 5)]
SIGMAS = [1, 2, 3, 5, 10]
SHOWN_SIGMAS = [*SIGMAS, 30]  # cv2 would take minutes over every type at the last
DEGREES = [1, 2, 3, 4, 8]
OTHER_BLURS = ["boxFilter", "stackBlur"]


class Cost(NamedTuple):
    """For each sample. The cores are those of CORES."""

    instructions: float
    in_order: float
    out_of_order: float


def drop_in_calls() -> list[Call]:
    calls = []
    for depth in DEPTHS:
        for channels in WIDTHS:
            sigmas = SHOWN_SIGMAS if (depth, channels) in SHOWN_TYPES else SIGMAS
            arguments = [*sorted([*((ksize, 0) for ksize in KSIZES), *KSIZES_WITH_SIGMA]), *((0, s) for s in sigmas)]
            calls += [Call("GaussianBlur", depth, channels, ksize, sigma) for ksize, sigma in arguments]
    return calls


def chain_calls() -> list[Call]:
    return [
        Call("chain", *kind, 0, sigma, degree) for kind in SHOWN_TYPES for degree in DEGREES for sigma in SHOWN_SIGMAS
    ]


def other_blur(call: Call, function: str) -> Call:
    """With the call's ksize, or else the one whose standard deviation is nearest its sigma."""
    variance = call.sigma**2
    radius = (math.sqrt(12 * variance + 1) - 1) / 2 if function == "boxFilter" else math.sqrt(6 * variance + 1) - 1
    return Call(function, call.depth, call.channels, call.ksize or 2 * max(round(radius), 1) + 1, 0)


def costs_of(counted: dict[Call, Blocks]) -> dict[Call, Cost]:
    codes = {code for blocks in counted.values() for code in blocks}
    with ThreadPoolExecutor() as pool:
        cores = list(pool.map(lambda core: cycles_of(codes, core), CORES))
    costs = {}
    for call, blocks in counted.items():
        cycles = [sum(runs * core[code] for code, runs in blocks.items()) for core in cores]
        costs[call] = Cost(*(total / call.samples() for total in [instructions(blocks), *cycles]))
    return costs


class Comparison:
    def __init__(self, ours: Program, theirs: Program) -> None:
        self.calls = drop_in_calls()
        others = {other_blur(call, name): None for call in self.calls if call.depth != "64F" for name in OTHER_BLURS}
        jobs: list[tuple[Program, Sequence[Call]]] = [
            (theirs, self.calls),
            (theirs, [call._replace(function="approximate") for call in self.calls]),
            (theirs, list(others)),
            (ours, self.calls + chain_calls()),
        ]
        with ThreadPoolExecutor() as pool:
            (self.version, exact), (_, approximate), (_, other), (_, own) = pool.map(
                lambda job: job[0].run(job[1]), jobs
            )
        self.ours = costs_of(own)
        self._theirs = costs_of(exact | approximate | other)

    def gaussian(self, call: Call) -> Cost:
        """cv2's, with the better of its hints for each figure."""
        return Cost(*map(min, self._theirs[call], self._theirs[call._replace(function="approximate")]))

    def other(self, call: Call, function: str) -> Cost | None:
        return self._theirs.get(other_blur(call, function))

    def lead(self, call: Call) -> Cost:
        """cv2's figures over ours."""
        return Cost(*(theirs / ours for theirs, ours in zip(self.gaussian(call), self.ours[call], strict=True)))

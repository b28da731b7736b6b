import enum
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]
_Pair = tuple[int, int]

version: str
DEPTHS: dict[str, int]
LEAST_THREADED_SAMPLES: int

def isDirect(image: _Array, isOutput: bool, /) -> bool: ...
def blurIfSmall(
    src: object,
    ksize: object,
    sigmaX: object,
    dst: object,
    sigmaY: object,
    borderType: object,
    hint: object,
    tolerance: object,
    standsIn: bool,
    /,
) -> _Array | None: ...
def filterIfSmall(
    src: object,
    ddepth: object,
    kernelX: object,
    kernelY: object,
    dst: object,
    anchor: object,
    delta: object,
    borderType: object,
    tolerance: object,
    standsIn: bool,
    /,
) -> _Array | None: ...
def availableBackends() -> list[str]: ...
def activeBackend() -> str: ...
def selectBackend(name: str, /) -> None: ...
def forgetThreadPool() -> None: ...

class Settings:
    def apply(self, src: _Array, dst: _Array, threads: int, /) -> None: ...
    def differentiate(self, src: _Array, dst: _Array, threads: int, /) -> None: ...

def derivativeSettings(
    dx: int, dy: int, sigmaX: float, sigmaY: float, borderType: int, tolerance: float, /
) -> Settings: ...
def gaussianSettings(
    width: int,
    height: int,
    depth: int | None,
    ksizeX: int,
    ksizeY: int,
    sigmaX: float,
    sigmaY: float,
    borderType: int,
    hint: int,
    tolerance: float,
    standsIn: bool,
    /,
) -> Settings | None: ...
def sigmaSettings(sigmaX: float, sigmaY: float, degree: int, borderType: int, /) -> Settings: ...
def stepSettings(step: _Pair, degree: int, borderType: int, /) -> Settings: ...
def kernelSizeSettings(
    ksize: _Pair, sigmaX: float, sigmaY: float, borderType: int, tolerance: float, /
) -> Settings: ...

class SeparableFilter:
    def apply(self, src: _Array, dst: _Array, threads: int, /) -> None: ...

def separableFilter(
    depth: int,
    ddepth: int,
    kernelX: _Array,
    kernelY: _Array,
    anchorX: int,
    anchorY: int,
    delta: float,
    borderType: int,
    tolerance: float,
    standsIn: bool,
    /,
) -> SeparableFilter: ...

class Sharpener:
    def __init__(
        self,
        sigma: float,
        blurAmount: float,
        sharpenAmount: float,
        threshold: float,
        degree: int,
        borderType: int,
        tolerance: float,
        /,
    ) -> None: ...
    def apply(self, src: _Array, dst: _Array, threads: int, /) -> None: ...

class DirectionalBlur:
    def __init__(self, sigmaAlong: float, sigmaAcross: float, angle: float, borderType: int, /) -> None: ...
    def apply(self, src: _Array, dst: _Array, threads: int, /) -> None: ...

class MaskedBlur:
    def __init__(self, sigma: float, fill: bool, tolerance: float, /) -> None: ...
    @property
    def radius(self) -> int: ...
    def toleranceFor(self, depth: int, /) -> float: ...
    @staticmethod
    def checkMask(mask: _Array, src: _Array, /) -> None: ...
    def apply(self, src: _Array, mask: _Array | None, dst: _Array, threads: int, /) -> None: ...

class EdgeFinder:
    def __init__(self, sigma: float, degree: int, borderType: int, tolerance: float, /) -> None: ...
    def slopes(self, src: _Array, dx: _Array, dy: _Array, threads: int, /) -> None: ...
    def magnitude(self, src: _Array, dst: _Array, threads: int, /) -> None: ...

class Filter:
    def __init__(self, settings: Settings, /) -> None: ...
    def apply(self, src: _Array, dst: _Array, threads: int, /) -> None: ...
    def window(self, depth: int, /) -> _Pair: ...
    def describePlan(self, size: _Pair, depth: int, channels: int, /) -> str: ...
    def describe(self) -> tuple[float, float, _Pair, int, int]: ...

class Function(enum.Enum):
    FILTER = ...
    FILTER_1D = ...
    DERIVATIVES = ...
    MASKED = ...
    FILLED = ...

class Job:
    def apply(self, input: _Array, output: _Array, threads: int, /) -> None: ...
    def applyWith(
        self,
        input: _Array,
        output: _Array,
        threads: int,
        valid: _Array | None,
        copied: _Array | None,
        placement: tuple[Sequence[int], Sequence[int], Sequence[int]] | None,
        /,
    ) -> None: ...
    def radii(self) -> dict[int, int]: ...
    def forTensors(self, taps: Sequence[float], isAdjoint: bool, /) -> Job: ...
    def blockNeeds(self, shape: Sequence[int], input: _Array, output: _Array, /) -> list[tuple[int, int, bool]]: ...

def job(
    function: Function,
    dimensions: int,
    isComplex: bool,
    sigma: object,
    order: object,
    mode: object,
    cval: object,
    truncate: object,
    radius: object,
    axes: object,
    tolerance: object,
    standsIn: bool,
    /,
) -> Job: ...
def planCounts() -> tuple[int, int]: ...

class Stream:
    def __init__(self, filter: Filter, wholeSize: _Pair, depth: int, channels: int, /) -> None: ...
    def readyAfter(self, piece: _Pair, /) -> int: ...
    def remainingRows(self) -> _Pair: ...
    def proceed(self, srcRows: _Array, dstRows: _Array, /) -> None: ...

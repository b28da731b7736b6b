"""The filter object and its streams."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from . import _core
from ._arguments import integer, real, share
from ._arguments import size as checked_size
from ._blur import border
from ._constants import BORDER_DEFAULT, DEGREE_AUTO
from ._images import Array, Output, source
from ._pixel_types import DEPTHS, PixelType, pixel_type
from ._threads import threads_for

_FACTORIES: dict[str, Callable[..., _core.Settings]] = {
    "create": _core.sigmaSettings,
    "createWithStep": _core.stepSettings,
    "createGaussian": _core.kernelSizeSettings,
}


class RowStream:
    """Blurs an image that arrives a few rows at a time. ExtBinomialFilter.start makes one."""

    def __init__(self, stream: _core.Stream, kind: PixelType) -> None:
        self._stream = stream
        self._kind = kind
        self._lock = threading.Lock()  # the core's stream is for one thread at a time

    def proceed(self, srcRows: Array | None, dstRows: Array | None = None) -> tuple[int, Array | None]:
        """Takes the image's next rows. Returns the number of result rows that they complete, and those or None.

        The rows are those of ExtBinomialFilter.apply, byte for byte. Rows that are refused leave the stream as it was.
        """
        if srcRows is None or (isinstance(srcRows, np.ndarray) and srcRows.size == 0):
            return 0, None
        rows = source("srcRows", srcRows)
        kind = PixelType(DEPTHS[rows.dtype], rows.shape[2] if rows.ndim == 3 else 1)
        if kind != self._kind:
            raise TypeError(f"the type of srcRows is {kind}; expected {self._kind}")
        with self._lock:
            count = self._stream.readyAfter((rows.shape[1], rows.shape[0]))
            output = Output("dstRows", dstRows, (count, *rows.shape[1:]), rows.dtype)
            self._stream.proceed(rows, output.pixels)
        return count, output.finish() if count > 0 else None

    def remainingInputRows(self) -> int:
        """The rows that proceed has yet to be given."""
        with self._lock:
            return self._stream.remainingRows()[0]

    def remainingOutputRows(self) -> int:
        """The rows that proceed has yet to give."""
        with self._lock:
            return self._stream.remainingRows()[1]


class ExtBinomialFilter:
    """A blur's settings, to apply to many images from any number of threads. It can be pickled.

    Make one with create, createWithStep or createGaussian.
    """

    def __init__(self, factory: str, arguments: tuple[Any, ...]) -> None:
        self._made_by = factory, arguments
        self._filter = _core.Filter(_FACTORIES[factory](*arguments))

    def __reduce__(self) -> tuple[Any, ...]:
        return ExtBinomialFilter, self._made_by

    def __repr__(self) -> str:
        return "ExtBinomialFilter.{}{}".format(*self._made_by)

    @staticmethod
    def create(
        sigmaX: float = 1, sigmaY: float = 0, degree: int = DEGREE_AUTO, borderType: int = BORDER_DEFAULT
    ) -> "ExtBinomialFilter":
        """A chain of 1 to 8 boxes, or for DEGREE_AUTO GaussianBlur with an empty ksize. sigmaY 0 means sigmaX."""
        arguments = real("sigmaX", sigmaX), real("sigmaY", sigmaY), integer("degree", degree), border(borderType)
        return ExtBinomialFilter("create", arguments)

    @staticmethod
    def createWithStep(step: Sequence[int], degree: int, borderType: int = BORDER_DEFAULT) -> "ExtBinomialFilter":
        """The chain of `degree` boxes whose width and height are `step`."""
        arguments = checked_size("step", step), integer("degree", degree), border(borderType)
        return ExtBinomialFilter("createWithStep", arguments)

    @staticmethod
    def createGaussian(
        ksize: Sequence[int] | None,
        sigmaX: float,
        sigmaY: float = 0,
        borderType: int = BORDER_DEFAULT,
        tolerance: float | None = None,
    ) -> "ExtBinomialFilter":
        """GaussianBlur as a filter."""
        sigmas = real("sigmaX", sigmaX), real("sigmaY", sigmaY)
        arguments = checked_size("ksize", ksize), *sigmas, border(borderType), share(tolerance)
        return ExtBinomialFilter("createGaussian", arguments)

    def apply(self, src: Array, dst: Array | None = None) -> Array:
        """Blurs src into dst if that has its shape and type, and else into a new array."""
        image = source("src", src)
        output = Output("dst", dst, image.shape, image.dtype)
        self._filter.apply(image, output.pixels, threads_for(image.size))
        return output.finish()

    def start(self, wholeSize: Sequence[int], type: int | DTypeLike) -> RowStream:
        """Starts blurring an image of (width, height) row by row. BORDER_WRAP is refused.

        The type is a dtype, a pair such as (np.uint8, 3), or a constant such as cv2.CV_8UC3.
        """
        kind = pixel_type("type", type)
        return RowStream(_core.Stream(self._filter, checked_size("wholeSize", wholeSize), *kind), kind)

    def describePlan(self, size: Sequence[int], type: int | DTypeLike) -> str:
        """Says what the filter does with an image of (width, height) and a type as for start, for people to read.

        It gives the back end, the work type, the passes, each axis' form and sizes, and the bound on the error. The
        text may change between releases.
        """
        return self._filter.describePlan(checked_size("size", size), *pixel_type("type", type))

    def getKernelSize(self, depth: int | DTypeLike) -> tuple[int, int]:
        """The width and height of the window that holds every pixel that can influence one result."""
        return self._filter.window(pixel_type("depth", depth).depth)

    def getSigmaX(self) -> float:
        """The standard deviation across; for a filter made from a step or a ksize alone, the one derived."""
        return self._filter.describe()[0]

    def getSigmaY(self) -> float:
        """The standard deviation down; for a filter made from a step or a ksize alone, the one derived."""
        return self._filter.describe()[1]

    def getStep(self) -> tuple[int, int]:
        """The step given to createWithStep; else (0, 0)."""
        return self._filter.describe()[2]

    def getDegree(self) -> int:
        """1 to 8, or DEGREE_AUTO."""
        return self._filter.describe()[3]

    def getBorderType(self) -> int:
        """The border, as it was given."""
        return self._filter.describe()[4]

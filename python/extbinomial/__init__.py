"""A Gaussian blur that takes the arguments of cv2.GaussianBlur, and whose time does not grow with sigma.

import extbinomial as eb

blurred = eb.GaussianBlur(image, (0, 0), 10)
eb.patch()  # or let cv2.GaussianBlur, cv2.sepFilter2D and scipy.ndimage's Gaussian filters come here

`python -m extbinomial script.py` does that for a script as it is.
"""

from . import ndimage
from ._backends import getAvailableBackends, getBackend, setBackend
from ._blur import GaussianBlur, GaussianDerivative, blurSharpen, directionalBlur, edgeMagnitude, gradient, maskedBlur
from ._constants import (
    ALGO_HINT_ACCURATE,
    ALGO_HINT_APPROX,
    ALGO_HINT_DEFAULT,
    BORDER_CONSTANT,
    BORDER_DEFAULT,
    BORDER_ISOLATED,
    BORDER_REFLECT,
    BORDER_REFLECT101,
    BORDER_REFLECT_101,
    BORDER_RENORMALIZE,
    BORDER_REPLICATE,
    BORDER_WRAP,
    DEGREE_AUTO,
)
from ._core import version as __version__
from ._filter import ExtBinomialFilter, RowStream
from ._patch import patch, unpatch
from ._separable import sepFilter2D
from ._threads import getNumThreads, setNumThreads

__all__ = [
    "ALGO_HINT_ACCURATE",
    "ALGO_HINT_APPROX",
    "ALGO_HINT_DEFAULT",
    "BORDER_CONSTANT",
    "BORDER_DEFAULT",
    "BORDER_ISOLATED",
    "BORDER_REFLECT",
    "BORDER_REFLECT101",
    "BORDER_REFLECT_101",
    "BORDER_RENORMALIZE",
    "BORDER_REPLICATE",
    "BORDER_WRAP",
    "DEGREE_AUTO",
    "ExtBinomialFilter",
    "GaussianBlur",
    "GaussianDerivative",
    "RowStream",
    "__version__",
    "blurSharpen",
    "directionalBlur",
    "edgeMagnitude",
    "getAvailableBackends",
    "getBackend",
    "getNumThreads",
    "gradient",
    "maskedBlur",
    "ndimage",
    "patch",
    "sepFilter2D",
    "setBackend",
    "setNumThreads",
    "unpatch",
]

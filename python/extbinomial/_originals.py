"""The functions that patch takes over, by their names.

Pickle saves a function as its module and its name, and refuses if another object is there. So while the originals are
replaced, they give this module as theirs. Pickles name it, so it must stay.
"""

import importlib
from typing import Any

SCIPYS = ["gaussian_filter", "gaussian_filter1d", "gaussian_gradient_magnitude", "gaussian_laplace"]
HOMES = {"GaussianBlur": "cv2", "sepFilter2D": "cv2", **dict.fromkeys(SCIPYS, "scipy.ndimage")}


def __getattr__(name: str) -> Any:
    if name not in HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    function = getattr(importlib.import_module(HOMES[name]), name)
    return getattr(function, "_extbinomial_original", function)

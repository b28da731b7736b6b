"""Gaussian filters of PyTorch's tensors on the CPU, with gradients. They work under vmap and torch.compile.

from extbinomial.torch import GaussianBlur, gaussian_blur, gaussian_filter

The first two are torchvision's, and need it. The last is scipy's. The extra `extbinomial[torch]` has both packages.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._filter import gaussian_filter

if TYPE_CHECKING:
    from ._vision import GaussianBlur, gaussian_blur

__all__ = ["GaussianBlur", "gaussian_blur", "gaussian_filter"]


def __getattr__(name: str) -> Any:
    """Users of kornia or MONAI need not have torchvision."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module("._vision", __name__), name)

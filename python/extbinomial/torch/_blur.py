"""torchvision's blur of a plain tensor, for our function and for those that patch takes over."""

from typing import Any

import torch

from ._kernels import Kernels
from ._operator import apply, is_dense_on_cpu, tensor_of


def _pair(value: Any) -> list[Any]:
    values = list(value) if isinstance(value, (list, tuple)) else [value]
    return values * 2 if len(values) == 1 else values


def reason_to_decline(image: torch.Tensor, kernel_size: Any, sigma: Any) -> str | None:
    """torchvision gets all calls but the regular ones, and so words each error itself."""
    if not is_dense_on_cpu(image):
        return "the tensor is not a dense one on the CPU"
    if image.ndim < 2 or image.numel() == 0 or image.is_complex() or image.is_quantized:
        return "the tensor is no image"
    sizes = _pair(kernel_size) if isinstance(kernel_size, int) else kernel_size
    if not isinstance(sizes, (list, tuple)) or len(sizes) != 2 or not all(isinstance(size, int) for size in sizes):
        return "kernel_size is not two whole numbers"
    if not all(size % 2 == 1 and 0 < size < 2 * image.shape[-1 - i] for i, size in enumerate(sizes)):
        return "kernel_size is not odd, or does not fit the image"
    sigmas = _pair(1 if sigma is None else sigma)
    if len(sigmas) != 2 or not all(isinstance(each, (int, float)) and each > 0 for each in sigmas):
        return "sigma is not one or two positive numbers"
    return None


def blur(image: torch.Tensor, kernel_size: Any, sigma: Any, tolerance: float = 0.0) -> torch.Tensor:
    sizes = _pair(kernel_size)
    sigmas = [0.15 * size + 0.35 for size in sizes] if sigma is None else _pair(sigma)
    radii = [size // 2 for size in sizes]
    kernels = Kernels((-1, -2), (0, 0), "mirror mirror", radii, tolerance=tolerance, stands_in=True)
    return apply(image, tensor_of(sigmas), kernels)

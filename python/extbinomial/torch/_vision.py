"""torchvision's function and transform."""

from collections.abc import Sequence
from typing import Any

import PIL.Image
import torch
from torchvision import tv_tensors
from torchvision.transforms import v2
from torchvision.transforms.v2 import functional

from ._blur import blur, reason_to_decline

_IMAGES = tv_tensors.Image, tv_tensors.Video


def _is_ours(inpt: Any) -> bool:
    """A program may have given its own kind of tv_tensor a blur of its own."""
    if isinstance(inpt, tv_tensors.TVTensor):
        return type(inpt) in _IMAGES
    return isinstance(inpt, (torch.Tensor, PIL.Image.Image))


def gaussian_blur(inpt: Any, kernel_size: int | Sequence[int], sigma: float | Sequence[float] | None = None) -> Any:
    """torchvision.transforms.v2.functional.gaussian_blur, with its errors. On another device it is that function.

    Args:
        inpt: a tensor of [..., H, W], an Image or a Video of torchvision's, or a PIL image.
        kernel_size: odd, for both axes or as (x, y). Half of it must be less than the image's side.
        sigma: for both axes or as (x, y), at most 10000. By default 0.15 * kernel_size + 0.35.

    Returns:
        The blur, of the input's type, dtype and memory format. It has gradients with respect to the input.
    """
    if not _is_ours(inpt):
        return functional.gaussian_blur(inpt, kernel_size, sigma)
    if isinstance(inpt, PIL.Image.Image):
        return functional.to_pil_image(gaussian_blur(functional.pil_to_tensor(inpt), kernel_size, sigma), inpt.mode)
    if isinstance(inpt, _IMAGES):
        return tv_tensors.wrap(gaussian_blur(inpt.as_subclass(torch.Tensor), kernel_size, sigma), like=inpt)
    if reason_to_decline(inpt, kernel_size, sigma) is None:
        return blur(inpt, kernel_size, sigma)
    if inpt.ndim == 2 and inpt.numel() > 0:  # torchvision's wants channels
        return functional.gaussian_blur(inpt[None], kernel_size, sigma)[0]
    return functional.gaussian_blur(inpt, kernel_size, sigma)


class GaussianBlur(v2.GaussianBlur):  # type: ignore[misc]
    """torchvision.transforms.v2.GaussianBlur, with the same arguments and random draws."""

    def transform(self, inpt: Any, params: dict[str, Any]) -> Any:
        return gaussian_blur(inpt, self.kernel_size, **params) if _is_ours(inpt) else super().transform(inpt, params)

"""What patch puts in place of the blurs of torchvision, kornia and MONAI. See Target for how they decline a call."""

import functools
import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import torch
from torch._functorch.pyfunctorch import temporarily_clear_interpreter_stack
from torch.autograd import forward_ad
from torch.utils._python_dispatch import _detect_infra_mode, _disable_current_modes, is_in_torch_dispatch_mode

from .. import _originals
from .._arguments import refusal
from .._stand_in import passing_all_on
from ._blur import blur, reason_to_decline
from ._kernels import Kernels
from ._operator import apply, is_dense_on_cpu, tensor_of

_KORNIAS_BORDERS = {"constant": "constant", "reflect": "mirror", "replicate": "nearest", "circular": "wrap"}


def _check_tensor(tensor: Any, dimensions: range, needs_floats: bool = True) -> None:
    if not isinstance(tensor, torch.Tensor) or type(tensor).__torch_dispatch__ is not torch.Tensor.__torch_dispatch__:
        raise TypeError(f"the type of the input is {type(tensor).__name__}; expected a plain tensor")
    if not is_dense_on_cpu(tensor):
        raise ValueError("the tensor is not a dense one on the CPU")
    if tensor.ndim not in dimensions or tensor.numel() == 0:
        raise ValueError(f"the shape of the input is {tuple(tensor.shape)}; expected the usual dimensions, none empty")
    if needs_floats and not tensor.is_floating_point():
        raise TypeError(f"the dtype of the input is {tensor.dtype}; expected floats")


def _values_of(sigma: torch.Tensor) -> Any:
    if not sigma.is_cpu:
        raise ValueError("sigma is not on the CPU")
    has_tangent = forward_ad.unpack_dual(sigma).tangent is not None
    is_transformed = torch._C._functorch.is_functorch_wrapped_tensor(sigma)
    if (sigma.requires_grad and torch.is_grad_enabled()) or has_tangent or is_transformed:
        raise ValueError("sigma wants gradients")
    return sigma.tolist()


def _laid_out(result: torch.Tensor, input: torch.Tensor, may_keep_format: bool) -> torch.Tensor:
    """As the original's convolution would, for programs call view() on it. That keeps no format but channels-last."""
    batch, channels, *space = input.stride()
    is_channels_last = channels == 1 and batch >= space[0] * input.shape[2] and space == sorted(space, reverse=True)
    return result if may_keep_format and is_channels_last else result.contiguous()


def _torchvision(dimensions: range, tolerance: float, image: Any, kernel_size: Any, sigma: Any) -> torch.Tensor:
    _check_tensor(image, dimensions, needs_floats=False)
    if reason := reason_to_decline(image, kernel_size, sigma):
        raise ValueError(reason)
    return _laid_out(blur(image, kernel_size, sigma, tolerance), image, image.ndim == 4)


def _torchvision_v1(tolerance: float, /, img: Any, kernel_size: Any, sigma: Any) -> torch.Tensor:
    return _torchvision(range(3, 5), tolerance, img, kernel_size, sigma)


def _torchvision_v2(tolerance: float, /, image: Any, kernel_size: Any, sigma: Any = None) -> torch.Tensor:
    return _torchvision(range(3, 64), tolerance, image, kernel_size, sigma)


def _kornia(
    tolerance: float, /, input: Any, kernel_size: Any, sigma: Any, border_type: Any, separable: Any
) -> torch.Tensor:
    """Its public function has made floats of the input."""
    _check_tensor(input, range(4, 5))
    if isinstance(sigma, torch.Tensor) and sigma.ndim == 2 and len(sigma) in (1, len(input)):
        pairs = _values_of(sigma)
    elif isinstance(sigma, tuple) and all(isinstance(each, (int, float)) for each in sigma):
        pairs = [sigma]
    else:
        raise TypeError(refusal("sigma", sigma, "a pair of numbers, or a tensor with one for each sample"))
    if not all(each > 1e-15 for pair in pairs for each in pair):
        raise ValueError("sigma is not positive")
    mode = _KORNIAS_BORDERS.get(str(border_type).lower())
    if mode is None:
        raise ValueError(refusal("border_type", border_type, "one of kornia's four"))
    sizes = [kernel_size] * 2 if isinstance(kernel_size, int) else kernel_size
    if not all(isinstance(size, int) and size > 0 and size % 2 == 1 for size in sizes):  # its checks can be turned off
        raise ValueError(refusal("kernel_size", kernel_size, "odd numbers"))
    radii = [size // 2 for size in sizes]
    kernels = Kernels((-2, -1), (0, 0), f"{mode} {mode}", radii, tolerance=tolerance, stands_in=True)
    result = apply(input, tensor_of(pairs if len(pairs) > 1 else pairs[0]), kernels)
    return _laid_out(result, input, len(pairs) < len(input))


def _monais_taps(module: Any, given: Any, dtype: torch.dtype) -> list[float]:
    sigma = float(_values_of(given)) if isinstance(given, torch.Tensor) else given
    if module.approx.lower() != "erf" or dtype == torch.float64 or not (sigma > 0 and module.truncated > 0):
        from monai.networks.layers import gaussian_1d

        taps = gaussian_1d(given, module.truncated, module.approx).tolist()
        return [(tap + mirrored) / 2 for tap, mirrored in zip(taps, reversed(taps), strict=True)]
    # MONAI's own have the noise of float32, which no shortcut for a long kernel can follow.
    radius = int(max(sigma * module.truncated, 0.5) + 0.5)
    beyond = [math.erfc((i + 0.5) / sigma / math.sqrt(2)) / 2 for i in range(radius + 1)]
    side = [inner - outer for inner, outer in pairwise(beyond)]
    return [*reversed(side), 1 - 2 * beyond[0], *side]


def _monai(tolerance: float, /, self: Any, x: Any) -> torch.Tensor:
    count = len(self.sigma)
    _check_tensor(x, range(count + 2, min(count, 3) + 3))
    taps = [_monais_taps(self, sigma, x.dtype) for sigma in self.sigma]
    kernels = Kernels(
        axes=list(range(-count, 0)),
        orders=[0] * count,
        modes=" ".join(["constant"] * count),
        radii=[len(each) // 2 for each in taps],
        taps=[tap for each in taps for tap in each],
        tolerance=tolerance,
        stands_in=True,
    )
    may_keep_format = count == 2 or (count == 3 and x.dtype != torch.float64)
    return _laid_out(apply(x, tensor_of([1] * count), kernels), x, may_keep_format)


_OURS: dict[str, Callable[..., torch.Tensor]] = {
    "gaussian_blur": _torchvision_v1,
    "gaussian_blur_image": _torchvision_v2,
    "_gaussian_blur2d": _kornia,
    "GaussianFilter.forward": _monai,
}


def _trials(ours: Callable[..., torch.Tensor]) -> Iterator[tuple[Any, ...]]:
    """Arguments that would show another kernel, border or order of the axes. They draw no random number."""
    image = torch.arange(84, dtype=torch.float32).square().remainder(11).reshape(2, 1, 6, 7)
    image.requires_grad_()  # to go through the dispatcher
    if ours is _monai:
        from monai.networks.layers import GaussianFilter

        yield GaussianFilter(2, (0.7, 1.5), 2.0), image
    elif ours is _kornia:
        yield from ((image, (5, 3), (1.5, 0.7), border, True) for border in _KORNIAS_BORDERS)
    else:
        yield image, [5, 3], [1.5, 0.7]
        if ours is _torchvision_v2:
            yield image, [5, 3]


@functools.cache
def _is_as_expected(name: str) -> bool:
    """We replace private functions, which any release may change. So each is first tried beside ours."""
    ours = _OURS[name]
    try:
        original = getattr(_originals, name)  # or the program's wrapper around the stand-in
        with temporarily_clear_interpreter_stack(), _disable_current_modes(), torch.device("cpu"), torch.no_grad():
            with passing_all_on():
                return all(torch.allclose(ours(0.0, *args), original(*args), atol=1e-4) for args in _trials(ours))
    except Exception:
        return False


def call(name: str, tolerance: float, /, *args: Any, **kwargs: Any) -> torch.Tensor:
    makes_fx = is_in_torch_dispatch_mode() and _detect_infra_mode(torch._C._TorchDispatchModeKey.PROXY)
    if torch.jit.is_tracing() or makes_fx:
        raise ValueError("the program is being traced")
    if torch.is_autocast_enabled("cpu"):
        raise ValueError("autocast chooses the result's dtype")
    if not _is_as_expected(name):
        raise ValueError("this release is not as expected")
    return _OURS[name](tolerance, *args, **kwargs)

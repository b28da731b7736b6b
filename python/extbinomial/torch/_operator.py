"""The one operator that PyTorch knows. It is linear, so its derivatives are itself and its adjoint."""

import functools
import sys
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
import torch
from torch._functorch.utils import enable_single_level_autograd_function
from torch.autograd import forward_ad
from torch.autograd.function import _SingleLevelFunction

from .._images import Array
from .._threads import threads_within
from ._kernels import Kernels, compute

_NAME = "extbinomial::gaussian_filter"
torch.library.define(
    _NAME,
    "(Tensor input, Tensor sigmas, int[] axes, int[] orders, str modes, int[] radii, float truncate, float[] taps,"
    " float tolerance, bool stands_in, bool is_adjoint) -> Tensor",
    tags=[torch.Tag.pt2_compliant_tag],
)
OPERATOR = torch.ops.extbinomial.gaussian_filter.default


def apply(input: torch.Tensor, sigmas: torch.Tensor, kernels: Kernels) -> torch.Tensor:
    """`sigmas` has one for each axis, or a row of those for each sample along the input's first dimension."""
    is_transformed = torch.compiler.is_compiling() or torch._C._are_functorch_transforms_active()
    if is_transformed or input.requires_grad or forward_ad._current_level >= 0:
        return OPERATOR(input, sigmas, *kernels)
    with torch._C._AutoDispatchBelowAutograd():  # which would double the time of a small call
        return OPERATOR(input, sigmas, *kernels)


def _kernel(dispatch_key: str) -> Callable[[Callable[..., Any]], None]:
    """Registers it, hidden from the compiler. custom_op would import that for the purpose, for seconds in each worker."""

    def register(kernel: Callable[..., Any]) -> None:
        hidden = torch._disable_dynamo(kernel)
        torch.library.impl(_NAME, dispatch_key, lambda *args: (hidden if "torch._dynamo" in sys.modules else kernel)(*args))

    return register


@functools.cache
def _typestr(dtype: torch.dtype) -> str:
    name = str(dtype).removeprefix("torch.")
    if name not in np.sctypeDict or not issubclass(np.sctypeDict[name], (np.number, np.bool_)):
        raise TypeError(f"the dtype of input is {dtype}; expected booleans, integers, floats or complex")
    return np.dtype(name).str


def _view_of(tensor: torch.Tensor) -> Array:
    """It must not outlive the tensor. Tensor.numpy() would forbid the tensor ever to be resized."""
    size = tensor.element_size()
    layout = {"shape": tensor.shape, "strides": tuple([size * stride for stride in tensor.stride()])}
    memory = {"data": (tensor.data_ptr(), False), "typestr": _typestr(tensor.dtype), "version": 3}
    if tensor.numel() == 0:  # and so it has no address
        return np.empty(tensor.shape, _typestr(tensor.dtype))
    return np.asarray(SimpleNamespace(__array_interface__=layout | memory))


@_kernel("CPU")
def _on_cpu(input: torch.Tensor, sigmas: torch.Tensor, *arguments: Any) -> torch.Tensor:
    if input.dtype in (torch.float16, torch.bfloat16):
        return OPERATOR(input.float(), sigmas, *arguments).to(input.dtype)
    result = torch.empty_like(input)
    source, target, kernels = _view_of(input), _view_of(result), Kernels(*arguments)
    parts = [(source, target, sigmas.tolist())] if sigmas.ndim == 1 else zip(source, target, sigmas.tolist(), strict=True)
    for read, written, each in parts:
        compute(read, written, each, kernels, threads_within(torch.get_num_threads(), read.size))
    return result


@torch.library.register_fake(_NAME)
def _fake(input: torch.Tensor, *arguments: Any) -> torch.Tensor:
    return torch.empty_like(input)


@torch.library.register_vmap(_NAME)
def _vmap(
    info: Any, dimensions: Sequence[int], input: torch.Tensor, sigmas: torch.Tensor, *arguments: Any
) -> tuple[torch.Tensor, int]:
    place = sigmas.ndim - 1  # after the samples that have sigmas of their own
    return apply(input.movedim(dimensions[0], place), sigmas, Kernels(*arguments)), place


class _Derivatives(_SingleLevelFunction):
    @staticmethod
    def forward(ctx: Any, input: torch.Tensor, sigmas: torch.Tensor, kernels: Kernels, compute: Any) -> Any:
        ctx.sigmas, ctx.kernels = sigmas, kernels
        return compute()

    @staticmethod
    def backward(ctx: Any, gradient: torch.Tensor) -> Any:
        return apply(gradient, ctx.sigmas, ctx.kernels._replace(is_adjoint=not ctx.kernels.is_adjoint)), None, None, None

    @staticmethod
    def jvp(ctx: Any, tangent: torch.Tensor, *others: Any) -> torch.Tensor:
        return apply(tangent, ctx.sigmas, ctx.kernels)


@_kernel("Autograd")
def _with_derivatives(input: torch.Tensor, sigmas: torch.Tensor, *arguments: Any) -> Any:
    """register_autograd would refuse torch.func.grad, and drop a tangent in silence. This is what torch.func does."""
    is_backward, is_forward = torch.is_grad_enabled(), forward_ad._is_fwd_grad_enabled()

    def compute() -> Any:
        # A Function turns both modes off, but the transforms around this one need them.
        with torch.set_grad_enabled(is_backward), forward_ad._set_fwd_grad_enabled(is_forward):
            with torch._C._AutoDispatchBelowAutograd():
                return OPERATOR(input, sigmas, *arguments)

    with enable_single_level_autograd_function():
        return _Derivatives.apply(input, sigmas, Kernels(*arguments), compute)


def tensor_of(sigmas: Sequence[float]) -> torch.Tensor:
    if torch.compiler.is_compiling() and sigmas:  # a factor may change without a new compilation
        return torch.stack([torch.ones((), dtype=torch.float64, device="cpu") * sigma for sigma in sigmas])
    return torch.tensor(sigmas, dtype=torch.float64, device="cpu")

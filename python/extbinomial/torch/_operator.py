"""The one operator that PyTorch knows. It is linear, so its derivatives are itself and its adjoint."""

import functools
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
import torch
from torch.autograd import forward_ad

from .._images import Array
from .._threads import threads_within
from ._kernels import Kernels, compute

# Not torch.library.custom_op, whose first call in each worker would take seconds to import the compiler.
_NAME = "extbinomial::gaussian_filter"
torch.library.define(
    _NAME,
    "(Tensor input, Tensor sigmas, int[] axes, int[] orders, str modes, int[] radii, float truncate, float[] taps,"
    " float tolerance, bool stands_in, bool is_adjoint) -> Tensor",
    tags=[torch.Tag.pt2_compliant_tag],
)
OPERATOR = torch.ops.extbinomial.gaussian_filter.default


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


@torch.library.impl(_NAME, "cpu")
def _on_cpu(input: torch.Tensor, sigmas: torch.Tensor, *arguments: Any) -> torch.Tensor:
    """`sigmas` has one for each axis, or a row of those for each sample along the input's first dimension."""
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


class _Derivatives(torch.autograd.Function):
    generate_vmap_rule = True

    @staticmethod
    def forward(*inputs: Any) -> torch.Tensor:
        return OPERATOR(*inputs)

    @staticmethod
    def setup_context(ctx: Any, inputs: Sequence[Any], output: torch.Tensor) -> None:
        ctx.sigmas, ctx.kernels = inputs[1], Kernels(*inputs[2:])

    @staticmethod
    def backward(ctx: Any, gradient: torch.Tensor) -> tuple[torch.Tensor | None, ...]:
        adjoint = ctx.kernels._replace(is_adjoint=not ctx.kernels.is_adjoint)
        return apply(gradient, ctx.sigmas, adjoint), None, *[None] * len(adjoint)

    @staticmethod
    def jvp(ctx: Any, tangent: torch.Tensor, *others: Any) -> torch.Tensor:
        return apply(tangent, ctx.sigmas, ctx.kernels)


torch.library.register_autograd(_NAME, _Derivatives.backward, setup_context=_Derivatives.setup_context)


def apply(input: torch.Tensor, sigmas: torch.Tensor, kernels: Kernels) -> torch.Tensor:
    # What is registered above serves neither torch.func.grad nor forward mode, where it would drop the tangent.
    if torch._C._are_functorch_transforms_active() or forward_ad._current_level >= 0:
        return _Derivatives.apply(input, sigmas, *kernels)
    return OPERATOR(input, sigmas, *kernels)


def tensor_of(sigmas: Sequence[float]) -> torch.Tensor:
    if torch.compiler.is_compiling() and sigmas:  # a factor may change without a new compilation
        return torch.stack([torch.ones((), dtype=torch.float64, device="cpu") * sigma for sigma in sigmas])
    return torch.tensor(sigmas, dtype=torch.float64, device="cpu")

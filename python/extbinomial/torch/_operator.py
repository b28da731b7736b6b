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
OPERATOR: Callable[..., torch.Tensor] = torch.ops.extbinomial.gaussian_filter.default

_IDLE_KEYS = functools.reduce(
    torch.DispatchKeySet.add,
    [torch.DispatchKey.AutogradCPU, torch.DispatchKey.AutocastCPU, torch.DispatchKey.ADInplaceOrView],
    torch.DispatchKeySet(torch.DispatchKey.BackendSelect),
)
_CPU_ALONE = _IDLE_KEYS.add(torch.DispatchKey.CPU)


def _is_unwatched(input: torch.Tensor) -> bool:
    """Whether the dispatcher would only pass the call on, which takes it a tenth of a millisecond with cold caches."""
    if torch.compiler.is_compiling() or type(input) is not torch.Tensor or input.requires_grad:
        return False
    keys = torch._C._dispatch_keys(input) | torch._C._dispatch_tls_local_include_set()
    is_followed = forward_ad._current_level >= 0 or torch.autograd.profiler._is_profiler_enabled
    is_compiler_waiting = torch._C._dynamo.eval_frame.get_eval_frame_callback() is not None
    return keys | _IDLE_KEYS == _CPU_ALONE and not is_followed and not is_compiler_waiting


def is_dense_on_cpu(tensor: torch.Tensor) -> bool:
    """The operator takes no other."""
    return bool(tensor.is_cpu and tensor.layout == torch.strided and not tensor.is_nested)


def apply(input: torch.Tensor, sigmas: torch.Tensor, kernels: Kernels) -> torch.Tensor:
    """`sigmas` has one for each axis, or a row of those for each sample along the input's first dimension."""
    return (_on_cpu if _is_unwatched(input) else OPERATOR)(input, sigmas, *kernels)


def tensor_of(sigmas: Sequence[Any]) -> torch.Tensor:
    if torch.compiler.is_compiling() and sigmas:  # a factor may change without a new compilation
        return torch.stack([torch.ones((), dtype=torch.float64, device="cpu") * sigma for sigma in sigmas])
    return torch.tensor(sigmas, dtype=torch.float64, device="cpu")


@functools.cache
def _typestr(dtype: torch.dtype) -> str:
    name = str(dtype).removeprefix("torch.")
    if not issubclass(np.sctypeDict.get(name, object), (np.number, np.bool_)):
        raise TypeError(f"the dtype of input is {dtype}; expected booleans, integers, floats or complex")
    return np.dtype(name).str


def _view_of(tensor: torch.Tensor) -> Array:
    """It must not outlive the tensor. Tensor.numpy() would forbid the tensor ever to be resized."""
    if tensor.numel() == 0:  # it has no address
        return np.empty(tensor.shape, _typestr(tensor.dtype))
    size = tensor.element_size()
    layout = {"shape": tensor.shape, "strides": tuple([size * stride for stride in tensor.stride()])}
    memory = {"data": (tensor.data_ptr(), False), "typestr": _typestr(tensor.dtype), "version": 3}
    return np.asarray(SimpleNamespace(__array_interface__=layout | memory))


def _on_cpu(input: torch.Tensor, sigmas: torch.Tensor, *arguments: Any) -> torch.Tensor:
    if input.dtype in (torch.float16, torch.bfloat16):
        return _on_cpu(input.float(), sigmas, *arguments).to(input.dtype)
    result = torch.empty_like(input)
    source, target, kernels, values = _view_of(input), _view_of(result), Kernels(*arguments), sigmas.tolist()
    for read, written, each in (
        zip(source, target, values, strict=True) if sigmas.ndim > 1 else [(source, target, values)]
    ):
        compute(read, written, each, kernels, threads_within(torch.get_num_threads(), read.size))
    return result


def _fake(input: torch.Tensor, *arguments: Any) -> torch.Tensor:
    return torch.empty_like(input)


def _vmap(
    info: Any, dimensions: Sequence[int], input: torch.Tensor, sigmas: torch.Tensor, *arguments: Any
) -> tuple[torch.Tensor, int]:
    place = sigmas.ndim - 1  # after the samples that have sigmas of their own
    return OPERATOR(input.movedim(dimensions[0], place), sigmas, *arguments), place


class _Derivatives(_SingleLevelFunction):  # type: ignore[misc]
    @staticmethod
    def forward(ctx: Any, input: torch.Tensor, sigmas: torch.Tensor, kernels: Kernels, go_on: Any) -> Any:
        ctx.sigmas, ctx.kernels = sigmas, kernels
        return go_on()

    @staticmethod
    def backward(ctx: Any, gradient: torch.Tensor) -> Any:
        adjoint = ctx.kernels._replace(is_adjoint=not ctx.kernels.is_adjoint)
        return apply(gradient, ctx.sigmas, adjoint), None, None, None

    @staticmethod
    def jvp(ctx: Any, tangent: torch.Tensor, *others: Any) -> torch.Tensor:
        return OPERATOR(tangent, ctx.sigmas, *ctx.kernels)


def _with_derivatives(input: torch.Tensor, sigmas: torch.Tensor, *arguments: Any) -> Any:
    """register_autograd would refuse torch.func.grad, and drop a tangent in silence. This is what torch.func does."""
    is_backward, is_forward = torch.is_grad_enabled(), forward_ad._is_fwd_grad_enabled()

    def go_on() -> torch.Tensor:
        # A Function turns both modes off, but the transforms around this one need them.
        with torch.set_grad_enabled(is_backward), forward_ad._set_fwd_grad_enabled(is_forward):
            with torch._C._AutoDispatchBelowAutograd():
                return OPERATOR(input, sigmas, *arguments)

    with enable_single_level_autograd_function():
        return _Derivatives.apply(input, sigmas, Kernels(*arguments), go_on)


def _hidden_from_compiler(kernel: Callable[..., Any]) -> Callable[..., Any]:
    """custom_op would import the compiler for this, which takes seconds in each worker."""
    hidden = torch._disable_dynamo(kernel)
    return lambda *arguments: (hidden if "torch._dynamo" in sys.modules else kernel)(*arguments)


torch.library.impl(_NAME, "CPU", _hidden_from_compiler(_on_cpu))
torch.library.impl(_NAME, "Autograd", _hidden_from_compiler(_with_derivatives))
torch.library.register_fake(_NAME, _fake)
torch.library.register_vmap(_NAME, _vmap)

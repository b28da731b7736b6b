"""gaussian_filter, and the operator behind it."""

import math
import tracemalloc

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st
from matrices import MODES, along, assert_promised, matrix, noise
from naive import run_python
from torch.autograd import gradcheck, gradgradcheck

import extbinomial as eb
from extbinomial.torch import _operator, gaussian_filter
from extbinomial.torch._kernels import Kernels

FLOATS = [torch.float16, torch.bfloat16, torch.float32, torch.float64]
INTEGERS = [torch.uint8, torch.int8, torch.int16, torch.uint16, torch.int32, torch.int64]


@st.composite
def filters(draw):
    count = draw(st.integers(1, 4))
    lengths = st.sampled_from([1, 2, 3]) | st.integers(4, [400, 120, 36, 10][count - 1])
    sigmas = st.sampled_from([0, 0.5, 1, 3, 10, 60])
    axis = st.tuples(lengths, sigmas, st.sampled_from([0, 0, 1, 2, 3]), st.sampled_from(MODES))
    return draw(st.lists(axis, min_size=count, max_size=count))


def check_both_ways(axes, dtype, tolerance=None, memory_order=None):
    shape, sigmas, orders, modes = zip(*axes, strict=True)
    matrices = [matrix(*axis) for axis in axes]
    source, gradient = (noise(*shape, dtype=dtype, seed=seed) for seed in (1, 2))
    if memory_order:
        source, gradient = (torch.empty_permuted(shape, memory_order, dtype=dtype).copy_(t) for t in (source, gradient))
    result = gaussian_filter(source.requires_grad_(), sigmas, orders, mode=modes, tolerance=tolerance)
    result.backward(gradient)
    # An axis may fold its kernel to nearly nothing, whose rounding is still that of the whole kernel.
    scales = [
        max(each.abs().sum(0).max(), (axis[1] or 1) ** -axis[2]) for each, axis in zip(matrices, axes, strict=True)
    ]
    allowed = math.prod(scales) * (tolerance or {torch.float32: 1e-5, torch.float64: 1e-12}[dtype])
    assert (result - along(source, matrices)).abs().max() <= 2 * allowed
    assert (source.grad - along(gradient, [each.T for each in matrices])).abs().max() <= 2 * allowed


@settings(max_examples=100)
@given(filters(), st.sampled_from(FLOATS[2:]), st.data())
def test_it_is_scipys_matrix_and_its_gradient_the_transpose(backend, axes, dtype, data):
    check_both_ways(axes, dtype, None, data.draw(st.permutations(range(len(axes)))))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("order", [0, 1])
def test_so_it_is_with_shortcuts_and_threads(mode, order):
    eb.setNumThreads(3)
    for shape, sigma in [((300, 700), 25), ((40, 1100), 3), ((260, 300), 120)]:
        for dtype, tolerance in [
            (torch.float32, None),
            (torch.float64, None),
            (torch.float32, 1e-3),
            (torch.float32, 0),
        ]:
            check_both_ways([(length, sigma, order, mode) for length in shape], dtype, tolerance)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("order, sigma", [((0, 0), 0.8), ((1, 2), 0.8), ((2, 1), 5)])
def test_gradcheck(mode, order, sigma):
    def function(x):
        return gaussian_filter(x, sigma, order, mode=mode)

    source = noise(3, 6).requires_grad_()
    assert gradcheck(function, source, check_forward_ad=True, check_batched_grad=True)
    assert gradgradcheck(function, source, check_fwd_over_rev=True, fast_mode=True)


def test_complex_tensors_have_gradients_too():
    source = torch.complex(noise(5), noise(5, seed=2)).requires_grad_()
    for mode in ("mirror", "nearest"):
        assert gradcheck(lambda x, mode=mode: gaussian_filter(x.conj(), 1, 1, mode=mode), source)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("mode", MODES)
def test_an_overflow_in_a_gradient_reaches_no_further_than_the_kernel(mode):
    source, gradient = noise(40, 40).requires_grad_(), noise(40, 40)
    gradient[5, 5] = math.inf
    gaussian_filter(source, 1, mode=mode).backward(gradient)
    assert (~source.grad.isfinite()).sum() == 9 * 9
    gradient[:2, 5] = torch.tensor([math.inf, -math.inf])
    assert torch.autograd.grad(gaussian_filter(source, 1, mode=mode), source, gradient)[0][0, 5].isnan()


@pytest.mark.parametrize("dtype", FLOATS + INTEGERS, ids=str)
@pytest.mark.parametrize("layout", [torch.contiguous_format, torch.channels_last], ids=str)
def test_the_dtype_and_the_memory_format_are_kept(dtype, layout):
    source = noise(2, 3, 20, 30, dtype=dtype).contiguous(memory_format=layout)
    result = gaussian_filter(source, (1, 2), axes=(2, -1))
    assert (result.dtype, result.stride()) == (dtype, source.stride())
    assert_promised(result, along(source, [matrix(20, 1), matrix(30, 2)]))


@pytest.mark.parametrize("dtype", FLOATS[:2], ids=str)
def test_halves_are_rounded_once(dtype):
    source = noise(20, 30, dtype=dtype)
    assert torch.equal(gaussian_filter(source, 2), gaussian_filter(source.float(), 2).to(dtype))


def test_it_gives_the_bytes_of_ndimage():
    source = noise(9, 40, 50, dtype=torch.float32)
    keywords = {"mode": ["wrap", "mirror"], "truncate": 3, "radius": [None, 5], "axes": (2, 1), "tolerance": 1e-4}
    expected = eb.ndimage.gaussian_filter(source.numpy(), (4, 2), (0, 1), **keywords)
    for sigma in [(4, 2), np.array([4, 2]), torch.tensor([4, 2]), [np.float32(4), torch.tensor(2.0)]]:
        assert np.array_equal(gaussian_filter(source, sigma, (0, 1), **keywords), expected)


def test_views_are_read_rightly():
    source = noise(6, 20, 30)
    for view in [source[1::2, 3:, ::3], source.mT, source[:1].expand(4, 20, 30), source[0, 0, 0], source._neg_view()]:
        assert_promised(gaussian_filter(view, 1.5), along(view, [matrix(length, 1.5) for length in view.shape]))


@pytest.mark.parametrize("layout", [torch.contiguous_format, torch.channels_last], ids=str)
def test_a_tensor_is_read_where_it_lies(layout):
    source = torch.ones(4, 3, 128, 128).contiguous(memory_format=layout)
    with torch.profiler.profile(profile_memory=True) as profile:
        gaussian_filter(source, 2, axes=(2, 3))
    tracemalloc.start()  # which sees NumPy's arrays, as the profiler sees tensors
    gaussian_filter(source, 2, axes=(2, 3))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < source.nbytes
    assert sum(max(event.self_cpu_memory_usage, 0) for event in profile.events()) < 1.1 * source.nbytes
    assert "extbinomial::gaussian_filter" in {event.name for event in profile.events()}


def test_tensors_stay_resizable():
    source = noise(9)
    gaussian_filter(source, 1).resize_(100)
    assert source.resize_(100).numel() == 100


def test_an_empty_tensor_gives_an_empty_one_and_a_gradient():
    source = torch.empty(0, 3, 9, requires_grad=True)
    gaussian_filter(source, 1, mode="nearest").sum().backward()
    assert source.grad.shape == (0, 3, 9)


@pytest.mark.parametrize(
    "keywords, error, words",
    [
        ({"input": np.ones(3)}, TypeError, "type of input is ndarray"),
        ({"input": torch.ones(3, device="meta")}, ValueError, "device of input is meta"),
        ({"input": torch.ones(3).to_sparse()}, TypeError, "sparse"),
        ({"input": torch.ones(3).to(torch.float8_e5m2)}, TypeError, "float8_e5m2"),
        ({"sigma": None}, TypeError, "sigma is None"),
        ({"sigma": "1"}, TypeError, "sigma is '1'"),
        ({"sigma": [1]}, ValueError, "each of 2 axes"),
        ({"sigma": 2e4}, ValueError, "sigma is 20000"),
        ({"sigma": torch.ones(2, requires_grad=True)}, ValueError, "sigma requires a gradient"),
        ({"order": 0.5}, TypeError, "order is 0.5"),
        ({"order": -1}, ValueError, "order is -1"),
        ({"mode": "replicate"}, ValueError, "mode is 'replicate'"),
        ({"mode": "wrap wrap"}, ValueError, "mode is 'wrap wrap'"),
        ({"radius": -1}, ValueError, "radius is -1"),
        ({"truncate": -1}, ValueError, "truncate is -1"),
        ({"axes": 2}, ValueError, "axes is 2"),
        ({"axes": (0, -2)}, ValueError, "different axes"),
        ({"tolerance": math.nan}, ValueError, "tolerance"),
    ],
)
@pytest.mark.parametrize("requires_grad", [False, True])
def test_bad_arguments_are_refused_by_name(keywords, error, words, requires_grad):
    with pytest.raises(error, match=words):
        gaussian_filter(**{"input": torch.ones(4, 5, requires_grad=requires_grad), "sigma": 1, **keywords})


@pytest.mark.parametrize(
    "sigmas, kernels, layout",
    [
        ([1, 2], Kernels([-1, -2], [0, 1], "mirror nearest", [3, -1]), torch.channels_last),
        ([[1], [2]], Kernels([-1], [1], "reflect", [3], is_adjoint=True), torch.contiguous_format),
        ([1], Kernels([-2], [0], "constant", [1], taps=[0.2, 0.5, 0.2]), torch.contiguous_format),
    ],
)
def test_opcheck(sigmas, kernels, layout):
    source = noise(2, 3, 5, 6).contiguous(memory_format=layout).requires_grad_()
    checks = torch.library.opcheck(_operator.OPERATOR, (source, _operator.tensor_of(sigmas), *kernels))
    assert set(checks.values()) == {"SUCCESS"}


def test_the_threads_are_torchs_unless_ours_are_set(monkeypatch):
    threads, usual = [], torch.get_num_threads()
    monkeypatch.setattr(_operator, "compute", lambda *arguments: threads.append(arguments[-1]))
    try:
        for torchs, ours in [(1, -1), (3, -1), (3, 2)]:
            torch.set_num_threads(torchs)
            eb.setNumThreads(ours)
            gaussian_filter(torch.ones(1000, 1000), 1)
    finally:
        torch.set_num_threads(usual)
    assert threads == [1, 3, 2]


def test_each_import_loads_no_more_than_it_needs():
    code = """
import sys
eb.patch()
print("torch" in sys.modules)
import torch
from extbinomial.torch import gaussian_filter
gaussian_filter(torch.ones(9, requires_grad=True), 1).sum().backward()
print("torchvision" in sys.modules, "torch._dynamo" in sys.modules)
"""
    assert run_python(code).split() == ["False"] * 3

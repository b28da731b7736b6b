"""torchvision, kornia and MONAI under the patch, beside themselves without it."""

import copy
import math
import pickle
import re
import subprocess
import sys
from unittest import mock

import kornia
import monai
import numpy as np
import pytest
import torch
from kornia.filters import gaussian_blur2d
from matrices import along, assert_promised, noise, torchvisions
from monai.networks.layers import GaussianFilter
from torch.autograd import forward_ad, gradcheck, gradgradcheck
from torchvision import transforms, tv_tensors
from torchvision.transforms import v2

import extbinomial as eb
from extbinomial.torch import _stand_ins

BATCH = noise(2, 3, 24, 32, dtype=torch.float32)
VOLUME = noise(1, 12, 20, 33, dtype=torch.float32)
BLURS = {
    "v1": lambda x: transforms.functional.gaussian_blur(x, [5, 3], [1.5, 0.7]),
    "v2": lambda x: v2.functional.gaussian_blur(x, [5, 3]),
    "kornia": lambda x: gaussian_blur2d(x, (5, 3), (1.5, 0.7), "replicate"),
    "kornia for each": lambda x: gaussian_blur2d(x, 5, torch.linspace(0.5, 2, 2 * len(x)).view(-1, 2)),
    "monai": lambda x: GaussianFilter(x.ndim - 2, 0.8)(x),
}
each_blur = pytest.mark.parametrize("blur", BLURS.values(), ids=BLURS)


def both(call):
    """With the patch and without, from one seed. They must draw the same random numbers."""
    results = []
    for is_patched in (True, False):
        eb.patch() if is_patched else eb.unpatch()
        torch.manual_seed(5)
        results.append((call(), torch.get_rng_state()))
    assert torch.equal(results[0][1], results[1][1])
    return results[0][0], results[1][0]


def assert_alike(call, allowed=2e-6):
    ours, theirs = both(call)
    assert type(ours) is type(theirs)
    if not isinstance(ours, torch.Tensor):
        ours, theirs = (torch.tensor(np.array(each)) for each in (ours, theirs))
    assert ours.requires_grad == theirs.requires_grad and ours.is_contiguous() == theirs.is_contiguous()
    torch.testing.assert_close(ours, theirs, rtol=0, atol=allowed if ours.is_floating_point() else 1)


@each_blur
@pytest.mark.parametrize("dtype, allowed", [(torch.float32, 2e-6), (torch.float64, 1e-7), (torch.bfloat16, 0.02)])
def test_values_types_and_layouts_are_the_originals(taken, blur, dtype, allowed):
    batch = BATCH.to(dtype)
    last = batch.contiguous(memory_format=torch.channels_last)
    for image in [batch, last, last[..., 2:, :-3], last[0][None], batch.mT, batch.transpose(0, 1)]:
        taken.clear()
        assert_alike(lambda image=image: blur(image), allowed)
        assert taken


@pytest.mark.parametrize("dtype", [torch.float32, torch.float64], ids=str)
@pytest.mark.parametrize("shape", [(30,), (9, 10, 11)], ids=str)
def test_monais_signals_and_volumes_are_laid_out_as_the_originals(taken, shape, dtype):
    channels_last = noise(2, *shape, 3, dtype=dtype).movedim(-1, 1)
    assert_alike(lambda: BLURS["monai"](channels_last))
    assert taken


@each_blur
def test_gradients_are_the_originals(taken, blur):
    source, gradient = noise(2, 1, 4, 5).requires_grad_(), noise(2, 1, 4, 5, seed=2)
    assert_alike(lambda: torch.autograd.grad(blur(source), source, gradient)[0], 1e-7)
    assert_alike(lambda: torch.func.jvp(blur, (source.detach(),), (gradient,))[1], 1e-7)
    assert_alike(lambda: torch.vmap(blur, 2)(torch.stack([gradient, source.detach(), -gradient], 2)), 1e-7)
    eb.patch()
    taken.clear()
    assert gradcheck(blur, source, fast_mode=True) and gradgradcheck(blur, source, fast_mode=True) and taken


def made_before_the_patch():
    image = (BATCH[0] * 255).to(torch.uint8)
    plain = [image, image.movedim(0, -1).contiguous().movedim(-1, 0), BATCH, v2.functional.to_pil_image(image)]
    wrapped = [tv_tensors.Image(image), tv_tensors.Video(BATCH)]
    for package, inputs in [(transforms, plain), (v2, plain + wrapped)]:
        for transform in (package.GaussianBlur((9, 5)), package.ElasticTransform(10.0, 2.0)):
            yield from ((transform, each) for each in inputs)
    yield kornia.augmentation.RandomGaussianBlur((5, 7), (0.1, 2.0), p=1), BATCH
    yield kornia.filters.GaussianBlur2d((3, 3), (1, 2), "CIRCULAR", separable=False), image[None]
    yield monai.transforms.GaussianSmooth((1, 0, 2.5)), VOLUME.numpy()
    yield monai.transforms.GaussianSmooth(1.5, "scalespace"), monai.data.MetaTensor(VOLUME)
    yield monai.transforms.RandGaussianSmooth(prob=1, approx="sampled"), VOLUME
    yield monai.transforms.Rand3DElastic((2, 4), (5, 10), prob=1), VOLUME
    yield GaussianFilter(1, 3.0), monai.data.MetaTensor(VOLUME[0])


@pytest.mark.parametrize("transform, data", list(made_before_the_patch()), ids=lambda each: type(each).__name__)
def test_a_transform_is_taken_over_and_draws_the_same_numbers(taken, transform, data):
    def call():
        if hasattr(transform, "set_random_state"):
            transform.set_random_state(7)
        return transform(data)

    assert_alike(call, 2e-4 if data.__class__ is torch.Tensor and data.dtype == torch.uint8 else 2e-5)
    count = len(taken)
    call()
    assert len(taken) == count > 0


def test_torchvision_keeps_our_promise(backend):
    eb.patch()
    for dtype in (torch.uint8, torch.float32, torch.float64):
        image = noise(3, 50, 60, dtype=dtype)
        assert_promised(v2.functional.gaussian_blur(image, [41, 23], [5, 2]), torchvisions(image, (41, 23), (5, 2)))


@pytest.mark.parametrize("shape, sigmas", [((900,), [40]), ((300, 400), [30, 0.3]), ((150, 40, 70), [25, 1, 3])])
def test_monais_kernel_keeps_our_promise(backend, taken, shape, sigmas):
    def differences_of_erf(length, sigma):
        offsets = torch.arange(length, dtype=torch.float64)[:, None] - torch.arange(length)
        taps = ((offsets + 0.5) / sigma / math.sqrt(2)).erf() - ((offsets - 0.5) / sigma / math.sqrt(2)).erf()
        return taps / 2 * (offsets.abs() <= int(2.5 * sigma + 0.5))

    source = noise(1, 2, *shape, dtype=torch.float32)
    eb.patch()
    result = GaussianFilter(len(shape), sigmas, 2.5)(source)
    assert_promised(result, along(source, [*map(differences_of_erf, shape, sigmas)]))
    assert taken


@pytest.mark.parametrize("border", ["constant", "reflect", "replicate", "circular"])
def test_kornias_borders_also_under_a_kernel_longer_than_the_image(taken, border):
    source = noise(2, 1, 4, 9).requires_grad_()
    assert_alike(lambda: gaussian_blur2d(source, (21, 7), (4.0, 1.0), border), 1e-13)
    assert_alike(lambda: torch.autograd.grad(gaussian_blur2d(source, 21, (4, 1), border).square().sum(), source)[0])
    assert len(taken) == 3


def test_a_tolerance_is_followed_only_if_it_is_looser():
    image = noise(1, 600, 600, dtype=torch.float32)
    results = []
    for tolerance in (None, 1e-9, 1e-3):
        eb.patch(tolerance)
        results.append(v2.functional.gaussian_blur(image, [241, 241], [30, 30]))
    assert torch.equal(results[0], results[1]) and 0 < (results[2] - results[0]).abs().max() < 1e-3


def in_autocast(blur):
    with torch.autocast("cpu"):
        return blur(BATCH)


def by_sigma(blur):
    sigma = torch.tensor([[1.0, 2.0]], requires_grad=True)
    return torch.autograd.grad(blur(sigma).square().sum(), sigma)[0]


def along_sigma():
    with forward_ad.dual_level():
        sigma = forward_ad.make_dual(torch.ones(1, 2), torch.ones(1, 2))
        return forward_ad.unpack_dual(gaussian_blur2d(BATCH, 5, sigma)).tangent


def of_learnt_sigma():
    module = GaussianFilter(2, 1.0, requires_grad=True)
    return torch.autograd.grad(module(BATCH).square().sum(), module.sigma[0])[0]


PASSED_ON = {
    **{f"autocast, {name}": lambda blur=blur: in_autocast(blur) for name, blur in BLURS.items()},
    "kornia's sigma": lambda: by_sigma(lambda sigma: gaussian_blur2d(BATCH, 5, sigma)),
    "its tangent": along_sigma,
    "under torch.func": lambda: torch.func.grad(lambda s: gaussian_blur2d(BATCH, 5, s).square().sum())(
        torch.ones(1, 2)
    ),
    "MONAI's sigma": of_learnt_sigma,
    "MONAI's integers": lambda: GaussianFilter(2, 1.0)((BATCH * 99).int()),
    "an empty batch": lambda: v2.functional.gaussian_blur(BATCH[:0], [3, 3]),
    "past the limit": lambda: v2.functional.gaussian_blur(BATCH, [3, 3], [1e6]),
}


@pytest.mark.parametrize("name", PASSED_ON)
def test_other_calls_go_to_the_original(taken, name):
    ours, theirs = both(PASSED_ON[name])
    assert torch.equal(ours, theirs) and ours.dtype == theirs.dtype
    assert len(taken) == (name == "past the limit")  # which the core refuses


@pytest.mark.parametrize("name", ["v1", "v2", "kornia", "monai"])
def test_another_device_goes_to_the_original(taken, name):
    eb.patch()
    assert BLURS[name](BATCH.to("meta")).is_meta and not taken


@pytest.mark.parametrize(
    "call",
    [
        lambda: transforms.functional.gaussian_blur(BATCH[None], [3, 3]),
        lambda: transforms.functional.gaussian_blur(BATCH, [3, 49]),
        lambda: v2.functional.gaussian_blur(BATCH[0, 0], [3, 3]),
        lambda: gaussian_blur2d(BATCH, 3, (1.0, 0.0)),
        lambda: gaussian_blur2d(BATCH, 3, [1.0, 1.0]),
        lambda: gaussian_blur2d(BATCH, 3, (1.0, 1.0, 1.0)),
        lambda: gaussian_blur2d(BATCH, (3, 3, 3), (1.0, 1.0)),
        lambda: gaussian_blur2d(BATCH, 3, torch.ones(3, 2)),
        lambda: gaussian_blur2d(BATCH, 3, (1.0, 1.0), "mirror"),
        lambda: GaussianFilter(2, 1.0, 0)(BATCH),
        lambda: GaussianFilter(2, 1.0, approx="other")(BATCH),
        lambda: GaussianFilter(1, 1.0)(BATCH),
        lambda: GaussianFilter(2, 1.0)(BATCH.numpy()),
    ],
)
def test_bad_arguments_raise_the_originals_errors(call):
    with pytest.raises(Exception) as theirs:  # noqa: B017
        call()
    with eb.patch(), pytest.raises(theirs.type, match=re.escape(str(theirs.value))):
        call()


def test_a_release_with_other_insides_keeps_its_own_blur(taken, monkeypatch):
    inner = sys.modules["torchvision.transforms.v2.functional._misc"]
    monkeypatch.setattr(inner, "torch_pad", lambda x, sizes, mode: torch.nn.functional.pad(x, sizes, "replicate"))
    _stand_ins._is_as_expected.cache_clear()
    try:
        assert torch.equal(*both(lambda: BLURS["v2"](BATCH)))
    finally:
        _stand_ins._is_as_expected.cache_clear()


def test_a_wrapper_around_the_stand_in_is_tried_once(taken):
    eb.patch()
    _stand_ins._is_as_expected.cache_clear()
    inner = transforms._functional_tensor
    with mock.patch.object(inner, "gaussian_blur", wraps=inner.gaussian_blur) as wrapper:
        BLURS["v1"](BATCH)
    assert wrapper.call_count == 2 and taken[-1] == BATCH.shape


def test_an_even_kernel_stays_kornias_when_its_checks_are_off(taken):
    kornia.core.check.disable_checks()
    try:
        assert torch.equal(*both(lambda: gaussian_blur2d(BATCH, 4, (1.0, 1.0)))) and not taken
    finally:
        kornia.core.check.enable_checks()


def test_transforms_that_are_saved_under_the_patch_do_not_need_the_package():
    with eb.patch():
        saved = [v2.GaussianBlur(3), kornia.augmentation.RandomGaussianBlur(3, (1, 2)), GaussianFilter(2, 1.0)]
        assert b"extbinomial" not in pickle.dumps(copy.deepcopy(saved))


PROGRAM = """
import torch, kornia
from monai.networks.layers import GaussianFilter
from torchvision import transforms, tv_tensors
from torchvision.transforms import v2

def blur(samples):
    return v2.GaussianBlur(3)(tv_tensors.Image(samples[0]))

image = torch.ones(1, 1, 9, 9)
torch.func.grad(lambda x: transforms.GaussianBlur(3)(x).sum())(image)
with torch.device("meta"):
    kornia.filters.gaussian_blur2d(image, 3, (1, 1))
GaussianFilter(2, 1.0, requires_grad=True)(image)
list(torch.utils.data.DataLoader([image] * 3, collate_fn=blur, num_workers=1, multiprocessing_context="fork"))
"""


def test_the_runner_takes_over_packages_that_come_later_and_reports_on_them(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    command = [sys.executable, "-Wignore", "-m", "extbinomial", "--report", "program.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    assert [line.split(None, 3)[1:] for line in done.stderr.splitlines()[-4:]] == [
        ["1", "0"],
        ["3", "0"],
        ["1", "0"],
        ["0", "1", "sigma wants gradients (1)"],
    ]

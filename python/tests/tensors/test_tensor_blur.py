"""gaussian_blur and GaussianBlur, beside torchvision's."""

import math
import pickle
import re

import numpy as np
import pytest
import torch
from matrices import assert_promised, noise, torchvisions
from torch.autograd import gradcheck, gradgradcheck
from torchvision import tv_tensors
from torchvision.transforms import v2
from torchvision.transforms.v2 import functional

import extbinomial as eb
from extbinomial.torch import GaussianBlur, gaussian_blur

IMAGE = noise(3, 20, 30, dtype=torch.float32)
DTYPES = [torch.uint8, torch.int16, torch.int64, torch.float16, torch.bfloat16, torch.float32, torch.float64]


@pytest.mark.parametrize("dtype", DTYPES, ids=str)
def test_it_keeps_the_promise_and_the_layout(backend, taken, dtype):
    channels_last = noise(2, 40, 70, 3, dtype=dtype).movedim(-1, 1)
    for image in [noise(40, 70, dtype=dtype), channels_last, channels_last[0], noise(2, 2, 3, 40, 70, dtype=dtype)]:
        for sizes, sigmas in [((23, 5), (2.0, 0.7)), ((3, 1), (0.1, 1)), ((139, 79), (20, 300))]:
            result = gaussian_blur(image, sizes, sigmas)
            assert (result.dtype, result.stride()) == (dtype, image.stride())
            assert_promised(result, torchvisions(image, sizes, sigmas))
    assert len(taken) == 12


@pytest.mark.parametrize("size, sigma", [(5, None), ([9, 3], None), ((3, 7), 2), (7, [1.5]), (7, (np.float64(1), 3))])
def test_its_arguments_mean_what_they_do_to_torchvision(taken, size, sigma):
    assert_promised(gaussian_blur(IMAGE, size, sigma), functional.gaussian_blur(IMAGE.double(), size, sigma))
    assert taken


@pytest.mark.parametrize("kind", [tv_tensors.Image, tv_tensors.Video])
@pytest.mark.parametrize("return_type", ["Tensor", "TVTensor"])
def test_a_tv_tensor_keeps_its_type(taken, kind, return_type):
    with tv_tensors.set_return_type(return_type):
        result = gaussian_blur(kind(IMAGE[None]), 5)
    assert type(result) is kind and taken
    assert torch.equal(result[0], gaussian_blur(IMAGE, 5))


@pytest.mark.parametrize("mode", ["L", "RGB", "RGBA", "I", "F"])
def test_a_pil_image_keeps_its_mode(taken, mode):
    image = functional.to_pil_image(IMAGE).convert(mode)
    result, theirs = gaussian_blur(image, 7), functional.gaussian_blur(image, 7)
    assert (result.mode, result.size) == (mode, image.size) and taken
    assert np.abs(np.asarray(result, float) - np.asarray(theirs, float)).max() <= 1


@pytest.mark.parametrize(
    "arguments",
    [(IMAGE, size) for size in (4, -3, 0, [3], [3, 3, 3], None, "33", 41, [61, 3], 3.0)]
    + [(IMAGE, 3, sigma) for sigma in (0, -1.0, [1, 0], [], [1, 2, 3], "1", torch.tensor(1.0), np.float32(1))]
    + [(image, 3) for image in (IMAGE[0, 0], IMAGE.numpy(), None, tv_tensors.Mask(IMAGE))]
    + [(IMAGE[:0], 4)],
)
def test_bad_arguments_raise_what_torchvision_raises(arguments):
    with pytest.raises(Exception) as theirs:  # noqa: B017
        functional.gaussian_blur(*arguments)
    same_error = pytest.raises(theirs.type, match=re.escape(str(theirs.value)))
    with same_error:
        gaussian_blur(*arguments)
    with eb.patch(), same_error:
        functional.gaussian_blur(*arguments)


def test_a_sigma_past_the_limit_is_refused():
    with pytest.raises(ValueError, match="sigma is inf"):
        gaussian_blur(IMAGE, 3, math.inf)


def test_an_empty_batch_is_returned_as_it_is():
    empty = torch.empty(0, 3, 9, 9)
    assert gaussian_blur(empty, 3) is empty


def test_another_device_is_left_to_torchvision(taken):
    for image in (IMAGE, IMAGE[0]):
        result = gaussian_blur(image.to("meta"), 5)
        assert (result.device.type, result.shape, taken) == ("meta", image.shape, [])


def test_its_gradient_is_torchvisions(taken):
    image = noise(1, 5, 6).requires_grad_()
    ours, theirs = (
        torch.autograd.grad(blur(image, [11, 3], [2.0, 1.0]), image, noise(1, 5, 6, seed=2))[0]
        for blur in (gaussian_blur, functional.gaussian_blur)
    )
    assert_promised(ours, theirs)
    assert len(taken) == 2
    assert gradcheck(lambda x: gaussian_blur(x, [11, 3]), image)
    assert gradgradcheck(lambda x: gaussian_blur(x, [11, 3]), image)


def test_the_transform_draws_what_torchvisions_draws_and_leaves_the_rest_of_a_sample(taken):
    boxes = tv_tensors.BoundingBoxes([[1, 2, 3, 4]], format="XYXY", canvas_size=(20, 30))
    sample = {"image": tv_tensors.Image(IMAGE), "mask": tv_tensors.Mask(IMAGE), "boxes": boxes, "label": IMAGE}
    results = []
    for transform in (pickle.loads(pickle.dumps(GaussianBlur((9, 5), (0.5, 3)))), v2.GaussianBlur((9, 5), (0.5, 3))):
        torch.manual_seed(3)
        results.append((transform(sample), torch.get_rng_state()))
    (ours, our_state), (theirs, their_state) = results
    assert torch.equal(our_state, their_state) and len(taken) == 1
    assert type(ours["image"]) is tv_tensors.Image
    assert_promised(ours.pop("image"), theirs["image"])
    assert all(value is sample[name] for name, value in ours.items())

"""Right answers in float64, as a matrix for each axis. Nothing here calls the package."""

import numpy as np
import torch
from scipy import ndimage

MODES = ["constant", "mirror", "nearest", "reflect", "wrap"]


def noise(*shape, dtype=torch.float64, seed=1):
    values = torch.rand(shape, dtype=torch.float64, generator=torch.Generator().manual_seed(seed))
    return values.to(dtype) if dtype.is_floating_point else (values * min(torch.iinfo(dtype).max, 1e5)).to(dtype)


def matrix(length, sigma, order=0, mode="reflect", radius=None):
    identity = np.eye(length)
    return torch.from_numpy(ndimage.gaussian_filter(identity, sigma, order, mode=mode, radius=radius, axes=0))


def along(tensor, matrices):
    """They are for the last axes."""
    result = tensor.detach().double()
    for axis, each in enumerate(matrices, -len(matrices)):
        result = (result.movedim(axis, -1) @ each.T).movedim(-1, axis)
    return result


def torchvisions(image, sizes, sigmas):
    """Both are (x, y)."""
    return along(image, [matrix(image.shape[-1 - i], sigmas[i], 0, "mirror", sizes[i] // 2) for i in (1, 0)])


def assert_promised(result, exact):
    """For values from 0 to 1, or integers."""
    allowed = {torch.float64: 1e-13, torch.float32: 1.2e-6, torch.float16: 2.5e-4, torch.bfloat16: 2e-3}
    assert result.shape == exact.shape
    assert (result.double() - exact).abs().max() <= allowed.get(result.dtype, 1.5)

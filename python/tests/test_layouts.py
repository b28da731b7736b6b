"""Any array gives what its copy gives, as a source and as an output."""

import tracemalloc

import numpy as np
import pytest
from naive import DTYPES, noise

import extbinomial as eb


def unaligned(image):
    result = np.zeros(image.nbytes + 1, np.uint8)[1:].view(image.dtype).reshape(image.shape)
    result[...] = image
    return result


def field(image):
    records = np.zeros(image.shape, [("flag", "u1"), ("value", image.dtype)])
    records["value"] = image
    return records["value"]


ROWS_ARE_CONTIGUOUS = {
    "whole": lambda image: image,
    "crop": lambda image: image[5:-7, 3:-11],
    "every other row": lambda image: image[::2],
    "upside down": lambda image: image[::-1],
    "subclass": lambda image: image.view(np.recarray),
}
LAYOUTS = ROWS_ARE_CONTIGUOUS | {
    "reversed channels": lambda image: image[..., ::-1],
    "transposed": lambda image: image.transpose(1, 0, 2),
    "channels first": lambda image: image.transpose(2, 0, 1).copy().transpose(1, 2, 0),
    "strided": lambda image: image[::3, ::2],
    "mirrored": lambda image: image[:, ::-1],
    "one channel": lambda image: image[..., 1],
    "one channel kept": lambda image: image[..., 1:2],
    "one column": lambda image: image[:, 4, 1],
    "fortran": np.asfortranarray,
    "swapped": lambda image: image.astype(image.dtype.newbyteorder()),
    "unaligned": unaligned,
    "field": field,
}
FUNCTIONS = {
    "GaussianBlur": lambda src, dst=None: eb.GaussianBlur(src, (0, 0), 2, dst),
    "one tap": lambda src, dst=None: eb.GaussianBlur(src, (1, 1), 0, dst),
    "blurSharpen": lambda src, dst=None: eb.blurSharpen(src, 2, 0, 1, dst),
    "filter": eb.ExtBinomialFilter.create(4, degree=3).apply,
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("function", FUNCTIONS)
def test_as_source_output_and_both(layout, function):
    view, blur = LAYOUTS[layout], FUNCTIONS[function]
    for dtype in DTYPES:
        src = view(noise((70, 90, 3), dtype))
        expected = blur(np.array(src, dtype, order="C"))
        assert np.array_equal(blur(src), expected)
        for dst in (view(noise((70, 90, 3), dtype, seed=2)), src):
            assert blur(src, dst) is dst
            assert np.array_equal(np.ravel(dst), expected.ravel())


def test_a_slice_as_output_leaves_the_rest():
    image = noise((80, 100, 3))
    expected = image.copy()
    expected[12:62, 5:75] = eb.GaussianBlur(image[10:60, 20:90], (0, 0), 4)
    eb.GaussianBlur(image[10:60, 20:90], (0, 0), 4, image[12:62, 5:75])
    assert np.array_equal(image, expected)


def test_read_only_and_broadcast_sources(tmp_path):
    image = noise((40, 70), np.float32)
    np.save(tmp_path / "image.npy", image)
    mapped = np.load(tmp_path / "image.npy", mmap_mode="r")
    for src in (mapped, np.broadcast_to(image[0], image.shape), np.broadcast_to(image[:, :1], image.shape)):
        assert np.array_equal(eb.GaussianBlur(src, (0, 0), 2), eb.GaussianBlur(np.array(src, order="C"), (0, 0), 2))


@pytest.mark.parametrize("layout", ROWS_ARE_CONTIGUOUS)
def test_contiguous_rows_are_not_copied(layout):
    src, dst = (ROWS_ARE_CONTIGUOUS[layout](noise((400, 500, 3))) for _ in range(2))
    tracemalloc.start()
    eb.GaussianBlur(src, (0, 0), 2, dst)
    eb.GaussianBlur(src, (0, 0), 2, src)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < src.nbytes / 10

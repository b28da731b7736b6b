import itertools

import numpy as np
import pytest
import tifffile
from helpers import FILES, NO_BLUR, blurred, distance, noise, pixels, run
from PIL import Image, ImageOps

BANDS = [
    ("minisblack", 1, []),
    ("minisblack", 2, ["unspecified"]),
    ("minisblack", 3, ["unspecified"] * 2),
    ("minisblack", 7, ["unspecified"] * 6),
    ("rgb", 3, []),
    ("rgb", 4, ["unspecified"]),
    ("separated", 4, []),
]
LAYOUTS = [{"rowsperstrip": 5}, {"tile": (16, 16), "compression": "zlib"}, {"byteorder": ">", "bigtiff": True}]


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", "i2", "u4", "i4", "f2", "f4", "f8"])
def test_every_band_is_blurred_alone_in_every_layout(dtype):
    cases = {}
    for i, ((photometric, bands, extras), layout, planar) in enumerate(itertools.product(BANDS, LAYOUTS, [0, 1])):
        image = noise((21, 37, bands), dtype, i)
        stored = image[..., 0] if bands == 1 else np.moveaxis(image, 2, 0) if planar else image
        config = None if bands == 1 else ["contig", "separate"][planar]
        tifffile.imwrite(
            f"{i}.tif", stored, photometric=photometric, extrasamples=extras, planarconfig=config, **layout
        )
        cases[f"{i}.tif"] = image
    assert run("blur -s 1 -o out", *cases) == []

    for name, image in cases.items():
        with tifffile.TiffFile(name) as before, tifffile.TiffFile(f"out/{name}") as after:
            old, new = before.pages[0], after.pages[0]
            assert (new.dtype, new.shape, new.photometric) == (old.dtype, old.shape, old.photometric)
            assert new.extrasamples == old.extrasamples
            result = np.moveaxis(new.asarray(), 0, 2) if new.axes == "SYX" else new.asarray().reshape(image.shape)
        allowed = max(1.5 * (image.dtype.kind != "f"), np.ptp(image.astype(float)) * (1e-3 if dtype == "f2" else 1e-4))
        assert distance(result, blurred(image, 1, 3 if dtype == "u1" else 4)) <= allowed, name


def test_the_listed_files_hold_the_same_pixel():
    names = ["planar_rgb16.tif", "bands3_16bit.tif"]
    assert run(f"blur {NO_BLUR} -o out --format pam", *(FILES / name for name in names)) == []
    assert run(f"blur {NO_BLUR} -o out --format tif out/planar_rgb16.pam out/bands3_16bit.pam") == []
    for name in names:
        assert list(tifffile.imread(f"out/{name}")[2, 2]) == [4112, 5140, 64250]


def test_the_listed_files_come_through_whole():
    names = ["stack_3_pages.tif", "rgb_nir8.tif", "grey_alpha8.tif", "dpi300.tif", "tiled_rgb8.tif", "float16.tif"]
    assert run(f"blur {NO_BLUR} -o out", *(FILES / name for name in names)) == []
    for name in names:
        with tifffile.TiffFile(FILES / name) as before, tifffile.TiffFile(f"out/{name}") as after:
            old, new = before.asarray(), after.asarray()
            shown = old[..., 1] > 0 if name == "grey_alpha8.tif" else ...
            assert new.dtype == old.dtype and np.array_equal(new[shown], old[shown]), name
            for fact in ("extrasamples", "resolution", "resolutionunit"):
                assert getattr(after.pages[0], fact) == getattr(before.pages[0], fact)


def test_pictures_look_the_same():
    grey = noise((9, 13))
    colour = Image.fromarray(noise((16, 16, 3)))
    Image.fromarray(grey > 127).save("fax.tif", compression="group4")
    tifffile.imwrite("white1.tif", grey > 127, photometric="miniswhite")
    tifffile.imwrite("white8.tif", grey, photometric="miniswhite")
    tifffile.imwrite("bits4.tif", grey >> 4, bitspersample=4)
    colour.quantize(50).save("palette.tif")
    tifffile.imwrite("jpeg.tif", np.asarray(colour), compression="jpeg")
    colour.convert("YCbCr").save("ycbcr.tif")
    files = ["fax.tif", "white1.tif", "white8.tif", "bits4.tif", "palette.tif", "jpeg.tif", FILES / "palette_1bit.tif"]
    assert run(f"blur {NO_BLUR} -o out ycbcr.tif", *files, FILES / "white_is_zero16.tif") == []
    for file in files:
        assert distance(pixels(f"out/{str(file).split('/')[-1]}", "RGB"), pixels(file, "RGB")) <= 1, file
    assert distance(pixels("out/ycbcr.tif"), colour) <= 3
    assert np.array_equal(tifffile.imread("out/white_is_zero16.tif"), ~tifffile.imread(FILES / "white_is_zero16.tif"))


def test_twelve_bits_are_as_bright():
    tifffile.imwrite("in.tif", np.full((5, 7), 4095, np.uint16), bitspersample=12)
    run("blur in.tif -o out.tif")
    assert np.all(tifffile.imread("out.tif") == 65535)


@pytest.mark.parametrize(("photometric", "colours"), [("minisblack", 1), ("rgb", 3), ("separated", 4)])
@pytest.mark.parametrize("kind", ["assocalpha", "unassalpha"])
def test_alpha_keeps_its_kind_and_place(photometric, colours, kind):
    image = noise((20, 30, colours + 2), np.uint16)
    alpha = image[..., colours : colours + 1] / 65535
    others = np.arange(colours + 2) != colours
    expected = blurred(np.where(others, image * alpha, image), 1)
    if kind == "assocalpha":
        image = np.where(others, image * alpha, image).round().astype(np.uint16)
    else:
        expected = np.where(others, expected / blurred(alpha, 1), expected)
    tifffile.imwrite("in.tif", image, photometric=photometric, planarconfig="contig", extrasamples=[kind, 0])
    assert run("blur -s 1 in.tif -o out.tif") == []
    with tifffile.TiffFile("out.tif") as file:
        assert file.pages[0].extrasamples == (1 if kind == "assocalpha" else 2, 0)
        assert distance(file.asarray(), expected) <= 2


def test_pages_of_any_size_are_blurred_even_in_place():
    pages = [noise((20, 30)), noise((8, 9, 3), np.uint16)]
    with tifffile.TiffWriter("pages.tif") as file:
        for page in pages:
            file.write(page)
        file.write(noise((10, 15), np.float32), subfiletype=1)
    assert run("blur -s 2 pages.tif -o pages.tif") == []
    with tifffile.TiffFile("pages.tif") as file:
        assert distance(file.pages[0].asarray(), blurred(pages[0], 2, 3)) <= 1.5
        assert distance(file.pages[1].asarray(), blurred(pages[1], 2)) <= 7
        assert file.pages[2].is_reduced
        assert distance(file.pages[2].asarray(), blurred(noise((10, 15), np.float32), 1)) < 1e-4


def test_a_hyperstack_keeps_its_axes():
    stack = noise((2, 3, 10, 12), np.uint16)
    tifffile.imwrite("in.tif", stack, imagej=True, metadata={"axes": "TZYX"})
    run(f"blur {NO_BLUR} in.tif -o out.tif")
    assert np.array_equal(tifffile.imread("out.tif"), stack)


def test_every_orientation_is_turned_upright():
    picture = Image.fromarray(noise((6, 10, 3)))
    names = []
    for orientation, extension in itertools.product(range(1, 9), ["tif", "png", "webp", "jpg"]):
        exif = Image.Exif()
        exif[274] = orientation
        names.append(f"{orientation}_{extension}.{extension}")
        picture.save(names[-1], exif=exif, lossless=True, dpi=(300, 150))
    assert run(f"blur {NO_BLUR} --format tif -o out", *names, FILES / "orient6.webp") == []
    for name in [*names, FILES / "orient6.webp"]:
        stem = str(name).split("/")[-1].split(".")[0]
        with open(name, "rb") as file, Image.open(file) as before, Image.open(f"out/{stem}.tif") as after:
            assert distance(after, ImageOps.exif_transpose(before)) <= 1, name
            assert after.getexif().get(274, 1) == 1
            if not str(name).endswith("webp"):
                assert distance(np.array(after.info["dpi"], float), (150, 300) if stem[0] > "4" else (300, 150)) < 0.1


@pytest.mark.parametrize(
    ("image", "options", "words"),
    [
        (np.ones((4, 4), np.int64), {}, "64-bit integers"),
        (np.ones((4, 4), np.complex64), {}, "complex"),
        (np.ones((5, 16, 16), np.uint8), {"volumetric": True}, "volume"),
        (np.ones((5, 6, 7), np.uint8), {"imagej": True, "truncate": True}, "stack"),
        (np.ones((5, 6, 7), np.uint8), {"truncate": True}, "stack"),
    ],
)
def test_what_cannot_be_read_rightly_is_refused(image, options, words):
    tifffile.imwrite("in.tif", image, **options)
    (line,) = run("blur in.tif -o out.tif", status=1)
    assert "cannot read in.tif" in line and words in line

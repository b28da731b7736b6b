"""HEIC, AVIF and JPEG XL, beside Pillow's and imagecodecs' own copies of their libraries."""

import io
import os
from pathlib import Path

import imagecodecs
import numpy as np
import pillow_heif
import pytest
import tifffile
from helpers import FILES, NO_BLUR, distance, noise, pixels, run
from PIL import Image, ImageCms, ImageOps

pillow_heif.register_heif_opener()

FORMATS = ["heic", "avif", "jxl"]


def ramps(bands=3, dtype=np.uint8):
    """Smooth enough to come through a lossy format, and of odd size."""
    y, x = np.mgrid[:75, :101] / 125 + 0.1
    return (np.dstack([x, y, 1 - (x + y) / 2.03, 1 - y][:bands]) * np.iinfo(dtype).max).astype(dtype)


def decoded(name):
    """From 0 to 1."""
    if str(name).endswith("heic"):
        image = np.array(pillow_heif.open_heif(name, convert_hdr_to_8bit=False))
    else:
        image = imagecodecs.imread(name)
    if str(name).endswith("avif") and image.dtype == np.uint16:
        return image / (1023 if image.max() < 1024 else 4095)
    return image / np.iinfo(image.dtype).max


def save_wide(name, image, bits=10, **options):
    if name.endswith("heic"):
        mode = "RGBA;16" if image.shape[2] == 4 else "RGB;16"
        pillow_heif.options.SAVE_HDR_TO_12_BIT = bits == 12
        pillow_heif.encode(mode, image.shape[1::-1], image.tobytes(), name, quality=100, **options)
    else:
        imagecodecs.imwrite(name, image >> 16 - bits, bitspersample=bits, level=100, **options)


def adobe_rgb():
    with Image.open(FILES / "adobe_rgb.jpg") as image:
        return image.info["icc_profile"]


@pytest.mark.parametrize("extension", FORMATS)
def test_the_listed_photos(extension):
    source = FILES / f"ramp.{extension}"
    assert run(f"blur {NO_BLUR} -o out.png", source) == run(f"blur {NO_BLUR} -o out.{extension}", source) == []
    # The mean, as decoders differ in how they enlarge colour of half the resolution.
    for name in ("out.png", f"out.{extension}"):
        assert np.abs(decoded(name) - decoded(source)).mean() <= 2 / 255


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("bands", [3, 4])
@pytest.mark.parametrize("bits", [10, 12])
def test_depth_and_alpha_are_kept(extension, bands, bits):
    save_wide(f"in.{extension}", ramps(bands, np.uint16), bits)
    assert run(f"blur {NO_BLUR} in.{extension} -o out.png") == []
    assert run(f"blur {NO_BLUR} in.{extension} -o out.{extension}") == []
    for name in ("out.png", f"out.{extension}"):
        assert distance(decoded(name), ramps(bands, np.uint16) / 65535) < 0.025
        assert np.abs(decoded(name) * 255 - np.round(decoded(name) * 255)).mean() > 0.2  # not of 8 bits


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("bands", [1, 2, 3, 4])
def test_bands_profile_and_resolution_go_there_and_back(extension, bands):
    picture = Image.fromarray(ramps(bands).squeeze())
    picture.save("in.png", dpi=(300, 150), icc_profile=adobe_rgb() if bands > 2 else None)
    assert run(f"blur {NO_BLUR} in.png -o there.{extension}") == []
    assert run(f"blur {NO_BLUR} there.{extension} -o back.png") == []
    assert distance(pixels("back.png", "RGBA"), picture.convert("RGBA")) <= (0 if extension == "jxl" else 6)
    for name in ["back.png"] + [f"there.{extension}"] * (extension != "jxl"):
        with Image.open(name) as image:
            assert distance(image.convert("RGBA"), picture.convert("RGBA")) <= 6
            assert image.info.get("icc_profile") == (adobe_rgb() if bands > 2 else None)
            dpi = image.info.get("dpi") or [float(image.getexif()[tag]) for tag in (282, 283)]
            assert distance(dpi, (300, 150)) < 0.1


@pytest.mark.parametrize("levels", ["full", "limited"])
def test_grey_is_read_as_grey_in_either_range(levels):
    grey = ramps()[..., 0]
    Image.fromarray(grey).save("in.avif", subsampling="4:0:0", range=levels, quality=100)
    assert run(f"blur {NO_BLUR} in.avif -o out.png") == []
    assert distance(pixels("out.png"), grey) <= 1


def test_sixteen_bits_fit_only_jpeg_xl():
    image = noise((20, 30, 4), np.uint16) | 256
    imagecodecs.imwrite("in.png", image)
    assert "10 or 12" in run("blur in.png -o out.avif")[0]
    assert run(f"blur {NO_BLUR} in.png -o out.jxl") == []
    assert np.array_equal(imagecodecs.imread("out.jxl"), image)


def test_jpeg_xl_holds_floats_and_frames():
    image = noise((9, 12, 3), np.float32) * 9 - 1
    imagecodecs.imwrite("in.jxl", image, lossless=True)
    assert run(f"blur {NO_BLUR} in.jxl -o out.jxl") == []
    assert distance(imagecodecs.imread("out.jxl"), image) < 1e-6
    frames = [Image.fromarray(noise((9, 12, 3), seed=seed)) for seed in range(3)]
    frames[0].save("in.webp", save_all=True, append_images=frames[1:], lossless=True, duration=[70, 300, 20], loop=4)
    assert run(f"blur {NO_BLUR} in.webp -o out.jxl") == run(f"blur {NO_BLUR} out.jxl -o out.webp") == []
    assert np.array_equal(imagecodecs.imread("out.jxl"), frames)
    with Image.open("out.webp") as back:
        back.seek(1)
        assert (back.convert("RGB").info["duration"], back.info["loop"], back.n_frames) == (300, 4, 3)


@pytest.mark.parametrize("extension", ["heic", "avif"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photo_is_turned_upright_once(extension, orientation):
    picture = Image.fromarray(ramps()[:64, :96])
    picture.getexif()[274] = orientation
    picture.save(f"in.{extension}", exif=picture.getexif().tobytes(), quality=95)
    assert run(f"blur {NO_BLUR} in.{extension} -o out.png") == []
    assert distance(pixels("out.png"), ImageOps.exif_transpose(picture)) <= 6


def test_a_jpeg_xl_is_turned_upright():
    picture = Image.fromarray(ramps())
    picture.getexif()[274] = 6
    picture.save("in.jpg", exif=picture.getexif(), quality=95)
    Path("in.jxl").write_bytes(imagecodecs.jpegxl_encode_jpeg(Path("in.jpg").read_bytes()))
    assert run(f"blur {NO_BLUR} in.jxl -o out.png") == []
    assert distance(pixels("out.png"), ImageOps.exif_transpose(picture)) <= 6


def test_a_lossy_jpeg_xl_keeps_colours_beyond_srgb():
    """cjxl made the file of a flat (20, 240, 30) with adobe_rgb.jpg's profile."""
    assert run(f"blur {NO_BLUR} -o out.png", FILES / "adobe_rgb_lossy.jxl") == []
    with Image.open("out.png") as image:
        assert image.info["icc_profile"] == adobe_rgb() and distance(image.getpixel((8, 8)), (20, 240, 30)) <= 4


@pytest.mark.parametrize("name", ["in.avif", FILES / "p3_orange.jxl"])
def test_display_p3_by_its_code_becomes_a_profile(name):
    orange = np.full((16, 16, 3), (200, 120, 60), np.uint8)
    imagecodecs.imwrite("in.avif", orange, level=100, primaries=12, transfer=13)
    assert run("blur -o out.png", name) == []
    with Image.open("out.png") as image:
        shown = ImageCms.profileToProfile(image, io.BytesIO(image.info["icc_profile"]), ImageCms.createProfile("sRGB"))
    p3_to_srgb = np.array([[1.2249, -0.2249, 0], [-0.0421, 1.0421, 0], [-0.0196, -0.0786, 1.0983]])
    light = p3_to_srgb @ ((orange[0, 0] / 255 + 0.055) / 1.055) ** 2.4
    assert distance(shown.getpixel((0, 0)), 255 * (1.055 * light ** (1 / 2.4) - 0.055)) <= 2


@pytest.mark.parametrize("transfer", [16, 18])
def test_hdr_stays_hdr_or_is_named(transfer):
    save_wide("in.avif", ramps(3, np.uint16), primaries=9, transfer=transfer, matrix=9)
    assert run(f"blur {NO_BLUR} in.avif -o out.jxl") == []
    assert "HDR" not in run(f"blur {NO_BLUR} out.jxl -o out.heic")[0]
    codes = pillow_heif.open_heif("out.heic").info["nclx_profile"]
    assert (codes["color_primaries"], codes["transfer_characteristics"]) == (9, transfer)
    assert distance(decoded("out.heic"), decoded("in.avif")) < 0.025
    assert "HDR" in run("blur in.avif -o out.tif")[0]
    assert "HDR" in run("blur --linear in.avif -o out.avif", status=1)[0]


def test_a_heics_pictures_are_pages_and_an_animation_is_refused():
    first, second = Image.fromarray(ramps()), Image.fromarray(~ramps())
    first.save("burst.heic", save_all=True, append_images=[second], primary_index=1, quality=95)
    first.save("film.avif", save_all=True, append_images=[second])
    assert run(f"blur {NO_BLUR} burst.heic -o out.tif") == []
    assert distance(tifffile.imread("out.tif"), [second, first]) <= 6
    assert "2 pages" in run("blur burst.heic -o burst.heic", status=1)[0]
    assert "animated" in run("blur film.avif -o out.tif", status=1)[0]


@pytest.mark.parametrize("extension", ["jpg", "png", "webp"])
@pytest.mark.parametrize(("unit", "dpi"), [(2, 300), (3, 762), (None, 300)])
def test_a_resolution_in_exif_alone_is_kept(extension, unit, dpi):
    exif = Image.Exif()
    exif.update({274: 6, 282: 300.0, 283: 150.0} | ({296: unit} if unit else {}))
    Image.new("RGB", (8, 8)).save(f"in.{extension}", exif=exif)
    assert run(f"blur in.{extension} -o out.webp") == run("blur out.webp -o out.jpg") == []
    with Image.open("out.jpg") as image:
        assert image.info["dpi"] == (dpi / 2, dpi)


def test_the_listed_resolution():
    assert run("blur -o out.jpg", FILES / "dpi_in_exif.jpg") == []
    with Image.open("out.jpg") as image:
        assert image.info["dpi"] == (300, 300)


@pytest.mark.parametrize("name", ["ramp.heic", "ramp.avif", "ramp.jxl", "counts.fits"])
def test_a_file_that_is_cut_short_is_refused(name):
    whole = (FILES / name).read_bytes()
    Path(name).write_bytes(whole[: len(whole) * 2 // 3])
    (line,) = run(f"blur {name} -o out.png", status=1)
    assert "damaged" in line


@pytest.mark.parametrize(
    ("source", "output", "words"),
    [
        ("ramp.heic", "a.png", "HEIC and AVIF: install libheif-dev"),
        ("ramp.avif", "a.png", "HEIC and AVIF: install libheif-dev"),
        ("ramp.jxl", "a.png", "JPEG XL: install libjxl-dev"),
        ("counts.fits", "a.png", "FITS: install libcfitsio-dev"),
        ("heights_nodata.tif", "a.png", "maps: install libgdal-dev"),
        ("heights_mask.tif", "a.tif", "maps: install libgdal-dev"),
        ("photo.jfif", "a.avif", "HEIC and AVIF: install libheif-dev"),
        ("photo.jfif", "a.jxl", "JPEG XL: install libjxl-dev"),
    ],
)
def test_a_build_without_the_library_says_what_to_install(source, output, words, monkeypatch):
    monkeypatch.setenv("EXTBLUR", os.environ["EXTBLUR"] + "_without_optional_codecs")
    (line,) = run(f"blur -o {output}", FILES / source, status=1)
    assert words in line and not any(Path().iterdir())

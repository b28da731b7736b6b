"""The formats that are only read, and sound files that cannot be."""

import os
import re
import struct
import subprocess
from pathlib import Path

import imagecodecs
import numpy as np
import OpenEXR
import pytest
import tifffile
from astropy.io import fits
from helpers import FILES, NO_BLUR, blurred_around, distance, noise, pixels, run
from PIL import Image


def converted(name, lines=0):
    assert len(run(f"blur {NO_BLUR} -o out.tif", name)) == lines
    return tifffile.imread("out.tif")


def test_the_listed_fits():
    assert np.array_equal(converted(FILES / "counts.fits"), fits.getdata(FILES / "counts.fits")[::-1])


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8"])
def test_fits_keeps_its_numbers_in_cubes_and_extensions(dtype):
    cube = noise((3, 6, 9), dtype)
    table = fits.BinTableHDU.from_columns([fits.Column("a", "J", array=[1])])
    fits.HDUList([fits.PrimaryHDU(), fits.ImageHDU(cube[:2]), table, fits.ImageHDU(cube[2])]).writeto("a[1].fits")
    result = converted("a[1].fits")
    assert result.dtype == cube.dtype and np.array_equal(result, cube[:, ::-1])


@pytest.mark.parametrize("kind", ["blank", "scaled", "nan", "compressed", "zblank"])
def test_fits_undefined_samples_are_holes(kind):
    counts = noise((20, 30)).astype("f4" if kind == "nan" else "i2")
    valid = noise(counts.shape, seed=2) > 30
    stored = np.where(valid, counts, np.nan if kind == "nan" else -999)
    unit = fits.CompImageHDU(stored) if kind in ("compressed", "zblank") else fits.ImageHDU(stored)
    if kind != "nan":
        unit.header["BLANK"] = -999
    if kind == "scaled":
        unit.header.update(BSCALE=0.5, BZERO=7)
    unit.header["CRVAL1"] = 83.6
    fits.HDUList([fits.PrimaryHDU(), unit]).writeto("in.fits")
    if kind == "zblank":
        whole = Path("in.fits").read_bytes()
        assert b"BLANK   =" in whole
        Path("in.fits").write_bytes(whole.replace(b"ZBLANK  =", b"COMMENT  ").replace(b"BLANK   =", b"ZBLANK  ="))
    (line,) = run("blur -s 1 in.fits -o out.tif")
    assert "position on the sky" in line
    result = tifffile.imread("out.tif")[::-1]
    expected = blurred_around(counts * 0.5 + 7 if kind == "scaled" else counts, valid, 1)
    assert distance(result[valid], expected[valid]) <= 0.7
    assert np.all(np.isnan(result[~valid]) if result.dtype.kind == "f" else result[~valid] == -999)


def test_what_pillow_writes_looks_the_same():
    source = Image.fromarray(noise((12, 16, 4)) | 1)
    names = []
    for mode in ["L", "LA", "P", "RGB", "RGBA"]:
        kinds = [("tga", {}), ("tga", {"compression": "tga_rle", "orientation": 1, "id_section": b"a" * 80})]
        kinds += [("sgi", {})] * (mode not in ("LA", "P"))
        for extension, options in kinds:
            names.append(f"{len(names)}{mode}.{extension}")
            source.convert("RGB" if mode == "P" else mode).convert(mode).save(names[-1], **options)
    assert run(f"blur {NO_BLUR} -o out --format png", *names) == []
    for name in names:
        old, new = pixels(name, "RGBA"), pixels(f"out/{Path(name).stem}.png", "RGBA")
        assert distance(new[old[..., 3] > 0], old[old[..., 3] > 0]) <= 2, name


def test_the_kinds_of_tga():
    def tga(kind, bits, flags, data, palette=b"", first=0):
        sizes = (first, len(palette) // 3, 24 * bool(palette), 0, 0, 2, 1, bits, flags)
        return struct.pack("<3B2HB4H2B", 0, bool(palette), kind, *sizes) + palette + data + bytes(26)

    red_blue = bytes([0, 0, 255, 255, 0, 0])
    kinds = {
        "mirrored": tga(2, 24, 0x30, red_blue[3:] + red_blue[:3]),
        "555": tga(2, 16, 0, struct.pack("<2H", 0x7C00, 0x1F)),
        "spare_byte": tga(2, 32, 0, bytes([0, 0, 255, 0, 255, 0, 0, 0])),
    }
    for name, contents in kinds.items():
        Path(f"{name}.tga").write_bytes(contents)
        assert run(f"blur {NO_BLUR} {name}.tga -o out.png") == []
        assert pixels("out.png", "RGBA").tolist() == [[[255, 0, 0, 255], [0, 0, 255, 255]]], name

    Path("late.tga").write_bytes(tga(1, 8, 0, bytes([5, 6]), red_blue, first=5))
    Image.fromarray(noise((4, 4, 4))).convert("P").save("alpha.tga")
    for name in ("late.tga", "alpha.tga"):
        assert "palette" in run(f"blur {name} -o out.png", status=1)[0]


@pytest.mark.parametrize("bands", [1, 2, 3, 4])
def test_sgi_of_sixteen_bits(bands):
    image = noise((5, 7, bands), np.uint16) | 256
    header = struct.pack(">H2B4H2I", 474, 0, 2, 3 if bands > 1 else 2, 7, 5, bands, 0, 65535).ljust(512, b"\0")
    Path("in.sgi").write_bytes(header + np.moveaxis(image[::-1], 2, 0).astype(">u2").tobytes())
    assert np.array_equal(converted("in.sgi"), image.squeeze())
    with tifffile.TiffFile("out.tif") as file:
        assert file.pages[0].extrasamples == (2,) * (bands % 2 == 0)


def test_dpx_of_ten_bits():
    image = noise((5, 7, 3), np.uint16).astype(np.uint32) >> 6
    header = bytearray(2048)
    struct.pack_into(">4sI8sI", header, 0, b"SDPX", 2048, b"V2.0", 2048 + 4 * 35)
    struct.pack_into(">2H2I", header, 768, 0, 1, 7, 5)
    struct.pack_into(">4B2HI", header, 800, 50, 2, 2, 10, 1, 0, 2048)
    words = image[..., 0] << 22 | image[..., 1] << 12 | image[..., 2] << 2
    Path("in.dpx").write_bytes(header + words.astype(">u4").tobytes())
    assert distance(converted("in.dpx"), image * 65535 / 1023) <= 1


def psd(image, mode, layer=None):
    """Uncompressed. `layer` is an RGBA picture of 8 bits."""
    height, width, bands = image.shape
    layers = b""
    if layer is not None:
        channels = b"".join(struct.pack(">hI", band, 2 + height * width) for band in (0, 1, 2, -1))
        record = struct.pack(">4IH", 0, 0, height, width, 4) + channels + b"8BIMnorm\xff\0\0\0"
        record += struct.pack(">3I", 12, 0, 0) + b"\x03one"
        info = struct.pack(">h", -1) + record + b"".join(bytes(2) + layer[..., band].tobytes() for band in range(4))
        layers = struct.pack(">I", len(info)) + info + bytes(4)
    header = struct.pack(">4sH6xH2I2H3I", b"8BPS", 1, bands, height, width, 8 * image.itemsize, mode, 0, 0, len(layers))
    planes = np.moveaxis(image, 2, 0).astype(image.dtype.newbyteorder(">"))
    Path("in.psd").write_bytes(header + layers + bytes(2) + planes.tobytes())
    return "in.psd"


@pytest.mark.parametrize("dtype", ["u1", "u2", "f4"])
def test_psd_in_grey_and_rgb(dtype):
    image = noise((6, 8, 4), dtype)
    assert np.array_equal(converted(psd(image[..., :1], 1)), image[..., 0])
    assert np.array_equal(converted(psd(image[..., :3], 3)), image[..., :3])
    assert np.array_equal(converted(psd(image, 3), lines=1), image[..., :3])  # a saved selection


def test_a_psds_layers_are_merged():
    layer = noise((6, 8, 4)) | np.uint8([0, 0, 0, 128])
    alpha = layer[..., 3:] / 255
    over_white = np.dstack([layer[..., :3] * alpha + 255 * (1 - alpha), layer[..., 3]]).round().astype(np.uint8)
    (line,) = run(f"blur {NO_BLUR} {psd(over_white, 3, layer)} -o out.png")
    assert "layers are merged" in line and distance(pixels("out.png"), layer) <= 3


def test_files_that_are_cut_short_or_claim_too_much_are_refused():
    image = Image.fromarray(noise((64, 64, 3)))
    for name in ("a.tga", "a.sgi"):
        image.save(name)
    image.save("runs.tga", compression="tga_rle")
    psd(noise((64, 64, 3)), 3)
    for file in list(Path().iterdir()):
        whole = file.read_bytes()
        file.write_bytes(whole[: len(whole) * 3 // 4])
        assert "damaged" in run(f"blur {file} -o out.png", status=1)[0]
        small, huge = (struct.pack("<2H" if file.suffix == ".tga" else ">2H", size, size) for size in (64, 60000))
        if file.suffix == ".psd":
            small, huge = (struct.pack(">2I", size, size) for size in (64, 60000))
        file.write_bytes(whole.replace(small, huge, 1))
        assert "60000x60000" in run(f"blur {file} -o out.png", status=1)[0]


def sun_raster(bits, kind, data):
    Path("in.ras").write_bytes(struct.pack(">8I", 0x59A66A95, 2, 1, bits, len(data), kind, 0, 0) + data)
    return "in.ras"


def test_sun_rasters_in_either_order_of_colours():
    assert np.array_equal(converted(FILES / "rgb_order.ras"), pixels(FILES / "rgb_order.ras"))
    assert converted(sun_raster(32, 3, bytes(range(8)))).tolist() == [[[1, 2, 3], [5, 6, 7]]]
    assert converted(sun_raster(32, 1, bytes(range(8)))).tolist() == [[[3, 2, 1], [7, 6, 5]]]
    assert np.array_equal(converted(sun_raster(1, 1, b"\x80\0")), pixels("in.ras", "L"))


@pytest.mark.parametrize("name", [FILES / "halved_chroma.exr", "whole_chroma.exr"])
def test_openexr_in_luminance_and_chroma_is_read_or_named(name):
    """Which it is depends on OpenImageIO's version."""
    colour = np.array([0.8, 0.4, 0.1])
    luminance = colour @ [0.2126, 0.7152, 0.0722]
    bands = {"Y": luminance, "RY": colour[0] / luminance - 1, "BY": colour[2] / luminance - 1}
    planes = {key: np.full((8, 8), value, np.float16) for key, value in bands.items()}
    OpenEXR.File({}, planes).write("whole_chroma.exr")
    done = subprocess.run([os.environ["EXTBLUR"], "blur", name, "-o", "out.tif"], capture_output=True, text=True)
    if done.returncode == 0:
        assert distance(tifffile.imread("out.tif")[4, 4], colour) < 0.01
    else:
        assert re.search("subsampl|luminance and chroma", done.stderr, re.IGNORECASE) and "damaged" not in done.stderr


def test_a_sound_file_is_not_called_damaged():
    Path("wide.jpg").write_bytes(imagecodecs.jpeg8_encode(noise((8, 8), np.uint16) >> 4, bitspersample=12))
    Path("lossless.jpg").write_bytes(imagecodecs.jpeg8_encode(noise((8, 8)), lossless=True))
    Path("ls.jpg").write_bytes(imagecodecs.jpegls_encode(noise((8, 8))))
    fits.writeto("long.fits", np.ones((4, 4), np.int64))
    for name in ("a.pdf", "a.qoi", "a.ico", "a.tga"):
        Image.new("1" if name == "a.tga" else "RGB", (32, 32)).save(name)
    causes = {
        "wide.jpg": "12 bits",
        "lossless.jpg": "lossless",
        "ls.jpg": "JPEG-LS",
        "long.fits": "64-bit",
        sun_raster(8, 2, b"\x80\x01\x07"): "run-length",
        psd(noise((6, 8, 4)), 4): "CMYK",
        "a.pdf": "PDF",
        "a.qoi": "QOI",
        "a.ico": "icon",
        "a.tga": "1 bits per pixel",
    }
    lines = run("blur -o out --format tif", *causes, status=1)
    for cause, line in zip(causes.values(), lines, strict=True):
        assert cause in line and "damaged" not in line

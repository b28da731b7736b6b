"""What gives the numbers their meaning: primaries, transfer, the pixels' shape, views and one scale for all pages."""

import io
import struct
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
import tifffile
from helpers import FILES, NO_BLUR, add_chunk, copied, distance, noise, pixels, run
from PIL import Image, ImageCms

BT2020 = [0.708, 0.292, 0.17, 0.797, 0.131, 0.046]
ACES = [0.7347, 0.2653, 0, 1, 0.0001, -0.077]


def profile_of(name):
    with Image.open(name) as image:
        return ImageCms.ImageCmsProfile(io.BytesIO(image.info["icc_profile"])).profile


def primaries_in(profile):
    """As they were before the profile adapted them to D50."""
    colorants = np.array([profile.red_colorant[0], profile.green_colorant[0], profile.blue_colorant[0]])
    xyz = colorants @ np.linalg.inv(profile.chromatic_adaptation[0]).T
    return (xyz[:, :2] / xyz.sum(1, keepdims=True)).ravel()


@pytest.mark.parametrize("is_in_place", [False, True])
def test_the_listed_files_keep_their_colours_and_shape(is_in_place):
    prefix = "" if is_in_place else "new_"
    for name in ("aces_wide_pixels.exr", "primaries.png", "hlg.png"):
        assert run(f"blur -s 2 {copied(name)} -o {prefix}{name}") == []
    header = OpenEXR.File(f"{prefix}aces_wide_pixels.exr").header().copy()
    assert header["pixelAspectRatio"] == 1.5 and distance(header["chromaticities"][:6], ACES) < 1e-6
    with Image.open(f"{prefix}primaries.png") as image:
        assert distance(image.info["chromaticity"][2:], BT2020) < 1e-6 and "icc_profile" not in image.info
    assert Path(f"{prefix}hlg.png").read_bytes().count(b"cICP\x09\x12\x00\x01") == 1
    assert "HLG" in run(f"blur --linear {prefix}hlg.png -o out.png", status=1)[0]


@pytest.mark.parametrize("extension", ["png", "jpg", "webp"])
def test_primaries_become_a_profile(extension):
    run(f"blur -o aces.{extension}", FILES / "aces_wide_pixels.exr")
    assert distance(primaries_in(profile_of(f"aces.{extension}")), ACES) < 1e-3
    run("blur -o wide.exr", FILES / "primaries.png")
    assert distance(OpenEXR.File("wide.exr").header()["chromaticities"][:6], BT2020) < 1e-6
    assert "the primaries" in run("blur -o out.bmp", FILES / "primaries.png")[0]


def test_a_cameras_adobe_rgb_becomes_a_profile():
    adobe = [0.64, 0.33, 0.21, 0.71, 0.15, 0.06]
    exif = Image.Exif()
    exif.update({318: (0.313, 0.329), 319: tuple(adobe)})
    exif.get_ifd(0x8769).update({40961: 65535, 42240: 2.2})
    Image.new("RGB", (8, 8)).save("in.jpg", exif=exif)
    assert run("blur in.jpg -o out.jpg") == []
    assert distance(primaries_in(profile_of("out.jpg")), adobe) < 1e-3


def test_a_pngs_codes_for_ordinary_colours():
    Image.new("RGB", (8, 8)).save("in.png")
    add_chunk("in.png", b"cICP", bytes([9, 13, 0, 1]))
    assert run("blur --linear in.png -o out.png") == run("blur in.png -o out.jpg") == []
    assert b"cICP\x09\x0d" in Path("out.png").read_bytes()
    assert distance(primaries_in(profile_of("out.jpg")), BT2020) < 1e-3
    Image.new("RGB", (8, 8)).save("narrow.png")
    add_chunk("narrow.png", b"cICP", bytes([1, 13, 0, 0]))
    assert run("blur narrow.png -o narrow.png") == [] and "colour codes" in run("blur narrow.png -o out.jpg")[0]


@pytest.mark.parametrize("mode", ["L", "RGB"])
def test_a_pngs_gamma_is_kept(mode):
    Image.new("L", (8, 8), 55).convert(mode).save("in.png")
    add_chunk("in.png", b"gAMA", struct.pack(">I", 100000))
    assert run("blur in.png -o out.png") == run("blur in.png -o out.jpg") == run("blur in.png -o out.exr") == []
    with Image.open("out.png") as image:
        assert image.info["gamma"] == 1
    with Image.open("out.jpg") as image:
        own = io.BytesIO(image.info["icc_profile"])
        shown = ImageCms.profileToProfile(image, own, ImageCms.createProfile("sRGB"), outputMode="RGB")
    assert distance(shown.getpixel((0, 0)), [128] * 3) <= 1
    assert "gamma of 1" in run("blur in.png -o out.bmp")[0]


def test_a_stereo_openexr_keeps_its_views():
    bands = {name: noise((6, 9), np.float32, i) for i, name in enumerate(["R", "G", "B", "r.R", "r.G", "r.B"])}
    OpenEXR.File({"multiView": ["l", "r"], "owner": "Someone"}, bands).write("one.exr")
    parts = [OpenEXR.Part({"view": view}, {"Y": noise((6, 9), np.float32)}, view + " eye") for view in "lr"]
    OpenEXR.File(parts).write("two.exr")
    assert run("blur one.exr two.exr -o out") == []
    header = OpenEXR.File("out/one.exr").header().copy()
    assert header["multiView"] == ["l", "r"] and "owner" not in header
    result = OpenEXR.File("out/two.exr")
    assert [(part.name(), part.header["view"]) for part in result.parts] == [("l eye", "l"), ("r eye", "r")]
    assert ["its views" in line for line in run("blur one.exr two.exr -o out --format tif")] == [True, True]


def test_radiance_keeps_its_header_and_others_name_it():
    header = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\nEXPOSURE=2\nPIXASPECT=2\nPRIMARIES=%s 0.3127 0.329\n\n-Y 2 +X 2\n"
    Path("in.hdr").write_bytes(header % " ".join(map(str, BT2020)).encode() + bytes([128, 64, 32, 128] * 4))
    assert run("blur in.hdr -o in.hdr") == []
    assert all(key in Path("in.hdr").read_bytes() for key in (b"EXPOSURE=2", b"PIXASPECT=2", b"PRIMARIES=0.708"))
    (line,) = run("blur in.hdr -o out.exr")
    assert "exposure" in line and "shape" in line
    assert distance(OpenEXR.File("out.exr").header()["chromaticities"][:6], BT2020) < 1e-6


def test_a_gifs_pixel_shape_is_read():
    Image.new("L", (8, 8)).save("in.gif")
    whole = Path("in.gif").read_bytes()
    Path("in.gif").write_bytes(whole[:12] + bytes([2 * 64 - 15]) + whole[13:])
    assert run("blur in.gif -o out.exr") == [] and OpenEXR.File("out.exr").header()["pixelAspectRatio"] == 2


def test_all_pages_have_one_scale():
    assert "scaled" in run("blur -s 2 -o out.pam", FILES / "float_stack.tif")[0]
    assert run(f"blur {NO_BLUR} out.pam -o back.tif") == []
    assert distance(tifffile.imread("back.tif")[:, 0, 0], [655.35, 6553.5, 65535]) <= 0.5
    steps = np.zeros((2, 20, 20), np.uint8)
    steps[0, :, 10:], steps[1, :, 10:] = 50, 200
    tifffile.imwrite("steps.tif", steps)
    assert run("edges steps.tif -o steps.tif") == []
    assert list(tifffile.imread("steps.tif").max((1, 2))) == [64, 255]


def test_a_float_stack_becomes_the_parts_of_an_openexr():
    assert run("blur -s 2 -o out.exr", FILES / "float_stack.tif") == []
    result = OpenEXR.File("out.exr")
    assert [part.channels["Y"].pixels[9, 9] for part in result.parts] == pytest.approx([10, 100, 1000], rel=1e-6)
    assert [file.name for file in Path().iterdir()] == ["out.exr"]


def test_a_backgrounds_colour_follows_the_palette():
    picture = Image.new("P", (8, 8))
    picture.putpalette([9, 8, 7])
    picture.save("in.png")
    whole = Path("in.png").read_bytes()
    add_chunk("in.png", b"bKGD", b"\0")
    chunk, at = Path("in.png").read_bytes()[33:46], whole.index(b"IDAT") - 4
    Path("in.png").write_bytes(whole[:at] + chunk + whole[at:])
    assert run("blur in.png -o in.png") == []
    assert b"bKGD\0\x09\0\x08\0\x07" in Path("in.png").read_bytes() and list(pixels("in.png")[0, 0]) == [9, 8, 7]

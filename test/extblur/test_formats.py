import resource
import shutil
import struct
import zlib
from pathlib import Path

import imagecodecs
import numpy as np
import OpenEXR
import pydicom
import pytest
import tifffile
from helpers import FILES, NO_BLUR, distance, noise, pixels, run
from PIL import Image, ImageCms, ImageSequence

LOSSLESS = ["png", "tif", "tiff", "webp", "bmp", "dib", "jp2", "pnm", "pxm", "ppm", "pam", "pfm", "exr", "ras", "sr"]


@pytest.mark.parametrize("extension", [*LOSSLESS, "hdr", "pic", "jpg", "jpe", "jfif", "gif"])
def test_every_format_is_written_and_read_again(extension):
    y, x = np.mgrid[:40, :51]
    colour = np.dstack([200 - x // 4 * 8, 20 + y // 4 * 12, 30 + 0 * x]).astype(np.uint8)
    Image.fromarray(colour).save("colour.png")
    Image.fromarray(colour[..., 0]).save("grey.png")
    run(f"blur {NO_BLUR} colour.png grey.png -o there --format {extension}")
    run(f"blur {NO_BLUR} there/colour.{extension} there/grey.{extension} -o back --format bmp")
    allowed = 0 if extension in LOSSLESS else 12
    for name in ("colour", "grey"):
        assert distance(pixels(f"back/{name}.bmp", "RGB"), pixels(f"{name}.png", "RGB")) <= allowed
        if extension not in ("pam", "pfm", "exr", "hdr", "pic"):
            assert distance(pixels(f"there/{name}.{extension}", "RGB"), pixels(f"{name}.png", "RGB")) <= allowed


@pytest.mark.parametrize(
    ("extensions", "start"),
    [("btf tf8", b"II+\0"), ("gtiff", b"II*\0"), ("j2k j2c jpc", b"\xff\x4f\xff\x51"), ("jpf jpx", b"\0\0\0\x0cjP")],
)
def test_a_formats_other_names(extensions, start):
    image = noise((40, 41, 4)) | 1
    Image.fromarray(image).save("in.png")
    for extension in extensions.split():
        assert run(f"blur {NO_BLUR} in.png -o a.{extension}") == run(f"blur {NO_BLUR} a.{extension} -o back.png") == []
        assert Path(f"a.{extension}").read_bytes().startswith(start)
        assert distance(pixels(f"a.{extension}"), image) == distance(pixels("back.png"), image) == 0


def test_what_pillow_writes_looks_the_same():
    source = Image.fromarray(noise((33, 35, 4)) | 1)
    modes = {
        "png": "1 L LA P RGB RGBA",
        "bmp": "1 L P RGB",
        "gif": "L P",
        "jp2": "L RGB RGBA",
        "jpg": "L RGB",
        "webp": "RGB RGBA",
        "ppm": "1 L RGB",
    }
    names = []
    for extension, kinds in modes.items():
        for mode in kinds.split():
            names.append(f"{mode}_{extension}.{extension}")
            source.convert(mode).save(names[-1])
    source.convert("RGB").save("keyed.png", transparency=source.getpixel((0, 0))[:3])
    source.convert("RGB").quantize(9).save("holes.gif", transparency=3)
    files = [*map(Path, [*names, "keyed.png", "holes.gif"]), FILES / "grey_trns.png", FILES / "still.gif"]
    assert run(f"blur {NO_BLUR} -o out --format png", *files) == []
    for file in files:
        old, new = pixels(file, "RGBA"), pixels(f"out/{file.stem}.png", "RGBA")
        assert np.array_equal(new[..., 3], old[..., 3]), file
        assert distance(new[old[..., 3] > 0], old[old[..., 3] > 0]) <= 1, file


def bmp(bits, compression, tables, data, header=40, height=2):
    start = 14 + 40 + len(tables)
    colours = len(tables) // 4 if bits <= 8 else 0
    info = struct.pack("<IiiHHIIiiII", header, 2, height, 1, bits, compression, len(data), 0, 0, colours, 0)
    return b"BM" + struct.pack("<III", start + len(data), 0, start) + info + tables + data


def test_the_kinds_of_bmp_look_the_same():
    words = noise(4, np.uint16).tobytes()
    palette = noise(16).tobytes()
    argb = struct.pack("<4I", 0xFF0000, 0xFF00, 0xFF, 0xFF000000) + bytes(52)
    rgba = struct.pack("<4I", 0xFF000000, 0xFF0000, 0xFF00, 0xFF) + bytes(52)
    kinds = {
        "555": bmp(16, 0, b"", words),
        "565": bmp(16, 3, struct.pack("<3I", 0xF800, 0x7E0, 0x1F), words),
        "top_down": bmp(24, 0, b"", noise(16).tobytes(), height=-2),
        "spare_byte": bmp(32, 0, b"", bytes([1, 2, 3, 0] * 4)),
        "argb": bmp(32, 3, argb, bytes([10, 90, 200, 128] * 4), 108),
        "rgba": bmp(32, 3, rgba, bytes([10, 90, 200, 128] * 4), 108),
        "nibbles": bmp(4, 0, palette, bytes([0x01, 0, 0, 0, 0x23, 0, 0, 0])),
        "runs": bmp(8, 1, palette, bytes([2, 1, 0, 0, 1, 2, 1, 3, 0, 0, 0, 1])),
    }
    for name, contents in kinds.items():
        Path(f"{name}.bmp").write_bytes(contents)
    assert run(f"blur {NO_BLUR} -o out --format png", *(f"{name}.bmp" for name in kinds)) == []
    errors = {name: distance(pixels(f"out/{name}.png", "RGBA"), pixels(f"{name}.bmp", "RGBA")) for name in kinds}
    assert max(errors.values()) <= 1, errors


def test_dicom_keeps_its_numbers_or_is_refused():
    images = {"grey": noise((9, 12), np.uint16), "signed": noise((9, 12), np.int16), "rgb": noise((9, 12, 3))}
    for name, image in {**images, "frames": noise((3, 9, 12))}.items():
        scan = pydicom.Dataset()
        scan.SOPClassUID = pydicom.uid.SecondaryCaptureImageStorage
        scan.set_pixel_data(image, "RGB" if name == "rgb" else "MONOCHROME2", 8 * image.itemsize)
        scan.save_as(f"{name}.dcm", enforce_file_format=True)
    (line,) = run(f"blur {NO_BLUR} -o out --format tif", *Path().glob("*.dcm"), status=1)
    assert "frames.dcm" in line and "several frames" in line
    for name, image in images.items():
        assert np.array_equal(tifffile.imread(f"out/{name}.tif"), image), name


@pytest.mark.parametrize("bands", [1, 2, 3, 4])
def test_sixteen_bits_are_kept(bands):
    image = noise((40, 41, bands), np.uint16) | 256
    Path("in.png").write_bytes(imagecodecs.png_encode(image))
    for extension, decode in (("png", imagecodecs.png_decode), ("jp2", imagecodecs.jpeg2k_decode)):
        assert run(f"blur {NO_BLUR} in.png -o out.{extension}") == []
        expected = image[..., [0, 0, 0, 1]] if (extension, bands) == ("jp2", 2) else image
        assert distance(decode(Path(f"out.{extension}").read_bytes()).reshape(expected.shape), expected) == 0


def test_netpbm_is_as_bright_and_the_right_way_up():
    header = b"P7\n# comment\nWIDTH 2\nHEIGHT 1\nDEPTH 4\nMAXVAL 1000\nTUPLTYPE RGB_ALPHA\nENDHDR\n"
    Path("a.pam").write_bytes(header + np.array([1000, 200, 0, 1000] * 2, ">u2").tobytes())
    Path("b.pfm").write_bytes(b"Pf\n1 2\n-1.0\n" + np.array([0.25, 7], "<f4").tobytes())
    Path("c.pgm").write_bytes(b"P2\n2 1\n15\n15 5\n")
    assert run(f"blur {NO_BLUR} a.pam b.pfm c.pgm -o out --format tif", FILES / "maxval1023.pgm") == []
    assert list(tifffile.imread("out/a.tif")[0, 0]) == [65535, 13107, 0, 65535]
    assert list(tifffile.imread("out/b.tif").ravel()) == [7, 0.25]
    assert list(tifffile.imread("out/c.tif").ravel()) == [255, 85]
    assert distance(tifffile.imread("out/maxval1023.tif"), pixels(FILES / "maxval1023.pgm")) <= 1


@pytest.mark.parametrize("extension", ["jpg", "png", "tif", "webp"])
def test_the_profile_is_kept(extension):
    run(f"blur -o first.{extension}", FILES / "adobe_rgb.jpg")
    assert run(f"blur first.{extension} -o second.{extension}") == []
    with Image.open(FILES / "adobe_rgb.jpg") as before, Image.open(f"second.{extension}") as after:
        assert after.info["icc_profile"] == before.info["icc_profile"]


def test_a_jpeg_keeps_a_profile_of_several_segments():
    with Image.open(FILES / "adobe_rgb.jpg") as image:
        profile = image.info["icc_profile"] + noise(150000).tobytes()
        image.save("in.jpg", icc_profile=profile)
    assert run("blur in.jpg -o in.jpg") == []
    with Image.open("in.jpg") as image:
        assert image.info["icc_profile"] == profile


def test_a_format_without_profiles_gets_srgb():
    (line,) = run(f"blur {NO_BLUR} -o out.ppm", FILES / "adobe_rgb.jpg")
    assert "colour profile" in line
    with Image.open(FILES / "adobe_rgb.jpg") as image:
        Path("its.icc").write_bytes(image.info["icc_profile"])
        assert (
            distance(pixels("out.ppm"), ImageCms.profileToProfile(image, "its.icc", ImageCms.createProfile("sRGB")))
            <= 2
        )


@pytest.mark.parametrize("extension", ["jpg", "png", "tif", "bmp"])
def test_the_resolution_is_kept(extension):
    Image.new("RGB", (8, 8)).save(f"in.{extension}", dpi=(300, 150))
    assert run(f"blur in.{extension} -o out.{extension}") == []
    with Image.open(f"out.{extension}") as image:
        assert distance(np.array(image.info["dpi"], float), (300, 150)) < 0.1


def test_alpha_is_as_each_format_defines_it():
    Image.new("RGBA", (8, 4), (200, 100, 50, 51)).save("in.png")
    assert run("blur in.png -o out.exr") == run("blur in.png -o out.tif") == []
    assert "transparency" in run("blur in.png -o out.bmp")[0]
    assert distance(OpenEXR.File("out.exr").channels()["RGBA"].pixels[0, 0] * 255, [40, 20, 10, 51]) < 0.01
    assert list(pixels("out.tif")[0, 0]) == [200, 100, 50, 51]
    assert list(pixels("out.bmp")[0, 0]) == [244, 224, 214]
    run("blur out.exr -o back.png")
    assert distance(imagecodecs.imread("back.png")[0, 0] / 257, [200, 100, 50, 51]) < 0.01


def test_openexr_keeps_its_names_halves_and_window():
    bands = {name: noise((6, 9), np.float16, i) for i, name in enumerate(["R", "G", "B", "A", "Z", "normal.x"])}
    window = (np.array([3, 4], np.int32), np.array([11, 9], np.int32))
    OpenEXR.File({"dataWindow": window}, dict(bands)).write("in.exr")
    assert run(f"blur {NO_BLUR} in.exr -o out.exr") == []
    result = OpenEXR.File("out.exr", separate_channels=True)
    assert np.array_equal(result.header()["dataWindow"], window)
    for name, band in bands.items():
        assert result.channels()[name].pixels.dtype == np.float16
        assert np.array_equal(result.channels()[name].pixels, band)


def save_animation(name, **timing):
    frames = [Image.new("RGB", (20, 16), colour) for colour in ("red", "lime", "blue")]
    frames[0].save(name, save_all=True, append_images=frames[1:], lossless=True, **timing)
    return frames


def frame_times(name):
    with Image.open(name) as image:
        return [frame.convert("RGB").info["duration"] for frame in ImageSequence.Iterator(image)]


@pytest.mark.parametrize("second", ["gif", "webp", "tif"])
@pytest.mark.parametrize("first", ["gif", "webp"])
def test_every_frame_is_kept(first, second):
    frames = save_animation(f"in.{first}", duration=[70, 3000, 20], loop=0)
    assert run(f"blur in.{first} -o out.{second}") == []
    with Image.open(f"out.{second}") as result:
        for frame, expected in zip(ImageSequence.Iterator(result), frames, strict=True):
            assert distance(frame.convert("RGB"), expected) == 0
    assert second == "tif" or frame_times(f"out.{second}") == [70, 3000, 20]


# A WebP counts its plays, and a GIF those after the first.
@pytest.mark.parametrize(("in_gif", "in_webp"), [(0, 0), (None, 1), (1, 2), (300, 301), (65535, 65535)])
def test_the_number_of_plays_is_kept(in_gif, in_webp):
    save_animation("in.gif", duration=50, **({} if in_gif is None else {"loop": in_gif}))
    for extension, expected in [("gif", in_gif), ("webp", in_webp)]:
        assert run(f"blur in.gif -o out.{extension}") == []
        with Image.open(f"out.{extension}") as result:
            assert result.info.get("loop") == expected


def test_a_gif_says_that_it_rounds_times():
    save_animation("in.webp", duration=[33, 2, 47])
    (line,) = run("blur in.webp -o out.gif")
    assert "exact times" in line
    assert frame_times("out.gif") == [30, 10, 50]


@pytest.mark.parametrize(
    ("name", "output", "words"),
    [
        ("stack_3_pages.tif", "a.png", "3 pages"),
        ("rgb_nir8.tif", "a.png", "4 bands"),
        ("planar_rgb16.tif", "a.jpg", "16-bit"),
        ("float16.tif", "a.png", "float"),
        ("grey_alpha8.tif", "a.jpg", "transparency"),
        ("dpi300.tif", "a.ppm", "resolution"),
        ("red_green.png", "a.pgm", "colour"),
    ],
)
def test_one_line_says_what_the_format_cannot_hold(name, output, words):
    (line,) = run(f"blur -o {output}", FILES / name)
    assert f"{output} cannot hold" in line and words in line


def test_nothing_that_loses_pages_or_bands_replaces_its_input():
    for source, name in [
        ("stack_3_pages.tif", "misnamed.png"),
        ("rgb_nir8.tif", "misnamed.jpg"),
        ("animated.png", "a.png"),
        ("stack_3_pages.tif", "compared.tif"),
        ("rgb_nir8.tif", "edges.tif"),
    ]:
        shutil.copy(FILES / source, name)
        command = {"compared.tif": "compare", "edges.tif": "edges"}.get(name, "blur")
        (line,) = run(f"{command} {name} -o ./{name}", status=1)
        assert ("animated PNG of" if name == "a.png" else "it is the input") in line
        assert Path(name).read_bytes() == (FILES / source).read_bytes()


def test_a_cmyk_jpeg_is_named():
    Image.new("CMYK", (8, 8), (0, 255, 255, 0)).save("in.jpg")
    assert "CMYK" in run("blur in.jpg -o out.png")[0]
    assert distance(pixels("out.png")[0, 0], (255, 0, 0)) <= 2
    assert "CMYK" in run("blur in.jpg -o in.jpg", status=1)[0]


def test_a_jfif_stays_a_jpeg():
    assert run("blur -o out/", FILES / "photo.jfif") == []
    with Image.open("out/photo.jfif") as image:
        assert image.format == "JPEG"


def test_files_that_are_cut_short_are_refused():
    image = Image.fromarray(noise((64, 64, 3)))
    names = [f"{extension}.{extension}" for extension in ("png", "jpg", "tif", "webp", "gif", "bmp", "ppm", "jp2")]
    for name in names:
        image.save(name)
    image.save("progressive.jpg", progressive=True)
    image.quantize().save("frames.gif", save_all=True, append_images=[image.rotate(90)] * 1)
    tifffile.imwrite("stack.tif", noise((5, 20, 20)))
    names += ["progressive.jpg", "frames.gif", "stack.tif"]
    for name in names:
        whole = Path(name).read_bytes()
        Path(name).write_bytes(whole[: len(whole) * 3 // 4])
    lines = run("blur -o out", *names, status=1)
    assert [line.split(":")[1] for line in lines] == [f" cannot read {name}" for name in names]


def claim_size(name, old, new):
    whole = Path(name).read_bytes()
    assert old in whole
    Path(name).write_bytes(whole.replace(old, new))


def test_a_huge_claim_is_refused_under_a_cap_on_memory():
    image = Image.new("RGB", (77, 99))
    for name in ("a.png", "a.gif", "a.bmp", "a.ppm", "a.jp2"):
        image.save(name)
    image.save("a.jpg", progressive=True)
    tifffile.imwrite("a.tif", np.asarray(image))
    with tifffile.TiffFile("a.tif", mode="r+") as file:
        for tag in ("ImageWidth", "ImageLength", "RowsPerStrip"):
            file.pages[0].tags[tag].overwrite(60000)
    old = Path("a.png").read_bytes()[12:33]
    new = b"IHDR" + struct.pack(">II", 60000, 60000) + old[12:17]
    claim_size("a.png", old, new + struct.pack(">I", zlib.crc32(new)))
    for name, form, size in [("a.gif", "<HH", (77, 99)), ("a.bmp", "<ii", (77, 99)), ("a.jpg", ">HH", (99, 77))]:
        claim_size(name, struct.pack(form, *size), struct.pack(form, 60000, 60000))
    claim_size("a.jp2", struct.pack(">II", 77, 99), struct.pack(">II", 60000, 60000))
    claim_size("a.jp2", struct.pack(">II", 99, 77), struct.pack(">II", 60000, 60000))
    claim_size("a.ppm", b"77 99", b"60000 60000")
    Path("a.pam").write_bytes(b"P7\nWIDTH 60000\nHEIGHT 60000\nDEPTH 1\nMAXVAL 255\nENDHDR\n")

    names = sorted(Path().iterdir())
    lines = run(
        "blur -o out", *names, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    )
    for name, line in zip(names, lines, strict=True):
        assert f"cannot read {name}" in line and "60000x60000" in line and "limit" in line, line

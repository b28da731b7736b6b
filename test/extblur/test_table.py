"""Every cell of the manual's table of formats: a file is written and read back, or a line says what it lacks."""

import re
import resource
import struct
from pathlib import Path

import imagecodecs
import numpy as np
import pillow_heif
import pytest
import rasterio
import tifffile
from helpers import FILES, NO_BLUR, distance, noise, run
from PIL import Image

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

pillow_heif.register_heif_opener()


def table():
    manual = (Path(__file__).resolve().parents[2] / "docs" / "extblur.md").read_text()
    lines = re.search(r"^\| Format \| Extensions .*?\n\n", manual, re.MULTILINE | re.DOTALL)[0].strip().splitlines()
    titles, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return {name.split()[0]: dict(zip(titles, row, strict=True)) for row in rows for name in row[1].split(";")}


TABLE = table()
LOSSY = {"jpg": 0.03, "heic": 0.04, "avif": 0.03, "gif": 0.06, "hdr": 0.01, "pbm": 0.5}
SAMPLES = {
    "integers of up to 32 bits, floats": "u1 u2 i2 u4 f4 f8",
    "8 and 16 bits, floats": "u1 u2 f4",
    "8 and 16 bits": "u1 u2",
    "8 to 12 bits": "u1",
    "8 bits": "u1",
    "256 colours": "u1",
    "floats": "f4",
    "floats of 8 bits": "",
    "1 bit": "",
}
DTYPES = ["u1", "u2", "i2", "u4", "f4", "f8"]
BANDS = {"grey": (1, "minisblack"), "RGB": (3, "rgb"), "CMYK": (4, "separated"), "any": (5, "minisblack")}
PAGES = np.array([np.full((48, 64), level, np.uint8) for level in (50, 200)])
PROFILE = Image.open(FILES / "adobe_rgb.jpg").info["icc_profile"]
PLACE = {"crs": "EPSG:32633", "transform": rasterio.Affine(30, 0, 5e5, 0, -30, 5e6)}
VALID = noise((48, 64)) > 50
each_format = pytest.mark.parametrize("extension", TABLE)


def ramps(bands, dtype="u1"):
    y, x = np.mgrid[:48, :64] / 160 + 0.3
    shares = np.dstack([x, y, 1 - x, 1 - y, x * y][:bands]).squeeze()
    return shares.astype(dtype) if dtype[0] == "f" else (shares * np.iinfo(dtype).max).astype(dtype)


def shares(image):
    return image / np.iinfo(image.dtype).max if image.dtype.kind != "f" else image


def write_inputs():
    for dtype in DTYPES:
        tifffile.imwrite(f"{dtype}.tif", ramps(1, dtype))
    for kind, (bands, photometric) in BANDS.items():
        tifffile.imwrite(f"{kind}.tif", ramps(bands), photometric=photometric, planarconfig="contig")
    tifffile.imwrite("Alpha.tif", ramps(4), photometric="rgb", extrasamples=["unassalpha"])
    for name in ("Pages.tif", "sizes.tif"):
        tifffile.imwrite(name, PAGES, metadata=None)
    tifffile.imwrite("sizes.tif", PAGES[0, 9:], append=True, metadata=None)
    tifffile.imwrite("Profile.tif", ramps(3), iccprofile=PROFILE)
    tifffile.imwrite("Resolution.tif", ramps(3), resolution=(300, 150), resolutionunit="inch")
    with rasterio.open("map.tif", "w", width=64, height=48, count=1, dtype="uint8", **PLACE) as file:
        file.write(ramps(1), 1)
        file.write_mask(VALID)
    with rasterio.open("no_data.tif", "w", width=64, height=48, count=1, dtype="uint8", nodata=0, **PLACE) as file:
        file.write(ramps(1) * VALID, 1)
    return [*Path().iterdir(), FILES / "aces_wide_pixels.exr", FILES / "hlg.png"]


def write_read_only_files(extension):
    """Each has what its column names, and comes from another program."""
    files = {
        column: Path(f"other_{column}.{extension}") for column, cell in TABLE[extension].items() if cell == "read only"
    }
    for column, file in files.items():
        if column == "Pages":
            # One reader serves HEIC and AVIF, and Pillow would make an animation of an AVIF.
            first, second = (Image.fromarray(page).convert("RGB") for page in PAGES)
            first.save(file, "heif", save_all=True, append_images=[second])
        elif extension == "gif":
            Image.fromarray(ramps(3)).quantize().save(file, transparency=3)
        elif extension == "bmp":
            file.write_bytes(imagecodecs.bmp_encode(ramps(4)))
        else:
            whole = imagecodecs.jpeg2k_encode(ramps(3), codecformat="jp2")
            header, colour = (whole.index(kind) - 4 for kind in (b"jp2h", b"colr"))
            boxes = struct.pack(">I4s3B", 11 + len(PROFILE), b"colr", 2, 0, 0) + PROFILE
            boxes += struct.pack(">I4sI4s4H2B", 26, b"res ", 18, b"resc", 5906, 1, 11811, 1, 0, 0)
            size = struct.pack(">I", struct.unpack_from(">I", whole, header)[0] + len(boxes) - 15)
            file.write_bytes(whole[:header] + size + whole[header + 4 : colour] + boxes + whole[colour + 15 :])
    return files.values()


class Trip:
    """Every input goes to one format and back to TIFF. They go together, as the program is slow to start."""

    def __init__(self, extension):
        self.extension, self.cells = extension, TABLE[extension]
        self.lines = run(f"blur {NO_BLUR} -o there --format {extension}", *write_inputs())
        results = [*Path("there").glob(f"*.{extension}"), *write_read_only_files(extension)]
        self.lines_back = run(f"blur {NO_BLUR} -o back --format tif", *results)

    def said(self, name):
        return "".join(line for line in self.lines if f"there/{name}." in line)

    def assert_came_back(self, name, image):
        back = shares(tifffile.imread(f"back/{name}.tif"))
        back = back[..., 1] if back.ndim > image.ndim else back
        assert distance(back, shares(image)) <= LOSSY.get(self.extension, 1e-7), name

    def check_cell(self, column, words, is_kept):
        cell = self.cells[column]
        assert (words in self.said(column)) == (cell in ("", "read only")), column
        with tifffile.TiffFile(f"back/{'other_' * (cell == 'read only')}{column}.tif") as file:
            assert bool(is_kept(file.pages)) == (cell != ""), column


def check_samples(trip):
    cell = trip.cells["Samples"]
    for dtype in DTYPES:
        if dtype in SAMPLES[cell].split():
            assert trip.said(dtype) == "" and tifffile.imread(f"back/{dtype}.tif").dtype == dtype
            trip.assert_came_back(dtype, ramps(1, dtype))
        elif "floats" not in cell or dtype in ("u4", "f8"):
            assert "cannot hold" in trip.said(dtype), dtype
    if cell == "8 to 12 bits":
        assert "10 or 12" in trip.said("u2") and np.any(tifffile.imread("back/u2.tif") % 257 > 20)
    if cell == "floats of 8 bits":
        assert "8 bits" in trip.said("f4")
        trip.assert_came_back("f4", ramps(1, "f4"))


def check_bands(trip):
    held = trip.cells["Bands"].replace("any", "any, grey, RGB").split(", ")
    for kind, (bands, _) in BANDS.items():
        if kind in held or kind == "grey":
            assert trip.said(kind) == "" or trip.extension == "pbm"
            trip.assert_came_back(kind, ramps(bands))
        else:
            assert {"RGB": "colour", "any": "5 bands"}.get(kind, kind) in trip.said(kind)
    assert "grey" not in held or tifffile.imread("back/grey.tif").ndim == 2


def check_alpha_pages_and_profile(trip):
    trip.check_cell("Alpha", "transparency", lambda pages: pages[0].extrasamples in ((1,), (2,)))
    if trip.cells["Alpha"] == "yes":
        assert distance(shares(tifffile.imread("back/Alpha.tif"))[..., 3], ramps(4)[..., 3] / 255) < 0.02
    trip.check_cell("Pages", "2 pages", lambda pages: len(pages) == 2)
    if trip.cells["Pages"] not in ("", "read only"):
        trip.assert_came_back("Pages", PAGES)
    assert ("3 pages" in trip.said("sizes")) == (trip.cells["Pages"] != "yes")
    trip.check_cell("Profile", "colour profile", lambda pages: pages[0].iccprofile == PROFILE)


def check_resolution(trip):
    trip.check_cell(
        "Resolution", "the resolution", lambda pages: distance(pages[0].get_resolution(2), (300, 150)) < 0.1
    )
    is_held = trip.cells["Resolution"] == "yes"
    assert ("pixels' shape" in trip.said("aces_wide_pixels")) != is_held
    with tifffile.TiffFile("back/aces_wide_pixels.tif") as file:
        across, down = file.pages[0].resolution
    assert down / across == pytest.approx(1.5 if is_held else 1, abs=1e-3)


def check_hdr(trip):
    is_held = trip.cells["HDR"] == "yes"
    assert ("HDR" in trip.said("hlg")) != is_held
    assert ["back/hlg.tif cannot hold the colours of HDR" in line for line in trip.lines_back] == [True] * is_held


def check_map(trip):
    cell = trip.cells["Map"]
    assert ("position" in trip.said("map")) == ("the mask" in trip.said("map")) == (cell == "")
    if cell != "":
        for name in (
            f"there/map.{trip.extension}",
            f"there/no_data.{trip.extension}",
            "back/map.tif",
            "back/no_data.tif",
        ):
            with rasterio.open(name) as file:
                assert (file.crs, file.transform) == tuple(PLACE.values())
                assert np.array_equal(file.read_masks(1) > 0, VALID), name
        with rasterio.Env(GDAL_PAM_ENABLED=False), rasterio.open(f"there/map.{trip.extension}") as file:
            assert (file.crs is not None) == (cell == "yes")


@each_format
def test_every_cell(extension):
    trip = Trip(extension)
    for check in (check_samples, check_bands, check_alpha_pages_and_profile, check_resolution, check_hdr, check_map):
        check(trip)
    own = Path(f"there/Resolution.{extension}")
    first = own.read_bytes()
    assert run(f"blur -s 9 {own} -o {own}") == [] and own.read_bytes() != first


@each_format
def test_a_full_disk_leaves_the_old_files(extension):
    Image.fromarray(noise((200, 200, 3))).save("plain.png")
    with rasterio.open("map.tif", "w", width=200, height=200, count=1, dtype="uint8", **PLACE) as file:
        file.write(noise((1, 200, 200)))
    Path("out").mkdir()
    old = {Path(f"out/{name}.{extension}"): "precious" for name in ("plain", "map")}
    for file, text in old.items():
        file.write_text(text)
    lines = run(
        f"blur -s 0.3 plain.png map.tif -o out --format {extension}",
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
    )
    assert lines == [f"extblur: cannot write {file}: File too large" for file in old]
    assert {file: file.read_text() for file in Path("out").iterdir()} == old

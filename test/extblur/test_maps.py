"""Maps that GDAL writes, and reads back."""

import shutil
import struct
from pathlib import Path

import numpy as np
import pytest
import rasterio
import tifffile
from helpers import FILES, NO_BLUR, blurred, blurred_around, distance, noise, pixels, run
from PIL import Image
from rasterio.control import GroundControlPoint
from rasterio.enums import MaskFlags, Resampling
from rasterio.rpc import RPC

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

PLACE = {"crs": "EPSG:32633", "transform": rasterio.Affine(30, 0, 5e5, 0, -30, 5e6)}
HEIGHTS = ["heights_sparse.tif", "heights_nodata.tif", "heights_mask.tif"]


def create(name, bands, place=PLACE, **options):
    """`bands` has the band first. Returns the open file."""
    count, height, width = bands.shape
    file = rasterio.open(name, "w", width=width, height=height, count=count, dtype=bands.dtype, **place, **options)
    file.write(bands)
    return file


def terrain(dtype="f4", bands=1):
    return (10 + noise((bands, 48, 64)) // 3).astype(dtype)


def read(name, **options):
    with rasterio.open(name, **options) as file:
        return file.read(masked=True)


def assert_is_blurred_around_holes(result, source, sigma):
    valid = ~np.ma.getmaskarray(source)
    assert result.dtype == source.dtype and np.array_equal(~np.ma.getmaskarray(result), valid)
    assert np.array_equal(result.data[~valid], source.data[~valid], equal_nan=True)
    for new, old, inside in zip(result.data, source.data, valid, strict=True):
        allowed = 0.1 + 0.5 * (source.dtype.kind != "f")
        assert distance(new[inside], blurred_around(old, inside, sigma)[inside]) <= allowed


@pytest.mark.parametrize(("name", "height"), [(HEIGHTS[0], 414.1), (HEIGHTS[1], 533.8), (HEIGHTS[2], 533.8)])
def test_the_listed_maps_even_in_place(name, height):
    shutil.copy(FILES / name, name)
    assert run(f"blur -s 2 {name} -o {name}") == []
    with rasterio.open(FILES / name) as before, rasterio.open(name) as after:
        assert after.read(1)[8, 17] == pytest.approx(height, abs=0.05)
        for fact in ("crs", "transform", "nodata", "mask_flag_enums", "subdatasets"):
            assert getattr(after, fact) == getattr(before, fact)
        assert np.array_equal(after.read_masks(), before.read_masks())


@pytest.mark.parametrize("command", ["blur", "sharpen", "edges"])
def test_every_kind_of_position_is_kept(command):
    rpc = RPC(*[[0.5] * 20 if i in (4, 5, 10, 11) else 1.0 + i for i in range(14)])
    places = {
        "turned": {"crs": "+proj=laea +lat_0=47.1 +lon_0=9.3", "transform": rasterio.Affine(3, 1, 9, 1, -3, 70)},
        "points": {"crs": "EPSG:4326", "gcps": [GroundControlPoint(i, i * i, 9 + i, 47 - i) for i in range(4)]},
        "camera": {"rpcs": rpc},
    }
    for name, place in places.items():
        create(f"{name}.tif", terrain(), place, nodata=-1, endianness="big", bigtiff="yes").close()
    assert run(f"{command} -o out", *(f"{name}.tif" for name in places)) == []

    def facts(name):
        with rasterio.open(name) as file:
            points, crs = file.gcps
            return file.crs, file.transform, file.nodata, file.rpcs, crs, [(p.row, p.col, p.x, p.y) for p in points]

    for name in places:
        assert facts(f"out/{name}.tif") == facts(f"{name}.tif")
    assert facts("out/camera.tif")[3].lat_off == rpc.lat_off


def test_gdals_metadata_is_kept_while_it_is_true():
    with create("in.tif", terrain("i2")) as file:
        file.scales, file.offsets, file.units, file.descriptions = [0.1], [-50], ["m"], ["height"]
        file.update_tags(SURVEY="<1> & 2", AREA_OR_POINT="Point")
        file.update_tags(1, STATISTICS_MAXIMUM="95")
    assert run("blur in.tif -o soft.tif") == run("edges in.tif -o edges.tif") == []
    with rasterio.open("soft.tif") as soft, rasterio.open("edges.tif") as edges:
        assert (soft.scales, soft.offsets, soft.units, soft.descriptions) == ((0.1,), (-50,), ("m",), ("height",))
        assert soft.tags() == edges.tags() == {"SURVEY": "<1> & 2", "AREA_OR_POINT": "Point"}
        assert soft.tags(1) == {} and (edges.scales, edges.units) == ((1,), (None,))


@pytest.mark.parametrize(
    ("dtype", "no_data"),
    [("u1", 0), ("u1", 255), ("i1", -128), ("u2", 65535), ("i2", -32768), ("i4", -9999), ("u4", 2**32 - 1)]
    + [("f4", value) for value in (-9999.9, np.nan, -np.inf, float(np.finfo("f4").min))]
    + [("f8", float(np.finfo("f8").min))],
)
def test_each_band_has_its_own_holes(dtype, no_data):
    bands = terrain(dtype, 5)
    bands[noise(bands.shape, seed=2) < 40] = no_data
    bands[:, 16:32, 16:48] = no_data
    create("in.tif", bands, nodata=no_data, tiled=True, blockxsize=16, blockysize=16, sparse_ok=True).close()
    assert run("blur -s 2 in.tif -o out.tif") == []
    assert read("in.tif").mask[:, 20, 20].all()
    assert_is_blurred_around_holes(read("out.tif"), read("in.tif"), 2)


@pytest.mark.parametrize("text", ["-3.4028235e+38", "-3.40282346638529e+38", "-3,4028234e38 "])
def test_a_no_data_value_need_not_have_all_its_digits(text):
    heights = terrain()[0]
    heights[5, 5] = np.finfo("f4").min
    tifffile.imwrite("in.tif", heights, extratags=[(42113, "s", 0, text)])
    assert run("blur -s 2 in.tif -o out.tif") == []
    assert_is_blurred_around_holes(read("out.tif"), np.ma.masked_less(heights[None], 0), 2)


@pytest.mark.parametrize("no_data", [None, 7])
@pytest.mark.parametrize("compress", ["none", "deflate", "lzw"])
@pytest.mark.parametrize("layout", [{"tiled": True, "blockxsize": 16}, {}, {"interleave": "band"}])
def test_parts_that_are_not_stored_hold_no_data_or_zero(no_data, compress, layout):
    bands = terrain("u2", 2)
    bands[:, :16] = bands[:, 32:] = no_data or 0
    create("in.tif", bands, nodata=no_data, compress=compress, blockysize=16, sparse_ok=True, **layout).close()
    with tifffile.TiffFile("in.tif") as file:
        assert file.pages[0].dataoffsets[0] == 0
    assert run(f"blur {NO_BLUR} in.tif -o out.tif") == []
    assert np.array_equal(read("out.tif").data, bands)


@pytest.mark.parametrize("dtype", ["i1", "i2", "f4"])
@pytest.mark.parametrize("command", ["blur -s 9", "edges -s 9", "sharpen -s 9 --amount 0 --smooth 1"])
def test_a_result_makes_no_new_hole(dtype, command):
    board = (np.indices((1, 20, 20)).sum(0) % 2 * 2 - 1).astype(dtype)
    create("in.tif", board, nodata=0).close()
    assert run(f"{command} in.tif -o out.tif") == []
    assert not read("out.tif").mask.any()
    assert command.startswith("edges") or np.abs(read("out.tif")).max() <= 1


@pytest.mark.parametrize("holes", ["value", "mask"])
def test_overviews_keep_their_holes(holes):
    bands = terrain()
    bands[:, 8:24, 8:40] = -9999
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True):
        with create("in.tif", bands, nodata=-9999 if holes == "value" else None) as file:
            if holes == "mask":
                file.write_mask(bands[0] > 0)
            file.build_overviews([2, 4], Resampling.nearest)
    assert run("blur -s 4 in.tif -o out.tif") == []
    assert_is_blurred_around_holes(read("out.tif"), read("in.tif"), 4)
    for level, sigma in enumerate([2, 1]):
        source = read("in.tif", overview_level=level)
        assert source.mask.any()
        assert_is_blurred_around_holes(read("out.tif", overview_level=level), source, sigma)


def test_a_colour_that_stands_for_no_data():
    bands = terrain("u1", 3)
    bands[:, 9:20, 9:20] = bands[0, 30:] = 0
    with create("in.tif", bands) as file:
        file.update_tags(NODATA_VALUES="0 0 0")
    assert read("in.tif").mask.sum() == 3 * 11 * 11
    assert run("blur -s 2 in.tif -o out.tif") == []
    assert_is_blurred_around_holes(read("out.tif"), read("in.tif"), 2)


def test_holes_go_with_alpha_linear_light_and_a_mask():
    bands = np.full((4, 48, 64), 200, np.uint8)
    bands[:, :9] = bands[1, 20:30] = 0
    bands[:3, :, 50:] = 90
    create("in.tif", bands, nodata=0, photometric="rgb", alpha="yes").close()
    Image.fromarray(bands[0] != 90).save("mask.png")
    assert run("blur --linear --mask mask.png in.tif -o out.tif") == []
    assert np.array_equal(tifffile.imread("out.tif"), np.moveaxis(bands, 0, 2))


def test_the_holes_of_a_mask_count_as_black():
    Image.fromarray(noise((48, 64))).save("in.png")
    run("blur in.png -o out.png --mask", FILES / "heights_nodata.tif")
    holes = read(FILES / "heights_nodata.tif").mask[0]
    assert np.array_equal(pixels("out.png")[holes], pixels("in.png")[holes])


@pytest.mark.parametrize(
    ("options", "no_data", "words"),
    [({"nbits": 12}, 5, "scaled"), ({"nbits": 4}, 15, "scaled"), ({"photometric": "miniswhite"}, 5, "inverted")],
)
def test_no_data_follows_numbers_that_change(options, no_data, words):
    bands = (noise((1, 9, 9)) % 16).astype("u2" if options.get("nbits") == 12 else "u1")
    create("in.tif", bands, nodata=no_data, **options).close()
    (line,) = run("blur in.tif -o out.tif")
    assert words in line and np.array_equal(read("out.tif").mask, bands == no_data)


def test_a_palettes_no_data_becomes_a_mask():
    classes = noise((1, 9, 9)) % 2
    with create("in.tif", classes, nodata=0, photometric="palette") as file:
        file.write_colormap(1, {0: (255, 0, 0), 1: (0, 0, 90)})
    assert "no-data value a mask" in run("blur in.tif -o out.tif")[0]
    with rasterio.open("out.tif") as file:
        assert file.mask_flag_enums[0] == [MaskFlags.per_dataset]
        assert np.array_equal(file.read_masks(1) > 0, classes[0] > 0)
        assert np.all(file.read()[:, classes[0] > 0].T == [0, 0, 90])


def test_a_map_is_not_turned_away_from_its_position():
    heights = terrain("u1")[0]
    tags = [(274, "H", 1, 6), (33550, "d", 3, (30, 30, 0)), (33922, "d", 6, (0, 0, 0, 5e5, 5e6, 0))]
    tifffile.imwrite("in.tif", heights, extratags=tags)
    assert run("blur -s 1 in.tif -o out.tif") == []
    with rasterio.open("out.tif") as file:
        assert file.transform == PLACE["transform"] and distance(file.read(1), blurred(heights, 1, 3)) <= 1.5
    run(f"blur {NO_BLUR} out.tif -o upright.png")
    assert np.array_equal(pixels("upright.png"), np.rot90(read("out.tif").data[0], -1))


@pytest.mark.parametrize("name", HEIGHTS[1:])
@pytest.mark.parametrize(
    "command",
    ["edges", "sharpen", "compare", "blur --angle 9", "blur --sigma-y 1", "blur --degree 2", "blur --border wrap"],
)
def test_what_cannot_leave_no_data_out_refuses(name, command):
    (line,) = run(f"{command} -o out.tif", FILES / name, status=1)
    assert "no-data" in line and (command.split() + ["blur"])[1] in line and not Path("out.tif").exists()


@pytest.mark.parametrize(("name", "words"), [(HEIGHTS[1], "no-data value of -9999"), (HEIGHTS[2], "the mask")])
def test_another_format_says_what_it_drops(name, words):
    for extension in ("png", "exr"):
        (line,) = run(f"blur {NO_BLUR} -o out.{extension}", FILES / name)
        assert "the map's position" in line and words in line
    heights = read(FILES / name)[0]
    assert distance(pixels("out.png"), (heights / heights.max() * 65535).filled(0)) <= 1


def test_nothing_that_loses_position_or_no_data_replaces_its_input():
    create("placed.png", terrain("u1"), driver="GTiff").close()
    create("holed.png", terrain("u1"), {}, driver="GTiff", nodata=0).close()
    create("compared.tif", terrain("u1")).close()
    with create("palette.tif", terrain("u1"), nodata=0, photometric="palette") as file:
        file.write_colormap(1, {0: (255, 0, 0)})
    create("geo.jp2", terrain("u1"), driver="JP2OpenJPEG", gmljp2="no").close()
    create("gml.jp2", terrain("u1"), driver="JP2OpenJPEG", geojp2="no").close()
    for file in list(Path().iterdir()):
        whole = file.read_bytes()
        (line,) = run(f"{'compare' if file.stem == 'compared' else 'blur'} {file} -o {file}", status=1)
        assert "it is the input" in line and ("position" in line or "no-data" in line)
        assert file.read_bytes() == whole


def test_files_beside_a_map_are_named():
    create("world.tif", terrain(), profile="baseline", tfw="yes").close()
    Path("world.tif.aux.xml").unlink(missing_ok=True)
    create("aux.png", terrain("u1"), driver="PNG").close()
    assert "world.tfw" in run("blur world.tif -o out.tif")[0]
    assert "aux.png.aux.xml" in run("blur aux.png -o out.png")[0]
    assert run("blur world.tif -o world.tif") == []
    with rasterio.open("world.tif") as file:
        assert file.transform == PLACE["transform"]

    create("holes.jpg", terrain("u1"), {}, driver="JPEG", nodata=20).close()
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False), create("masked.tif", terrain()) as file:
        file.write_mask(terrain()[0] > 20)
    assert "no-data is marked in holes.jpg.aux.xml" in run("blur holes.jpg -o out.tif", status=1)[0]
    assert "no-data is marked in masked.tif.msk" in run("blur masked.tif -o out.tif", status=1)[0]
    create("twice.tif", terrain(), nodata=20).close()
    shutil.copy("holes.jpg.aux.xml", "twice.tif.aux.xml")
    Path("twice.tab").write_text("area\tmean\n")
    assert run("blur twice.tif -o out.tif") == []


def test_a_map_that_makes_no_sense_is_refused():
    tifffile.imwrite("word.tif", terrain()[0], extratags=[(42113, "s", 0, "none")])
    with tifffile.TiffWriter("mask.tif") as file:
        file.write(terrain()[0])
        file.write(np.ones((5, 5), bool), subfiletype=4, photometric="mask")
    tifffile.imwrite("offset.tif", terrain()[0], rowsperstrip=16)
    with tifffile.TiffFile("offset.tif") as file:
        offsets = file.pages[0].dataoffsets
    whole = Path("offset.tif").read_bytes()
    Path("offset.tif").write_bytes(whole.replace(struct.pack("<3I", *offsets), struct.pack("<3I", 0, *offsets[1:])))
    for name, words in [("word", "'none', is not a number"), ("mask", "mask of 5x5"), ("offset", "damaged")]:
        assert words in run(f"blur {name}.tif -o out.tif", status=1)[0]

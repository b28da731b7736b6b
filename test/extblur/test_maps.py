"""Maps that GDAL writes, and reads back."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest
import rasterio
import tifffile
from helpers import FILES, NO_BLUR, blurred, blurred_around, copied, distance, noise, pixels, refusal_in_place, run
from PIL import Image
from rasterio.control import GroundControlPoint
from rasterio.enums import ColorInterp, MaskFlags, Resampling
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
        file.update_tags(ns="LAB", SAMPLE="7")
        file.update_tags(1, ns="LAB", GAIN="2")
    assert run("blur in.tif -o soft.tif") == run("edges in.tif -o edges.tif") == []
    with rasterio.open("soft.tif") as soft, rasterio.open("edges.tif") as edges:
        assert (soft.scales, soft.offsets, soft.units, soft.descriptions) == ((0.1,), (-50,), ("m",), ("height",))
        assert soft.tags() == edges.tags() == {"SURVEY": "<1> & 2", "AREA_OR_POINT": "Point"}
        assert (soft.tags(ns="LAB"), soft.tags(1, ns="LAB")) == ({"SAMPLE": "7"}, {"GAIN": "2"})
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
    for level, step in enumerate([2, 4]):
        means = read("out.tif").reshape(1, 48 // step, step, 64 // step, step).mean((2, 4))
        result = read("out.tif", overview_level=level)
        assert means.mask.any() and np.array_equal(result.mask, means.mask)
        assert distance(result.filled(0), means.filled(0)) < 1e-4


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
    ("options", "no_data"), [({"nbits": 12}, 5), ({"nbits": 4}, 15), ({"photometric": "miniswhite"}, 5)]
)
def test_a_maps_numbers_are_not_scaled_or_inverted(options, no_data):
    bands = (noise((1, 9, 9)) % 16).astype("u2" if options.get("nbits") == 12 else "u1")
    create("in.tif", bands, nodata=no_data, **options).close()
    assert run("blur -s 1 in.tif -o out.tif") == []
    holes = read("out.tif").mask
    assert np.array_equal(holes, bands == no_data)
    assert distance(read("out.tif")[~holes], blurred_around(bands[0], ~holes[0], 1)[~holes[0]]) <= 1.5
    with tifffile.TiffFile("in.tif") as old, tifffile.TiffFile("out.tif") as new:
        for fact in ("bitspersample", "photometric"):
            assert getattr(new.pages[0], fact) == getattr(old.pages[0], fact)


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
    with tifffile.TiffFile("out.tif") as file:
        assert file.pages[0].tags["Orientation"].value == 6
    assert "position" in run(f"blur {NO_BLUR} out.tif -o upright.ras")[0]
    assert np.array_equal(pixels("upright.ras", "L"), np.rot90(read("out.tif").data[0], -1))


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
    (line,) = run(f"blur {NO_BLUR} -o out.exr", FILES / name)
    assert "the map's position" in line and words in line
    assert "scaled to 16 bits" in run(f"blur {NO_BLUR} -o out.png", FILES / name)[0]
    assert np.array_equal(read("out.png").mask, read(FILES / name).mask)
    heights = read(FILES / name)[0]
    assert distance(pixels("out.png"), (heights / heights.max() * 65535).filled(0)) <= 1


def test_nothing_that_loses_position_or_no_data_replaces_its_input():
    create("placed.exr", terrain(), driver="GTiff").close()
    create("holed.pam", terrain("u1"), {}, driver="GTiff", nodata=0).close()
    create("compared.tif", terrain("u1")).close()
    with create("palette.tif", terrain("u1"), nodata=0, photometric="palette") as file:
        file.write_colormap(1, {0: (255, 0, 0)})
    for file in list(Path().iterdir()):
        line = refusal_in_place(file, "compare" if file.stem == "compared" else "blur")
        assert "position" in line or "no-data" in line


@pytest.mark.parametrize("box", ["gmljp2", "geojp2"])
def test_a_jpeg_2000_keeps_its_position_and_its_numbers(box):
    bands = terrain("u2") * 100
    create("in.jp2", bands, driver="JP2OpenJPEG", nbits=15, reversible="yes", quality=100, **{box: "no"}).close()
    Path("in.jp2.aux.xml").unlink(missing_ok=True)
    assert run("blur -s 2 in.jp2 -o in.jp2") == []
    with rasterio.Env(GDAL_PAM_ENABLED=False), rasterio.open("in.jp2") as file:
        assert (file.crs, file.transform) == tuple(PLACE.values()) and distance(file.read(1), blurred(bands[0], 2)) <= 1


@pytest.mark.parametrize("no_data", [None, -9999])
@pytest.mark.parametrize("extension", ["tif", "pfm"])
def test_what_is_not_finite_is_a_hole_in_any_float_file(no_data, extension):
    bands = terrain()
    bands[0, 5, 5], bands[0, 20, 30], bands[0, 40, 9], bands[0, 9, 50] = np.nan, np.inf, -np.inf, no_data or 1
    if extension == "tif":
        create("in.tif", bands, nodata=no_data).close()
    else:
        bands[0, 9, 50] = np.nan
        Image.fromarray(bands[0]).save("in.pfm")
    assert run(f"blur -s 2 in.{extension} -o out.tif") == []
    holes = ~np.isfinite(bands) | (bands == no_data)
    result = np.ma.array(tifffile.imread("out.tif")[None], mask=holes)
    assert_is_blurred_around_holes(result, np.ma.array(bands, mask=holes), 2)
    assert "not finite" in run(f"sharpen in.{extension} -o out.tif", status=1)[0]


def test_the_listed_nan_and_rounded_no_data():
    for name in ("nan_without_tag.tif", "nodata_rounded.tif"):
        assert run(f"blur -s 2 {copied(name)} -o {name}") == []
    assert np.isnan(read("nan_without_tag.tif")).sum() == 1
    run("blur nan_without_tag.tif -o whole.png")
    assert read("whole.png").mask.sum() == 1
    result = read("nodata_rounded.tif")
    assert result.mask.sum() == 100 and distance(result.compressed(), np.full(48 * 64 - 100, 100)) < 1e-4


@pytest.mark.parametrize(("text", "value"), [("-1.#QNAN", np.nan), ("-1.#INF", -np.inf)])
def test_no_data_as_windows_prints_it(text, value):
    heights = terrain()[0]
    heights[5, 5] = value
    tifffile.imwrite("in.tif", heights, extratags=[(42113, "s", 0, text)])
    assert run("blur -s 2 in.tif -o out.tif") == []
    assert_is_blurred_around_holes(read("out.tif"), np.ma.masked_invalid(heights[None]), 2)


@pytest.mark.parametrize("command", ["blur -s 2", "blur -s 2 --angle 9", "blur --border wrap", "sharpen -s 2"])
def test_the_listed_alpha_is_a_footprint(command):
    before = read(copied("int16_alpha.tif")).data
    assert run(f"{command} int16_alpha.tif -o int16_alpha.tif") == []
    assert set(before[0][before[1] > 0]) == {1000} and np.array_equal(read("int16_alpha.tif").data, before)


@pytest.mark.parametrize(("dtype", "opaque"), [("u1", 255), ("u2", 65535), ("i2", 32767), ("i4", 255), ("f4", 255)])
def test_alpha_hides_what_lies_outside_a_map(dtype, opaque):
    bands = terrain(dtype, 2)
    bands[1] = opaque
    bands[:, :20, :30] = 0
    with create("in.tif", bands, alpha="yes") as file:
        file.build_overviews([2])
    assert run("blur -s 2 in.tif -o out.tif") == []
    with rasterio.open("out.tif") as file:
        assert file.colorinterp[1] == ColorInterp.alpha and np.array_equal(file.read(2), bands[1])
    holes = bands[1:] == 0
    assert_is_blurred_around_holes(*(np.ma.array(data[:1], mask=holes) for data in (read("out.tif").data, bands)), 2)
    level = read("out.tif", overview_level=0).data
    assert level[0][level[1] > 0].min() > 30


@pytest.mark.parametrize("output", ["overviews.tif", "other.tif", "other.png"])
def test_the_listed_sidecars_are_carried_and_nothing_stale_is_in_force(output):
    assert run(f"blur -s 2 {copied('overviews.tif')} -o {output}") == []
    with rasterio.open(output) as file, rasterio.open(FILES / "overviews.tif") as old:
        assert (file.scales, file.offsets, file.transform, file.crs) == ((0.01,), (-10,), old.transform, old.crs)
        assert file.tags() == old.tags() and "CC0" in file.tags().values() and file.tags(1) == {}
        assert file.overviews(1) == [2]
        means = file.read(1).reshape(24, 2, 32, 2).mean((1, 3))
    assert distance(read(output, overview_level=0)[0], means) <= 0.5
    assert Path("overviews.tif.ovr").exists() == (output != "overviews.tif")


@pytest.mark.parametrize("is_orphan", [False, True])
@pytest.mark.parametrize("extension", ["tif", "png", "jpg"])
def test_an_old_outputs_sidecars_go_with_it(is_orphan, extension):
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False, TIFF_USE_OVR=True):
        with create("old.tif", terrain("u1"), profile="baseline", tfw="yes") as file:
            file.write_mask(terrain()[0] > 20)
            file.build_overviews([2])
    for file in list(Path().iterdir()):
        file.rename(file.name.replace(".tif", f".{extension}").replace(".tfw", ".wld"))
    assert Path(f"old.{extension}.msk").exists() and Path(f"old.{extension}.ovr").exists()
    if is_orphan:
        Path(f"old.{extension}").unlink()
    Image.fromarray(noise((48, 64))).save("plain.png")
    assert run(f"blur plain.png -o old.{extension}") == []
    assert sorted(os.listdir()) == [f"old.{extension}", "plain.png"]


def test_files_that_serve_other_pictures_stay():
    create("a.jpg", terrain("u1"), driver="JPEG", worldfile="yes").close()
    create("LC08_B1.tif", terrain()).close()
    Path("LC08_MTL.txt").write_text("GROUP = L1_METADATA_FILE\nEND_GROUP = L1_METADATA_FILE\nEND\n")
    for name in ("scene.ecw", "scene.wld", "LC08.IMD"):
        Path(name).write_bytes(Path("a.wld").read_bytes())
    before = {file: file.read_bytes() for file in Path().iterdir() if file.suffix != ".tif"}
    assert Path("a.wld") in before
    for output in ("a.png", "LC08_B1.tif", "LC08.tif", "scene.png"):
        assert run(f"blur a.jpg -o {output}") == []
    assert {file: file.read_bytes() for file in before} == before


@pytest.mark.parametrize("output", ["in.jpg", "out.jpg", "out.png", "out.tif"])
def test_a_turned_photograph_with_a_world_file_stays_in_its_place(output):
    image = np.zeros((48, 64), np.uint8)
    image[:16, :16] = 255
    exif = Image.Exif()
    exif.update({274: 6, 271: "Maker"})
    Image.fromarray(image).save("in.jpg", exif=exif)
    Path("in.jgw").write_text("30\n0\n0\n-30\n500015\n4999985\n")
    assert run(f"blur -s 1 in.jpg -o {output}") == []
    with rasterio.open(output) as file:
        assert file.transform == PLACE["transform"] and distance(file.read(1), blurred(image, 1)) <= 8
    with Image.open(output) as shown:
        assert shown.getexif()[274] == 6
    assert Path(output).with_suffix(f".{output[-3]}{output[-1]}w").read_text() == Path("in.jgw").read_text()
    assert any(b"Maker" in file.read_bytes() for file in Path().glob(f"{output}*")) == (output == "in.jpg")


@pytest.mark.parametrize("extension", ["tif", "png"])
def test_holes_that_sidecars_mark(extension):
    bands = terrain("u1")
    create("value.png", bands, {}, driver="PNG").close()
    band = '<PAMRasterBand band="1"><NoDataValue>12</NoDataValue></PAMRasterBand>'
    Path("value.png.aux.xml").write_text(f"<PAMDataset>{band}</PAMDataset>")
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False), create("masked.tif", bands) as file:
        file.write_mask(bands[0] > 20)
    for name in ("value.png", "masked.tif"):
        assert read(name).mask.any() and run(f"blur -s 2 {name} -o out.{extension}") == []
        assert_is_blurred_around_holes(read(f"out.{extension}"), read(name), 2)
    assert run("blur value.png -o out.jpg") == []
    assert np.array_equal(read("out.jpg").mask, read("value.png").mask)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"compress": "zstd", "predictor": 2, "interleave": "band"}, {}),
        ({"compress": "jpeg", "photometric": "ycbcr", "tiled": True, "blockxsize": 32, "blockysize": 16}, {}),
        ({"compress": "jpeg", "nodata": 0}, {"compress": "deflate"}),
        ({}, {"compress": "deflate"}),
        ({"driver": "COG", "blocksize": 32, "interleave": "pixel"}, {}),
    ],
)
def test_a_geotiff_keeps_its_compression_and_layout(options, expected):
    create("in.tif", terrain("u1", 3), **options).close()
    assert run("blur in.tif -o out.tif") == []
    with rasterio.open("in.tif") as old, rasterio.open("out.tif") as new:
        rows = {} if old.profile["tiled"] else {"blockysize": new.profile["blockysize"]}
        assert dict(new.profile) == {**old.profile, **expected, **rows} and new.overviews(1) == old.overviews(1)
        for item in ("LAYOUT", "PREDICTOR"):
            assert old.get_tag_item(item, "IMAGE_STRUCTURE") == new.get_tag_item(item, "IMAGE_STRUCTURE")


def test_a_map_in_cmyk_stays_so():
    inks = np.moveaxis(terrain("u1", 4), 0, 2)
    tifffile.imwrite("in.tif", inks, photometric="separated", extratags=[(33550, "d", 3, (30, 30, 0))])
    assert run(f"blur {NO_BLUR} in.tif -o in.tif") == []
    with tifffile.TiffFile("in.tif") as file:
        assert file.pages[0].photometric == 5 and np.array_equal(file.asarray(), inks)


@pytest.mark.parametrize(("name", "driver"), [("a.bmp", "BMP"), ("a.gif", "GIF"), ("a.png", "PNG"), ("a.jpg", "JPEG")])
def test_what_a_sidecar_says_stays_in_place(name, driver):
    create(name, terrain("u1"), driver=driver).close()
    sidecar = Path(f"{name}.aux.xml")
    sidecar.write_text(sidecar.read_text().replace("</PAMD", '<Metadata><MDI key="SURVEY">7</MDI></Metadata></PAMD'))
    assert run(f"blur {name} -o {name}") == run(f"blur {name} -o {name}") == []
    with rasterio.open(name) as file:
        assert (file.crs, file.transform) == tuple(PLACE.values()) and file.tags()["SURVEY"] == "7"


def test_each_page_of_a_map_has_its_own_position():
    places = [PLACE, {"crs": "EPSG:4326", "transform": rasterio.Affine(1, 0, 5, 0, -1, 50)}]
    for page, place in enumerate(places):
        with create(
            "in.tif", terrain() + page, place, nodata=20, **({"APPEND_SUBDATASET": "YES"} if page else {})
        ) as file:
            file.build_overviews([2])
    sources = [read(f"GTIFF_DIR:{page}:in.tif") for page in (1, 3)]
    assert (
        "overviews are dropped" in run("blur -s 2 in.tif -o out.tif")[0]
        and run(f"blur {NO_BLUR} out.tif -o out.tif") == []
    )
    for page, place in enumerate(places):
        with rasterio.open(f"GTIFF_DIR:{page + 1}:out.tif") as file:
            assert (file.crs, file.transform) == tuple(place.values())
            assert_is_blurred_around_holes(file.read(masked=True), sources[page], 2)


def test_a_link_and_a_redirection_lead_to_the_sidecars():
    Path("link.tif").symlink_to(copied("overviews.tif"))
    assert run("blur link.tif -o link.tif") == []
    assert Path("link.tif").is_symlink() and not Path("overviews.tif.ovr").exists()
    assert rasterio.open("link.tif").scales == (0.01,)
    with open(copied("overviews.tif"), "rb") as file:
        assert run("blur - -o overviews.tif", stdin=file) == []
    assert rasterio.open("overviews.tif").scales == (0.01,)
    assert "need a file beside it" in run("blur overviews.tif -o - --format png")[0]


def test_without_gdal_sidecars_are_refused(monkeypatch):
    monkeypatch.setenv("EXTBLUR", os.environ["EXTBLUR"] + "_without_optional_codecs")
    Image.new("L", (8, 8)).save("a.png")
    assert run("blur a.png -o b.png") == []
    for sidecar in ("a.pgw", "c.png.ovr"):
        Path(sidecar).touch()
        (line,) = run("blur a.png -o c.png", status=1)
        assert sidecar in line and "libgdal-dev" in line and not Path("c.png").exists()
        Path(sidecar).unlink()


def test_a_map_that_is_cut_short_or_claims_too_much_is_refused():
    create("in.tif", terrain(), compress="deflate").close()
    Path("in.tif").write_bytes(Path("in.tif").read_bytes()[:-500])
    assert "cannot read in.tif" in run("blur in.tif -o out.tif", status=1)[0]
    copied("overviews.tif")
    Path("overviews.tif.aux.xml").write_text("<PAMDataset><PAMRasterBand")
    assert "overviews.tif.aux.xml is damaged" in run("blur overviews.tif -o overviews.tif", status=1)[0]
    rasterio.open("huge.tif", "w", width=60000, height=60000, count=1, dtype="uint8", sparse_ok=True, **PLACE).close()
    assert "60000x60000" in run("blur huge.tif -o out.tif", status=1)[0]

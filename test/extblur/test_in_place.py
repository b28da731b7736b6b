"""A result that replaces its input has all that the input held but its sharp previews, or is refused."""

import base64
import io
import struct
from pathlib import Path

import imagecodecs
import numpy as np
import OpenEXR
import pillow_heif
import pytest
import rasterio
import tifffile
from helpers import FILES, NO_BLUR, add_chunk, blurred, copied, distance, noise, pixels, refusal_in_place, run
from PIL import Image, ImageOps, IptcImagePlugin, PngImagePlugin

pillow_heif.register_heif_opener()

CAMERA, GPS = 0x8769, 0x8825
XMP = (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:tiff="http://ns.adobe.com/tiff/1.0/" '
    'tiff:Orientation="%d"><xmp:Label>Été</xmp:Label>%s</rdf:Description></rdf:RDF></x:xmpmeta>'
)
IPTC = b"\x1c\x02\x74\x00\x03CC0"


def picture():
    y, x = np.mgrid[:64, :96]
    return Image.fromarray(np.dstack([2 * x, 3 * y, x + y]).astype(np.uint8))


def thumbnail():
    file = io.BytesIO()
    Image.fromarray(noise((16, 16))).save(file, "jpeg")
    return file.getvalue()


def camera_exif(orientation=6):
    exif = Image.Exif()
    exif.update({274: orientation, 306: "2020:01:02 03:04:05", 33432: "CC0"})
    exif.get_ifd(CAMERA).update({33434: 1 / 250, 40962: 96, 40963: 64})
    exif.get_ifd(GPS).update({1: "N", 2: (47.0, 22.0, 36.123456)})
    return exif


def facts_in(exif):
    return exif.get(306), exif.get(33432), exif.get_ifd(CAMERA).get(33434), exif.get_ifd(GPS)


def exif_with_thumbnail(data, offset_tag=513, length_tag=514):
    main = struct.pack("<IH2HI4sI", 8, 1, 33432, 2, 4, b"CC0", 26)
    second = struct.pack("<H2H2I2H3I", 2, offset_tag, 4, 1, 56, length_tag, 4, 1, len(data), 0)
    return b"Exif\0\0II*\0" + main + second + data


def add_segment(name, marker, body):
    whole = Path(name).read_bytes()
    Path(name).write_bytes(whole[:20] + struct.pack(">2BH", 0xFF, marker, len(body) + 2) + body + whole[20:])


def resource(number, data):
    return struct.pack(">4s2HI", b"8BIM", number, 0, len(data)) + data + bytes(len(data) % 2)


def test_the_listed_date_and_copyright():
    assert run(f"blur -s 2 {copied('dated.jpg')} -o dated.jpg") == []
    with Image.open("dated.jpg") as new, Image.open(FILES / "dated.jpg") as old:
        assert new.info["exif"] == old.info["exif"] and new.getexif()[33432] == "CC0"


@pytest.mark.parametrize(
    ("extension", "command"),
    [*((name, f"blur {NO_BLUR}") for name in ("jpg", "png", "webp", "tif", "heic", "avif")), ("jpg", "edges")],
)
def test_exif_and_xmp_stay_in_place_and_only_there(extension, command):
    name = f"a.{extension}"
    exif, xmp = camera_exif(), (XMP % (6, "")).encode()
    texts = PngImagePlugin.PngInfo()
    texts.add_itxt("XML:com.adobe.xmp", xmp, zip=True)
    if extension == "tif":
        exif[700] = xmp
    picture().save(name, exif=exif.tobytes(), xmp=xmp, pnginfo=texts, **({} if extension == "tif" else {"quality": 95}))
    with Image.open(name) as old:
        facts = facts_in(old.getexif())
    assert facts[:2] == ("2020:01:02 03:04:05", "CC0") and len(facts[3]) == 2

    assert run(f"{command} {name} -o new.{extension}") == run(f"{command} {name} -o {name}") == []
    with Image.open(name) as image:
        assert facts_in(image.getexif()) == facts and image.getexif().get(274, 1) == 1
        assert image.size == (64, 96) and "Été".encode() in image.info["xmp"]
        assert command == "edges" or distance(ImageOps.exif_transpose(image), np.rot90(picture(), -1)) <= 8
        assert extension in ("heic", "avif") or image.getexif().get_ifd(CAMERA)[40962] == 64
    assert b'Orientation="6"' not in Path(name).read_bytes()
    with Image.open(f"new.{extension}") as image:
        assert facts_in(image.getexif()) == (None, None, None, {}) and not image.info.get("xmp")


def test_a_jpeg_xl_keeps_its_boxes():
    def box(kind, body):
        return struct.pack(">I4s", 8 + len(body), kind) + body

    exif, xmp = camera_exif(1).tobytes()[6:], (XMP % (1, " " * 99999)).encode()
    start = box(b"JXL ", b"\r\n\x87\n") + box(b"ftyp", b"jxl \0\0\0\0jxl ") + box(b"Exif", bytes(4) + exif)
    whole = start + box(b"jxlc", (FILES / "p3_orange.jxl").read_bytes()) + box(b"xml ", xmp)
    Path("a.jxl").write_bytes(whole)
    assert run("blur a.jxl -o new.jxl") == run("blur a.jxl -o a.jxl") == []
    assert exif in Path("a.jxl").read_bytes() and xmp in Path("a.jxl").read_bytes()
    assert b"CC0" not in Path("new.jxl").read_bytes() and imagecodecs.imread("a.jxl").ndim == 3
    Path("a.jxl").write_bytes(whole + box(b"jumb", b"signed"))
    assert "'jumb'" in refusal_in_place("a.jxl")


def test_a_jpeg_keeps_iptc_and_comments_and_loses_every_sharp_preview():
    sharp = thumbnail()
    previews = f"<xmp:Thumbnails>{base64.b64encode(sharp).decode()}</xmp:Thumbnails>"
    picture().save("a.jpg", exif=exif_with_thumbnail(sharp), xmp=(XMP % (1, previews)).encode(), comment="Hello")
    add_segment("a.jpg", 0xED, b"Photoshop 3.0\0" + resource(1036, bytes(28) + sharp) + resource(1028, IPTC))
    add_segment("a.jpg", 0xE0, b"JFXX\0\x10" + sharp)
    assert run("blur a.jpg -o a.jpg") == []
    with Image.open("a.jpg") as image:
        assert image.info["xmp"] == (XMP % (1, "")).encode() and image.info["comment"] == b"Hello"
        assert IptcImagePlugin.getiptcinfo(image) == {(2, 116): b"CC0"} and list(image.info["photoshop"]) == [1028]
        assert image.getexif()[33432] == "CC0" and image.getexif().get_ifd(-1) == {}
    assert sharp[-60:] not in Path("a.jpg").read_bytes()


@pytest.mark.parametrize(
    ("extension", "place"), [("jpg", "maker's note"), ("png", "strips"), ("webp", "thumbnail"), ("heic", "thumbnail")]
)
def test_no_preview_in_exif_stays_sharp(extension, place):
    sharp = noise(768).tobytes() if place == "strips" else thumbnail()
    exif = exif_with_thumbnail(sharp, *((273, 279) if place == "strips" else ()))
    if place == "maker's note":
        exif = camera_exif(1)
        exif.get_ifd(CAMERA)[37500] = b"Lens 50" + sharp + b"Serial 7"
        exif = exif.tobytes()
    picture().save(f"a.{extension}", exif=exif)
    assert sharp in Path(f"a.{extension}").read_bytes()
    assert run(f"blur a.{extension} -o a.{extension}") == []
    whole = Path(f"a.{extension}").read_bytes()
    assert b"CC0" in whole and sharp[-60:] not in whole
    assert place != "maker's note" or b"Lens 50" + bytes(len(sharp)) + b"Serial 7" in whole


def test_a_png_keeps_its_texts_and_raw_profiles():
    def raw(name, data):
        return f"\n{name}\n{len(data):8}\n{data.hex()}\n"

    texts = PngImagePlugin.PngInfo()
    texts.add_text("Author", "Zoë", zip=True)
    texts.add_itxt("Title", "富士山")
    texts.add_text("Raw profile type exif", raw("exif", exif_with_thumbnail(thumbnail())), zip=True)
    texts.add_text("Raw profile type iptc", raw("IPTC profile", IPTC))
    picture().save("a.png", pnginfo=texts)
    assert run("blur a.png -o new.png") == run("blur a.png -o a.png") == []
    with Image.open("a.png") as image, Image.open("new.png") as new:
        assert (image.text["Author"], image.text["Title"], image.getexif()[33432]) == ("Zoë", "富士山", "CC0")
        assert thumbnail()[-60:].hex() not in image.text["Raw profile type exif"].replace("\n", "")
        assert IPTC.hex() in image.text["Raw profile type iptc"] and new.text == {}


@pytest.mark.parametrize("layout", [{}, {"byteorder": ">"}, {"bigtiff": True}])
@pytest.mark.parametrize("is_map", [False, True])
def test_every_page_of_a_tiff_keeps_its_fields(layout, is_map):
    place = [(33550, "d", 3, (30, 30, 0)), (33922, "d", 6, (0, 0, 0, 5e5, 5e6, 0))] * is_map
    pages = noise((3, 20, 30), np.uint16)
    with tifffile.TiffWriter("a.tif", **layout) as file:
        for i, page in enumerate(pages):
            tags = [(285, "s", 0, f"page {i}"), (33723, "B", len(IPTC), IPTC), (65000, "d", 2, (i, 0.1)), *place]
            file.write(page, description="A scan", datetime="2020:01:02 03:04:05", metadata=None, extratags=tags)
    assert run("blur -s 2 a.tif -o a.tif") == []
    with tifffile.TiffFile("a.tif") as file:
        assert len(file.pages) == 3
        for i, page in enumerate(file.pages):
            values = [page.tags[number].value for number in (270, 285, 306, 33723, 65000)]
            assert values == ["A scan", f"page {i}", "2020:01:02 03:04:05", IPTC, (i, 0.1)]
            assert distance(page.asarray(), blurred(pages[i], 2)) <= 1
    assert not is_map or rasterio.open("a.tif").transform.c == 5e5


def test_an_imagej_stack_keeps_its_labels():
    tifffile.imwrite("a.tif", noise((2, 9, 9)), imagej=True, byteorder=">", metadata={"Labels": ["one", "two"]})
    assert run("blur a.tif -o a.tif") == []
    with tifffile.TiffFile("a.tif") as file:
        assert file.imagej_metadata["Labels"] == ["one", "two"]


@pytest.mark.parametrize("output", ["pyramid.tif", "other.tif"])
def test_the_listed_pyramid_keeps_its_levels(output):
    assert run(f"blur -s 2 {copied('pyramid.tif')} -o {output}") == []
    with tifffile.TiffFile(FILES / "pyramid.tif") as old, tifffile.TiffFile(output) as new:
        (level,) = new.pages[0].pages
        assert len(new.pages) == 1 and distance(level.asarray(), blurred(old.pages[0].pages[0].asarray(), 1, 3)) <= 1.5


def test_an_ome_pyramid_of_several_pages():
    stack = noise((3, 32, 32), np.uint16)
    with tifffile.TiffWriter("a.tif", ome=True) as file:
        file.write(stack, subifds=2, photometric="minisblack")
        for step in (2, 4):
            file.write(stack[:, ::step, ::step], subfiletype=1, photometric="minisblack")
    assert run(f"blur {NO_BLUR} a.tif -o a.tif") == []
    for level, step in enumerate((1, 2, 4)):
        assert np.array_equal(tifffile.imread("a.tif", level=level), stack[:, ::step, ::step])


def test_an_openexr_keeps_its_attributes_but_not_its_preview():
    attributes = {"owner": "Someone", "capDate": "2020:01:02 03:04:05", "focus": 2.5}
    header = {**attributes, "preview": OpenEXR.PreviewImage(4, 4)}
    OpenEXR.File(header, {"Y": noise((6, 9), np.float32)}).write("a.exr")
    assert b"preview" in Path("a.exr").read_bytes() and run("blur a.exr -o a.exr") == []
    header = OpenEXR.File("a.exr").header().copy()
    assert {key: header[key] for key in attributes} == attributes and "preview" not in header


def test_comments_stay():
    picture().save("a.gif", comment="Hello")
    Path("a.pgm").write_bytes(b"P5\n# Hello\n2 1\n255\nPP")
    Path("a.pbm").write_bytes(b"P4 2 # Hello\n1\nP")
    Path("a.pam").write_bytes(b"P7\n# Hello\nWIDTH 1\nHEIGHT 1\nDEPTH 1\nMAXVAL 255\nENDHDR\nP")
    for file in list(Path().iterdir()):
        assert run(f"blur {file} -o new{file.suffix}") == run(f"blur {file} -o {file}") == []
        assert b"Hello" in file.read_bytes() and b"Hello" not in Path(f"new{file.suffix}").read_bytes()
        assert run(f"blur {file} -o back.png") == [] and (file.suffix == ".pam" or pixels(file).size)


def test_a_second_picture_is_named_and_a_cameras_preview_is_dropped():
    assert "second picture" in refusal_in_place(copied("two_pictures.jpg"))
    assert "second picture" in run("blur two_pictures.jpg -o new.jpg")[0]
    whole = Path("two_pictures.jpg").read_bytes()
    entry = struct.pack("<2I", 0, 904)
    assert whole.count(entry) == 1
    Path("camera.jpg").write_bytes(whole.replace(entry, struct.pack("<2I", 0x010002, 904)))
    assert run("blur camera.jpg -o camera.jpg") == []
    assert Path("camera.jpg").read_bytes().count(b"\xff\xd8") == 1


def test_what_cannot_be_carried_over_is_named():
    def appended(name, more):
        picture().save(name)
        Path(name).write_bytes(Path(name).read_bytes() + more)
        return name

    def tiff(name, *tag):
        tifffile.imwrite(name, noise((8, 8)), extratags=[tag])
        return name

    picture().save("thermal.jpg")
    add_segment("thermal.jpg", 0xE1, b"FLIR\0\1\0\0")
    picture().save("portrait.jpg", xmp=(XMP % (1, base64.b64encode(thumbnail()).decode())).encode())
    picture().save("layers.png")
    add_chunk("layers.png", b"mkBT", b"a layer")
    exif = camera_exif(1)
    exif.get_ifd(CAMERA)[37500] = b"offsets"
    picture().save("note.tif", exif=exif.tobytes())
    picture().save("misnamed.png", "jpeg", exif=camera_exif())
    picture().save("targa.png", "tga")
    tifffile.imwrite("turned.tif", noise((2, 8, 9)), imagej=True, extratags=[(274, "H", 1, 6)])
    causes = {
        appended("motion.jpg", b"\0\0\0\x18ftypmp42"): "after its picture",
        appended("more.png", b"PK\3\4"): "after its picture",
        appended("more.gif", b"PK\3\4"): "after its picture",
        appended("more.ppm", b"P5 1 1 255 x"): "pictures after its first",
        appended("notes.jp2", b"\0\0\0\x0cxml <a/>"): "'xml '",
        appended("motion.heic", b"\0\0\0\x0cmpvdfilm"): "'mpvd'",
        tiff("layers.tif", 37724, "B", 5, b"Adobe"): "layers",
        tiff("private.tif", 65001, "I", 1, 8): "65001",
        "thermal.jpg": "'FLIR'",
        "portrait.jpg": "sharp picture",
        "layers.png": "'mkBT'",
        "note.tif": "maker's note",
        "misnamed.png": "Exif",
        "targa.png": "only reads",
        "turned.tif": "description of its stack",
    }
    for name, words in causes.items():
        assert words in refusal_in_place(name), name
    assert len(run("blur -o out", *causes)) == 2  # only the pictures and the layers are worth a line for a new file
    picture().save("compared.png")
    assert "its own size" in refusal_in_place("compared.png", "compare")

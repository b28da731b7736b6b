"""HEIC and AVIF files of several items, put together here from the coded picture of a plain one."""

import os
import struct
import subprocess
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
import tifffile
from helpers import NO_BLUR, distance, refusal_in_place, run
from PIL import Image

pillow_heif.register_heif_opener()

COLOUR = (200, 120, 60)


def box(kind, body, version=None):
    body = body if version is None else bytes([version, 0, 0, 0]) + body
    return struct.pack(">I4s", 8 + len(body), kind) + body


def box_in(whole, kind):
    at = whole.index(kind) - 4
    return whole[at : at + struct.unpack_from(">I", whole, at)[0]]


def compose(name, items, references, more_properties=b""):
    """An item is a type, its data and its side; a type of None is the coded picture. The first is the primary one."""
    Image.new("RGB", (64, 64), COLOUR).save(name)
    plain = Path(name).read_bytes()
    kind, setup = (b"av01", b"av1C") if name.endswith("avif") else (b"hvc1", b"hvcC")
    items = [item or (kind, box_in(plain, b"mdat")[8:], 64) for item in items]
    sizes = b"".join(box(b"ispe", struct.pack(">2I", side, side), 0) for _, _, side in items)
    links = b"".join(
        struct.pack(">H2B", i + 1, 1 + (own == kind), i + 2) + b"\x81" * (own == kind)
        for i, (own, _, _) in enumerate(items)
    )
    properties = box(b"ipco", box_in(plain, setup) + sizes + more_properties)
    properties += box(b"ipma", struct.pack(">I", len(items)) + links, 0)
    entries = b"".join(box(b"infe", struct.pack(">2H4sx", i + 1, 0, item[0]), 2) for i, item in enumerate(items))
    sources = b"".join(box(b"dimg", struct.pack(f">{2 + len(ids)}H", own, len(ids), *ids)) for own, ids in references)

    def start(data_at):
        offsets = data_at + np.cumsum([0] + [len(data) for _, data, _ in items])
        places = [
            struct.pack(">3H2I", i + 1, 0, 1, offsets[i], len(item[1])) for i, item in enumerate(items) if item[1]
        ]
        meta = (
            box_in(plain, b"hdlr") + box(b"pitm", b"\0\1", 0) + box(b"iinf", struct.pack(">H", len(items)) + entries, 0)
        )
        meta += box(b"iloc", struct.pack(">2BH", 0x44, 0, len(places)) + b"".join(places), 0) + box(b"iref", sources, 0)
        return box_in(plain, b"ftyp") + box(b"meta", meta + box(b"iprp", properties), 0)

    Path(name).write_bytes(start(len(start(0)) + 8) + box(b"mdat", b"".join(data for _, data, _ in items)))


GRID = (b"grid", struct.pack(">4B2H", 0, 0, 1, 1, 128, 128), 128)


@pytest.mark.parametrize("name", ["a.avif", "a.heic"])
def test_a_grids_tiles_are_no_pages(name):
    compose(name, [GRID, None, None, None, None], [(1, [2, 3, 4, 5])])
    assert run(f"blur {NO_BLUR} {name} -o out.tif") == run(f"blur {name} -o {name}") == []
    assert distance(tifffile.imread("out.tif"), np.full((128, 128, 3), COLOUR)) <= 20


@pytest.mark.parametrize(
    ("items", "references"),
    [
        ([(b"iden", b"", 64), None], [(1, [2])]),
        ([None, (b"iden", b"", 64), (b"iden", b"", 64)], [(2, [1]), (3, [2])]),
        (
            [(b"iovl", struct.pack(">2B6H4h", 0, 0, 0, 0, 0, 65535, 128, 128, 0, 0, -9, -9), 128), None, None],
            [(1, [2, 3])],
        ),
    ],
)
def test_derived_images_are_read_or_named(items, references):
    """Which it is depends on libheif's version."""
    compose("a.heic", items, references)
    done = subprocess.run([os.environ["EXTBLUR"], "blur", "a.heic", "-o", "out.tif"], capture_output=True, text=True)
    if done.returncode == 0:
        with tifffile.TiffFile("out.tif") as file:
            assert distance(file.pages[0].asarray()[20, 20], COLOUR) <= 20
    else:
        assert "derived images" in done.stderr and "damaged" not in done.stderr
    Path("a.heic").write_bytes(Path("a.heic").read_bytes()[:-20])
    assert "damaged" in run("blur a.heic -o out.tif", status=1)[0]


def test_a_shape_that_cannot_be_kept_is_named():
    compose("a.avif", [None], [], box(b"pasp", struct.pack(">2I", 4, 3)))
    assert "shape" in run("blur a.avif -o out.avif")[0] and "shape" in refusal_in_place("a.avif")

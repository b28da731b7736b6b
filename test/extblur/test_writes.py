"""What becomes of the file that an output replaces."""

import os
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
import tifffile
from helpers import FILES, NO_BLUR, noise, pixels, run
from PIL import Image


@pytest.mark.parametrize("extension", ["pfm", "ras"])
def test_a_full_disk_in_place_names_its_cause(extension):
    Image.fromarray(noise((64, 64, 3))).save("in.png")
    run(f"blur in.png -o a.{extension}")
    whole = Path(f"a.{extension}").read_bytes()
    (line,) = run(
        f"blur a.{extension} -o a.{extension}",
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
    )
    assert "File too large" in line and Path(f"a.{extension}").read_bytes() == whole


def test_a_pfm_has_its_lowest_row_first():
    image = noise((5, 7), np.float32)
    tifffile.imwrite("in.tif", image)
    assert run(f"blur {NO_BLUR} in.tif -o out.pfm") == []
    assert np.array_equal(pixels("out.pfm"), image)


def test_the_mask_and_a_read_only_file_are_not_replaced():
    Image.fromarray(noise((8, 8))).save("in.png")
    for name in ("mask.png", "locked.png"):
        Image.new("L", (8, 8), 255).save(name)
    Path("locked.png").chmod(0o444)
    Path("link.png").symlink_to("mask.png")
    whole = Path("mask.png").read_bytes()
    for output in ("mask.png", "link.png"):
        assert "it is the mask" in run(f"blur --mask mask.png in.png -o {output}", status=1)[0]
    assert "read-only" in run("blur in.png -o locked.png", status=1)[0]
    assert Path("mask.png").read_bytes() == Path("locked.png").read_bytes() == whole


def test_a_file_keeps_its_owner_permissions_and_tags():
    Image.fromarray(noise((8, 8))).save("a.png")
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), max(os.getgroups()))
    os.chown("a.png", *owner)
    os.chmod("a.png", 0o640)
    try:
        os.setxattr("a.png", "user.xdg.tags", b"holiday")
    except OSError:
        pass  # some file systems have none
    tags = {name: os.getxattr("a.png", name) for name in os.listxattr("a.png")}
    assert run("blur a.png -o a.png") == []
    status = os.stat("a.png")
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (*owner, 0o640)
    assert {name: os.getxattr("a.png", name) for name in os.listxattr("a.png")} == tags


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupt_leaves_no_draft(number):
    Image.new("RGB", (2000, 2000)).save("in.png")
    for _ in range(20):  # until the interrupt comes in time
        Path("out.pfm").write_text("precious")
        process = subprocess.Popen(
            [os.environ["EXTBLUR"], "blur", "in.png", "-o", "out.pfm"],
            preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
        )
        while process.poll() is None and len(os.listdir()) == 2:
            pass
        process.send_signal(number)
        status = process.wait(60)
        assert sorted(os.listdir()) == ["in.png", "out.pfm"]
        if Path("out.pfm").stat().st_size < 9:
            break
    assert status == -number and Path("out.pfm").read_text() == "precious"


def test_a_float_tiff_is_compressed():
    assert run("blur -o out.tif", FILES / "float_stack.tif") == []
    assert Path("out.tif").stat().st_size < 2 * (FILES / "float_stack.tif").stat().st_size

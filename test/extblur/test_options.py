import os
import pty
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import FILES, blurred, distance, noise, pixels, run
from PIL import Image


@pytest.fixture(autouse=True)
def picture(in_empty_folder):
    Image.fromarray(noise((30, 40, 3))).save("a.png")


def test_linear_light_has_no_dark_seam():
    run("blur -s 6 -o plain.png", FILES / "red_green.png")
    run("blur -s 6 --linear -o linear.png", FILES / "red_green.png")
    assert distance(pixels("plain.png")[8, 32], (119, 136, 0)) <= 1
    assert distance(pixels("linear.png")[8, 32], (182, 193, 0)) <= 1


def test_linear_light_takes_the_profiles_curve_and_keeps_flat_colours():
    with Image.open(FILES / "adobe_rgb.jpg") as tagged:
        Image.fromarray(pixels("a.png") // 6).save("dark.png", icc_profile=tagged.info["icc_profile"])
    run("blur -s 2 --linear dark.png -o out.png")
    assert distance(pixels("out.png"), 255 * blurred((pixels("dark.png") / 255) ** 2.2, 2) ** (1 / 2.2)) < 0.6
    ramp = np.arange(65536, dtype=np.uint16).reshape(256, 256)
    Image.fromarray(ramp).save("ramp.png")
    run("blur -s 0.01 --linear ramp.png -o out.png")
    assert distance(pixels("out.png"), ramp) == 0


def test_the_angle_turns_the_sigmas():
    dot = np.zeros((61, 61), np.float32)
    dot[30, 30] = 1
    Image.fromarray(dot).save("dot.tif")
    run("blur -s 6 --sigma-y 2 --angle -30 dot.tif -o out.tif")
    y, x = np.mgrid[-30:31, -30:31]
    variances, axes = np.linalg.eigh(np.cov([x.ravel(), y.ravel()], aweights=pixels("out.tif").ravel(), bias=True))
    assert np.allclose(variances, [4, 36], rtol=0.01)
    assert np.degrees(np.arctan(axes[1, 1] / axes[0, 1])) == pytest.approx(-30, abs=0.1)


def test_the_mask_keeps_what_is_black_out_of_the_blur():
    image = np.full((30, 40, 4), (10, 200, 90, 128), np.uint8)
    image[5:20, 10:30] = noise((15, 20, 4))
    image[22:, :, 0] = noise((8, 40))
    mask = np.full((30, 40, 3), (0, 0, 1), np.uint8)
    mask[5:20, 10:30] = 0
    Image.fromarray(image).save("a.png")
    Image.fromarray(mask).save("mask.png")
    assert run("blur --mask mask.png a.png -o out.png") == []
    result = pixels("out.png")
    assert np.array_equal(result[5:20, 10:30], image[5:20, 10:30])
    assert np.all(result[mask.any(2)][:, 1:] == (200, 90, 128))
    assert result[26:, :, 0].std() < image[26:, :, 0].std() / 4
    (line,) = run("blur --mask mask.png -o out.png", FILES / "red_green.png", status=1)
    assert "64x16, and the mask is 40x30" in line


def test_ordinary_spellings():
    run("blur --sigma 2 --border reflect a.png -o expected.png")
    for spelling in [
        "blur -s2 --border REFLECT a.png -o out.png",
        "blur a.png -s=2 --border=BORDER_REFLECT -o=out.png",
        "blur -s 9 -s 2 --border reflect -oout.png -- a.png",
    ]:
        run(spelling)
        assert np.array_equal(pixels("out.png"), pixels("expected.png"))
        os.remove("out.png")
    assert run("help") == []


def test_names_that_look_like_options_and_pipes():
    Path("a.png").rename("-s.png")
    run("blur -o -out.png -- -s.png")
    run("blur /dev/stdin -o piped.png", input=Path("-s.png").read_bytes())
    assert np.array_equal(pixels("piped.png"), pixels("./-out.png"))


@pytest.mark.parametrize("command", ["blur", "blur --mask all.png", "sharpen --amount 0 --smooth 1", "edges"])
def test_floats_get_no_light_beyond_the_radius_unless_a_tolerance_is_given(command):
    sky = np.ones((300, 400), np.float32)
    sky[100:200, 200:300] = 65535
    Image.fromarray(sky).save("sky.tif")
    Image.new("L", (400, 300), 255).save("all.png")
    run(f"{command} -s 15 sky.tif -o exact.tif")
    run(f"{command} -s 15 --tolerance 1e-4 sky.tif -o quick.tif")
    assert np.ptp(pixels("exact.tif")[:, :139]) == 0
    assert np.ptp(pixels("quick.tif")[:, :139]) > 0


@pytest.mark.parametrize("degree", ["", "--degree 3"])
def test_sigma_y_of_zero_blurs_across_only(degree):
    stripes = np.repeat(noise((30, 1)), 40, 1)
    Image.fromarray(np.dstack([stripes, stripes, noise((30, 40))])).save("a.png")
    run(f"blur --sigma-y 0 {degree} a.png -o out.png")
    assert np.array_equal(pixels("out.png")[..., 0], stripes)
    assert pixels("out.png")[..., 2].std() < 35


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("blur –s 8 a.png -o out.png", "dash"),
        ("blur —sigma 8 a.png -o out", "dash"),
        ("blur 8 a.png -o out.png", "'8' is no file"),
        ("blur --mask a.png --angle 3 a.png -o out.png", "--mask cannot be used with --angle"),
        ("blur --angle 3 -s 0.2 a.png -o out.png", "0.5 or more"),
        ("blur --tolerance 1e-4 --degree 3 a.png -o out.png", "--tolerance cannot be used with --degree"),
        ("blur --tolerance 1e-4 --angle 3 a.png -o out.png", "--tolerance cannot be used with --angle"),
        ("blur --tolerance -1 a.png -o out.png", "--tolerance is '-1'"),
        ("edges --linear a.png -o out.png", "does not apply"),
    ],
)
def test_a_wrong_command_line_makes_nothing(arguments, words):
    (line,) = run(arguments, status=2)
    assert words in line and os.listdir() == ["a.png"]


def test_the_manuals_examples_run():
    manual = "".join((FILES.parents[2] / "docs" / page).read_text() for page in ("extblur.md", "accuracy.md"))
    for name in ("photo.jpg", "scan.tif", "background.png"):
        Image.fromarray(noise((30, 40, 3))).save(name)
    lines = re.findall(r"^(?:cat .*)?extblur .*", manual, re.MULTILINE)
    assert len(lines) > 5
    subprocess.run(["bash", "-ec", 'extblur() { "$EXTBLUR" "$@"; }\n' + "\n".join(lines)], check=True)


def test_a_terminal_gets_one_line_of_progress():
    ours, its = pty.openpty()
    subprocess.run([os.environ["EXTBLUR"], "blur", "a.png", FILES / "still.gif", "-o", "out"], stdout=its, check=True)
    os.close(its)
    shown = os.read(ours, 4096).decode()
    os.close(ours)
    assert "[2/2] about" in shown and shown.count("\n") == 1 and shown.endswith("2 of 2 written to out\r\n")

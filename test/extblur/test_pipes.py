import io
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from helpers import FILES, pixels, run

PHOTO = FILES / "adobe_rgb.jpg"


def piped(arguments, **options):
    return subprocess.run([os.environ["EXTBLUR"], *arguments.split()], timeout=60, stderr=subprocess.PIPE, **options)


@pytest.mark.parametrize(
    ("name", "extension"),
    [("adobe_rgb.jpg", "png"), ("heights_mask.tif", "tif"), ("ramp.heic", "jxl"), ("counts.fits", "tif")],
)
def test_a_pipe_carries_the_bytes_of_a_file(name, extension):
    assert run(f"blur -o file.{extension}", FILES / name) == []
    done = piped(f"blur - -o - --format {extension}", input=(FILES / name).read_bytes(), stdout=subprocess.PIPE)
    assert (done.returncode, done.stderr, done.stdout) == (0, b"", Path(f"file.{extension}").read_bytes())
    assert len(list(Path().iterdir())) == 1


@pytest.mark.parametrize(("command", "words"), [("blur", b"the output cannot hold"), ("compare", b"largest error")])
def test_words_stay_out_of_the_picture(command, words):
    done = piped(f"{command} {PHOTO} -o - --format ppm", stdout=subprocess.PIPE)
    assert done.stdout.startswith(b"P6") and pixels(io.BytesIO(done.stdout)).ndim == 3 and words in done.stderr


def test_standard_output_has_the_inputs_format_and_the_mask_may_be_piped():
    done = piped(f"blur {PHOTO} --mask - -o -", input=PHOTO.read_bytes(), stdout=subprocess.PIPE)
    assert done.returncode == 0 and done.stdout.startswith(b"\xff\xd8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("- -o -", "needs --format"),
        ("- -o - --format doc", "needs --format"),
        ("- -o out/", "no name"),
        ("- --mask - -o a.png", "both"),
        (f"{PHOTO} {PHOTO} -o -", "only one"),
    ],
)
def test_what_a_pipe_cannot_do_is_refused(arguments, words):
    (line,) = run(f"blur {arguments}", status=2, input=b"")
    assert words in line and not any(Path().iterdir())


def test_faults_name_the_stream():
    assert "cannot read standard input: the file is empty" in run("blur - -o a.png", status=1, input=b"")[0]
    with open("/dev/full", "wb") as full:
        done = piped(f"blur {PHOTO} -o -", stdout=full)
    assert done.returncode == 1 and b"cannot write standard output: No space" in done.stderr


def test_a_redirected_input_is_still_the_input():
    shutil.copy(FILES / "heights_nodata.tif", "map.png")
    with open("map.png", "rb") as file:
        assert "it is the input" in run("blur - -o map.png", status=1, stdin=file)[0]

"""Usage: preload_check.py LIBRARY. Runs unchanged OpenCV calls with and without the preload library."""
import os
import subprocess
import sys

PRELUDE = """
import cv2, numpy as np
stripes = np.tile(np.uint8([255, 0, 0]), (50, 400))
def error():
    exact = cv2.GaussianBlur(stripes.astype(float), (601, 601), 100)
    return np.abs(cv2.GaussianBlur(stripes, (0, 0), 100) - exact).max()
def threshold():
    return cv2.adaptiveThreshold(stripes, 255, cv2.ADAPTIVE_THRESH_GAUSSIAN_C, cv2.THRESH_BINARY, 31, 2)
"""
PRELOAD = {"LD_PRELOAD": sys.argv[1]}
# Our library refuses this, and OpenCV ignores it: so it shows who got a call.
TRAP = {**PRELOAD, "EXTBINOMIAL_BACKEND": "trap"}


def run(expression, environment):
    done = subprocess.run([sys.executable, "-c", PRELUDE + f"print({expression})"],
                          env={**os.environ, **environment}, capture_output=True, text=True)
    return done.stdout.strip() if done.returncode == 0 else done.stderr


theirs, ours = float(run("error()", {})), float(run("error()", PRELOAD))
print(f"Largest error on stripes: {theirs:.2f} levels without the library, {ours:.2f} with it")
assert ours < 1.5 < theirs

assert "EXTBINOMIAL_BACKEND" in run("threshold()", TRAP)
assert run("(threshold() == stripes).all()", PRELOAD) == "True"

digest = "hash(cv2.GaussianBlur(np.uint8(np.arange(60000).reshape(200, 300) ** 2 % 251), (0, 0), 7).tobytes())"
SEEDED = {"PYTHONHASHSEED": "0"}
opencvs = run(digest, SEEDED)
assert run(digest, {**SEEDED, **PRELOAD, "EXTBINOMIAL_BITEXACT": "1"}) == opencvs
assert run(digest, {**SEEDED, **PRELOAD, "EXTBINOMIAL_BITEXACT": "0"}) != opencvs
assert "EXTBINOMIAL_BACKEND" in run(digest, {**TRAP, "EXTBINOMIAL_BITEXACT": "1"})
assert "expected 0 or 1" in run(digest, {**PRELOAD, "EXTBINOMIAL_BITEXACT": "yes"})
if run("hasattr(cv2, 'ALGO_HINT_ACCURATE')", {}) == "True":
    assert run(digest.replace(", 7)", ", 7, hint=cv2.ALGO_HINT_ACCURATE)"), {**SEEDED, **PRELOAD}) == opencvs
    print("ALGO_HINT_ACCURATE gave OpenCV's bytes")

# A star whose light must end with the kernel, 24 pixels from it.
sky = "cv2.GaussianBlur(np.pad(np.float32([[5e8]]), 200, constant_values=100), (0, 0), 6)[225, 200]"
assert float(run(sky, PRELOAD)) == float(run(sky, {**PRELOAD, "EXTBINOMIAL_TOLERANCE": "1e-6"}))
assert abs(float(run(sky, PRELOAD)) - 100) < 1e-4
QUICK = {**PRELOAD, "EXTBINOMIAL_TOLERANCE": "1e-4"}
assert float(run(sky, QUICK)) > 101, "a coarse grid would have spread it further"
assert run(digest, {**SEEDED, **QUICK}) == run(digest, {**SEEDED, **PRELOAD}), "8 bits are allowed more already"
for bad in ("quick", "1e-4x", "-1", "nan", "1e999", "0,001"):
    assert f'EXTBINOMIAL_TOLERANCE is "{bad}"' in run(sky, {**PRELOAD, "EXTBINOMIAL_TOLERANCE": bad})

past_the_limits = "cv2.GaussianBlur(stripes, (5, 5), 20000).sum()"
assert run(past_the_limits, TRAP) == run(past_the_limits, {})

# A row of stripes through a Hann window, and Sobel's slopes, which OpenCV itself passes to sepFilter2D.
window = "hash(cv2.sepFilter2D(np.float32(stripes), -1, np.hanning(241), np.ones(1)).tobytes())"
sobel = "hash(cv2.Sobel(stripes, cv2.CV_16S, 1, 0, ksize=5).tobytes())"
assert "EXTBINOMIAL_BACKEND" in run(window, TRAP) and "EXTBINOMIAL_BACKEND" in run(sobel, TRAP)
assert run(sobel, {**SEEDED, **QUICK}) == run(sobel, SEEDED)
assert len({run(window, {**SEEDED, **variables}) for variables in ({}, PRELOAD, QUICK)}) == 3
assert run(window, {**SEEDED, **TRAP, "EXTBINOMIAL_BITEXACT": "1"}) == run(window, SEEDED)
not_finite = "cv2.sepFilter2D(np.float32(stripes), -1, np.float32([np.nan]), np.float32([1])).sum()"
assert run(not_finite, TRAP) == "nan"
not_a_vector = "cv2.sepFilter2D(stripes, -1, np.eye(3), np.eye(3))"
assert "kernelX.cols == 1" in run(not_a_vector, TRAP)

# With an OpenCL device, UMats stay with OpenCV; without one they come to us.
on_umat = "cv2.GaussianBlur(cv2.UMat(stripes), (5, 5), 1).get().sum()"
assert "EXTBINOMIAL_BACKEND" in run(on_umat, {**TRAP, "OPENCV_OPENCL_RUNTIME": "disabled"})
ANY_DEVICE = {"OPENCV_OPENCL_DEVICE": ":ALL:"}
if run("cv2.ocl.useOpenCL()", ANY_DEVICE) == "True":
    assert run(on_umat, {**TRAP, **ANY_DEVICE}).isdigit()
    print("Calls for an OpenCL device went on to OpenCV")

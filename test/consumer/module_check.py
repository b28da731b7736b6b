"""Uses cv2.extbinomial from an OpenCV that was built with modules/ as its extra modules."""
import tempfile

import cv2
import numpy as np

eb = cv2.extbinomial
image = np.zeros((200, 300, 3), np.uint8)
cv2.circle(image, (150, 100), 60, (40, 120, 255), cv2.FILLED)
exact = cv2.GaussianBlur(image.astype(float), (61, 61), 10).round()

backends = eb.getAvailableBackends()
assert len(backends) > 1, "the vector back ends are missing"
for backend in backends:
    eb.setBackend(backend)
    assert np.abs(eb.GaussianBlur(image, (0, 0), 10) - exact).max() <= 1

blur = eb.ExtBinomialFilter_create(10, degree=4, borderType=eb.BORDER_RENORMALIZE)
stream = blur.start((300, 200), cv2.CV_8UC3)
pieces = [stream.proceed(image[top:top + 100])[1] for top in (0, 100)]
assert (np.vstack(pieces) == blur.apply(image)).all()
assert "a chain of degree 4" in eb.describePlan(blur, (300, 200), cv2.CV_8UC3)

assert (eb.GaussianBlur(image, (0, 0), 10, hint=eb.HINT_BITEXACT) == cv2.GaussianBlur(image, (0, 0), 10)).all()
doubles = image.astype(float)
assert (eb.GaussianBlur(doubles, (0, 0), 10, hint=eb.HINT_APPROX) == eb.GaussianBlur(doubles, (0, 0), 10)).all()
assert eb.HINT_APPROX == getattr(cv2, "ALGO_HINT_APPROX", 2)
assert (eb.GaussianBlur(doubles, (0, 0), 10, tolerance=1e-4) != eb.GaussianBlur(doubles, (0, 0), 10)).any()
with tempfile.TemporaryDirectory() as folder:
    eb.ExtBinomialFilter_createGaussian((61, 61), 10, tolerance=0).save(folder + "/blur.yml")
    assert (eb.ExtBinomialFilter_load(folder + "/blur.yml").apply(image) == exact).all()

taps = cv2.getGaussianKernel(61, 10)
assert (eb.sepFilter2D(image, cv2.CV_64F, taps, taps, delta=1).round() == exact + 1).all()

dx, dy = eb.gradient(image, 3)
assert np.allclose(np.sqrt((dx ** 2 + dy ** 2).mean(axis=2)), eb.edgeMagnitude(image, 3), atol=1e-3)
assert (eb.blurSharpen(image, 2, 0, 0) == image).all()
assert eb.getWeights(2, 3).ravel().tolist() == [1, 2, 3, 2, 1]
assert abs(eb.frequencyResponse(eb.getKernels(blur)[0], 0) - 1) < 1e-12
assert np.abs(eb.recursiveBlur(image, 10) - exact).max() < 8
print(f"cv2.extbinomial works in OpenCV {cv2.__version__}, with", ", ".join(backends))

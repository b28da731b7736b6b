"""patch() takes over, and leaves no other trace."""

import copy
import functools
import importlib
import inspect
import pickle
import sys
import types
from unittest import mock

import numpy as np
import pytest
from naive import noise, run_python

import extbinomial as eb

cv2 = pytest.importorskip("cv2")
scipys = pytest.importorskip("scipy.ndimage")

IMAGE = noise((40, 50, 3))
STRIPES = np.tile(np.uint8([255, 0, 0]), (300, 100))


def who_blurs(blur=None):
    is_ours = np.array_equal((blur or cv2.GaussianBlur)(STRIPES, (0, 0), 30), eb.GaussianBlur(STRIPES, (0, 0), 30))
    return "ours" if is_ours else "theirs"


def who_filters(gaussian_filter):
    """scipy truncates, and we round."""
    return {39: "theirs", 40: "ours"}[gaussian_filter([0, 0, 100, 0, 0], 1)[2]]


def test_patch_lasts_until_unpatch_or_the_end_of_its_block():
    original = cv2.GaussianBlur
    assert who_blurs() == "theirs"
    with eb.patch():
        with eb.patch():
            assert who_blurs() == "ours"
        assert who_blurs() == "ours"
    assert cv2.GaussianBlur is original
    eb.patch()
    assert who_blurs() == "ours"
    eb.unpatch()
    eb.unpatch()
    assert cv2.GaussianBlur is original


def test_patch_passes_on_what_it_does_not_take():
    calls = [(cv2.UMat(IMAGE), (0, 0), 9), (IMAGE, (5, 5), 20000), (IMAGE[0, :, 0], (0, 0), 9), (3, (3, 3), 0)]
    expected = [cv2.GaussianBlur(*call) for call in calls]
    eb.patch()
    for call, theirs in zip(calls, expected, strict=True):
        result = cv2.GaussianBlur(*call)
        assert type(result) is type(theirs)
        assert cv2.norm(result, theirs) == 0
    for call in [(IMAGE, (4, 4), 0), (IMAGE, (3.0, 3.0), 0), (None, (3, 3), 0), (IMAGE.astype("i4"), (3, 3), 0), ()]:
        with pytest.raises(cv2.error) as raised:
            cv2.GaussianBlur(*call)
        assert raised.value.__context__ is None


def test_patch_refuses_a_backend_that_would_turn_it_off():
    code = "try: eb.patch()\nexcept ValueError as error: print(error)"
    assert "EXTBINOMIAL_BACKEND" in run_python(code, EXTBINOMIAL_BACKEND="mmx")


def test_patch_reaches_albumentations(monkeypatch):
    albumentations = pytest.importorskip("albumentations")
    image = noise((12, 16, 3)).repeat(20, 0).repeat(20, 1)

    def augment():
        steps = [albumentations.UnsharpMask(blur_limit=(31, 31), threshold=0, p=1)]
        return albumentations.Compose(steps, seed=5)(image=image)["image"].astype(int)

    theirs = augment()
    sizes = []
    blur = eb._targets.gaussian_blur
    monkeypatch.setattr(eb._targets, "gaussian_blur", lambda *a, **k: sizes.append(a[2].shape) or blur(*a, **k))
    with eb.patch():
        ours = augment()
    assert image.shape in sizes
    assert np.abs(ours - theirs).max() <= 1


@pytest.fixture
def program(monkeypatch):
    """A module that has imported both functions under other names."""
    module = types.ModuleType("program")
    exec("from cv2 import GaussianBlur as blur; from scipy.ndimage import gaussian_filter as smooth", vars(module))
    monkeypatch.setitem(sys.modules, "program", module)
    return module


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_every_name_in_every_module_is_taken_over_and_put_back(program):
    import scipy.ndimage.filters as deprecated

    blur, smooth = program.blur, program.smooth
    with eb.patch():
        exec("from scipy.ndimage import gaussian_filter as later", vars(program))
        assert who_blurs(program.blur) == "ours"
        assert {who_filters(f) for f in (program.smooth, program.later, deprecated.gaussian_filter)} == {"ours"}
    assert program.blur is blur and program.smooth is program.later is deprecated.gaussian_filter is smooth
    assert smooth.__module__ == "scipy.ndimage._filters"


def test_a_name_that_outlives_the_patch_is_the_original():
    with eb.patch():
        from cv2 import GaussianBlur
        from scipy.ndimage import gaussian_filter
    assert who_blurs(GaussianBlur) == who_filters(gaussian_filter) == "theirs"
    assert pickle.loads(pickle.dumps(gaussian_filter)) is scipys.gaussian_filter


def test_it_binds_compares_and_describes_itself_as_the_original():
    blur, smooth = cv2.GaussianBlur, scipys.gaussian_filter
    with eb.patch():

        class Samples(list):
            blurred = cv2.GaussianBlur
            smoothed = scipys.gaussian_filter

        assert who_blurs(Samples().blurred) == "ours"
        assert Samples([0, 0, 100, 0, 0]).smoothed(1)[2] == 40
        for ours, original in [(cv2.GaussianBlur, blur), (scipys.gaussian_filter, smooth)]:
            assert ours is not original and ours in {original} and copy.deepcopy(ours) is ours
            assert (ours.__name__, ours.__doc__) == (original.__name__, original.__doc__)
        assert inspect.signature(scipys.gaussian_filter) == inspect.signature(smooth)


def outcome(question, function):
    try:
        return question(function)
    except Exception as error:
        return type(error)


@pytest.mark.parametrize("module, name", [(cv2, "GaussianBlur"), (scipys, "gaussian_filter")])
def test_it_is_inspected_as_the_original(module, name):
    attributes = "__code__ __defaults__ __kwdefaults__ __globals__ __module__ __qualname__ __text_signature__".split()
    questions = [inspect.getfullargspec, inspect.isfunction, inspect.isbuiltin, inspect.getsource, inspect.getmodule]
    questions += [lambda function, name=name: getattr(function, name) for name in attributes]
    expected = [outcome(question, getattr(module, name)) for question in questions]
    with eb.patch():
        assert [outcome(question, getattr(module, name)) for question in questions] == expected


def test_a_mock_of_it_checks_its_arguments():
    with eb.patch():
        with mock.patch("scipy.ndimage.gaussian_filter", autospec=True) as mocked:
            scipys.gaussian_filter([1], 2)
            with pytest.raises(TypeError, match="sigma"):
                scipys.gaussian_filter([1])
        mocked.assert_called_once_with([1], sigma=2)
        assert inspect.isfunction(mocked) and who_filters(scipys.gaussian_filter) == "ours"


@pytest.mark.filterwarnings("error")
def test_joblibs_cache_of_it_is_the_originals(tmp_path):
    memory = pytest.importorskip("joblib").Memory(tmp_path, verbose=0)
    memory.cache(scipys.gaussian_filter)([0.0, 1.0], 1)
    with eb.patch():
        cached = memory.cache(scipys.gaussian_filter, ignore=["output"])
        assert who_filters(cached) == "ours"
        assert cached.check_call_in_cache(input=[0, 0, 100, 0, 0], sigma=1, order=0)
        assert memory.cache(scipys.gaussian_filter).check_call_in_cache([0.0, 1.0], sigma=1)


def test_cloudpickle_takes_it_during_the_patch_and_after():
    cloudpickle = pytest.importorskip("cloudpickle")
    with eb.patch():
        held = scipys.gaussian_filter
        assert pickle.loads(cloudpickle.dumps(held)) is held
    assert who_filters(pickle.loads(cloudpickle.dumps(held))) == "theirs"


def test_originals_and_stand_ins_can_be_pickled():
    held = [cv2.GaussianBlur, functools.partial(scipys.gaussian_filter, sigma=2).func]
    with eb.patch():
        for function in [*held, cv2.GaussianBlur, scipys.gaussian_laplace]:
            assert pickle.loads(pickle.dumps(function)) is function
        assert b"extbinomial" not in pickle.dumps([cv2.GaussianBlur, scipys.gaussian_filter])


@pytest.mark.parametrize("method", ["fork", "spawn"] if sys.platform == "linux" else ["spawn"])
def test_a_pool_takes_them(method):
    code = f"""
import multiprocessing
from functools import partial
from cv2 import GaussianBlur
from scipy import ndimage
def blurs():
    return [partial(ndimage.gaussian_filter, sigma=2), partial(GaussianBlur, ksize=(5, 5), sigmaX=0)]
images = list(np.random.default_rng(1).random((3, 20, 30)))
earlier = blurs()
expected = [[blur(image) for image in images] for blur in earlier]
eb.patch()
with multiprocessing.get_context("{method}").Pool(1) as pool:
    print(np.abs(np.array([pool.map(blur, images) for blur in earlier + blurs()]) - 2 * expected).max())
"""
    assert float(run_python(code)) < 1e-14


def test_a_wrapper_that_the_program_puts_around_it_stays(monkeypatch):
    with eb.patch(), monkeypatch.context() as context:
        wrapper = functools.partial(cv2.GaussianBlur)
        context.setattr(cv2, "GaussianBlur", wrapper)
        with eb.patch():
            assert cv2.GaussianBlur is wrapper


def test_another_librarys_array_gets_cv2s_exception():
    tensor = types.SimpleNamespace(ndim=2, shape=(4, 5), dtype=object())
    with eb.patch(), pytest.raises(cv2.error):
        cv2.GaussianBlur(tensor, (3, 3), 0)


def test_a_call_that_is_passed_on_stays_with_scipy():
    arguments = (np.uint8([[0, 0, 100, 0, 0]]), (20000, 1))
    expected = scipys.gaussian_filter(*arguments)
    with eb.patch():
        assert np.array_equal(scipys.gaussian_filter(*arguments), expected)
        with pytest.raises(TypeError, match="unexpected keyword argument 'tolerance'"):
            scipys.gaussian_filter(*arguments, tolerance=0)


@pytest.mark.parametrize("name", ["sigma", "order", "mode", "radius", "axes"])
def test_a_call_that_is_passed_on_has_its_iterators_whole(name):
    image = noise((5, 6), float)
    values = {"sigma": (20000, 1), "order": (0, 1), "mode": ("wrap", "mirror"), "radius": (3, 2), "axes": (1, 0)}

    def call(gaussian_filter):
        return gaussian_filter(image, **{**values, name: (value for value in values[name])}).tolist()

    expected = outcome(call, scipys.gaussian_filter)
    assert name != "sigma" or isinstance(expected, list)
    with eb.patch():
        assert outcome(call, scipys.gaussian_filter) == expected


def test_a_boolean_result_is_scipys():
    square = np.pad(np.ones((40, 40), bool), 30)
    calls = [
        lambda: scipys.gaussian_filter(square, 3),
        lambda: scipys.gaussian_filter1d(square, 3),
        lambda: scipys.gaussian_filter(square * 1.0, 3, output=bool),
        lambda: scipys.gaussian_filter(square * 1.0, 3, output=np.empty_like(square)),
    ]
    expected = [call() for call in calls]
    with eb.patch():
        assert all(np.array_equal(call(), theirs) for call, theirs in zip(calls, expected, strict=True))
        assert scipys.gaussian_filter(square, 3, output=np.uint8).sum() == 1568


def test_float16_gets_the_originals_refusals():
    image = noise((20, 30), np.float16)
    calls = [
        lambda: cv2.GaussianBlur(image, (0, 0), 2),
        lambda: scipys.gaussian_filter(image, 2),
        lambda: scipys.gaussian_filter(image, 2, output=np.float32),
        lambda: scipys.gaussian_laplace(image.astype(np.float32), 2, output=np.float16),
    ]
    for call in calls:
        with pytest.raises((cv2.error, RuntimeError)) as theirs:
            call()
        with eb.patch(), pytest.raises(theirs.type) as ours:
            call()
        assert str(ours.value) == str(theirs.value)


def test_a_broken_package_does_not_stop_the_other(tmp_path):
    (tmp_path / "cv2.py").write_text("raise ImportError('libGL.so.1')")
    code = f"""
import sys
sys.path.insert(0, {str(tmp_path)!r})
eb.patch()
from scipy.ndimage import gaussian_filter
try: import cv2
except ImportError as error: print(gaussian_filter([0, 0, 100, 0, 0], 1)[2], error)
"""
    assert run_python(code) == "40 libGL.so.1"


def test_packages_are_taken_over_when_imported_and_not_after_unpatch():
    code = """
import sys
finders = list(sys.meta_path)
with eb.patch():
    print([name for name in ("cv2", "scipy") if name in sys.modules])
    import cv2
    print(type(cv2.GaussianBlur).__name__, type(cv2.__spec__.loader).__module__.startswith("extbinomial"))
from scipy.ndimage import gaussian_filter
print(type(cv2.GaussianBlur).__name__, type(gaussian_filter).__name__, sys.meta_path == finders)
"""
    assert run_python(code).splitlines() == ["[]", "StandIn False", "builtin_function_or_method function True"]


ANOTHER_HOOK = """
import importlib.util, sys
class AsksAllOthers:
    def others_spec(self):
        return next(filter(None, (finder.find_spec("cv2", None) for finder in sys.meta_path if finder is not self)))
    def find_spec(self, name, path, target=None):
        if name == "cv2" and self.others_spec():
            return importlib.util.spec_from_loader(name, self)
    def create_module(self, spec):
        spec = self.others_spec()
        module = sys.modules["cv2"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module
    def exec_module(self, module):
        module.was_hooked = True
"""


@pytest.mark.parametrize("order", [1, -1])
def test_another_import_hook_acts_too(order):
    steps = "\n".join(["sys.meta_path.insert(0, AsksAllOthers())", "eb.patch()"][::order])
    code = f"{ANOTHER_HOOK}{steps}\nimport cv2\nprint(cv2.was_hooked, type(cv2.GaussianBlur).__name__)"
    assert run_python(code) == "True StandIn"


def test_a_target_is_one_entry(tmp_path, monkeypatch):
    source = "def soften(x): return 'theirs'\nclass Layer:\n def forward(self, x): return x"
    (tmp_path / "newcomer.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    entries = [
        eb._targets.Target("newcomer", "soften", lambda tolerance, x: tolerance * float(x)),
        eb._targets.Target("newcomer", "Layer.forward", lambda tolerance, self, x: (type(self).__name__, x)),
        eb._targets.Target("newcomer", "Renamed.forward", print),
    ]
    monkeypatch.setattr(eb._patch, "TARGETS", eb._targets.TARGETS + entries)
    with eb.patch(0.5):
        newcomer = importlib.import_module("newcomer")
        assert (newcomer.soften(3), newcomer.soften("three")) == (1.5, "theirs")
        assert newcomer.Layer().forward(3) == ("Layer", 3)
    assert type(newcomer.soften) is type(newcomer.Layer.forward) is types.FunctionType


def test_no_two_targets_have_one_name():
    assert len({target.name for target in eb._targets.TARGETS}) == len(eb._targets.TARGETS)


def test_a_lazy_module_stays_unloaded(tmp_path):
    (tmp_path / "heavy.py").write_text("print('loaded')")
    code = f"""
import importlib.util, sys, scipy.ndimage
spec = importlib.util.spec_from_file_location("heavy", {str(tmp_path / "heavy.py")!r})
spec.loader = importlib.util.LazyLoader(spec.loader)
heavy = sys.modules["heavy"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(heavy)
with eb.patch(): print("patched")
heavy.__name__
"""
    assert run_python(code).split() == ["patched", "loaded"]


def test_a_tolerance_loosens_each_call_until_its_block_ends():
    image = noise((300, 400), np.float32)
    small = image[:150, :200]

    def patched():
        return [scipys.gaussian_filter(image, 12), *(cv2.GaussianBlur(x, (0, 0), 12) for x in (image, small))]

    def ours(share):
        blurs = [eb.GaussianBlur(x, (0, 0), 12, tolerance=share) for x in (image, small)]
        return [eb.ndimage.gaussian_filter(image, 12, tolerance=share), *blurs]

    assert not any(map(np.array_equal, ours(1e-6), ours(1e-4)))
    with eb.patch():
        with eb.patch(tolerance=1e-4):
            assert all(map(np.array_equal, patched(), ours(1e-4)))
        assert all(map(np.array_equal, patched(), ours(1e-6)))


def test_a_tolerance_tightens_nothing_and_yields_to_a_hint():
    image = noise((300, 400))
    theirs = cv2.GaussianBlur(image, (0, 0), 9)
    with eb.patch(tolerance=1e-4):
        assert np.array_equal(cv2.GaussianBlur(image, (0, 0), 9), eb.GaussianBlur(image, (0, 0), 9))
        assert np.array_equal(scipys.gaussian_filter(image, 9), eb.ndimage.gaussian_filter(image, 9))
        assert np.array_equal(cv2.GaussianBlur(image, (0, 0), 9, hint=eb.ALGO_HINT_ACCURATE), theirs)


@pytest.mark.parametrize("dtype", ["u1", "u2", "f4", "f8"])
@pytest.mark.parametrize("sigma", [0.5, 2, 12])
def test_both_names_give_the_same_bytes_and_a_stand_in_does_not_approximate(dtype, sigma):
    image = noise((300, 400), dtype)
    with eb.patch():
        for hint in (eb.ALGO_HINT_DEFAULT, eb.ALGO_HINT_APPROX):
            result = cv2.GaussianBlur(image, (0, 0), sigma, hint=hint)
            assert np.array_equal(result, eb.GaussianBlur(image, (0, 0), sigma))


@pytest.mark.parametrize("tolerance", [np.nan, np.inf, "1e-4"])
def test_a_bad_tolerance_is_refused_at_once(tolerance):
    with pytest.raises((TypeError, ValueError), match="tolerance is"):
        eb.patch(tolerance)
    assert who_blurs() == "theirs"

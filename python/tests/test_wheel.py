"""What the installed wheel holds, and which interpreters it serves."""

import importlib.metadata
import sys
import sysconfig

import pytest
from naive import run_python

BSD = ["Redistributions in binary form must reproduce", "POSSIBILITY OF SUCH DAMAGE"]
IS_FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


@pytest.mark.parametrize(
    "name, phrases",
    [
        ("LICENSE", ["Apache License"]),
        ("nanobind.txt", ["Wenzel Jakob", *BSD]),
        ("robin_map.txt", ["Thibaut Goetghebuer-Planchon", "Permission is hereby granted", "OTHER DEALINGS IN THE"]),
        ("xsimd.txt", ["Johan Mabille", "QuantStack", *BSD]),
    ],
)
def test_it_carries_the_notice_of_all_that_is_compiled_in(name, phrases):
    notice = importlib.metadata.distribution("extbinomial").read_text(f"licenses/{name}")
    assert notice is not None
    assert [phrase for phrase in phrases if phrase not in " ".join(notice.split())] == []


def test_it_has_the_stable_abi_where_there_is_one():
    tags = importlib.metadata.distribution("extbinomial").read_text("WHEEL")
    has_one = sys.implementation.name == "cpython" and sys.version_info >= (3, 12) and not IS_FREE_THREADED
    assert ("Tag: cp312-abi3-" in tags) == has_one


@pytest.mark.skipif(not IS_FREE_THREADED, reason="needs a free-threaded Python")
def test_it_leaves_the_gil_off():
    assert run_python("import sys, extbinomial.ndimage; print(sys._is_gil_enabled())") == "False"

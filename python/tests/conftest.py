import os

import pytest
from hypothesis import HealthCheck, settings

import extbinomial as eb

os.environ["NO_ALBUMENTATIONS_UPDATE"] = "1"  # it would ask the network when imported

collect_ignore = ["tensors"]  # scripts/test-torch runs those

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("EXTBINOMIAL_TEST_CASES", 300)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=eb.getAvailableBackends())
def backend(request):
    usual = eb.getBackend()
    eb.setBackend(request.param)
    yield request.param
    eb.setBackend(usual)


@pytest.fixture(autouse=True)
def restore_settings():
    yield
    eb.unpatch()
    eb.setNumThreads(-1)

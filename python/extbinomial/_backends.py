"""The choice of instruction set."""

from . import _core
from ._arguments import refusal


def getAvailableBackends() -> list[str]:
    """Those of "scalar", "sse4.1", "avx2", "avx512" and "neon" that this CPU runs, slowest first."""
    return _core.availableBackends()


def getBackend() -> str:
    """The back end given to setBackend; else the one that EXTBINOMIAL_BACKEND names; else the fastest."""
    return _core.activeBackend()


def setBackend(name: str) -> None:
    """Selects one of getAvailableBackends() for all threads."""
    if not isinstance(name, str):
        raise TypeError(refusal("name", name, "a string"))
    _core.selectBackend(name)

"""Takes over other packages' Gaussian functions."""

import contextlib
import functools
import math
import os
import sys
from types import ModuleType
from typing import Any

from . import _launchers, _originals, _threads
from ._arguments import real, refusal
from ._backends import getBackend
from ._import_hook import ImportHook
from ._stand_in import StandIn, originals, stand_in_for, stand_ins
from ._targets import TARGETS, Function, Target


def _replace_everywhere(replacements: dict[int, Function]) -> None:
    """Under any name, in every module that is loaded. `replacements` go by the id of what they replace."""
    for module in list(sys.modules.values()):
        if issubclass(type(module), ModuleType):
            names = object.__getattribute__(module, "__dict__")  # vars() would make a lazy module load itself
            names.update({name: replacements[id(old)] for name, old in names.copy().items() if id(old) in replacements})
    _replace_in_torchvision(replacements)


def _replace_in_torchvision(replacements: dict[int, Function]) -> None:
    """Its transforms look up a kernel by the input's type, and for a tv_tensor find it inside a wrapper."""
    registry = getattr(sys.modules.get("torchvision.transforms.v2.functional._utils"), "_KERNEL_REGISTRY", None)
    for kernels in registry.values() if isinstance(registry, dict) else ():
        for kind, kernel in kernels.items() if isinstance(kernels, dict) else ():
            if id(kernel) in replacements:
                kernels[kind] = replacements[id(kernel)]
            elif id(kernel) not in originals and id(getattr(kernel, "__wrapped__", None)) in stand_ins:
                for cell in getattr(kernel, "__closure__", None) or ():
                    cell.cell_contents = replacements.get(id(cell.cell_contents), cell.cell_contents)


def _set_module(function: Function, name: str) -> None:
    with contextlib.suppress(AttributeError):  # the program may have put any callable in the original's place
        function.__module__ = name


def _find(target: Target) -> tuple[Any, str, Any]:
    """Its module or class, its name in there, and what is there: None if it is not loaded, or not in this release."""
    *classes, name = target.name.split(".")
    owner = functools.reduce(lambda outer, inner: getattr(outer, inner, None), classes, sys.modules.get(target.home))
    return owner, name, getattr(owner, name, None)


def _take_over(*homes: str) -> None:
    if StandIn.tolerance is None:
        return
    for home in _launchers.LAUNCHERS.keys() & homes:
        _launchers.wrap(home)
    replacements: dict[int, Function] = {}
    for target in (target for target in TARGETS if target.home in homes):
        owner, name, function = _find(target)
        if function is None or id(function) in originals:
            continue
        replacements[id(function)] = stand_in_for(target, function)
        setattr(owner, name, replacements[id(function)])
        _set_module(function, _originals.__name__)
    if replacements:
        _replace_everywhere(replacements)


_hook = ImportHook(_take_over)


def _after_fork() -> None:
    if StandIn.tolerance is not None:
        _threads.become_worker(_threads.most_for_workers())


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def start(tolerance: float) -> None:
    was_patched = StandIn.tolerance is not None
    StandIn.tolerance = tolerance
    if not was_patched:
        homes = {*_launchers.LAUNCHERS, *(target.home for target in TARGETS)}
        _hook.install(homes)
        _take_over(*homes)


class Patch:
    """What patch returns. At the end of a `with` block it puts things back as they were before that call."""

    def __init__(self, before: float | None) -> None:
        self._before = before

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        if self._before is None:
            unpatch()
        else:
            start(self._before)


def patch(tolerance: float | None = None) -> Patch:
    """Makes the Gaussian filters of cv2, scipy, torchvision, kornia and MONAI come here, under any name anywhere.

    That lasts until unpatch, or the end of a `with` block. The workers that a pool starts meanwhile are patched too.
    No package is imported: each is taken over when the program has imported it. A call that is not taken here goes to
    the original: a UMat, a tensor on a GPU, a program that is compiled, a call past the limits, bad arguments.

    Args:
        tolerance: how far off every call may be, as a share of the value range. By default the results are as exact
            as the originals'. With 1e-4, blurs of floats are several times as fast.
    """
    getBackend()  # a bad EXTBINOMIAL_BACKEND would otherwise send every call to the originals, unseen
    share = real("tolerance", tolerance)
    if not math.isfinite(share):
        raise ValueError(refusal("tolerance", tolerance, "a finite share of the value range, or None"))
    undo = Patch(StandIn.tolerance)
    start(share)
    return undo


def unpatch() -> None:
    """Puts the original functions back. A stand-in that the program still holds calls its original."""
    if StandIn.tolerance is None:
        return
    StandIn.tolerance = None
    _hook.remove()
    _launchers.unwrap()
    for owner, name, function in map(_find, TARGETS):
        if id(function) in originals:
            setattr(owner, name, originals[id(function)])
    for stand_in in stand_ins.values():
        _set_module(originals[id(stand_in)], stand_in.__module__)
    _replace_everywhere(originals)

"""The functions that patch takes over, by their names.

Pickle saves a function as its module and its name, and refuses if another object is there. So while the originals are
replaced, they give this module as theirs. Pickles name it, so it must stay.
"""

import pkgutil
from typing import Any

from ._stand_in import originals
from ._targets import TARGETS


def __getattr__(name: str) -> Any:
    for target in TARGETS:
        if target.name == name:
            function = pkgutil.resolve_name(f"{target.home}:{name}")
            return originals.get(id(function), function)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

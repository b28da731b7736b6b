"""Acts on a package when the program imports it."""

import contextlib
import sys
import threading
from collections.abc import Callable, Container, Iterator, Sequence
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


class _ThisThread(threading.local):
    underway: frozenset[str] = frozenset()


_this_thread = _ThisThread()


@contextlib.contextmanager
def _underway(name: str) -> Iterator[None]:
    """Another hook may ask all finders in its turn, when it finds a module or when it loads it. Ours then declines."""
    before = _this_thread.underway
    _this_thread.underway = before | {name}
    try:
        yield
    finally:
        _this_thread.underway = before


class _WatchedLoader:
    """Stands before a module's own loader until that runs."""

    def __init__(self, name: str, loader: Loader, after_import: Callable[[str], None]) -> None:
        self._name, self._loader, self._after_import = name, loader, after_import

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "_loader"), name)

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        with _underway(self._name):
            return self._loader.create_module(spec)

    def exec_module(self, module: Any) -> None:
        if getattr(module, "__loader__", None) is self:
            module.__loader__ = self._loader
        if module.__spec__ is not None and module.__spec__.loader is self:
            module.__spec__.loader = self._loader
        with _underway(self._name):
            self._loader.exec_module(module)
        self._after_import(self._name)


class ImportHook:
    """While it is installed, calls `after_import` with the name of each watched module that is imported."""

    def __init__(self, after_import: Callable[[str], None]) -> None:
        self._after_import = after_import
        self._names: Container[str] = ()

    def install(self, names: Container[str]) -> None:
        self._names = names
        sys.meta_path.insert(0, self)

    def remove(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in self._names or name in _this_thread.underway or self not in sys.meta_path:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            with _underway(name):
                spec: Any = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None:
                if hasattr(spec.loader, "exec_module"):
                    spec.loader = _WatchedLoader(name, spec.loader, self._after_import)
                return spec  # type: ignore[no-any-return]
        return None

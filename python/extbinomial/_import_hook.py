"""Acts on a package when the program imports it."""

import sys
from collections.abc import Callable, Container, Sequence
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


class _WatchedLoader:
    """Stands before a module's own loader until that runs."""

    def __init__(self, loader: Loader, after_import: Callable[[ModuleType], None]) -> None:
        self._loader, self._after_import = loader, after_import

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "_loader"), name)

    def exec_module(self, module: ModuleType) -> None:
        module.__loader__ = self._loader
        if module.__spec__ is not None:
            module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        self._after_import(module)


class ImportHook:
    """While it is installed, calls `after_import` with each of the modules `names` that is imported."""

    def __init__(self, names: Container[str], after_import: Callable[[ModuleType], None]) -> None:
        self._names, self._after_import = names, after_import

    def install(self) -> None:
        sys.meta_path.insert(0, self)

    def remove(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in self._names or self not in sys.meta_path:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            spec: Any = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None:
                if hasattr(spec.loader, "exec_module"):
                    spec.loader = _WatchedLoader(spec.loader, self._after_import)
                return spec  # type: ignore[no-any-return]
        return None

"""python -m extbinomial runs a program under patch()."""

import builtins
import io
import os
import pkgutil
import runpy
import sys
from importlib.machinery import SourceFileLoader
from types import ModuleType
from typing import NoReturn

from . import _report
from ._patch import patch

_USAGE = "usage: python -m extbinomial [--tolerance T] [--report] (SCRIPT | -m MODULE) [ARG]..."
_HELP = """
Runs a program as python does, with cv2's GaussianBlur and sepFilter2D and scipy's Gaussian filters taken over,
in its workers too.

  --tolerance T  how far off each call may be, as a share of the value range; with 1e-4,
                 blurs of floats are several times as fast
  --report       at exit, prints how many calls of each function were taken, how many
                 went to the original, and the commonest reason"""


def _fail(cause: str) -> NoReturn:
    print(f"{_USAGE}\nextbinomial: {cause}", file=sys.stderr)
    sys.exit(2)


def _take_option(arguments: list[str], name: str, joiner: str) -> str | None:
    """Its value, if the first of `arguments` is this option. They lose both."""
    if not arguments or not (arguments[0] == name or arguments[0].startswith(name + joiner)):
        return None
    first = arguments.pop(0)
    if first != name:
        return first.removeprefix(name + joiner)
    return arguments.pop(0) if arguments else _fail(f"{name} needs a value")


def _new_main() -> ModuleType:
    """For good: runpy's public functions put the old one back, where late threads and exit handlers would find it."""
    main = sys.modules["__main__"] = ModuleType("__main__")
    if "__mp_main__" in sys.modules:  # multiprocessing is loaded already, and looks there for what workers send back
        sys.modules["__mp_main__"] = main
    vars(main)["__builtins__"] = builtins
    if sys.version_info < (3, 14):  # later ones make annotations when they are asked for
        vars(main)["__annotations__"] = {}
    return main


def _run_module(name: str, sets_argv: bool) -> None:
    _new_main()
    runpy._run_module_as_main(name, sets_argv)  # type: ignore[attr-defined]  # what python itself calls


def _absolute(script: str) -> str:
    """As python makes it: only Windows tidies a path, and only a relative one."""
    is_tidied = (os.name == "nt" and not os.path.isabs(script)) or (script == "." and sys.version_info >= (3, 11))
    return os.path.abspath(script) if is_tidied else os.path.join(os.getcwd(), script)


def _run_script(script: str) -> None:
    path = _absolute(script)
    has_first_path = not (getattr(sys.flags, "safe_path", False) or sys.flags.isolated)
    if has_first_path:
        del sys.path[0]  # the working folder, which -m has put there
    if pkgutil.get_importer(path) is not None:  # a folder or a zip file
        sys.path.insert(0, path)
        return _run_module("__main__", sets_argv=False)
    if has_first_path:
        sys.path.insert(0, os.path.dirname(os.path.realpath(path)))
    try:
        with io.open_code(path) as file:
            text = file.read()
    except OSError as error:
        _fail(f"can't open file {path!r}: {error.strerror}")
    code = pkgutil.read_code(io.BytesIO(text)) or compile(text, path, "exec", dont_inherit=True)
    names = vars(_new_main())
    names.update(__file__=path, __loader__=SourceFileLoader("__main__", path))
    if sys.version_info < (3, 15):
        names["__cached__"] = None
    exec(code, names)


def main(arguments: list[str]) -> None:
    if arguments[:1] in (["-h"], ["--help"]):
        return print(_USAGE, _HELP, sep="\n")
    tolerance, reports = None, False
    while True:
        if arguments[:1] == ["--report"]:
            reports = True
            del arguments[0]
        elif (value := _take_option(arguments, "--tolerance", "=")) is not None:
            tolerance = value
        else:
            break
    module = _take_option(arguments, "-m", "")
    if module is None and (not arguments or arguments[0].startswith("-")):
        _fail(f"unknown option {arguments[0]}" if arguments else "no script or module is named")
    try:
        share = None if tolerance is None else float(tolerance)
    except ValueError:
        _fail(f"--tolerance is {tolerance!r}; expected a number, such as 1e-4")
    try:
        patch(share)
        if reports:
            _report.print_at_exit()
    except (ValueError, OSError) as error:
        _fail(str(error))
    sys.argv[:] = arguments if module is None else ["-m", *arguments]
    if module is None:
        _run_script(arguments[0])
    else:
        _run_module(module, sets_argv=True)


if __name__ == "__main__":
    main(sys.argv[1:])

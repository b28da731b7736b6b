"""Counts the calls of a program and its workers, for --report.

A pool may kill its workers without warning. So each count is a small mapped file, which is up to date at any moment:
the number, then the target's name and the reason, if there is one.
"""

import atexit
import collections
import mmap
import os
import re
import shutil
import struct
import sys
import tempfile
import threading
from pathlib import Path

from ._targets import TARGETS

_NUMBER = struct.Struct("q")
_VALUES = re.compile(r"(?<= is ).*(?=; expected )|\d+")

folder: str | None = None  # where the counts are, if anybody wants them

_counts: dict[tuple[str, str], mmap.mmap] = {}
_lock = threading.RLock()


def _forget_parents_counts() -> None:
    global _counts, _lock
    _counts, _lock = {}, threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_parents_counts)


def _kind(reason: str) -> str:
    """Refusals that differ only in a value are one reason."""
    return _VALUES.sub("", reason)


def _new_count(name: str, reason: str) -> mmap.mmap:
    try:
        with open(tempfile.mkstemp(dir=folder)[0], "r+b") as file:
            file.write(_NUMBER.pack(0) + f"{name} {reason}".encode(errors="backslashreplace"))
            file.flush()
            return mmap.mmap(file.fileno(), _NUMBER.size)
    except OSError as error:
        if not isinstance(error, FileNotFoundError):  # a worker may outlive the report
            print(f"extbinomial: the report will lack some calls of {name}: {error}", file=sys.stderr)
        return mmap.mmap(-1, _NUMBER.size)


def count(name: str, refusal: str | None = None) -> None:
    """One call: taken, or passed on with this refusal."""
    reason = "" if refusal is None else " ".join(refusal.split()) or "unknown"
    key = name, _kind(reason)
    with _lock:
        if key not in _counts:
            _counts[key] = _new_count(name, reason)
        _NUMBER.pack_into(_counts[key], 0, _NUMBER.unpack(_counts[key])[0] + 1)


def _table(counts: Path) -> str:
    calls: dict[str, collections.Counter[str]] = collections.defaultdict(collections.Counter)
    examples = {}
    for content in map(Path.read_bytes, counts.iterdir()):
        if len(content) > _NUMBER.size:  # else its worker has only just made it
            name, _, reason = content[_NUMBER.size :].decode(errors="replace").partition(" ")
            calls[name][_kind(reason)] += _NUMBER.unpack_from(content)[0]
            examples[name, _kind(reason)] = reason
    rows: list[tuple[str, object, object, str]] = [("extbinomial", "taken", "passed on", "commonest reason")]
    for home, name, *_ in TARGETS:
        taken = calls[name].pop("", 0)
        reasons = [f"{examples[name, kind]} ({number})" for kind, number in calls[name].most_common(1)]
        rows.append((f"{home}.{name}", taken, calls[name].total(), "".join(reasons)))
    width = max(len(row[0]) for row in rows)
    return "\n".join(f"{name:{width}} {taken:>9} {passed:>10}  {why}".rstrip() for name, taken, passed, why in rows)


def _finish(counts: Path, process: int) -> None:
    if os.getpid() != process:  # a forked child runs its parent's exit handlers
        return
    try:
        print(_table(counts), file=sys.__stderr__)
    finally:
        with _lock:
            while _counts:
                _counts.popitem()[1].close()  # Windows deletes no file that is mapped
            shutil.rmtree(counts, ignore_errors=True)


def print_at_exit() -> None:
    global folder
    folder = tempfile.mkdtemp(prefix="extbinomial-")
    atexit.register(_finish, Path(folder), os.getpid())

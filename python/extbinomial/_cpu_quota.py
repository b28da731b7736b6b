"""The CPU time that Linux's control groups allow this process, in version 1 or 2 of them."""

import math
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# The files that hold a group's quota and period, by the type of its file system.
_FILES = {"cgroup2": ["cpu.max"], "cgroup": ["cpu.cfs_quota_us", "cpu.cfs_period_us"]}


def _lines(file: Path) -> list[str]:
    try:
        return file.read_text(errors="surrogateescape").splitlines()
    except OSError:
        return []


def _unescaped(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), path)


def _groups_over(process: Path) -> Iterator[tuple[Path, list[str]]]:
    """The folders of the process' own groups and of those above them, each with its files."""
    own: dict[str, PurePosixPath] = {}
    for line in _lines(process / "cgroup"):
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    for line in _lines(process / "mountinfo"):
        mount, _, system = line.partition(" - ")
        kind = system.partition(" ")[0]
        if kind not in own:
            continue
        # A container may see only a part of the tree.
        top, folder = map(_unescaped, mount.split(" ")[3:5])
        is_below = own[kind].is_relative_to(top) and ".." not in own[kind].parts
        below = own[kind].relative_to(top) if is_below else PurePosixPath()
        yield from ((Path(folder, group), _FILES[kind]) for group in (below, *below.parents))


def cores_of_quota(process: Path = Path("/proc/self")) -> int | None:
    """The tightest quota, rounded up to whole cores. None if there is none."""
    cores = []
    for folder, names in _groups_over(process):
        try:
            quota, period = (int(word) for name in names for line in _lines(folder / name) for word in line.split())
        except ValueError:  # "max", or no such files
            continue
        if quota > 0 and period > 0:
            cores.append(math.ceil(quota / period))
    return min(cores, default=None)

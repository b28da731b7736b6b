"""Usage: unify_sources.py BUILD. Joins the sources of each part of the project into one, for clang-tidy.

Most of its time goes on the headers, which it then reads once for many sources. The files and their
compile_commands.json go to BUILD/unified, and their names are printed, the longest job first.
"""

import json
import shlex
import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DIVIDED_FOLDERS = ("src", "test")


@dataclass
class Part:
    sources: list[Path] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)  # all that any of the sources has


def flags_of(command: str) -> list[str]:
    """The compiler and its options, each in one word."""
    return shlex.split(command.partition(" -o ")[0].replace("-isystem ", "-isystem"))


def parts_of(build: Path) -> dict[str, Part]:
    parts: dict[str, Part] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if not source.is_relative_to(ROOT) or source.is_relative_to(build.parent):
            continue
        top, second = source.relative_to(ROOT).parts[:2]
        part = parts.setdefault(f"{top}-{second}" if top in DIVIDED_FOLDERS else top, Part())
        part.sources = list(dict.fromkeys([*part.sources, source]))
        part.flags = list(dict.fromkeys([*part.flags, *flags_of(entry["command"])]))
    return parts


def joined(sources: list[Path]) -> str:
    """Each program's main gets a name of its own."""
    return "".join(
        f'#define main main{number}\n#include "{source}"  // NOLINT(bugprone-suspicious-include)\n#undef main\n'
        for number, source in enumerate(sources)
    )


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    folder = build / "unified"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    entries = []
    for name, part in sorted(parts_of(build).items(), key=lambda item: -len(item[1].sources)):
        # The static analyser looks into included sources only under a name like this.
        unified = folder / f"UnifiedSource-{name}.cpp"
        unified.write_text(joined(part.sources))
        # A renamed main need not return; the compiler checks the other functions. Only the back ends never throw.
        arguments = [*part.flags, "-Wno-return-type", "-fexceptions", "-c", str(unified)]
        entries.append({"directory": str(build), "arguments": arguments, "file": str(unified)})
        print(unified)
    (folder / "compile_commands.json").write_text(json.dumps(entries))


if __name__ == "__main__":
    main()

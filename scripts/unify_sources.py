"""Usage: unify_sources.py BUILD. Joins the sources that share a part of the project and flags, for clang-tidy.

Most of its time goes on the headers, which it then reads once for many sources. The files and their
compile_commands.json go to BUILD/unified.
"""

import json
import re
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def groups_of(build: Path) -> dict[tuple[Path, str], list[Path]]:
    """By part, such as src/core, and command. A source that is compiled twice counts once."""
    groups: dict[tuple[Path, str], list[Path]] = {}
    seen = set()
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if source.is_relative_to(ROOT) and not source.is_relative_to(build.parent) and source not in seen:
            seen.add(source)
            part = Path(*source.parent.relative_to(ROOT).parts[:2])
            groups.setdefault((part, re.sub(r" -o .*", "", entry["command"])), []).append(source)
    return groups


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    folder = build / "unified"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    entries: list[dict[str, str]] = []
    for (part, command), sources in groups_of(build).items():
        # Each program has a main of its own.
        programs = [[source] for source in sources if "int main(" in source.read_text()]
        rest = [source for source in sources if [source] not in programs]
        for batch in filter(None, [*programs, rest]):
            # The static analyser looks into included sources only under a name like this.
            unified = folder / f"UnifiedSource-{part.name}-{len(entries)}.cpp"
            lines = (f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n' for source in batch)
            unified.write_text("".join(lines))
            entries.append({"directory": str(build), "command": f"{command} -c {unified}", "file": str(unified)})
    (folder / "compile_commands.json").write_text(json.dumps(entries))


if __name__ == "__main__":
    main()

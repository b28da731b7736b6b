"""Writes tables, and puts them into the manual."""
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path


def number(value: float, form: str = ".2f") -> str:
    return "-" if math.isnan(value) else format(value, form)


def span(values: Iterable[float]) -> str:
    """The least and the largest of those that were measured."""
    measured = [value for value in values if not math.isnan(value)]
    return " to ".join(dict.fromkeys([f"{min(measured):.1f}", f"{max(measured):.1f}"])) if measured else "-"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def fill_in(page: Path, sections: dict[str, str]) -> None:
    """Replaces what stands between `<!-- measured: name -->` and `<!-- end -->`, for the names that it is given."""

    def filled(found: re.Match[str]) -> str:
        return f"{found[1]}{sections[found[2]]}\n{found[3]}" if found[2] in sections else found[0]

    page.write_text(re.sub(r"(<!-- measured: (.+?) -->\n).*?(<!-- end -->)", filled, page.read_text(), flags=re.DOTALL))

"""Runs the Python in the manual. The comment after a print says what it prints."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [code for page in PAGES for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)]


def test_there_are_examples():
    assert len(EXAMPLES) >= 4


def needs(code):
    return next((package for package in ("torch", "scipy") if package in code.partition("\n\n")[0]), "numpy")


@pytest.mark.parametrize("code", EXAMPLES, ids=needs)
def test_an_example_prints_what_it_says(code, capsys):
    pytest.importorskip(needs(code))
    promised = re.findall(r"^ *print\(.*\) +# (.*)$", code, re.MULTILINE)
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == promised != []

"""extblur on files that Pillow and tifffile write and read back. scripts/test names the program in EXTBLUR."""

import pytest


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

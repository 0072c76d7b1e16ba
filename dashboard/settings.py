"""Where Sheetlens keeps what it stores, and where it finds what it ships."""

import os
from pathlib import Path

import platformdirs


def home() -> Path:
    chosen = os.environ.get("SHEETLENS_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("sheetlens", False)


def bundled(folder: str) -> Path:
    """A wheel holds `assets` and `data` inside this package; a checkout holds them beside it."""
    package = Path(__file__).resolve().parent
    return package / folder if (package / folder).is_dir() else package.parent / folder

"""Finds the data folders: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path


def folder(name: str) -> Path:
    package = Path(__file__).parent.parent
    shipped = package / f"_{name}"
    return shipped if shipped.is_dir() else package.parent / name

"""Where wcfl-check is, and how keyword arguments become its flags."""

from __future__ import annotations

import datetime
import functools
import numbers
import os
import shutil
import sysconfig
from collections.abc import Iterable, Mapping
from pathlib import Path

from ._errors import CheckerError, InputError

_NAME = "wcfl-check.exe" if os.name == "nt" else "wcfl-check"


def executable() -> str:
    """Return $WCFL_CHECK, or the program that was installed with this package, or the one on the PATH."""
    path = os.environ.get("WCFL_CHECK") or _installed() or shutil.which(_NAME)
    if not path:
        raise CheckerError("cannot find wcfl-check: install this package with pip, or set WCFL_CHECK to the program")
    return path


@functools.cache
def _installed() -> str | None:
    site = Path(__file__).resolve().parent.parent
    folders = [site / "bin"]  # pip install --target
    for scheme in sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user"):
        paths = sysconfig.get_paths(scheme)
        if Path(paths["platlib"]).resolve() == site:
            folders.insert(0, Path(paths["scripts"]))
    for folder in folders:
        if (folder / _NAME).is_file():
            return str(folder / _NAME)

    from importlib import metadata  # slow to load, and rarely needed

    for distribution in metadata.distributions(name="wcfl"):
        for file in distribution.files or ():
            if file.name == _NAME:
                return str(file.locate())
    return None


def flags(options: Mapping[str, object]) -> list[str]:
    """Spell `layout_in=[1, 0]` as `--layout-in=1,0`, whatever the name. `arguments` are passed as they are."""
    words = []
    for name, value in options.items():
        if value is not None and name != "arguments" and (text := _spell(name, value)):
            words.append(f"--{name.replace('_', '-')}={text}")
    arguments = options.get("arguments") or ()
    if isinstance(arguments, str) or not isinstance(arguments, Iterable):
        raise InputError('arguments is a list of words, such as ["--layout-in", "1,0"]')
    return words + [str(word) for word in arguments]


def _spell(name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if name == "timeout" and isinstance(value, numbers.Real):
        return f"{float(value):.9f}s"
    if isinstance(value, Mapping | set | frozenset) and name.startswith("layout"):
        raise InputError(f"{name} is a list, with the wire of each logical qubit in turn")
    if isinstance(value, Iterable):
        return ",".join(map(str, value))
    return str(value)

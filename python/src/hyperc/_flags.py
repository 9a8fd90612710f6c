"""Writes Python values as the program's flags take them. What they mean, and whether they may be, it decides."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterable, Mapping


def native(value: object) -> object:
    """Returns a NumPy scalar as Python's own, and anything else as it is."""
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind == "f" and getattr(value, "ndim", None) == 0:
        return float(str(value))  # by its shortest decimal, so that a float32 of 0.1 stays 0.1
    if kind in ("b", "i", "u", "U") and getattr(value, "ndim", None) == 0 and hasattr(value, "item"):
        return value.item()
    return value


def listed(value: object) -> list[object]:
    """Returns the items of a list, an array or the like, or else a list of the one value."""
    value = native(value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        return [native(item) for item in value]
    return [value]


def flag(key: str, value: object) -> str:
    if key == "group" and isinstance(value, Mapping):
        return "--group=" + _pairs(value)
    return f"--{key.replace('_', '-')}=" + ",".join(_item(key, item) for item in listed(value))


def _item(key: str, value: object) -> str:
    if isinstance(value, Mapping):  # a form, such as {"logspace": [1e-6, 1, 13]}
        return ",".join(":".join(map(str, [form, *listed(numbers)])) for form, numbers in value.items())
    if isinstance(value, os.PathLike | bytes):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return value
    if isinstance(value, int):
        return str(value)
    if hasattr(value, "__float__") and not isinstance(value, Iterable):
        return number(float(value))
    if isinstance(value, Iterable):
        return "[" + ",".join(_item(key, item) for item in listed(value)) + "]"
    raise ValueError(f"{key} cannot take {type(value).__name__} values; it needs numbers, text or paths")


def number(x: float) -> str:
    """Returns the shortest text that reads back as x."""
    return str(int(x)) if x.is_integer() and abs(x) < 2**53 else repr(x)


def _pairs(group: Mapping[object, object]) -> str:
    pairs = [
        f"{name}={'' if item is None or item != item else item}"
        for name, value in group.items()
        for item in listed(value)
    ]
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(pairs)
    return line.getvalue()

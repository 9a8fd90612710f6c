"""Tells whether a generator is still the one that has made the stored networks."""

from __future__ import annotations

import functools
import hashlib
from contextlib import suppress
from types import CodeType, FunctionType


def fingerprint(generator: object) -> str:
    """Hashes a function with its defaults, and with the values and functions of its own module that it refers to.

    Other objects count by their repr. Where that holds an address, the hash differs in each process, which only
    costs time.
    """
    text = repr(_describe(generator, getattr(generator, "__module__", None), set()))
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _describe(value: object, module: str | None, seen: set[FunctionType]) -> object:
    if isinstance(value, functools.partial):
        return [_describe(x, value.func.__module__, seen) for x in (value.func, *value.args, value.keywords)]
    if isinstance(value, FunctionType) and value.__module__ == module and value not in seen:
        seen.add(value)
        return [_describe(x, module, seen) for x in _ingredients(value)]
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, [_describe(x, module, seen) for x in value.co_consts]
    if callable(value) and hasattr(value, "__qualname__") and not hasattr(value, "__self__"):
        return value.__qualname__
    if hasattr(value, "tobytes") and not isinstance(value, type):  # the repr of an array leaves most of it out
        return hashlib.sha256(value.tobytes()).hexdigest()
    return repr(value)


def _ingredients(function: FunctionType) -> list[object]:
    parts: list[object] = [function.__code__, *(function.__defaults__ or ()), function.__kwdefaults__]
    for enclosed in function.__closure__ or ():
        with suppress(ValueError):  # it has no value yet
            parts.append(enclosed.cell_contents)
    return parts + [function.__globals__[name] for name in _names(function.__code__) if name in function.__globals__]


def _names(code: CodeType) -> list[str]:
    inner = (name for constant in code.co_consts if isinstance(constant, CodeType) for name in _names(constant))
    return [*code.co_names, *inner]

"""Gives node ids of any type the texts by which the program knows them, and turns those back."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Hashable, Iterable
from pathlib import Path

from ._files import write_whole
from ._flags import native, number

FILE_NAME = "python-ids.json"
_VERSION = 1


class Ids:
    """A text for each id, and the id of each text."""

    def __init__(self) -> None:
        self._texts: dict[Hashable, str] = {}
        self._ids: dict[str, Hashable] = {}

    def __bool__(self) -> bool:
        return bool(self._ids)

    def copy(self) -> Ids:
        ids = Ids()
        ids._texts, ids._ids = dict(self._texts), dict(self._ids)
        return ids

    def with_those_of(self, folder: Path) -> Ids:
        """Returns these ids, and those that a folder has gained since."""
        ids = Ids.load(folder)
        ids._ids |= self._ids
        ids._texts = {node: text for text, node in ids._ids.items()} | self._texts
        return ids

    def text(self, node: Hashable, as_in_a_file: bool = False) -> str:
        """Returns the text of an id, which no other has. But in a file, the number 1 and the text "1" are one id."""
        text = self._texts.get(node)
        if text is not None:
            return text
        text = spell(node)
        if as_in_a_file and text in self._ids and isinstance(node, str) != isinstance(self._ids[text], str):
            self._texts[node] = text
            return text
        if text in self._ids or " at 0x" in text:  # an address would differ in the next process
            text = f"{text.partition(' at 0x')[0]} #{len(self._ids)}"
        self._texts[node], self._ids[text] = text, node
        return text

    def known(self, texts: Iterable[str]) -> int:
        """Counts the texts that stand for an id."""
        return sum(text in self._ids for text in texts)

    def node(self, text: str) -> Hashable:
        return self._ids.get(text, text)

    def save(self, folder: Path) -> None:
        """Stores the ids that JSON can hold, with lists for tuples. It removes the file if there are none."""
        stored = {text: plain for text, node in self._ids.items() if _is_plain(plain := _plain(node))}
        if stored:
            write_whole(folder / FILE_NAME, json.dumps({"version": _VERSION, "ids": stored}).encode())
        else:
            (folder / FILE_NAME).unlink(missing_ok=True)

    @classmethod
    def load(cls, folder: Path) -> Ids:
        ids, path = cls(), folder / FILE_NAME
        if not path.is_file():
            return ids
        try:
            stored = json.loads(path.read_bytes())
            if stored["version"] != _VERSION:
                raise ValueError(f"it has version {stored['version']}, and this package reads {_VERSION}")
            ids._ids = {text: _from_json(node) for text, node in stored["ids"].items()}
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise ValueError(f"cannot read {path}: {error}; without that file, ids are text") from None
        ids._texts = {node: text for text, node in ids._ids.items()}
        return ids


def spell(node: object) -> str:
    """Returns str(node), or that in quotes if the program would not keep it as it is. 1.0 equals 1, and is spelt so."""
    node = _plain(node)
    text = number(node) if isinstance(node, float) else str(node)
    is_kept = text == text.strip() != "" and text.isprintable() and unicodedata.is_normalized("NFC", text)
    return text if is_kept and not text.startswith("'") else json.dumps(text)


def _plain(node: object) -> object:
    """Replaces NumPy's scalars by Python's, also within tuples."""
    if type(node) in (int, str):
        return node
    return tuple(map(_plain, node)) if isinstance(node, tuple) else native(node)


def _is_plain(node: object) -> bool:
    return all(map(_is_plain, node)) if isinstance(node, tuple) else type(node) in (int, str, float, bool)


def _from_json(node: object) -> Hashable:
    if isinstance(node, list):
        return tuple(map(_from_json, node))
    if isinstance(node, int | str | float):
        return node
    raise ValueError(f"{node!r} is no id")

"""Reads the study that a folder has stored."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

import yaml

StudyValue: TypeAlias = "bool | int | float | str | list[StudyValue] | dict[str, StudyValue] | None"


def read(folder: Path, inputs: Mapping[str, str]) -> dict[str, StudyValue]:
    """Returns the keys of study.yaml. inputs gives the paths of the stored files by key, within the folder."""
    root = yaml.compose((folder / "study.yaml").read_text(encoding="utf-8"), yaml.BaseLoader)
    if not isinstance(root, yaml.MappingNode):
        raise ValueError(f"the study.yaml in {folder} holds no keys")
    study = _mapping(root)
    study.pop("version", None)  # of the file's format
    return study | {key: str(folder / path) for key, path in inputs.items() if study.get(key) == path}


def _mapping(node: yaml.Node) -> dict[str, StudyValue]:
    return {key.value: _value(value) for key, value in node.value}


def _value(node: yaml.Node) -> StudyValue:
    """Reads numbers and switches as JSON does. By the older rules of PyYAML, 1e-06 would be text."""
    if isinstance(node, yaml.SequenceNode):
        return [_value(item) for item in node.value]
    if not isinstance(node, yaml.ScalarNode):
        return _mapping(node)
    text: str = node.value
    try:
        value: StudyValue = text if node.style else json.loads(text)
    except ValueError:
        return text
    return value

"""Rewords the program's messages for someone who has typed Python."""

from __future__ import annotations

import re

# Quoted text is the user's own, and a command is for the shell, so both stay as they are.
_KEPT = r'"(?:[^"\\]|\\.)*"|\bhyperc (?:run|trace|report|merge|submit|worker|coordinator|status) [^;]*'
_NUMBERS = r"-?\d[\d.e+,-]*(?<![.,])"
_WORDS = (
    "yes|no|none|matrix|table|comma|point|semicolon|tab|space|pipe|euclidean|great-circle|planar|global|local|given"
)
_TABLE = r"[\w./:-]*(?:edges|nodes)\.(?:parquet|arrow|csv)\b(?= --)"  # of a trace
# A column may have any name, so that is known only by what follows it.
_COLUMN = r"(?<=-column )(?!and |or )[\w.]+?(?= --\w+-column| to confirm|, or --| \(i|\.?$)"
_TEXT = rf"{_TABLE}|(?:{_WORDS}|[A-Z]{{4,}}|[a-z]+(?::[\d.e+-]*\d)+|(?:utf|windows)-\w+)\b"
_VALUE = rf"{_TEXT}|{_NUMBERS}(?!\w)|{_COLUMN}"
_NAME = r"(?<![\w/.-])--(?P<name>[a-zA-Z][\w-]*)(?![\w-]|\.\w)"  # and no file's
_NONE = r"(?P<none>(?:(?<=[,sn] or )|(?<= place of ))none\b)"
_FLAG = re.compile(rf"{_KEPT}|{_NONE}|{_NAME}(?: (?P<value>{_VALUE})(?P<more> (?=--))?)?")


def in_python(message: str) -> str:
    """Writes --q-rew as q_rew, and --length-column none as length_column="none"."""
    if "--" in message:
        message = _FLAG.sub(_argument, message)
    return message.replace(" as the STUDY", " as the first argument")


def _argument(flag: re.Match[str]) -> str:
    if flag["name"] is None:
        return '"none"' if flag["none"] else flag[0]
    name, value = flag["name"].replace("-", "_"), flag["value"]
    if value is None:
        return name
    if re.fullmatch(_NUMBERS, value):
        value = f"[{value.replace(',', ', ')}]" if "," in value else value
    else:
        value = f'"{value}"'
    return f"{name}={value}" + (", " if flag["more"] else "")

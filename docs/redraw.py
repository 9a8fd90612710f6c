"""Redraws the manual's pictures, and stores the outputs of its tutorials.

Usage: python docs/redraw.py [FOLDER]

It computes for about five minutes on two cores. If FOLDER is given, the runs are kept there, and the next call only
draws them again, so take a new one if results have changed.

A picture's name says where it comes from:

- images/NAME.FIGURE.png is a figure of the command on the same page that ends in `-o NAME`.
- images/PAGE.png is the matplotlib figure of the Python on that page.
"""

from __future__ import annotations

import base64
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import nbclient
import nbformat
from PIL import Image

DOCS = Path(__file__).resolve().parent
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
TUTORIALS = sorted(DOCS.glob("tutorials/*.ipynb"))
DPI = 130
COLOURS = 128


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def pictures() -> Iterator[tuple[Path, str]]:
    """Yields each page with the name of each of its pictures."""
    for page in PAGES:
        for name in re.findall(r"images/([\w.-]+)\.png\)", page.read_text("utf-8")):
            yield page, name


def command(page: Path, folder: str) -> list[str]:
    """Returns the arguments of the page's one command that writes this folder."""
    (line,) = re.findall(rf"^hyperc (.* -o {re.escape(folder)})$", page.read_text("utf-8"), re.MULTILINE)
    return shlex.split(line)


def copy_data(page: Path, folder: Path) -> None:
    """Gives a folder the files that lie beside a page for its examples."""
    for path in page.parent.iterdir():
        if path.suffix in {".csv", ".geojson", ".osm"}:
            shutil.copy(path, folder)


def shrunk(png: Path | BinaryIO, dpi: float) -> bytes:
    """Returns a picture of the given resolution at DPI, in few colours."""
    picture = Image.open(png).convert("RGB")
    picture = picture.resize(
        (round(picture.width * DPI / dpi), round(picture.height * DPI / dpi)), Image.Resampling.BOX
    )
    result = io.BytesIO()
    picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(result, "png", optimize=True)
    return result.getvalue()


def executed(tutorial: Path) -> nbformat.NotebookNode:
    """Runs a tutorial in a new folder. Its outputs hold no time, path or progress bar, so they can be compared."""
    notebook: nbformat.NotebookNode = nbformat.read(tutorial, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        copy_data(tutorial, Path(folder))
        client = nbclient.NotebookClient(notebook, timeout=600, record_timing=False, coalesce_streams=True)
        client.execute(cwd=folder, env=os.environ | {"TQDM_DISABLE": "1"})
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "python"}
    for output in outputs(notebook):
        if output.get("name") == "stderr":
            output.text = re.sub(r"^\S+:\d+: (\w*Warning: .*\n)(  .*\n)?", r"\1", output.text, flags=re.MULTILINE)
    return notebook


def outputs(notebook: nbformat.NotebookNode) -> list[nbformat.NotebookNode]:
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def store_outputs(tutorial: Path) -> None:
    notebook = executed(tutorial)
    for output in outputs(notebook):
        if png := output.get("data", {}).get("image/png"):
            # Only hyperc's own figures are given a width, and they have 240 dpi.
            dpi = 240 if "width" in output.metadata.get("image/png", {}) else DPI
            output.data["image/png"] = base64.b64encode(shrunk(io.BytesIO(base64.b64decode(png)), dpi)).decode()
    nbformat.write(notebook, tutorial)


def draw_pictures(work: Path) -> None:
    drawn: dict[str, bytes] = {}
    computed: set[str] = set()
    for page, name in pictures():
        folder, _, figure = name.partition(".")
        if not figure:
            script = "".join(blocks(page, "python")) + f"plt.savefig('{name}.png', dpi=240)"
            subprocess.run([sys.executable, "-c", script], cwd=work, check=True)
        elif folder not in computed:
            print(folder, flush=True)
            program = [sys.executable, "-m", "hyperc", "--log-level", "error"]
            subprocess.run(program + command(page, folder), cwd=work, check=True, stdout=subprocess.DEVNULL)
            computed.add(folder)
        drawn[name] = shrunk(work / (f"{folder}/figures/{figure}.png" if figure else f"{name}.png"), dpi=240)
    for old in DOCS.glob("images/*.png"):
        old.unlink()
    for name, png in drawn.items():
        (DOCS / f"images/{name}.png").write_bytes(png)


def main() -> None:
    for tutorial in TUTORIALS:
        store_outputs(tutorial)
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(sys.argv[1] if len(sys.argv) > 1 else temporary)
        work.mkdir(exist_ok=True)
        draw_pictures(work)


if __name__ == "__main__":
    main()

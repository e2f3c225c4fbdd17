#!/usr/bin/env python3
"""Draws the picture of an example from the files that it wrote.

The drawing itself is the function `draw(folder)` in the example's own draw.py.
"""

import argparse
import importlib
import io
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure
from PIL import Image

from pictures import STYLE


def save(figure: Figure, path: Path) -> None:
    """Saves with a palette, to keep the file small."""
    full_colour = io.BytesIO()
    figure.savefig(full_colour, format="png")
    # The palette is spread evenly over the roots of the levels, or faint glows would show bands.
    roots = [round(255 * (level / 255) ** 0.5) for level in range(256)]
    image = Image.open(full_colour).convert("RGB").point(3 * roots).quantize(256, Image.MAXCOVERAGE)
    image.putpalette([round(root**2 / 255) for root in image.getpalette() or []])
    image.save(path, optimize=True)


def main() -> None:
    names = sorted(path.parent.name for path in Path(__file__).parent.glob("*/draw.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=names, help="the example")
    parser.add_argument("folder", type=Path, help="holds its output, and gets NAME.png")
    arguments = parser.parse_args()

    picture = arguments.folder / f"{arguments.name}.png"
    with matplotlib.style.context(STYLE):
        try:
            save(importlib.import_module(f"{arguments.name}.draw").draw(arguments.folder), picture)
        except OSError as error:
            raise SystemExit(f"Cannot draw {picture}: {error}") from None
    print(f"The picture is {picture}, beside the results.")


if __name__ == "__main__":
    main()

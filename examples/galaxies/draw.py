"""The bodies seen along z at six times, over the energy error."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from numpy.typing import NDArray

from pictures import BACKGROUND, BLUE, FAINT, ORANGE, TEXT, Reals
from pictures import Snapshot, blur, find_snapshots, read_columns

COLUMNS = 3
PANEL_WIDTH, PANEL_HEIGHT, PLOT_HEIGHT = 480, 320, 150  # In pixels.
GADGET_DISC = 2
FEW_BODIES = 500  # Fewer are drawn as dots, and all are kept in view.

Indices = NDArray[np.intp]


def shown_bodies(first: Snapshot) -> Indices:
    """The discs if there are any, since their dark haloes would hide them. In order of id."""
    order = np.argsort(first.array("PointData/id"), kind="stable")
    discs = order[first.array("PointData/type")[order] == GADGET_DISC]
    return np.asarray(discs if len(discs) > 0 else order)


def first_galaxy_size(points: Reals) -> int:
    """How many bodies come before the second galaxy, which is all of them if there is only one."""
    count = len(points)
    if count < FEW_BODIES:
        return count
    # The running sum of the offsets from the mean turns back where the second galaxy begins.
    clipped = np.clip(points, *np.percentile(points, [5, 95], axis=0))
    running = np.cumsum(clipped - clipped.mean(axis=0), axis=0)[:-1]
    size = int(np.linalg.norm(running, axis=1).argmax()) + 1
    parts = points[:size], points[size:]
    centres = [np.median(part, axis=0) for part in parts]
    radii = [np.median(np.linalg.norm(p - c, axis=1)) for p, c in zip(parts, centres)]
    return size if np.linalg.norm(centres[0] - centres[1]) > sum(radii) else count


def common_view(frames: list[Reals], discs: bool) -> tuple[float, float, float, float]:
    """The left, right, bottom and top of a view that holds nearly all bodies at all times."""
    # In percent, on each side. A sphere's outskirts are dull, but those of a disc are its tails.
    left_out = 0 if len(frames[0]) < FEW_BODIES else 2 if discs else 4
    ranges = np.array([np.percentile(xy, [left_out, 100 - left_out], axis=0) for xy in frames])
    lower, upper = ranges[:, 0].min(axis=0), ranges[:, 1].max(axis=0)
    pixels = np.array([PANEL_WIDTH, PANEL_HEIGHT])
    half = 0.6 * (np.max((upper - lower) / pixels) or 1.0) * pixels
    x, y = (lower + upper) / 2
    return x - half[0], x + half[0], y - half[1], y + half[1]


def starlight(galaxies: list[Reals], view: tuple[float, float, float, float]) -> Reals:
    """An image in which single bodies show, and yet the cores are not burnt out."""
    light = np.zeros((PANEL_HEIGHT, PANEL_WIDTH, 3))
    for xy, colour in zip(galaxies, (BLUE, ORANGE)):
        counts = np.histogram2d(xy[:, 1], xy[:, 0], light.shape[:2], [view[2:], view[:2]])[0]
        glow = 0.45 * counts + 0.35 * blur(counts, 1.2) + 0.4 * blur(counts, 6)
        light += glow[..., None] * np.array(to_rgb(colour)) ** 2
    light *= 2e4 / sum(len(xy) for xy in galaxies)
    sky = np.array(to_rgb(BACKGROUND))
    return np.asarray(sky + (1 - sky) * (light / (light + 1)) ** 0.6)


def draw_bodies(axes: Axes, galaxies: list[Reals], view: tuple[float, float, float, float]) -> None:
    if sum(len(xy) for xy in galaxies) < FEW_BODIES:
        axes.scatter(*np.concatenate(galaxies).T, s=14, color=BLUE)
    else:
        axes.imshow(starlight(galaxies, view), extent=view, origin="lower", interpolation="none")
    axes.set(xlim=view[:2], ylim=view[2:], xticks=[], yticks=[])


def draw_scale(axes: Axes, width: float) -> None:
    decade = 10 ** np.floor(np.log10(width / 4))
    length = max(step * decade for step in (1, 2, 5) if step == 1 or step * decade <= width / 4)
    end = 0.04 + length / width
    axes.plot([0.04, end], [0.06, 0.06], color=TEXT, linewidth=1.5, transform=axes.transAxes)
    axes.text(end + 0.015, 0.06, f"{length:g}", va="center", transform=axes.transAxes)


def draw_energy(axes: Axes, history: dict[str, Reals]) -> None:
    time, error = history["time"], 100 * history["energy_error"]
    axes.axhline(0, color=FAINT, linewidth=1)
    axes.plot(time, error, color=TEXT, linewidth=1.5)
    axes.margins(x=0, y=0.15)
    axes.locator_params(axis="y", nbins=3)
    axes.set_xlabel("time")
    axes.set_ylabel("energy\nerror, %", linespacing=1.6)


def draw(folder: Path) -> Figure:
    snapshots = find_snapshots(folder, most=2 * COLUMNS)
    shown = shown_bodies(snapshots[0])
    frames = [snapshot.array("Points")[shown] for snapshot in snapshots]
    split = first_galaxy_size(frames[0])
    discs = GADGET_DISC in snapshots[0].array("PointData/type")
    view = common_view([points[:, :2] for points in frames], discs)

    rows = -(-len(snapshots) // COLUMNS)
    width, height = COLUMNS * PANEL_WIDTH, rows * PANEL_HEIGHT + PLOT_HEIGHT
    figure = Figure(figsize=(width / 100, height / 100))
    for index, (snapshot, points) in enumerate(zip(snapshots, frames)):
        row, column = divmod(index, COLUMNS)
        tall = PANEL_HEIGHT / height
        axes = figure.add_axes((column / COLUMNS, 1 - (row + 1) * tall, 1 / COLUMNS, tall))
        draw_bodies(axes, [points[:split, :2], points[split:, :2]], view)
        axes.text(0.04, 0.9, f"t = {snapshot.time():.4g}", size=14, transform=axes.transAxes)
        if index == 0:
            draw_scale(axes, view[1] - view[0])
    axes = figure.add_axes((0.095, 52 / height, 0.885, (PLOT_HEIGHT - 72) / height))
    draw_energy(axes, read_columns(folder / "energy.csv"))
    return figure

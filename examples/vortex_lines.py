"""Draws the filaments of a snapshot in perspective, as tubes that are coloured by curvature."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_rgb

from pictures import BACKGROUND, BLUE, ORANGE, Reals, Snapshot

CURVATURE_COLOURS = LinearSegmentedColormap.from_list(
    "curvature", ["#2f6fe0", BLUE, "#9fe3ff", "#ffe9b0", ORANGE, "#ff4d3d"]
)
EDGE = "#4a5270"
MOST_SMOOTHED = 20_000  # With more points than this, their corners are too small to see.


@dataclass(frozen=True)
class Camera:
    """Looks at `centre` with z upwards, and shows a sphere of this radius. Angles are degrees."""

    centre: Reals
    radius: float
    azimuth: float = -62
    elevation: float = 18

    def project(self, points: Reals) -> Reals:
        """Gives right, up and nearness, each from about -1 to 1."""
        turn, rise = np.radians([self.azimuth, self.elevation])
        towards = np.array([np.cos(turn) * np.cos(rise), np.sin(turn) * np.cos(rise), np.sin(rise)])
        right = np.array([-np.sin(turn), np.cos(turn), 0])
        basis = np.array([right, np.cross(towards, right), towards])
        seen = (points - self.centre) @ basis.T / self.radius
        seen[..., :2] /= 1 - seen[..., 2:] / 6
        return np.asarray(seen)


def rounded(line: Reals, closed: bool) -> Reals:
    """Puts a point between each two, on the cubic through them and their neighbours."""
    before = line[-2] if closed else 2 * line[0] - line[1]
    after = line[1] if closed else 2 * line[-1] - line[-2]
    padded = np.vstack([before, line, after])
    finer = np.repeat(line, 2, axis=0)[:-1]
    finer[1::2] = (9 * (padded[1:-2] + padded[2:-1]) - padded[:-3] - padded[3:]) / 16
    return finer


def segments_of(snapshot: Snapshot) -> Reals:
    """For each short straight piece, x, y, z and the curvature at its two ends."""
    values = np.column_stack([snapshot.array("Points"), snapshot.array("PointData/curvature")])
    cut = snapshot.array("PointData/cut") > 0
    listed = snapshot.array("Connectivity").astype(np.intp)
    offsets = snapshot.array("Offsets").astype(np.intp)
    pieces = [np.empty((0, 2, 4))]
    for start, end in zip(offsets[:-1], offsets[1:]):
        cell = listed[start:end]
        line = values[cell]
        # A cut may lie very close to its neighbour, which would bend the cubics.
        inner = line[~cut[cell]]
        if len(inner) > 2 and len(values) < MOST_SMOOTHED:
            closed = cell[0] == cell[-1]
            inner = rounded(rounded(inner, closed), closed)
            line = np.vstack([line[:1][cut[cell[:1]]], inner, line[-1:][cut[cell[-1:]]]])
        pieces.append(np.stack([line[:-1], line[1:]], axis=1))
    return np.concatenate(pieces)


def draw_lines(axes: Axes, segments: Reals, camera: Camera, scale: Normalize, width: float) -> None:
    """Nearer lines are wider and brighter, and a dark rim sets them off from those behind."""
    seen = camera.project(segments[..., :3])
    order = np.argsort(seen[..., 2].mean(axis=1))
    seen, curvatures = seen[order], segments[order, :, 3].mean(axis=1)
    nearness = np.clip(0.5 + 0.65 * seen[..., 2].mean(axis=1), 0, 1)
    sky = np.array(to_rgb(BACKGROUND))
    light = (0.3 + 0.7 * np.minimum(1.25 * nearness, 1))[:, None]
    colours = sky + light * (CURVATURE_COLOURS(scale(curvatures))[:, :3] - sky)
    widths = width * (0.55 + 0.7 * nearness)
    # A rim must not hide the neighbouring pieces of its own line, so it is drawn a little behind.
    depths = seen[..., 2].mean(axis=1)
    layers = np.argsort(np.concatenate([depths - 0.12, depths]), kind="stable")
    axes.add_collection(
        LineCollection(
            np.tile(seen[..., :2], (2, 1, 1))[layers],
            colors=np.vstack([np.broadcast_to(sky, colours.shape), colours])[layers],
            linewidths=np.concatenate([1.9 * widths, widths])[layers],
            capstyle="round",
        )
    )
    axes.set(xlim=(-1, 1), ylim=(-1, 1), aspect="equal")
    axes.set_axis_off()


def draw_cube(axes: Axes, side: float, camera: Camera, width: float) -> None:
    corners = [np.array(corner) for corner in product((0, side), repeat=3)]
    edges = [(a, b) for a, b in product(corners, corners) if np.sum(a != b) == 1 and any(a < b)]
    seen = camera.project(np.array(edges))
    for edge in seen:
        in_front = edge[:, 2].mean() > 0
        axes.plot(*edge[:, :2].T, color=EDGE, linewidth=width, zorder=3 if in_front else 0)

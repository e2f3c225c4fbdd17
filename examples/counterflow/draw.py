"""The tangle at the end, beside three earlier states and the line density."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from pictures import BLUE, ORANGE, TEXT, Reals, find_snapshots, read_columns
from vortex_lines import CURVATURE_COLOURS, Camera, draw_cube, draw_lines, segments_of

WIDTH, HEIGHT = 1440, 720  # In pixels.
PER_SQUARE_CM = 1e4


def add_axes(figure: Figure, left: int, bottom: int, width: int, height: int) -> Axes:
    return figure.add_axes((left / WIDTH, bottom / HEIGHT, width / WIDTH, height / HEIGHT))


def draw_density(axes: Axes, history: dict[str, Reals], results: dict[str, float]) -> None:
    time, density = history["time"], history["line_density"] / 1e6
    gammas = np.array([results["least_gamma"], results["most_gamma"]])
    least, most = (gammas * PER_SQUARE_CM * results["speed"]) ** 2 / 1e6
    if most > 0:
        label = f"accepted: γ from {gammas[0]:g} to {gammas[1]:g} s/cm²"
        axes.axhspan(least, most, color=BLUE, alpha=0.13, linewidth=0, label=label)
    if results["line_density"] > 0:
        span = [max(results["settling"], time[0]), time[-1]]
        label = f"mean: γ = {results['gamma']:.0f} s/cm²"
        axes.plot(span, 2 * [results["line_density"] / 1e6], "--", color=ORANGE, label=label)
        axes.legend(loc="lower right", frameon=False)
    axes.plot(time, density, color="#9fe3ff", linewidth=2)
    axes.set(xlabel="time, s", ylabel="line density, mm⁻²", xlim=(time[0], time[-1]))
    axes.set_ylim(0, 1.08 * max(most, density.max()) or 1)
    axes.spines[["top", "right"]].set_visible(False)


def draw(folder: Path) -> Figure:
    results = {name: float(row[0]) for name, row in read_columns(folder / "results.csv").items()}
    snapshots = find_snapshots(folder, most=16)
    side = results["side"]
    camera = Camera(np.full(3, side / 2), 0.78 * side)
    last = segments_of(snapshots[-1])
    scale = Normalize(0, np.percentile(last[..., 3], 97) if len(last) > 0 else 1 / side)
    width = float(np.clip(2.6 * (5000 / max(len(last), 1)) ** 0.4, 0.3, 3))

    figure = Figure(figsize=(WIDTH / 100, HEIGHT / 100))
    axes = add_axes(figure, 25, 30, 690, 690)
    draw_lines(axes, last, camera, scale, width)
    draw_cube(axes, side, camera, 1)
    figure.text(0.02, 0.945, f"t = {snapshots[-1].time():.3g} s", size=15)
    figure.text(
        0.545,
        0.945,
        f"Helium II at {results['temperature']:g} K, in a counterflow of "
        f"{1e3 * results['speed']:g} mm/s through {1e3 * side:g} mm",
        size=14,
    )
    for place, snapshot in enumerate(snapshots[:-1][:3]):
        axes = add_axes(figure, 775 + 220 * place, 435, 215, 215)
        draw_lines(axes, segments_of(snapshot), camera, scale, 0.45 * width)
        draw_cube(axes, side, camera, 0.6)
        axes.text(0, -1.15, f"t = {snapshot.time():.3g} s", ha="center")

    bar = figure.colorbar(
        ScalarMappable(Normalize(0, scale.vmax / 1e3), CURVATURE_COLOURS),
        cax=add_axes(figure, 30, 30, 130, 7),
        orientation="horizontal",
    )
    bar.ax.set_title("curvature, mm⁻¹", size=10, color=TEXT)
    bar.ax.tick_params(labelsize=9, length=2)
    draw_density(add_axes(figure, 840, 62, 575, 315), read_columns(folder / "density.csv"), results)
    return figure

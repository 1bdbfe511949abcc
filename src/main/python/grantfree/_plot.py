"""Draws a study's results with matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterator, Mapping

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


def draw(
    results: DataFrame,
    labels: list[str],
    axes: Mapping[str, Mapping[str, Any]],
    x: str,
    y: str,
    ax: Axes | None,
) -> Axes:
    """``labels`` are the columns that name a point, and ``axes`` is Java's advice."""
    from matplotlib import pyplot

    measures = list(results["measure"].unique())
    for name, given, known in [("x", x, labels + measures), ("y", y, measures)]:
        if given not in known:
            raise ValueError(
                f"{name} is {given!r}, but must be one of: {', '.join(known)}."
            )
    results = results.assign(weighted=results.get("weighted", False))
    points = results[results["measure"] == y]
    if x in measures:
        of_x = results[results["measure"] == x]
        points = points.assign(x=of_x["value"].to_numpy())
        points["weighted"] |= of_x["weighted"].to_numpy()
    else:
        points = points.assign(x=points[x])
    points = points.dropna(subset=["x", "value"])
    if points.empty:
        raise ValueError(f"No point has a value of both {x} and {y}.")
    if ax is None:
        _, ax = pyplot.subplots()
    along = "receiver.layers" if x in measures else x
    for name, series in _series(points, labels, along):
        _draw_series(ax, name, series)
    if points["weighted"].any():
        ax.scatter([], [], c="white", edgecolors="grey", label="Hollow: weighted")
    numeric = points["x"].dtype.kind in "iuf"
    ax.set_xlabel(axes[x]["label"] if x in axes and numeric else x)
    ax.set_ylabel(axes[y]["label"] if y in axes else y)
    if x in axes and numeric and axes[x]["logarithmic"]:
        ax.set_xscale("log")
    if y in axes and axes[y]["logarithmic"]:
        ax.set_yscale("log")
    ax.grid(alpha=0.3)
    if ax.get_legend_handles_labels()[1]:
        ax.legend()
    return ax


def _series(
    points: DataFrame, keys: list[str], along: str
) -> Iterator[tuple[str, DataFrame]]:
    """A line for each variant, and for each value of a key that varies within it."""
    variants = points["variant"].fillna("") if "variant" in keys else [""] * len(points)
    for variant, own in points.assign(line=variants).groupby("line", sort=False):
        # A key that only moves together with x makes no further line.
        steps = own.groupby(own[along].astype(str) if along in keys else own["line"])
        varying = [key for key in keys if steps[key].nunique(dropna=False).max() > 1]
        names = [
            ", ".join(
                filter(None, [variant, *(f"{key}={row[key]}" for key in varying)])
            )
            for row in own.to_dict("records")
        ]
        yield from own.assign(line=names).groupby("line", sort=False)


def _draw_series(ax: Axes, name: str, series: DataFrame) -> None:
    if series["x"].dtype.kind in "iuf":
        series = series.sort_values("x", kind="stable")
    bounded = series["upper_bound"] & (series["value"] == 0)
    counted, bounds = series[~bounded], series[bounded]
    (line,) = ax.plot(counted["x"], counted["value"], marker="o", label=name)
    ax.vlines(counted["x"], counted["low"], counted["high"], color=line.get_color())
    ax.scatter(bounds["x"], bounds["high"], marker="v", color=line.get_color())
    weighted = series[series["weighted"]]
    ax.scatter(
        weighted["x"],
        weighted["value"],
        c="white",
        edgecolors=line.get_color(),
        zorder=3,
    )

"""A sweep over settings, and its results."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, Mapping

from . import _plot, _tables
from ._bridge import scratch
from ._inputs import FilePath, Inputs, Settings, split
from ._job import Job

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

# The folders of studies that had no out and were interrupted, by their settings.
_interrupted: dict[str, Path] = {}


def study(
    settings: Settings = None,
    grid: Mapping[str, Any] | None = None,
    variants: Mapping[str, Mapping[str, Any] | None] | None = None,
    out: FilePath | None = None,
) -> Study:
    """Measures each variant at each point of the grid, on the same signals.

    ``grid`` gives a list of values for each swept key, and ``variants`` the settings of
    each named variant. Other keys of a study, such as ``study.replications``, go in
    ``settings``. ``out`` is a folder that keeps the trials, the figures and the report.
    After an interrupt, the same call runs only the missing trials.

    >>> import grantfree as gf
    >>> study = gf.study(
    ...     {"cell.devices": 40, "cell.pilot-length": 16, "slots": 300},
    ...     grid={"cell.snr-db": [0, 10]},
    ...     variants={"OMP": {"receiver.algorithm": "omp"}},
    ... )
    >>> nmse = study.results.query("measure == 'nmse-db'")
    >>> nmse["cell.snr-db"].tolist(), nmse["value"].is_monotonic_decreasing
    ([0, 10], True)
    """
    file, own = split(settings)
    sweep = {"grid": grid, "variants": variants}
    with Inputs() as inputs:
        text = inputs.text(own)
        text += inputs.text({"study": {k: v for k, v in sweep.items() if v}})
        request = {"include": file, "text": text, "keep": out is not None}
        if out is None:
            return _without_out(request, inputs)
        return _in_folder(Path(out).expanduser(), request, inputs)


def _in_folder(folder: Path, request: dict[str, Any], inputs: Inputs) -> Study:
    axes = Job({"study": {**request, "folder": str(folder)}}, inputs).finish()
    results = _tables.read(folder / "results.csv")
    return Study(results, axes, inputs)


def _without_out(request: dict[str, Any], inputs: Inputs) -> Study:
    key = str(request).replace(inputs.folder.name, "")
    earlier = _interrupted.pop(key, None)
    folder = earlier or Path(tempfile.mkdtemp(dir=scratch()))
    try:
        return _in_folder(folder, request, inputs)
    except KeyboardInterrupt:
        _interrupted[key] = folder
        raise
    except ValueError:
        if not earlier:
            raise
    finally:
        if key not in _interrupted:
            shutil.rmtree(folder, ignore_errors=True)
    # Java refuses the kept trials if a file or an array has changed since.
    return _without_out(request, inputs)


class Study:
    """What ``study`` measured.

    Attributes:
        results: results.csv, with a row for each point and measure. ``low`` and
            ``high`` are the ends of the 95% interval. If ``study.rare-misses`` has
            weighted any rate, the column ``weighted`` says which.
    """

    def __init__(
        self, results: DataFrame, axes: dict[str, Any], inputs: Inputs
    ) -> None:
        self._labels = list(results.columns[: results.columns.get_loc("measure")])
        for label in self._labels:
            results[label] = results[label].map(
                lambda value: inputs.reword(value) if isinstance(value, str) else value
            )
        self.results = results
        self._axes = axes

    def plot(
        self, x: str, y: str = "missed-at-false-alarm", ax: Axes | None = None
    ) -> Axes:
        """Draws the measure ``y`` against a swept key or another measure.

        Bars are 95% intervals, and a triangle is the bound of a rate with no errors.
        A hollow marker is a weighted rate.
        """
        return _plot.draw(self.results, self._labels, self._axes, x, y, ax)

    def _table(self) -> DataFrame:
        """A row for each point, and a column for each measure."""
        rows = self.results.dropna(subset=["value"])
        cells = [
            f"< {row.high:.3g}"
            if row.upper_bound and row.value == 0
            else f"{row.value:.3g}" + ("*" if getattr(row, "weighted", False) else "")
            for row in rows.itertuples()
        ]
        points = (
            rows[self._labels].fillna("").assign(measure=rows["measure"], cell=cells)
        )
        table = points.pivot_table(
            "cell", self._labels or None, "measure", aggfunc="first", sort=False
        )
        return table.fillna("") if self._labels else table.set_axis(["value"])

    def __repr__(self) -> str:
        return str(self._table().to_string())

    def _repr_html_(self) -> str:
        return str(self._table().to_html())

"""Java's CSV files as DataFrames."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame


def read(file: Path) -> DataFrame:
    # pandas takes half a second to import, which the command should not wait for.
    import pandas

    # Only an empty cell is unknown: a variant may be called "None".
    return pandas.read_csv(
        file,
        dtype={"variant": str, "class": str},
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
        low_memory=False,
    )

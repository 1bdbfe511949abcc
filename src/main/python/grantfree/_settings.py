"""The list of settings."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._inputs import Inputs
from ._job import Job

if TYPE_CHECKING:
    from pandas import DataFrame


def settings(word: str = "") -> DataFrame:
    """The settings that mention a word, or all, with their defaults and meanings.

    >>> import grantfree as gf
    >>> gf.settings("pilot-length").loc["cell.pilot-length", "default"]
    '512'
    """
    import pandas

    with Inputs() as inputs:
        found = Job({"command": ["settings", "--", word]}, inputs).finish()
    names = {"defaultValue": "default", "blockNote": "note"}
    return pandas.DataFrame(found).rename(columns=names).set_index("key")

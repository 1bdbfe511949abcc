"""A run of one scenario, in the foreground or the background."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _tables
from ._inputs import FilePath, Inputs, Settings
from ._job import Job

if TYPE_CHECKING:
    from pandas import DataFrame


def run(
    settings: Settings = None, out: FilePath | None = None, *, background: bool = False
) -> Run:
    """Simulates a cell slot by slot, with queues, deadlines and retries.

    ``out`` is a new or empty folder that keeps the results, also after an interrupt.
    With ``background``, this returns once the first slots are under way.

    >>> import grantfree as gf
    >>> cell = {"devices": 40, "pilot-length": 32}
    >>> receiver = {"algorithm": "omp", "budget": "2ms"}
    >>> run = gf.run(dict(cell=cell, receiver=receiver, clock="virtual", slots=50))
    >>> run.summary["slots"]["offered"], len(run.slots)
    (50, 50)
    """
    inputs = Inputs()
    try:
        folder = inputs.folder / "run" if out is None else Path(out).expanduser()
        words = ["run", "--packets", f"--out={folder}", *inputs.arguments(settings)]
        job = Job({"command": words}, inputs)
        job.wait_or_stop(lambda: background and job.progress["stage"] == "Slots")
    except BaseException:
        inputs.delete()
        raise
    started = Run(job, folder.absolute())
    return started.wait() if job.done else started


class Run:
    """A run that ``run`` has started. Its results wait for its end."""

    def __init__(self, job: Job, folder: Path) -> None:
        self._job = job
        self._folder = folder
        self._results: dict[str, Any] = {}

    @property
    def summary(self) -> dict[str, Any]:
        """summary.json: the totals, and each cell's."""
        summary: dict[str, Any] = self.wait()._results["summary"]
        return summary

    @property
    def slots(self) -> DataFrame:
        """slots.csv: a row for each cell and slot."""
        return self.wait()._results["slots"]

    @property
    def packets(self) -> DataFrame:
        """packets.csv: a row for each packet."""
        return self.wait()._results["packets"]

    @property
    def done(self) -> bool:
        """Whether the run has ended."""
        self._job.catch_up()
        return self._job.done

    @property
    def dashboard(self) -> str | None:
        """The live page's address. None if that is off, or the run has ended."""
        served = None if self.done else self._job.latest.get("Dashboard")
        return served["address"] if served else None

    def control(self, **changes: float | bool) -> None:
        """Sets ``budget_ms`` or ``activity``, or starts an ``alarm_storm=True``."""
        job = self._job
        for name, value in changes.items():
            job.catch_up()
            job.latest.pop("Controlled", None)
            job.send({"control": {name: getattr(value, "item", lambda: value)()}})
            job.wait(lambda: "Controlled" in job.latest)
            if "Controlled" not in job.latest:
                raise RuntimeError("The run has ended.")
            if job.latest["Controlled"]["refusal"]:
                raise ValueError(job.latest["Controlled"]["refusal"])

    def stop(self) -> Run:
        """Ends the run early, and keeps its results so far."""
        self._job.send({"stop": True})
        return self.wait()

    def wait(self) -> Run:
        """Waits for the end. An interrupt leaves a run in the background going."""
        if not self._results:
            self._job.wait(lambda: False)
            with self._job.inputs:
                self._job.raise_failure()
                self._read_results()
        return self

    def _read_results(self) -> None:
        summary = json.loads((self._folder / "summary.json").read_bytes())
        self._results = {
            "summary": summary,
            "slots": _tables.read(self._folder / "slots.csv"),
            "packets": _tables.read(self._folder / "packets.csv"),
        }
        for warning in summary["warnings"]:
            self._job.warn(warning)
        for limit in summary["expect"] or []:
            if not limit["met"]:
                self._job.warn(
                    "expect.{name} is {limit}, but the run gave {value}.".format(
                        **limit
                    )
                )

    def _figures(self) -> DataFrame:
        import pandas

        flat = pandas.json_normalize(self.summary).iloc[0].dropna()
        return flat[[not isinstance(value, list) for value in flat]].to_frame("value")

    def __repr__(self) -> str:
        if self.done:
            return str(self._figures().to_string())
        return f"<Run at slot {self._job.progress['done']}, dashboard {self.dashboard}>"

    def _repr_html_(self) -> str | None:
        return str(self._figures().to_html()) if self.done else None

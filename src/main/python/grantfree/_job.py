"""Turns the events of one request into Python's bars, warnings and exceptions."""

from __future__ import annotations

import inspect
import logging
import os
import sys
import warnings
from typing import Any, Callable

from ._bridge import Bridge, Event
from ._inputs import Inputs

with warnings.catch_warnings():
    # Without ipywidgets, tqdm warns and draws a bar of text, which is good enough.
    warnings.simplefilter("ignore")
    from tqdm.auto import tqdm

SECONDS_BEFORE_A_BAR = 1


def warn(text: str) -> None:
    """Warns at the user's line, however deep in the package this is called."""
    frame, level = inspect.currentframe(), 1
    package = os.path.dirname(__file__)
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, stacklevel=level)


class Job:
    """A request under way. Its events are handled only while a method waits."""

    def __init__(self, request: dict[str, Any], inputs: Inputs) -> None:
        self.inputs = inputs
        self.latest: dict[str, Event] = {}
        self._warned: set[str] = set()
        for caveat in inputs.caveats:
            self.warn(caveat)
        self._bridge = Bridge.borrow()
        self._bridge.send(request)

    @property
    def done(self) -> bool:
        return "Done" in self.latest

    @property
    def progress(self) -> Event:
        return self.latest.get("Progress", {"stage": "", "done": 0, "total": None})

    def finish(self) -> Any:
        """Waits for the command's result. An interrupt stops the command."""
        self.wait_or_stop(lambda: False)
        self.raise_failure()
        return self.latest.get("Result", {}).get("value")

    def wait_or_stop(self, until: Callable[[], bool]) -> None:
        try:
            self.wait(until)
        except BaseException:
            if not self.done:
                self._bridge.close()
            raise

    def wait(self, until: Callable[[], bool]) -> None:
        """Shows a bar for each stage, until the condition holds or the job is done."""
        while not (self.done or until()):
            stage, done, total = map(self.progress.get, ["stage", "done", "total"])
            with tqdm(
                desc=stage or "Working",
                initial=done,
                total=total,
                bar_format=None if stage else "{desc} [{elapsed}]",
                postfix=self.latest.get("Dashboard", {}).get("address"),
                delay=SECONDS_BEFORE_A_BAR,
                miniters=0,
                smoothing=0,
                leave=False,
            ) as bar:
                while not (self.done or until()):
                    event = self._bridge.receive(wait=True)
                    if event and event["event"] in ("Warning", "Printed"):
                        bar.clear()
                    self._handle(event)
                    if self.progress["stage"] != stage or self.progress["done"] < bar.n:
                        break
                    bar.total = self.progress["total"]
                    bar.update(self.progress["done"] - bar.n)

    def catch_up(self) -> None:
        while not self.done and (event := self._bridge.receive(wait=False)):
            self._handle(event)

    def send(self, request: dict[str, Any]) -> None:
        # Once this job is done, its process may serve another.
        if not self.done:
            self._bridge.send(request)

    def warn(self, text: str) -> None:
        if text not in self._warned:
            self._warned.add(text)
            warn(self.inputs.reword(text))

    def raise_failure(self) -> None:
        if failure := self.latest.get("Failure"):
            self.inputs.raise_functions_error()
            kind = ValueError if failure["badInput"] else RuntimeError
            raise kind(self.inputs.reword(failure["text"]))

    def _handle(self, event: Event | None) -> None:
        if event is None:
            return
        kind = event["event"]
        self.latest[kind] = event
        if kind == "Warning":
            self.warn(event["text"])
        elif kind == "Notice":
            logging.getLogger("grantfree").info(self.inputs.reword(event["text"]))
        elif kind == "Printed":
            print(self.inputs.reword(event["text"]), file=sys.stderr)
        elif kind == "Done":
            # After a failure of its own, such as a full heap, Java is not trusted.
            if self.latest.get("Failure", {}).get("badInput", True):
                self._bridge.give_back()
            else:
                self._bridge.close()

"""Packets, sequences of slots, and detectors that remember."""

import numpy as np
import pytest

import grantfree as gf


def test_a_run_has_a_row_for_each_packet(cell):
    run = gf.run({**cell, "clock": "virtual"})

    delivered = run.packets[run.packets["outcome"] == "delivered"]
    assert len(delivered) == run.summary["packets"]["delivered"] > 0
    assert delivered["delay_ms"].mean() == pytest.approx(
        run.summary["access_delay_ms"]["mean"], rel=1e-3
    )


def test_a_sequence_follows_the_traffic(cell):
    spells = {"model": "markov", "markov.on-slots": 20, "alarms.every": "off"}
    settings = {"cell": {**cell["cell"], "channel": "rayleigh"}, "traffic": spells}

    active = gf.generate(settings, count=400, sequence=True)["active"] == 1

    assert np.mean(active[:, 1:][active[:, :-1]]) > 0.8


class InOrder:
    """Fails unless it is prepared, and gets each sequence's slots in order."""

    def prepare(self, cell):
        self.filters = cell.A.conj().T

    def reset(self, cell):
        self.slots = []

    def detect(self, Y, cell):
        assert not self.slots or cell.slot > self.slots[-1]
        self.slots.append(cell.slot)
        cell.work = len(self.slots)
        return abs(self.filters @ Y).sum(axis=1)


def test_an_object_is_prepared_and_reset(sweep):
    stateful = {"receiver.algorithm": InOrder(), "receiver.stateful": True}

    study = gf.study({**sweep, **stateful, "study.mode": "sequence"})

    (work,) = study.results.query("measure == 'multiply-adds'")["value"]
    assert 1 < work <= sweep["slots"]

"""Errors, warnings, tables, plots and runs in the background."""

import datetime
from urllib.request import ProxyHandler, build_opener

import matplotlib
import numpy as np
import pytest

import grantfree as gf
from grantfree import _job

matplotlib.use("agg")


@pytest.mark.parametrize("function", [gf.study, gf.run, gf.generate])
@pytest.mark.parametrize(
    "settings, message",
    [
        ({"cell.devics": 3}, "^cell.devics is not a setting; the nearest is cell.dev"),
        ({"cell": {"devices": -1}}, "^cell.devices must be"),
        ({"slots": print}, "^slots is a function, but only receiver.algorithm"),
        ({"cell.pilots": np.eye(2)}, "^cell.pilots is a matrix, but only"),
        ("overlaod", "the nearest example is overload"),
    ],
)
def test_bad_settings_raise_a_value_error(function, settings, message):
    with pytest.raises(ValueError, match=message):
        function(settings)


def test_bad_arrays_are_named_as_the_caller_knows_them():
    with pytest.raises(ValueError, match=r"^Y\b") as raised:
        gf.recover(np.eye(3), np.full((3, 1), np.nan))
    assert ".npy" not in str(raised.value)


def test_a_misspelt_variant_cannot_be_dropped():
    with pytest.raises(ValueError, match='no variant "AMPP" to drop'):
        gf.study("baselines", variants={"AMPP": None})


def test_warnings_point_at_the_callers_line(cell, sweep):
    with pytest.warns(UserWarning) as warned:
        gf.study({**sweep, "receiver.period": 2})
        gf.run({**cell, "clock": "virtual", "expect.nmse-db": -100})

    texts = [str(warning.message) for warning in warned]
    assert any("No effect" in text and "receiver.period" in text for text in texts)
    assert any(text.startswith("expect.nmse-db is -100") for text in texts)
    assert {warning.filename for warning in warned} == {__file__}


def test_a_study_shows_a_bar_a_table_and_a_plot(sweep, capsys, monkeypatch):
    monkeypatch.setattr(_job, "SECONDS_BEFORE_A_BAR", 0)
    variants = {"None": {}, "Bound": {"receiver.algorithm": "oracle"}}
    grid = {"cell.snr-db": [0, -10], "cell.antennas": [1, 2]}

    study = gf.study(sweep, grid, variants)
    axes = study.plot(x="cell.snr-db", y="nmse-db")

    assert "Trials" in capsys.readouterr().err
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("SNR (dB)", "NMSE (dB)")
    lines = {line.get_label(): line.get_xydata() for line in axes.get_lines()}
    assert list(lines) == [f"{v}, cell.antennas={n}" for v in variants for n in [1, 2]]
    rows = study.results.query("measure == 'nmse-db' and variant == 'None'")
    points = rows[rows["cell.antennas"] == 2][["cell.snr-db", "value"]].to_numpy()
    np.testing.assert_array_equal(lines["None, cell.antennas=2"], points[::-1])
    assert f"<td>{points[0, 1]:.3g}</td>" in study._repr_html_()
    assert study.plot("multiply-adds", "missed-detection").get_yscale() == "log"
    with pytest.raises(ValueError, match="x is 'snr', but must be one of: .*snr-db"):
        study.plot("snr")


def test_weighted_rates_of_a_function_are_marked():
    def matched_filter(Y, cell):
        return np.sum(np.abs(cell.A.conj().T @ Y) ** 2, axis=1)

    cell = {"devices": 8, "pilot-length": 8, "pilots": "dft", "antennas": 2}
    settings = {
        "cell": {**cell, "channel": "rayleigh"},
        "receiver": {"algorithm": matched_filter, "false-alarm": 0.05},
        "receiver.script.work": 512,
        "traffic.senders": 1,
        "slots": 300,
        "study": {"rare-misses": True, "replications": 1, "timed": False},
    }

    study = gf.study(settings, {"cell.snr-db": [-10, 20]})
    axes = study.plot("cell.snr-db")

    # The energy is Gamma(2), times 801 for a sender, and the threshold is 4.744.
    common, rare = study.results.query("measure == 'missed-at-false-alarm'").iloc
    assert rare.weighted and not common.weighted
    assert rare.low < (4.744 / 801) ** 2 / 2 < rare.high < 3 * rare.low
    assert f"{rare.value:.3g}*" in repr(study)
    assert axes.get_legend_handles_labels()[1] == ["Hollow: weighted"]
    assert [[20, rare.value]] in [c.get_offsets().tolist() for c in axes.collections]


def test_keys_that_move_together_make_one_line(sweep):
    cases = [{"cell": {"devices": 12 * k, "antennas": k}} for k in [1, 2]]

    axes = gf.study(sweep, {"cases": cases}).plot("cell.devices", "nmse-db")

    assert [list(line.get_xdata()) for line in axes.get_lines()] == [[12, 24]]


def test_a_study_of_one_point_shows_as_a_table(sweep):
    study = gf.study(sweep)

    nmse = study.results.set_index("measure")["value"]["nmse-db"]
    assert "nmse-db" in repr(study) and f"{nmse:.3g}" in repr(study)


def test_a_run_in_the_background_can_be_watched_and_steered(cell, tmp_path):
    endless = {**cell, "clock": "virtual", "slots": "unlimited", "dashboard.port": 0}
    budget = {"receiver.budget": datetime.timedelta(milliseconds=4)}

    run = gf.run({**endless, **budget}, tmp_path, background=True)
    try:
        with build_opener(ProxyHandler({})).open(run.dashboard + "metrics") as page:
            assert b"grantfree_slots_total" in page.read()
        with pytest.raises(ValueError, match="activity must be from 0 to 1"):
            run.control(activity=2)
        run.control(budget_ms=np.int64(7))
        reached = run._job.progress["done"]
        # The second report of progress is surely from after the change.
        for _ in range(2):
            run._job.wait(lambda: run._job.progress["done"] > reached)
            reached = run._job.progress["done"]
        assert len(gf.settings("snr")) > 0
        assert not run.done and run.dashboard in repr(run)
    finally:
        run.stop()

    assert run.slots["budget_ms"].iloc[[0, -1]].tolist() == [4, 7]
    assert "<th>on_time</th>" in run._repr_html_()
    assert (tmp_path / "report.html").exists()
    with pytest.raises(RuntimeError, match="has ended"):
        run.control(activity=0.1)

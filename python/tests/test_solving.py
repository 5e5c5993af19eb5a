import datetime
import html
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import efgc

LEDUC = ["leduc", "--set=ranks=3", "--set=bets=[2,4]"]


@pytest.mark.parametrize(
    "flags",
    [
        {},
        {"gap": 1e-9},
        {"algo": "cfr+", "iters": 1e3, "regret": True},
        {"algo": "oftrl", "dgf": "entropy", "weights": "scaled", "eta": 0.5, "iters": 200, "precision": 32, "kernel": "go"},
        {"algo": "omd", "restart": True, "updates": "alternating", "iters": 100, "max_memory": "1GiB", "threads": 1},
    ],
)
def test_keywords_are_the_commands_flags(leduc, command, flags):
    ours = leduc.solve(**flags).details
    theirs = command("solve", *LEDUC, *(f"--{name.replace('_', '-')}={value}" for name, value in flags.items()))
    assert {**ours, "seconds": 0} == {**theirs, "seconds": 0}


def test_a_result(leduc):
    result = leduc.solve(gap=1e-9, time=datetime.timedelta(minutes=1), eta=None)
    assert result.value == pytest.approx(-0.085606424078, abs=1e-9)
    assert result.stopped == "gap"
    assert 2 * result.exploitability == result.gap == pytest.approx(sum(result.gains))
    assert leduc.evaluate(result.strategy).gap == pytest.approx(result.gap, abs=1e-14)
    assert list(pd.DataFrame(result.trace)) == ["iterations", "seconds", "gap", "value"]
    assert len(result.trace) > 3
    assert result.trace[-1].tolist() == (result.iterations, result.seconds, result.gap, result.value)


def test_the_full_trace_is_the_commands(leduc):
    result = leduc.solve(algo="cfr", iters=100, regret=True, trace=Path("trace.csv"))
    saved = np.genfromtxt("trace.csv", delimiter=",", names=True)
    assert result.trace.dtype.names == saved.dtype.names
    assert result.trace.tolist() == saved.tolist()
    assert leduc.solve(algo="cfr", iters=100, trace=True).trace["gap"].tolist() == saved["gap"].tolist()
    assert leduc.solve(iters=30, trace_every=10).trace["iterations"].tolist() == [10, 20, 30]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"gap": -1}, "--gap: expected a positive number"),
        ({"gap": float("nan")}, "--gap: expected a positive number"),
        ({"gap": "1%"}, "the game declares no scale"),
        ({"algo": "cfr++"}, "--algo must be one of"),
        ({"algo": "cfr", "eta": 1}, "--eta is not used by --algo cfr"),
        ({"iterations": 5}, "unknown flag --iterations"),
        ({"max_memory": 10}, "raise the limit with --max-memory"),
        ({"output": "nowhere/strategy.json"}, "nowhere"),
        ({"output": "kuhn.efg"}, "named like a game file"),
        ({"lock": "missing.json"}, "missing.json"),
        ({"json": True}, "only for the command line"),
    ],
)
def test_bad_flags_are_refused(kuhn, flags, message):
    with pytest.raises(efgc.Error, match=message):
        kuhn.solve(**flags)


def test_a_missed_gap_warns_and_keeps_the_result(leduc):
    with pytest.warns(RuntimeWarning, match="short of 1e-09: the iterations ran out"):
        assert leduc.solve(gap=1e-9, iters=10).stopped == "iterations"


def test_a_checkpoint_resumes(leduc):
    leduc.solve(algo="dcfr", iters=50, checkpoint="run.ckpt")
    resumed = leduc.solve(algo="dcfr", iters=100, checkpoint="run.ckpt")
    assert (resumed.details["resumed_at"], resumed.gap) == (50, leduc.solve(algo="dcfr", iters=100).gap)


def test_a_lock_in_each_form(kuhn):
    jack, queen = {"[J] p1:bet": {"call": 1}}, {"[Q] p1:bet": {"call": 1}}
    kuhn.strategy(jack).save("jack.json")
    kuhn.strategy(queen).save("queen.csv")
    results = [kuhn.solve(lock=lock) for lock in (jack | queen, kuhn.strategy(jack | queen), ["jack.json", Path("queen.csv")])]
    assert results[0].value == results[1].value == results[2].value > 0
    assert all(result.strategy.at(2, "[J] p1:bet") == {"fold": 0, "call": 1} for result in results)


@pytest.mark.parametrize("name", ["strategy.json", "strategy.csv", "strategy.bin"])
def test_files_pass_between_python_and_the_command(leduc, command, name):
    result = leduc.solve(iters=20)
    result.strategy.save(name)
    assert command("eval", *LEDUC, name)["gap"] == pytest.approx(result.gap, abs=1e-14)
    command("solve", *LEDUC, "--iters=20", "-o", name)
    assert np.allclose(leduc.strategy(name).probabilities(2), result.strategy.probabilities(2), rtol=0, atol=1e-15)
    other = efgc.load("leduc", ranks=3)
    with pytest.raises(efgc.Error, match="made for another game"):
        other.strategy(name)
    assert other.evaluate(other.strategy(name, any_game=True)).gap != result.gap


def test_looking_up_an_infoset(kuhn):
    strategy = kuhn.solve(gap=1e-12).strategy
    assert strategy.at(2, "[Q] p1:bet") == pytest.approx({"fold": 2 / 3, "call": 1 / 3})
    with pytest.raises(KeyError, match=r'^player 1 has no infoset "K"; keys look like'):
        strategy.at(1, "K")
    with pytest.raises(KeyError, match="is player 2's"):
        strategy.at(1, "[Q] p1:bet")
    with pytest.raises(KeyError, match="does not list"):
        kuhn.strategy({}).at(1, "[K]")
    with pytest.raises(efgc.Error, match="there is no player 0; the players are 1 and 2"):
        strategy.at(0, "[K]")


def test_the_table_for_pandas(kuhn):
    strategy = kuhn.solve().strategy
    table = strategy.to_pandas()
    assert len(table) == 24
    assert all(strategy.at(player, key)[action] == p for player, key, action, p in table.itertuples(index=False))
    assert kuhn.strategy({"[K]": {"bet": 1}}).to_pandas().values.tolist() == [[1, "[K]", "check", 0], [1, "[K]", "bet", 1]]


def test_a_notebook_shows_names_as_text():
    result = efgc.matrix([[1]], rows=["<b>up</b>"]).solve()
    assert "<td" in result._repr_html_()
    assert "&lt;b&gt;up&lt;/b&gt; 100%" in result._repr_html_()
    assert "value 1; gap 0" in repr(result)


def test_a_report(leduc, monkeypatch):
    result = leduc.solve(iters=100)
    report = result.report()
    assert report.html.lower().startswith("<!doctype html>")
    assert repr(result.gap) in report.html
    assert html.unescape(report._repr_html_().split('"')[1]) == report.html
    opened = []
    monkeypatch.setattr("webbrowser.open", opened.append)
    monkeypatch.setattr("tempfile.tempdir", str(Path.cwd()))
    path = report.open()
    assert (opened, path.read_text(encoding="utf-8")) == ([path.as_uri()], report.html)
    assert len(result.strategy.report(at="p1:check p2:check 1").html) < len(result.strategy.report().html)
    with pytest.raises(efgc.Error, match="is missing"):
        leduc.strategy({}).report()

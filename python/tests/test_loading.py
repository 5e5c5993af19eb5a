from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import efgc

COIN = """game coin
param prize = 1
param label = "heads"
param more = [[1], [2]]
param names = ["a"]
param on = false
param cells = {1}
param worth = {1: 2}
param max_nodes = 0
play { p1 wins prize + max_nodes }
"""


def test_the_exported_names_are_the_promised_ones():
    promised = "Error Evaluation Game Infosets Interrupted Learner Report Result SequenceForm Strategy from_openspiel load matrix parse"
    assert sorted(name for name in vars(efgc) if not name.startswith("_")) == sorted(efgc.__all__) == promised.split()


def test_a_shipped_game_takes_parameters(leduc):
    assert (leduc.name, leduc.parameters["ranks"], leduc.parameters["bets"]) == ("leduc", "3", "[2, 4]")
    assert [(len(leduc.infosets(p)), leduc.num_sequences(p)) for p in (1, 2)] == [(144, 337)] * 2


def test_a_path_and_a_text_give_the_same_game():
    Path("pièce.efg").write_text(COIN)
    assert efgc.load(Path("pièce.efg"), prize=3).solve().value == efgc.parse(COIN, prize=3).solve().value == 3


@pytest.mark.parametrize(
    ("name", "value", "written"),
    [
        ("prize", np.int64(3), "3"),
        ("prize", np.float32(0.5), "1/2"),
        ("prize", Fraction(-1, 3), "-1/3"),
        ("prize", 1e-7, "1/10000000"),
        ("label", "@not a file, é", "@not a file, é"),
        ("more", np.array([[3, 4], [5, 6]]), "[[3, 4], [5, 6]]"),
        ("more", (range(2), [7]), "[[0, 1], [7]]"),
        ("names", ['say "é"', "b, c"], r'["say \"é\"", "b, c"]'),
        ("on", np.True_, "true"),
    ],
)
def test_pythons_values_become_the_languages(name, value, written):
    assert efgc.parse(COIN, {name: value}).parameters[name] == efgc.parse(COIN, {name: written}).parameters[name]
    assert efgc.parse(COIN, {name: value}).parameters != efgc.parse(COIN).parameters


def test_limits_are_keywords_and_a_dictionary_reaches_any_parameter():
    with pytest.raises(efgc.Error, match="more than 10 nodes; raise the limit with --max-nodes"):
        efgc.load("leduc", max_nodes=10)
    assert efgc.parse(COIN, {"max_nodes": 5}, max_nodes=100).solve().value == 6


def test_mistakes_have_the_commands_messages(command):
    Path("bad.efg").write_text("play { p1 wins stak }")
    for path, parameters in [("bad.efg", {}), ("leduc", {"rank": 3}), ("leduc", {"ranks": "many"}), ("nowhere/game.efg", {})]:
        with pytest.raises(efgc.Error) as caught:
            efgc.load(path, **parameters)
        assert str(caught.value).strip() in command("solve", path, *(f"--set={k}={v}" for k, v in parameters.items()))


def test_mistakes_have_pythons_types():
    with pytest.raises(FileNotFoundError, match="no such shipped game"):
        efgc.load("ledook")
    with pytest.raises(ValueError, match=r"^<text>:1:16"):
        efgc.parse("play { p1 wins stak }")
    with pytest.raises(TypeError, match="ranks cannot be a"):
        efgc.load("leduc", ranks=object())
    with pytest.raises(TypeError, match="load takes a path"):
        efgc.parse(Path("kuhn.efg"))
    for make in (efgc.Game, lambda name: efgc.Learner(name, 1)):
        with pytest.raises(TypeError, match=r"efgc\.load"):
            make("kuhn")


def test_a_doubtful_file_warns_at_the_callers_line():
    with pytest.warns(RuntimeWarning, match="probabilities") as caught:
        efgc.parse('EFG 2 R "" {"a" "b"} c "" 1 "" {"x" 0.5 "y" 0.4999} 0 t "" 1 "" {1 -1} t "" 2 "" {0 0}')
    assert caught[0].filename == __file__


def test_a_matrix_in_any_memory_layout():
    payoffs = np.array([[3, -2], [-1, 1], [-5, -5]])
    for array in (payoffs, payoffs.tolist(), csr_array(payoffs), np.asfortranarray(payoffs, ">f4"), np.repeat(payoffs, 2, axis=1)[:, ::2]):
        game = efgc.matrix(array)
        result = game.solve(gap=1e-12)
        assert result.value == pytest.approx(1 / 7)
        assert result.strategy.at(1, "strategy") == pytest.approx({"1": 2 / 7, "2": 5 / 7, "3": 0}, abs=1e-9)
    assert game.evaluate([2 / 7, 5 / 7, 0], [3 / 7, 4 / 7]).gap == pytest.approx(0)
    assert np.array_equal(game.sequence_form().A.toarray()[1:, 1:], payoffs)


def test_a_matrix_keeps_its_labels():
    frame = pd.DataFrame([[1, -1], [-1, 1]], index=["up", "down"], columns=["left", "right"])
    assert efgc.matrix(frame).actions == ("up", "down", "left", "right")
    assert efgc.matrix(frame, rows="ab").infosets(1).actions == [("a", "b")]


@pytest.mark.parametrize(
    ("payoffs", "message"),
    [
        ([1, 2], r"shape is \(2,\)"),
        (np.zeros((0, 3)), r"shape is \(0, 3\)"),
        ([[1, 2], [3]], "not an array of numbers"),
        ([[1, np.nan]], r"entry \[0, 1\] of the matrix is nan"),
        ([[1, None]], r"entry \[0, 1\] of the matrix is nan"),
        ([[1j]], "real numbers"),
        ([["1"]], "real numbers"),
        (pd.DataFrame([[1], [2]], index=["a", "a"]), "2 rows, and there are 2 names for them, of which 1 differ"),
    ],
)
def test_a_bad_matrix_is_refused(payoffs, message):
    with pytest.raises(efgc.Error, match=message):
        efgc.matrix(payoffs)

"""Runs the examples, and the code in the manual."""

import doctest
import re
import runpy

import numpy as np
import pyspiel
import pytest

import efgc


def printed_numbers(root, capsys, example):
    runpy.run_path(root / "python" / "examples" / example)
    return [float(number) for number in re.findall(r"-?\d\.\d+(?:e[-+]\d+)?", capsys.readouterr().out)]


def test_the_manual(root):
    text = (root / "docs" / "python.md").read_text(encoding="utf-8").replace("```\n", "\n")
    session = doctest.DocTestParser().get_doctest(text, {}, "python.md", "docs/python.md", 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(session)
    assert failed == 0
    assert attempted > 20


def test_the_readme(root, capsys):
    exec(re.search(r"```python\n(.*?)```", (root / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1], {})
    assert float(capsys.readouterr().out.split()[0]) == pytest.approx(-0.085606424078)


def test_optimistic_omd_is_the_solvers(root, capsys):
    ours, solvers = printed_numbers(root, capsys, "optimistic_omd.py")
    assert ours == pytest.approx(solvers, abs=2e-9)
    assert len((root / "python" / "examples" / "optimistic_omd.py").read_text().splitlines()) <= 20


def test_the_linear_program_agrees(root, capsys):
    value, gap, solvers = printed_numbers(root, capsys, "linear_program.py")
    assert value == solvers == pytest.approx(-0.0780714797938)
    assert gap < 1e-9


def test_the_phantom_policy_sees_openspiels_tensors(root):
    example = runpy.run_path(root / "python" / "examples" / "phantom_ttt_policy.py")
    rules, unfinished = (root / "games" / "phantom_ttt.efg").read_text(), "marks[p1] + marks[p2] != cells"
    assert unfinished in rules
    game = efgc.parse(rules.replace(unfinished, "len(marks[p1] + marks[p2]) < 4"))  # the opening, to be quick
    tensors = {}
    for player in (1, 2):
        infosets = game.infosets(player)
        tensors |= {(player, key): tensor for key, tensor in zip(infosets.keys, example["encode"](game, infosets), strict=True)}

    random, theirs, taken = np.random.default_rng(4), pyspiel.load_game("phantom_ttt"), 0
    for _ in range(100):
        state, seen, marked = theirs.new_initial_state(), {1: [], 2: []}, set()
        while len(marked) < 4:
            player, cell = state.current_player() + 1, random.choice(state.legal_actions())
            assert tensors[player, " ".join(seen[player])].tolist() == state.information_state_tensor()
            seen[player].append(f"[p{player}:{cell + 1}] [{'taken' if cell in marked else 'placed'}]")
            taken += cell in marked
            marked.add(cell)
            state.apply_action(cell)
    assert taken > 20
    assert example["judge"](game, example["random_network"]()).gap == 0  # nobody can win so soon

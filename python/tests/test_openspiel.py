import numpy as np
import pyspiel
import pytest
from open_spiel.python import policy as policies
from open_spiel.python.algorithms import cfr, exploitability, mmd_dilated

import efgc

GAMES = [
    "kuhn_poker",
    "leduc_poker",
    "liars_dice(dice_sides=3)",
    "goofspiel(num_cards=3,imp_info=True)",
    "goofspiel(num_cards=4,imp_info=True,points_order=descending,returns_type=point_difference)",
    "turn_based_simultaneous_game(game=goofspiel(num_cards=3))",
    "battleship(board_width=2,board_height=2,ship_sizes=[2],ship_values=[1],num_shots=2,allow_repeated_shots=False)",
    "dark_hex(board_size=2)",
    "dark_hex(board_size=2,gameversion=adh)",
    "universal_poker(betting=limit,numRanks=2,numSuits=2,blind=1 1,raiseSize=2 4,maxRaises=1 2,firstPlayer=1 1,numBoardCards=0 1)",
    "oshi_zumo(coins=4,size=1,horizon=3)",
    "matrix_brps",
    "blotto(coins=4)",
    "nim(pile_sizes=1;2;2)",
]


def with_turns(game):
    return game if game.get_type().dynamics == pyspiel.GameType.Dynamics.SEQUENTIAL else pyspiel.convert_to_turn_based(game)


@pytest.mark.parametrize("name", GAMES)
def test_the_gap_is_nash_conv(name):
    theirs = pyspiel.load_game(name)
    game = efgc.from_openspiel(theirs)
    for result in (game.solve(iters=5), game.solve(gap=1e-9)):
        policy = result.strategy.to_openspiel()
        assert exploitability.nash_conv(theirs, policy) == pytest.approx(result.gap, abs=1e-9)
        assert game.evaluate(policy).gap == pytest.approx(result.gap, abs=1e-12)

    turns = with_turns(theirs)
    solver = pyspiel.CFRSolver(turns)
    for _ in range(5):
        solver.evaluate_and_update_policy()
    for policy in (solver.average_policy(), solver.tabular_average_policy()):
        evaluation = game.evaluate(policy)
        assert evaluation.gap == pytest.approx(pyspiel.nash_conv(turns, policy), abs=1e-9)
        assert evaluation.value == pytest.approx(pyspiel.expected_returns(turns.new_initial_state(), policy, -1, False)[0], abs=1e-9)


@pytest.mark.parametrize("name", ["kuhn_poker", "goofspiel(num_cards=3,imp_info=True)"])
def test_each_kind_of_policy(name):
    theirs = pyspiel.load_game(name)
    game, turns = efgc.from_openspiel(theirs), with_turns(theirs)
    solver = cfr.CFRPlusSolver(turns)
    solver.evaluate_and_update_policy()
    solver.evaluate_and_update_policy()
    assert game.evaluate(solver.average_policy()).gap == pytest.approx(exploitability.nash_conv(turns, solver.average_policy()))

    noisy = policies.TabularPolicy(theirs).copy_with_noise(1, 1, np.random.RandomState(0))
    want = exploitability.nash_conv(theirs, noisy)

    def by_state(batch):
        return [noisy.policy_for_key(state.information_state_string(batch.player - 1)) for state in batch.states]

    for policy in (noisy, noisy.to_dict(), policies.python_policy_to_pyspiel_policy(noisy), by_state):
        assert game.evaluate(policy).gap == pytest.approx(want, abs=1e-12)
    for policy in (policies.UniformRandomPolicy(theirs), pyspiel.UniformPolicy()):
        assert game.evaluate(policy).gap == game.evaluate(game.strategy()).gap


@pytest.mark.parametrize("name", ["kuhn_poker", "dark_hex(board_size=2)", "goofspiel(num_cards=3,imp_info=True)"])
def test_infostates_and_action_ids_are_kept(name):
    theirs = pyspiel.load_game(name)
    game, table = efgc.from_openspiel(name), policies.TabularPolicy(theirs)
    strategy = game.solve(iters=5).strategy
    assert game.actions == tuple(range(theirs.num_distinct_actions()))
    for player in (1, 2):
        infosets = game.infosets(player)
        assert sorted(infosets.keys) == sorted(table.states_per_player[player - 1])
        assert np.array_equal(infosets.legal, table.legal_actions_mask[[table.state_lookup[key] for key in infosets.keys]])
        assert list(strategy.at(player, infosets.keys[-1])) == infosets.states[-1].legal_actions(player - 1)
    for path in ("strategy.json", "strategy.csv", "strategy.bin"):
        strategy.save(path)
        assert game.evaluate(path).gap == pytest.approx(game.evaluate(strategy).gap, abs=1e-14)
    assert "<html" in strategy.report().html


def test_a_game_of_perfect_information_needs_no_infostates():
    theirs = pyspiel.load_game("pig(winscore=3,horizon=4,diceoutcomes=3)")
    game = efgc.from_openspiel(theirs)
    result = game.solve(gap=1e-9)
    value = exploitability.best_response.__globals__["_state_values"](theirs.new_initial_state(), 2, result.strategy.to_openspiel())[0]
    assert value == pytest.approx(result.value)
    assert result.value > 0


def gambit(nodes):
    return pyspiel.load_efg_game('EFG 2 R "game" { "a" "b" } ""\n' + nodes)


def test_an_exported_table_has_its_rows_in_openspiels_order():
    """It sorts histories as text, so the infoset after the moves 2 and 10 comes before that after 11."""
    moves = " ".join(f'"m{move}"' for move in range(12))
    replies = (f'p "" 2 {infoset} "" {{ "l" }} 0\nt "" 1 "" {{ 0 0 }}\n' for infoset in [1, 1, 2, 1, 1, 1, 1, 1, 1, 1, 2, 3])
    for theirs in (gambit(f'p "" 1 1 "" {{ {moves} }} 0\n' + "".join(replies)), pyspiel.load_game("dark_hex(board_size=2)")):
        ours, uniform = efgc.from_openspiel(theirs).strategy().to_openspiel(), policies.TabularPolicy(theirs)
        assert ours.state_lookup == uniform.state_lookup
        assert np.allclose(ours.action_probability_array, uniform.action_probability_array)


def test_a_constant_sum_need_not_be_zero():
    game = efgc.from_openspiel(gambit('p "" 1 1 "" { "l" "r" } 0\nt "" 1 "" { 3 7 }\nt "" 2 "" { 6 4 }\n'))
    assert (game.solve().value, game.evaluate(game.strategy()).gains) == (pytest.approx(6), (1.5, 0))


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("kuhn_poker(players=3)", "has 3 players"),
        ("catch", "has 1 player,"),
        ("mfg_crowd_modelling", "mean-field"),
        ("matrix_pd", "general-sum"),
        ("sheriff", "general-sum"),
        ("negotiation", "samples its chance outcomes"),
        ("dark_hex_ir(board_size=2)", "imperfect recall"),
        ("liars_dice_ir(dice_sides=3,recall_length=1)", "imperfect recall"),
        ("dark_chess", "no information state strings"),
        ("chess", "too large to walk: it has more than 20000000 nodes, judging by random plays"),
        ("phantom_ttt", "judging by random plays. No limit would do"),
        ("goofspiel", "judging by random plays"),
        ("latent_ttt", r"at about \d{8}; raise the limit"),  # only a little beyond the limit
        ("bargaining", "declared general-sum"),
    ],
)
def test_other_games_are_refused_by_name(name, reason):
    with pytest.raises(efgc.Error, match=f"^{name.split('(')[0]}.*{reason}"):
        efgc.from_openspiel(pyspiel.load_game(name))


def test_the_limit_on_nodes_is_exact():
    efgc.from_openspiel("kuhn_poker", max_nodes=58)
    with pytest.raises(efgc.Error, match="more than 57 nodes; raise the limit with max_nodes"):
        efgc.from_openspiel("kuhn_poker", max_nodes=57)


def test_a_policy_that_does_not_fit_is_refused(kuhn):
    game, other = efgc.from_openspiel("kuhn_poker"), pyspiel.load_game("matrix_rps")
    for policy in (policies.TabularPolicy(other), pyspiel.TabularPolicy({})):
        with pytest.raises(efgc.Error, match="no answer at player 1's infoset '0'"):
            game.evaluate(policy)
    with pytest.raises(efgc.Error, match=r"illegal actions \[5\]"):
        game.evaluate(pyspiel.TabularPolicy({"0": [(5, 1.0)]}))
    with pytest.raises(efgc.Error, match="is missing"):
        game.strategy({"0": {0: 1}}).to_openspiel()
    with pytest.raises(efgc.Error, match=r"needs a game from efgc\.from_openspiel"):
        kuhn.evaluate(pyspiel.UniformPolicy())
    with pytest.raises(TypeError, match=r"pyspiel\.load_game"):
        efgc.from_openspiel(kuhn)
    with pytest.raises(efgc.Error, match=r"cannot load 'kuhn': Unknown game.* kuhn_poker "):
        efgc.from_openspiel("kuhn")


@pytest.mark.parametrize("name", ["kuhn_poker", "liars_dice(dice_sides=2)", "dark_hex(board_size=2)"])
def test_mmd_takes_the_steps_of_mmd_dilated(name):
    theirs = pyspiel.load_game(name)
    game = efgc.from_openspiel(theirs)
    oracle = mmd_dilated.MMDDilatedEnt(theirs, alpha=0.2, stepsize=0.5)
    for done in range(1, 400):
        if done in (1, 2, 10):
            result = game.solve(algo="mmd", temperature=0.2, eta=0.5, updates="simultaneous", iters=done)
            assert result.details["regularised_gap"] == pytest.approx(oracle.get_gap(), abs=1e-10)
            assert result.gap == pytest.approx(exploitability.nash_conv(theirs, oracle.get_policies()), abs=1e-10)
        oracle.update_sequences()

    equilibrium = game.solve(algo="mmd", temperature=0.2).strategy.to_openspiel()
    limit = oracle.get_policies()
    for state in limit.states:
        assert equilibrium.action_probabilities(state) == pytest.approx(limit.action_probabilities(state), abs=1e-5)

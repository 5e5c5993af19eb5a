import numpy as np
import pytest

import efgc

GAMES = {
    "leduc": {"ranks": 3},
    "goofspiel": {"cards": 4},
    "phantom_ttt": {"size": 2},
    "holdem": {"board": "KsTs7s4s", "range1": "AA,QJs", "range2": "KK,AQs", "bets": [], "stack": 100},
}


@pytest.fixture(scope="module", params=GAMES)
def game(request):
    return efgc.load(request.param, **GAMES[request.param])


def uniform(batch):
    return batch.legal / batch.legal.sum(axis=1, keepdims=True)


def test_the_uniform_policy_has_the_known_gap(leduc):
    assert leduc.evaluate(uniform).gap == leduc.evaluate(leduc.strategy()).gap == pytest.approx(4.74722222222)


def test_every_form_of_a_policy_is_judged_alike(game):
    random = np.random.default_rng(1)
    odds = [game.infosets(p).legal * random.random(game.infosets(p).legal.shape) for p in (1, 2)]
    tables = [table / table.sum(axis=1, keepdims=True) for table in odds]
    strategy = game.strategy(*tables)
    strategy.save("random.bin")
    mixes = [{key: strategy.at(p, key) for key in game.infosets(p).keys} for p in (1, 2)]
    x, y = strategy.sequence_form(1), strategy.sequence_form(2)
    want = game.evaluate(strategy)

    def function(batch):
        return tables[batch.player - 1][batch.indices]

    assert want.value == pytest.approx(x @ game.sequence_form().A @ y)
    assert np.array_equal(strategy.probabilities(2), tables[1])
    for policy in (tables, [x, y], [(x, y)], [function], mixes, ["random.bin"], [x, function], [strategy, mixes[1]], [tables]):
        got = game.evaluate(*policy, batch_size=97)
        assert (got.value, *got.gains) == pytest.approx((want.value, *want.gains), abs=1e-10)


def test_batches_come_in_order_and_agree_with_the_whole(game):
    batches = []
    game.evaluate(lambda batch: batches.append(batch) or uniform(batch), batch_size=50)
    for player in (1, 2):
        whole, own = game.infosets(player), [batch for batch in batches if batch.player == player]
        assert [index for batch in own for index in batch.indices] == list(range(len(whole)))
        assert max(map(len, own)) <= 50
        assert [key for batch in own for key in batch.keys] == whole.keys
        assert [" ".join(game.events[e] for e in row if e >= 0) for batch in own for row in batch.events] == whole.keys
        assert np.array_equal(np.concatenate([batch.legal for batch in own]), whole.legal)
        assert [tuple(game.strategy().at(player, key)) for key in own[-1].keys] == own[-1].actions


def test_a_function_is_asked_only_about_its_player(kuhn):
    players = set()
    kuhn.evaluate(kuhn.strategy(), lambda batch: players.add(batch.player) or uniform(batch))
    assert players == {2}


def test_best_responses_earn_the_gains(game):
    strategy = game.solve(iters=5).strategy
    evaluation = game.evaluate(strategy)
    assert game.evaluate(evaluation.best_response, strategy).value == pytest.approx(evaluation.value + evaluation.gains[0])
    assert game.evaluate(strategy, evaluation.best_response).value == pytest.approx(evaluation.value - evaluation.gains[1])


def test_float32_and_an_lp_solvers_noise_are_accepted(leduc):
    strategy = leduc.solve().strategy
    assert leduc.evaluate(*(strategy.probabilities(p).astype(np.float32) for p in (1, 2))).gap < 1e-5
    assert leduc.evaluate(*(strategy.sequence_form(p) - 1e-13 for p in (1, 2))).gap < 1e-6


def test_a_strategy_carries_over_to_another_load_of_its_game(kuhn):
    strategy = efgc.load("kuhn").solve().strategy
    assert kuhn.evaluate(strategy).gap < 1e-8
    assert kuhn.strategy(strategy).at(1, "[K]") == strategy.at(1, "[K]")
    with pytest.raises(efgc.Error, match="does not fit the game"):
        efgc.load("smallmatrix").evaluate(strategy)


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        (lambda batch: uniform(batch)[:, 1:], r"shape \(6, 3\), not \(6, 4\)"),
        (lambda batch: None, r"shape \(\), not \(6, 4\)"),
        (lambda batch: np.where(batch.legal, np.nan, 0), r'infoset "\[J\]", the probabilities sum to NaN'),
        (lambda batch: np.where(batch.legal, np.inf, 0), r"sum to \+Inf"),
        (lambda batch: batch.legal, "the probabilities sum to 2, not 1"),
        (lambda batch: -uniform(batch), "is negative"),
        (lambda batch: np.full(batch.legal.shape, 0.25), "illegal actions have a probability of 0.5"),
        (np.ones(5), r"shape \(5,\), which is neither \(13,\)"),
        (np.ones((2, 2, 2)), r"shape \(2, 2, 2\)"),
        (np.ones(13), "not in sequence form: the entries of player 1's infoset"),
        (np.zeros(13), "its first entry"),
        (np.full(13, np.nan), "entry 0 of the strategy is NaN"),
        ({"[K]": {"bet": 1}}, "is missing, and so are 4 more"),
        ({"[A]": {"bet": 1}}, "has no infoset"),
        ({"[K]": {"raise": 1}}, 'has no action "raise"'),
        ({"[K]": {"bet": np.nan}}, "finite probabilities"),
        ({"[K]": 1}, "expected each action's probability"),
        ([object()], "not an array of numbers"),
    ],
)
def test_a_bad_policy_is_refused(kuhn, policy, message):
    with pytest.raises(efgc.Error, match=message):
        kuhn.evaluate(policy, kuhn.strategy())


def test_one_array_is_not_a_profile(kuhn):
    with pytest.raises(efgc.Error, match="give one for each player"):
        kuhn.evaluate(kuhn.strategy().sequence_form(1))


def test_an_edited_dataframe_is_a_policy(kuhn):
    table = kuhn.strategy().to_pandas()
    table.loc[table.infoset == "[Q] p1:bet", "probability"] = [0, 1]
    assert kuhn.strategy(table).at(2, "[Q] p1:bet") == {"fold": 0, "call": 1}
    assert kuhn.strategy(table).to_pandas().equals(table)
    assert kuhn.evaluate(table, kuhn.strategy()).gap == kuhn.evaluate(uniform).gap != kuhn.evaluate(table).gap
    with pytest.raises(efgc.Error, match="lists the action 'check' twice"):
        kuhn.strategy(table.iloc[[0, 0, 1]])


def test_one_players_policy_can_be_locked(leduc):
    against = leduc.evaluate(uniform)
    assert leduc.solve(lock=leduc.strategy({}, uniform), gap=1e-9).value == pytest.approx(against.value + against.gains[0])
    with pytest.raises(TypeError, match="makes one of any policy"):
        leduc.solve(lock=uniform)


def test_a_result_is_not_a_policy(kuhn):
    with pytest.raises(TypeError, match="not a Result"):
        kuhn.evaluate(kuhn.solve())


def test_arrays_that_would_not_fit_are_refused():
    game = efgc.load("holdem", board="KsTd7h4c", range1="random", range2="random", max_memory="50MiB")
    for use in (game.strategy, lambda: game.infosets(1).keys, lambda: game.gradient(1, [1]), lambda: efgc.Learner(game, 1)):
        with pytest.raises(efgc.Error, match=r"sequences needs .* of memory, and the limit is 50"):
            use()


def test_a_policys_own_exception_passes_through(kuhn):
    with pytest.raises(ZeroDivisionError):
        kuhn.evaluate(lambda batch: 1 / 0)


def test_a_player_who_never_moves():
    game = efgc.parse("play { p1 chooses { a { p1 wins 1 }\n b { p1 wins 3 } } }")
    nobody = game.infosets(2)
    assert (nobody.keys, nobody.legal.shape, nobody.events.shape, nobody.actions) == ([], (0, 2), (0, 0), [])
    assert game.evaluate(uniform).gains == game.evaluate([0.5, 0.5], [1]).gains == (1, 0)
    assert game.gradient(1, [1]).tolist() == [0, -1, -3]
    assert game.prox(2, [5]).tolist() == game.best_response(2, [1, 1, 0]).tolist() == [1]
    assert len(game.strategy().to_pandas()) == 2

import numpy as np
import pytest

import efgc


def test_gradients_are_products_with_the_matrix():
    game, random = efgc.load("battleship", shots=2), np.random.default_rng(2)
    A = game.sequence_form().A
    x, y = random.normal(size=A.shape[0]), random.normal(size=2 * A.shape[1])[::2]
    y.flags.writeable = False
    assert np.allclose(game.gradient(1, y), -A @ y, rtol=0, atol=1e-12)
    assert np.allclose(game.gradient(2, x), A.T @ x, rtol=0, atol=1e-12)


def test_strategies_satisfy_the_constraints(leduc):
    _, E, e, F, f = leduc.sequence_form()
    loss = np.random.default_rng(3).normal(size=337)
    for player, matrix, ones in [(1, E, e), (2, F, f)]:
        solved = leduc.solve(iters=10).strategy.sequence_form(player)
        for x in (solved, leduc.best_response(player, loss=loss), leduc.prox(player, loss), efgc.Learner(leduc, player).next()):
            assert np.allclose(matrix @ x, ones)
            assert x.min() >= 0


def test_best_responses_give_the_gap(leduc):
    x, y = (leduc.strategy().sequence_form(player) for player in (1, 2))
    losses = leduc.gradient(1, y) @ leduc.best_response(1, y), leduc.gradient(2, x) @ leduc.best_response(2, x)
    assert -sum(losses) == pytest.approx(4.74722222222)
    with pytest.raises(TypeError, match="either"):
        leduc.best_response(1, y, loss=y)


def test_the_prox_on_a_simplex_has_its_closed_forms():
    game, centre, gradient = efgc.matrix(np.eye(3)), np.array([1, 0.2, 0.3, 0.5]), np.array([9, 0.1, 0, -0.1])
    odds = centre[1:] * np.exp(-gradient[1:])
    assert np.allclose(game.prox(1, gradient, centre, dgf="entropy", weights="unit")[1:], odds / odds.sum())
    assert np.allclose(game.prox(1, gradient, centre, weights="unit"), [1, 0.1, 0.3, 0.6])
    assert np.allclose(game.prox(1, gradient, centre), [1, 0.15, 0.3, 0.55])
    assert np.allclose(game.prox(1, gradient, [1, 0, 1, 0], dgf="entropy"), [1, 0, 1, 0])


def test_two_learners_are_the_solvers_method(leduc):
    flags = {"algo": "oftrl", "dgf": "entropy", "eta": 3}
    first, second = efgc.Learner(leduc, 1, **flags), efgc.Learner(leduc, 2, **flags)
    for _ in range(50):
        x, y = first.next(), second.next()
        first.observe(leduc.gradient(1, y))
        second.observe(leduc.gradient(2, x))
    gap = leduc.evaluate(first.average(), second.average()).gap
    assert gap == pytest.approx(leduc.solve(iters=50, **flags).gap, rel=1e-9)
    assert gap == pytest.approx((first.regret() + second.regret()) / 50, rel=1e-9)


def test_a_learner_follows_its_prediction():
    learner = efgc.Learner(efgc.matrix(np.eye(2)), 1, algo="oomd", eta=1e3)
    learner.observe([0, 0, 0], prediction=[0, 1, 0])
    assert learner.next().tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    "step",
    [
        lambda game, v: game.gradient(1, v),
        lambda game, v: game.best_response(2, loss=v),
        lambda game, v: game.prox(1, v),
        lambda game, v: game.prox(1, np.zeros(13), v, dgf="entropy"),
        lambda game, v: efgc.Learner(game, 1).observe(v),
        lambda game, v: efgc.Learner(game, 1).observe(np.zeros(13), v),
    ],
)
def test_a_bad_vector_is_refused(kuhn, step):
    for vector, message in [
        (np.zeros(12), "has 12 entries, and player . has 13 sequences"),
        ([], "has 0 entries"),
        (np.zeros((13, 1)), "one dimension"),
        (0.5, "one dimension"),
        (np.where(np.arange(13) == 4, np.nan, 0), "entry 4 of the .* is NaN"),
        (np.full(13, -np.inf), "entry 0 of the .* is -Inf"),
        ("loss", "real numbers"),
    ]:
        with pytest.raises(efgc.Error, match=message):
            step(kuhn, vector)


def test_an_overflow_is_an_error_and_leaves_no_trace(leduc):
    huge, loss = np.full(337, -1.7e308), np.linspace(-1, 1, 337)
    for step in (lambda v: leduc.best_response(1, loss=v), lambda v: leduc.prox(1, v), lambda v: leduc.prox(1, v, dgf="entropy")):
        before = step(loss)
        with pytest.raises(efgc.Error, match=r"overflow"):
            step(huge)
        assert np.array_equal(step(loss), before)


def test_bad_options_are_refused(kuhn):
    with pytest.raises(efgc.Error, match="--dgf must be one of"):
        kuhn.prox(1, np.zeros(13), dgf="manhattan")
    with pytest.raises(efgc.Error, match="weights of a prox"):
        kuhn.prox(1, np.zeros(13), weights="adaptive")
    with pytest.raises(efgc.Error, match="not a probability"):
        kuhn.prox(1, np.zeros(13), -np.ones(13))
    with pytest.raises(efgc.Error, match="unknown flag --iters"):
        efgc.Learner(kuhn, 1, iters=5)
    with pytest.raises(efgc.Error, match="no player 3"):
        kuhn.gradient(3, np.zeros(13))


def test_a_matrix_too_large_to_list_is_refused():
    game = efgc.load("holdem", board="KsTd7h4c2s", range1="random", range2="random", max_memory="200MiB")
    with pytest.raises(efgc.Error, match=r"the payoff matrix has up to .* entries"):
        game.sequence_form()

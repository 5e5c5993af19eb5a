"""The library shares its process with Python: threads, signals, forks and memory."""

import copy
import os
import pickle
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import efgc


def test_everything_of_a_closed_game_raises():
    with efgc.load("kuhn") as game:
        result, learner, vector = game.solve(), efgc.Learner(game, 1), np.zeros(13)
        evaluation, infosets = game.evaluate(result.strategy), game.infosets(1)
        game.gradient(1, vector)
    game.close()
    for use in (
        game.solve,
        game.strategy,
        game.sequence_form,
        learner.next,
        learner.regret,
        result.report,
        lambda: game.gradient(1, vector),
        lambda: game.prox(1, vector),
        lambda: result.strategy.at(1, "[K]"),
        lambda: result.strategy.save("strategy.json"),
        lambda: evaluation.best_response,
        lambda: infosets.keys,
        lambda: efgc.load("kuhn").evaluate(result.strategy),
    ):
        with pytest.raises(efgc.Error, match="the game is closed"):
            use()
    assert result.value == pytest.approx(-1 / 18)


def test_a_strategy_outlives_the_name_of_its_game():
    assert efgc.load("kuhn").solve().strategy.at(2, "[K] p1:bet")["call"] == pytest.approx(1)


def test_objects_refuse_to_be_copied_out_of_the_process(kuhn):
    for duplicate in (pickle.dumps, copy.deepcopy):
        with pytest.raises(TypeError, match="save a strategy to a file"):
            duplicate(kuhn)


def test_threads_share_a_game(leduc):
    def work(seed):
        loss = np.random.default_rng(seed).normal(size=337)
        steps = [leduc.prox(1, leduc.gradient(1, leduc.best_response(2, loss=loss))) for _ in range(50)]
        return np.sum(steps), leduc.solve(iters=100 + seed).gap

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == list(map(work, range(8)))


def test_python_runs_during_a_solve_and_can_close_its_game():
    game = efgc.load("leduc")
    threading.Timer(0.1, game.close).start()
    with pytest.raises(efgc.Error, match="the game is closed"):
        game.solve(time=60)


CTRL_C_ON_PROGRESS = """
        import efgc, os, signal, sys, time

        class Watched:
            def write(self, text):
                sys.stderr = sys.__stderr__
                sys.stderr.write(text)
                os.kill(os.getpid(), signal.SIGINT)
            def flush(self): pass
            def isatty(self): return False

        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.stderr = Watched()
"""


def test_ctrl_c_stops_a_solve_that_showed_progress_and_keeps_its_work(script):
    done = script(f"""{CTRL_C_ON_PROGRESS}
        game = efgc.load("leduc", progress=False)
        try:
            game.solve(algo="cfr", time=60, output="kept.json")
        except KeyboardInterrupt as stop:
            result = stop.result
        assert result.stopped == "interrupted" and result.seconds < 30
        assert abs(game.evaluate("kept.json").gap - result.gap) < 1e-12
    """)
    assert done.stderr.startswith("iteration ")


def test_ctrl_c_stops_the_loading_of_a_game_and_its_threads(script):
    done = script(f"""{CTRL_C_ON_PROGRESS}
        try:
            efgc.load("phantom_ttt")
        except KeyboardInterrupt:
            stopped = time.process_time()
        spent = -1
        while time.process_time() - spent > 0.005:
            spent = time.process_time()
            time.sleep(0.2)
        assert spent - stopped < 2, "the whole of it takes ten seconds"
    """)
    assert re.match(r"[a-z ]+: \d+ ", done.stderr)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_works_or_is_told_why_not(script):
    done = script("""
        import efgc, os

        def in_child():
            if os.fork() == 0:
                try:
                    print(efgc.load("kuhn").name, flush=True)
                except efgc.Error as error:
                    print(error, flush=True)
                os._exit(0)
            os.wait()

        in_child()
        game = efgc.load("kuhn")
        in_child()
    """)
    before, after = done.stdout.splitlines()
    assert before == "kuhn"
    assert "spawn" in after


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory_goes_with_its_object(script):
    script("""
        import efgc, gc, numpy

        def resident():
            return int(open("/proc/self/statm").read().split()[1]) * 4096

        gc.disable()
        payoffs = numpy.random.default_rng(0).random((1200, 1200))
        efgc.load("kuhn").solve()
        before = resident()
        for free in ("del game, result", "game.close()"):
            game = efgc.matrix(payoffs)
            result = game.solve(iters=1)
            game.gradient(1, result.strategy.sequence_form(2))
            taken = resident() - before
            exec(free)
            assert taken > 40e6 and resident() - before < taken / 4, (taken, resident() - before)
    """)

"""Optimistic online mirror descent with a dilated Euclidean distance, as in Farina, Kroer and Sandholm (2019)."""

import numpy as np

import efgc

game, eta, rounds = efgc.load("leduc", ranks=3), 4.0, 1000
players = (1, 2)
losses = [np.zeros(game.num_sequences(p)) for p in players]
centres = [game.prox(p, losses[p - 1], behavioural=True) for p in players]
totals = [np.zeros(game.num_sequences(p)) for p in players]

for _ in range(rounds):
    x, y = (game.prox(p, eta * losses[p - 1], centres[p - 1]) for p in players)  # the last loss predicts the next
    losses = [game.gradient(1, y), game.gradient(2, x)]
    centres = [game.prox(p, eta * losses[p - 1], centres[p - 1], behavioural=True) for p in players]
    totals = [totals[0] + x, totals[1] + y]

ours = game.evaluate(totals[0] / rounds, totals[1] / rounds)
print(f"gap {ours.gap:.9f}; --algo oomd has {game.solve(algo='oomd', eta=eta, iters=rounds).gap:.9f}")

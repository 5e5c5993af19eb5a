"""Solves the sequence-form linear program with HiGHS, and has efgc judge the answer."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

import efgc

game = efgc.load("leduc")
A, E, e, F, f = game.sequence_form()
sequences, constraints = A.shape[0], F.shape[0]

# Player 2's best response is a linear program. With v as its dual, player 1 maximises fᵀv subject to Fᵀv ≤ Aᵀx, Ex = e and x ≥ 0.
program = linprog(
    np.concatenate([np.zeros(sequences), -f]),
    A_ub=sparse.hstack([-A.T, F.T]),
    b_ub=np.zeros(A.shape[1]),
    A_eq=sparse.hstack([E, sparse.csr_array((E.shape[0], constraints))]),
    b_eq=e,
    bounds=[(0, None)] * sequences + [(None, None)] * constraints,
    method="highs",
)
x, y = program.x[:sequences], -program.ineqlin.marginals

print(f"HiGHS: value {-program.fun:.10f}, gap {game.evaluate(x, y).gap:.1e}")
print(f"efgc:  value {game.solve(gap=1e-11).value:.10f}")

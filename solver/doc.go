// Package solver finds equilibria of two-player zero-sum games, and keeps and
// judges strategies.
//
// A [Game] comes from a package that efgc gen wrote, or from efgc.Load. It
// never changes, and any number of solvers can use it at once.
//
//	result, err := game.Solve(ctx, solver.Options{Gap: 1e-9})
//	mix, ok := result.Strategy.At(1, "[K] p1:check p2:bet")
//
// Players are numbered 1 and 2. Values are player 1's, in the game's units.
// The gap of a profile is the sum of what the two players gain by best
// responses; it is always measured, in float64, on the strategy returned.
//
// An infoset is named by its key, which spells what its player has seen, and
// an action by its label. The strategy files use the same names.
package solver

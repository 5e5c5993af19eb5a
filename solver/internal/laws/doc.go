// Package laws has no code but tests. They hold the solver, on every kernel, to
// the theorems behind it and to what the manual says of extreme inputs and of
// the automatic step.
//
// They check definitions, and not another solver's output: the distance-generating
// function is written out over the whole treeplex, with no local decomposition.
package laws

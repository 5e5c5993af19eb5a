// Package speed holds the benchmarks behind docs/performance.md.
//
// They time whole programs by the solving seconds that each reports: a built
// solver, efgc solve, and the yardstick, a plain scalar C++ solver that lies
// outside the project. The programs take turns, and each one's best turn
// counts, so that a ratio holds even on a noisy machine.
package speed

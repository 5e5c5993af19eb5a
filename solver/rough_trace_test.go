package solver_test

import (
	"testing"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/solver"
)

func TestRoughTraceLeavesTheRunAlone(t *testing.T) {
	game, err := efgc.Load("leduc", "ranks=3")
	if err != nil {
		t.Fatal(err)
	}
	for _, options := range []solver.Options{{Gap: 1e-9}, {Algorithm: "cfr+", Gap: 1e-4}, {Algorithm: "oftrl", Iterations: 1000}} {
		plain, err := game.Solve(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		options.RoughTrace = true
		traced, err := game.Solve(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		if traced.Evaluation != plain.Evaluation || traced.Iterations != plain.Iterations {
			t.Errorf("%+v: the trace changed %+v to %+v", options, plain.Status, traced.Status)
		}
		if n := len(traced.Trace); n < 5 || n > 120 || traced.Trace[n-1] != traced.Status {
			t.Errorf("%+v: the trace is %+v", options, traced.Trace)
		}
	}
}

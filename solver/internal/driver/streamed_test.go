package driver

import (
	"testing"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/solver/internal/store"
)

func TestStreamingLeavesTheNormAsItIs(t *testing.T) {
	for seed := range uint64(12) {
		form := randomgame.Form(seed, 60)
		if seed%2 == 0 {
			form = randomgame.Tree(seed, 300).Form()
		}
		p, err := compiler.CompileInUnits(form, 8)
		if err != nil {
			t.Fatal(err)
		}
		spec := &Spec{Plan: p, Index: store.NewIndex(p.Form)}
		want, _ := spec.OperatorNorm(t.Context())
		if got, err := spec.streamedNorm(t.Context()); got != want || err != nil {
			t.Errorf("game %d: got %v, %v; want %v", seed, got, err, want)
		}
	}
}

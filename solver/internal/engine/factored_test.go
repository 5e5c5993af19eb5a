package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/fixture/load"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/kernel"
)

// mergedForm returns the first random game of hidden moves, from a seed on, with between so many plays and ten times more.
func mergedForm(t testing.TB, seed int, plays float64) *game.Form {
	for seed := uint64(seed) << 10; ; seed++ {
		merged := load.Must(t, load.Read(t, "random", randomgame.Rules(seed, 9, false)).Merged)
		if leaves := merged.Leaves(); plays <= leaves && leaves < 10*plays && merged.Beliefs[0] != nil && merged.Beliefs[1] != nil {
			return merged.Form()
		}
	}
}

func TestFactoredProductsMatchThePlays(t *testing.T) {
	forms := []*game.Form{load.Must(t, load.Read(t, "dark_hex", "", "columns=2", "abrupt=true").Merged).Form()}
	for seed := range 24 {
		forms = append(forms, mergedForm(t, seed, 3000))
	}
	blocks, spelled, sharedWaves := 0, 0, 0
	for i, form := range forms {
		p, plain, random := inUnits(t, form), reference.FromForm(form), rand.New(rand.NewPCG(uint64(i), 1))
		if err := p.Verify(); err != nil {
			t.Fatal(err)
		}
		blocks, spelled = blocks+len(p.Factored.Blocks), spelled+len(p.Stages[trunk].Entries)
		if slices.ContainsFunc(p.Factored.Waves[0], func(tasks [][]int32) bool { return len(tasks) > 1 }) {
			sharedWaves++
		}
		for player := range 2 {
			operand := randomVector(random, plain.Players[1-player].Sequences())
			want := plain.Loss(player, operand)
			for _, name := range kernel.Available() {
				for single, tolerance := range map[bool]float64{false: 1e-12, true: 1e-3} {
					e := newEngine(t, p, Config{Kernel: name, Float32: single})
					writePlain(e, p, Operand, 1-player, operand)
					e.Multiply(player)
					allNear(t, fmt.Sprintf("game %d, %s, float32 %v: loss %d", i, name, single, player), readPlain(e, p, Result, player), want, tolerance)
				}
			}
		}
	}
	if blocks < 100 || spelled < 100 || sharedWaves < 3 {
		t.Errorf("only %d blocks, %d single entries and %d games with tasks to share", blocks, spelled, sharedWaves)
	}
}

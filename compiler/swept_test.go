package compiler

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/lang"
)

// oneRound has the hands of a random form, and a round of its own in which each decision has a choice.
// Its terminals are folds, showdowns or both, and any of those may have entries for twins.
func oneRound(seed uint64, hands [2]int, showdowns bool) *game.Form {
	form, random := randomgame.FormWithHands(seed, 1, hands), rand.New(rand.NewPCG(seed, 2))
	form.Terminals, form.Blocks, form.Words.ActionLists = nil, make([]game.Block, 3), [][]string{{"a", "b"}, {"a", "b", "c"}}
	var weights [2][]float64
	for player, count := range hands {
		for range count {
			weights[player] = append(weights[player], float64(random.IntN(8))/float64(4*count))
			if showdowns {
				form.Blocks[1].Strengths[player] = append(form.Blocks[1].Strengths[player], random.Int32N(12))
			}
		}
	}
	for i := range form.Blocks {
		form.Blocks[i].Weights = weights
		for hand, twin := range form.Twins() {
			if entry := 0.0; (seed+uint64(i))%2 == 0 {
				if twin >= 0 {
					entry = weights[0][hand] * weights[1][twin] * random.Float64()
				}
				form.Blocks[i].Twins = append(form.Blocks[i].Twins, entry)
			}
		}
	}
	var grow func(depth int, sequences [2]int32)
	grow = func(depth int, sequences [2]int32) {
		if player, actions := depth%2, 2+random.Int32N(2); depth < 3 {
			form.Words.Steps = append(form.Words.Steps, game.Step{Before: game.History(len(form.Words.Steps))})
			infoset := game.Infoset{History: game.History(len(form.Words.Steps)), ActionList: actions - 2}
			first := form.Players[player].Add(game.Decision{Infoset: infoset, Parent: sequences[player], Actions: actions})
			for action := range actions {
				sequences[player] = first + action
				grow(depth+1+3*max(1-int(action), 0), sequences) // the first action ends the play
			}
			return
		}
		for _, block := range random.Perm(len(form.Blocks))[:1+random.IntN(2)] {
			form.Terminals = append(form.Terminals, game.Terminal{Sequences: sequences, Block: int32(block), Payoff: random.NormFloat64()})
		}
	}
	grow(0, [2]int32{})
	return form
}

func TestSweptRoutinesFollowTheTables(t *testing.T) {
	plans := []*plan.Plan{mustCompile(t, shipped(t, "holdem", false, lang.Setting{Name: "raises", Value: "[]"}))}
	for seed := range uint64(5) {
		plans = append(plans, mustCompile(t, oneRound(seed, [2]int{150 + 7*int(seed), 181 - 5*int(seed)}, seed != 3)))
	}
	runs := everyMethod()
	for _, r := range slices.Clone(runs) {
		for _, r.Updates = range []string{"alternating", "simultaneous"} {
			runs = append(runs, r)
		}
	}
	// Adaptive steps magnify rounding, so the built solver need only do about as well.
	adaptive := run{Algorithm: "omd", Weights: "adaptive", Iterations: 400, Precision: 64}
	gaps, sources := builtGaps(t, plans, append(runs, adaptive))
	for i, p := range plans {
		if len(kernel.Available()) > 1 && !strings.Contains(sources[i], "SweptRoutines") {
			t.Errorf("game %d has no swept routines", i)
		}
		for k, r := range runs {
			r.check(t, i, p, gaps[i][k])
		}
		if got, want := gaps[i][len(runs)], adaptive.solve(t, p).Gap; got > 3*want+1e-12 {
			t.Errorf("game %d: adaptive steps leave a gap of %v, and %v without generated code", i, got, want)
		}
	}
}

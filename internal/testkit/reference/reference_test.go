package reference

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
)

// The known traces are checked in lang/internal/gambit, which can read their games.

func near(a, b float64) bool { return fixture.Close(a, b, 1e-10) }

func methods() (all []Method) {
	for _, algorithm := range Algorithms {
		if m := (Method{Algorithm: algorithm}); !m.Dilated() {
			all = append(all, m)
			continue
		}
		all = append(all, Method{Algorithm: algorithm, Eta: 0.02}, Method{Algorithm: algorithm, DGF: "entropy", Eta: 0.02, Weights: "unit"})
	}
	return all
}

func TestEveryMethodSolvesAMatrixGame(t *testing.T) {
	choice := Treeplex{[]Infoset{{First: 1, Actions: 2}}}
	g := &Game{
		Players: [2]Treeplex{choice, choice},
		Entries: []Entry{{[2]int{1, 1}, 2}, {[2]int{1, 2}, -1}, {[2]int{2, 1}, -1}, {[2]int{2, 2}, 1}},
	}
	for _, m := range methods() {
		s := New(g, m)
		s.Run(5000)
		if x := s.Average()[0]; !(s.Gap() < 0.03 && math.Abs(s.Value()-0.2) <= s.Gap()+1e-12 && math.Abs(x[1]-0.4) < 0.02) {
			t.Errorf("%+v: gap %v, value %v, strategy %v", m, s.Gap(), s.Value(), x)
		}
	}
}

func TestGapIsMeanRegretAndIteratesAreFeasible(t *testing.T) {
	const iterations = 20
	for seed := range uint64(20) {
		g := FromTree(randomgame.Tree(seed, 1+15*int(seed)))
		for _, m := range methods() {
			m.Updates, m.Average = "simultaneous", "uniform"
			s := New(g, m)
			if s.Run(iterations); !near(s.Gap(), s.RegretSum()/iterations) {
				t.Errorf("seed %d, %+v: gap %v, regret sum %v", seed, m, s.Gap(), s.RegretSum())
			}
			for p, x := range s.Current() {
				if tp := g.Players[p]; !slices.EqualFunc(x, tp.SequenceForm(tp.Behavioural(x)), near) {
					t.Errorf("seed %d, %+v: %v is not a strategy", seed, m, x)
				}
			}
		}
	}
}

func randomVector(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func TestNoStrategyBeatsTheBestResponse(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(50) {
		tp := FromTree(randomgame.Tree(seed, 30)).Players[seed%2]
		loss := randomVector(random, tp.Sequences())
		best, least := tp.BestResponse(loss)
		if !near(dot(loss, best), least) {
			t.Errorf("seed %d: the best response loses %v, not %v", seed, dot(loss, best), least)
		}
		for range 100 {
			if x := tp.SequenceForm(tp.Behavioural(randomVector(random, len(loss)))); dot(loss, x) < least-1e-12 {
				t.Fatalf("seed %d: %v loses less than the best response", seed, x)
			}
		}
	}
}

func TestATreeAndItsFormAreOneGame(t *testing.T) {
	for seed := range uint64(20) {
		tree := randomgame.Tree(seed, 200)
		a, b := FromTree(tree), FromForm(tree.Form())
		for p := range 2 {
			y := a.Players[1-p].Uniform()
			if !slices.Equal(a.Players[p].Infosets, b.Players[p].Infosets) || !slices.EqualFunc(a.Loss(p, y), b.Loss(p, y), near) {
				t.Errorf("seed %d: the games differ for player %d", seed, p)
			}
		}
	}
}

func keys(f *game.Form, player int) (keys []string) {
	tp := &f.Players[player]
	for _, d := range tp.Decisions {
		for hand := range tp.Present(d) {
			keys = append(keys, f.Words.Key(d.History, tp.Hands[hand].Label))
		}
	}
	return keys
}

func TestEnumerateKeepsKeysAndProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(30) {
		f := randomgame.Form(seed, 1+2*int(seed))
		g := FromForm(f)
		for p := range 2 {
			if !slices.Equal(keys(f, p), keys(Enumerate(f), p)) {
				t.Errorf("seed %d: player %d's keys differ", seed, p)
			}
			y := randomVector(random, g.Players[1-p].Sequences())
			var factored []float64
			for _, sequence := range slices.Concat(SequenceNumbers(&f.Players[1-p])...) {
				factored = append(factored, y[max(sequence, 0)])
			}
			loss, numbers := g.Players[p].zeros(), slices.Concat(SequenceNumbers(&f.Players[p])...)
			for i, entry := range Multiply(f, p, factored) {
				if numbers[i] != Absent {
					loss[numbers[i]] += entry
				}
			}
			if !slices.EqualFunc(loss, g.Loss(p, y), near) {
				t.Errorf("seed %d: player %d's losses differ", seed, p)
			}
		}
	}
}

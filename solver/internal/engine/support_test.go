package engine

import (
	"math"
	"testing"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
)

// testCase is a method as the engine and as the reference solver spell it.
type testCase struct {
	Method
	plain reference.Method
}

func (c testCase) String() string {
	return c.plain.Algorithm + "/" + c.plain.DGF + "/" + c.plain.Updates + "/" + c.plain.Average
}

// everyMethod varies the update order, average and weights by a seed.
func everyMethod(seed int) (cases []testCase) {
	for algorithm, name := range reference.Algorithms {
		for _, dgf := range []string{"euclidean", "entropy"} {
			seed++
			c := testCase{
				Method{Algorithm: Algorithm(algorithm), Alternating: seed%3 == 0, Average: seed%4 - 1},
				reference.Method{Algorithm: name, Average: []string{"last", "uniform", "linear", "quadratic"}[seed%4]},
			}
			c.plain.Updates = map[bool]string{true: "alternating", false: "simultaneous"}[c.Alternating]
			if c.Algorithm.Traits().Dilated {
				c.Entropy, c.Weighting, c.Eta = dgf == "entropy", Weighting(seed/2%2), 1.5
				c.plain.DGF, c.plain.Weights, c.plain.Eta = dgf, []string{"theory", "unit"}[c.Weighting], c.Eta
			}
			cases = append(cases, c)
		}
	}
	return cases
}

// randomForm alternates between irregular trees, graphs of states and public trees, some with wide hands.
func randomForm(t testing.TB, seed int) *game.Form {
	if seed%8 == 7 {
		return mergedForm(t, seed, 2000)
	}
	switch seed % 4 {
	case 0:
		return randomgame.Tree(uint64(seed), 30+seed*37%900).Form()
	case 1:
		return randomgame.FormWithHands(uint64(seed), 20+seed%30, [2]int{64 + seed%7, 70 - seed%5})
	}
	return randomgame.Form(uint64(seed), 10+seed*7%150)
}

// inUnits compiles a form with as fine a cut as it has.
func inUnits(t testing.TB, form *game.Form) *plan.Plan {
	t.Helper()
	p, err := compiler.CompileInUnits(form, 16)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func newEngine(t testing.TB, p *plan.Plan, c Config) Engine {
	t.Helper()
	e, err := New(p, c)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// eachDecision gives a buffer of the right size for every decision of a player.
func eachDecision(p *plan.Plan, player int, visit func(index int, d game.Decision, numbers []float64)) {
	treeplex := &p.Form.Players[player]
	for i, d := range treeplex.All() {
		visit(i, d, make([]float64, int(d.Actions)*len(treeplex.Hands)))
	}
}

// readPlain returns a vector with the reference solver's numbering. Its first entry adds up the root's.
func readPlain(e Engine, p *plan.Plan, name Vector, player int) []float64 {
	treeplex := &p.Form.Players[player]
	_, sequences := treeplex.Size()
	plain, root, numbering := make([]float64, sequences), make([]float64, len(treeplex.Hands)), reference.SequenceNumbers(treeplex)
	e.Read(name, player, Root, root)
	for _, x := range root {
		plain[0] += x
	}
	eachDecision(p, player, func(i int, d game.Decision, numbers []float64) {
		e.Read(name, player, i, numbers)
		for hand := range treeplex.Present(d) {
			for action := range d.Actions {
				plain[numbering[d.First+action][hand]] = numbers[int(action)*len(treeplex.Hands)+hand]
			}
		}
	})
	return plain
}

func writePlain(e Engine, p *plan.Plan, name Vector, player int, plain []float64) {
	treeplex := &p.Form.Players[player]
	root, numbering := make([]float64, len(treeplex.Hands)), reference.SequenceNumbers(treeplex)
	fill(root, plain[0])
	e.Write(name, player, Root, root)
	eachDecision(p, player, func(i int, d game.Decision, numbers []float64) {
		for hand := range treeplex.Present(d) {
			for action := range d.Actions {
				numbers[int(action)*len(treeplex.Hands)+hand] = plain[numbering[d.First+action][hand]]
			}
		}
		e.Write(name, player, i, numbers)
	})
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
		t.Fatalf("%s is %.17g, want %.17g", what, got, want)
	}
}

func allNear(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*max(1, math.Abs(want[i]))) {
			t.Fatalf("%s[%d] is %.17g, want %.17g", what, i, got[i], want[i])
		}
	}
}

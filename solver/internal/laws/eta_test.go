package laws

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/solver"
)

// solved is the gap below which one step is as good as another.
const solved = 1e-9

// shortfall compares the automatic step with the best of that step times a power of two.
type shortfall struct {
	// step is the factor to the nearest step within a tenth of the best gap, and gap the ratio of the gaps.
	step, gap float64
	method    string
}

// judgeStep looks to each side until two steps in a row have done worse.
func judgeStep(g *solver.Game, o solver.Options) shortfall {
	o.Gap, o.Threads = solved, 1
	auto := solve(g, o)
	gaps := map[int]float64{0: max(auto.Gap, solved)}
	least := gaps[0]
	for _, direction := range []int{1, -1} {
		for power, worse := direction, 0; worse < 2 && least > solved; power += direction {
			o.Eta = math.Ldexp(auto.Eta, power)
			gaps[power] = max(solve(g, o).Gap, solved)
			if worse++; gaps[power] < 0.99*least {
				worse = 0
			}
			least = min(least, gaps[power])
		}
	}
	o.Eta = auto.Eta
	s := shortfall{math.Inf(1), gaps[0] / least, describe(o)}
	for power, gap := range gaps {
		if gap <= 1.1*least {
			s.step = min(s.step, math.Ldexp(1, max(power, -power)))
		}
	}
	return s
}

// judgeSteps covers every dilated method, with and without restarts.
func judgeSteps(g *solver.Game, updates string, iterations int64) (all []shortfall) {
	for _, o := range dilatedMethods(0) {
		for _, o.Restart = range []bool{false, true} {
			o.Updates, o.Iterations = updates, iterations
			all = append(all, judgeStep(g, o))
		}
	}
	return all
}

func fractionWithin(all []shortfall, factor float64) float64 {
	return float64(len(slices.DeleteFunc(slices.Clone(all), func(s shortfall) bool { return s.step > factor }))) / float64(len(all))
}

func TestAutoEtaIsNearTheBest(t *testing.T) {
	for name, g := range map[string]*solver.Game{"leduc3": load(fixture.Named(t, "leduc3")), "a random tree": randomSubject(104).Game} {
		all := judgeSteps(g, "", 1000)
		if near, far := fractionWithin(all, 2), fractionWithin(all, 8); near < 0.75 || far < 1 {
			t.Errorf("%s: %.0f%% of the steps are within a factor of 2 of the best, and %.0f%% within 8: %v", name, 100*near, 100*far, all)
		}
	}
}

func TestAutoEtaLetsTheLastIterateConverge(t *testing.T) {
	for _, name := range []string{"smallmatrix", "kuhn", "goofspiel4"} {
		g := load(fixture.Named(t, name))
		for _, o := range dilatedMethods(0) {
			if o.Algorithm != "oomd" && o.Algorithm != "oftrl" {
				continue
			}
			o.Average, o.Iterations, o.Gap = "last", 20_000, solved
			if r := solve(g, o); r.Stop != solver.ReachedGap {
				t.Errorf("%s, %s: a step of %v leaves a gap of %v", name, describe(o), r.Eta, r.Gap)
			}
		}
	}
}

func TestAutoEtaDependsOnTheMethodAlone(t *testing.T) {
	g := randomSubject(3).Game
	for _, o := range dilatedMethods(0) {
		o.Iterations, o.Restart = 1, o.Weights == "unit"
		other := o
		other.Iterations, other.Gap, other.Regret, other.Trace, other.Threads = 50, 1e-3, true, true, 2
		if a, b := solve(g, o).Eta, solve(g, other).Eta; a != b {
			t.Errorf("%s: the step is %v, and with another goal %v", describe(o), a, b)
		}
	}
}

// BenchmarkAutoEta gives the manual's figures for how often the automatic step is
// near the best fixed one, over every dilated algorithm, DGF and weighting, with
// and without restarts. Steps are tried at factors of 2, and all whose gap is
// within 10% of the least, or below 1e-9, count as best. It takes minutes.
func BenchmarkAutoEta(b *testing.B) {
	const iterations = 2000
	judge := func(name string, load func() *solver.Game) {
		for _, updates := range []string{"simultaneous", "alternating"} {
			b.Run(name+"/"+updates, func(b *testing.B) {
				var all []shortfall
				for g := load(); b.Loop(); {
					all = judgeSteps(g, updates, iterations)
				}
				slices.SortFunc(all, func(x, y shortfall) int { return cmp.Compare(x.gap, y.gap) })
				b.ReportMetric(100*fractionWithin(all, 2), "%within2")
				b.ReportMetric(100*fractionWithin(all, 4), "%within4")
				b.ReportMetric(all[len(all)/2].gap, "median-gap-ratio")
				b.ReportMetric(all[len(all)*9/10].gap, "p90-gap-ratio")
				b.Logf("the worst: %v", all[len(all)-3:])
			})
		}
	}
	for _, known := range fixture.Games {
		judge(known.Name, func() *solver.Game { return load(known) })
	}
	for seed := uint64(11); seed <= 13; seed++ {
		judge(fmt.Sprint("tree", seed), func() *solver.Game { return newSubject(randomgame.Tree(seed, 1000).Form()).Game })
		judge(fmt.Sprint("form", seed), func() *solver.Game { return newSubject(randomgame.FormWithHands(seed, 80, [2]int{8, 7})).Game })
	}
}

package laws

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/solver"
)

func scaled(form *game.Form, by float64) subject {
	for i := range form.Terminals {
		form.Terminals[i].Payoff *= by
	}
	return newSubject(form)
}

// checkResult holds a run to the definitions. Every comparison fails on a NaN.
func (s subject) checkResult(t *testing.T, what string, r *solver.Result, size float64) {
	t.Helper()
	var profile [2][]float64
	for player, treeplex := range s.plain.Players {
		behavioural := []float64{1}
		for infoset := range r.Strategy.All(player + 1) {
			behavioural = append(behavioural, infoset.Probabilities...)
		}
		if profile[player] = treeplex.SequenceForm(behavioural); !(infeasibility(treeplex, profile[player]) < 1e-12) {
			t.Fatalf("%s: player %d plays %v", what, player+1, behavioural)
		}
	}
	gap, value := s.plain.Gap(profile), s.plain.Value(profile)
	if !fixture.Close(r.Gap/size, gap/size, 1e-11) || !fixture.Close(r.Value/size, value/size, 1e-11) || !(math.Abs(r.Regrets[0]+r.Regrets[1]) < math.Inf(1)) {
		t.Fatalf("%s: got %+v, but the strategy has gap %v and value %v", what, r.Status, gap, value)
	}
}

type extreme struct {
	subject
	size float64 // of the payoffs
}

func extremes() map[string]extreme {
	random := rand.New(rand.NewPCG(1, 6))
	return map[string]extreme{
		"a tree with tiny payoffs":         {scaled(randomgame.Tree(2, 80).Form(), 1e-9), 1e-9},
		"a tree with huge payoffs":         {scaled(randomgame.Tree(2, 80).Form(), 1e9), 1e9},
		"hands with tiny payoffs":          {scaled(randomgame.FormWithHands(3, 15, [2]int{9, 5}), 1e-9), 1e-9},
		"hands with huge payoffs":          {scaled(randomgame.FormWithHands(3, 15, [2]int{9, 5}), 1e9), 1e9},
		"a first player who never moves":   {newSubject(randomMatrix(random, 0, 5)), 1},
		"a second player who never moves":  {newSubject(randomMatrix(random, 5, 0)), 1},
		"players neither of whom moves":    {newSubject(randomMatrix(random, 0, 0)), 1},
		"an infoset with 300 actions":      {newSubject(randomMatrix(random, 300, 3)), 1},
		"payoffs of zero, whatever occurs": {scaled(randomgame.Tree(2, 80).Form(), 0), 1},
	}
}

func TestExtremeStepsGiveTrueAnswers(t *testing.T) {
	for name, e := range extremes() {
		for power := -6; power <= 6; power += 4 {
			for _, o := range inBothPrecisions(onEveryKernel(dilatedMethods(math.Pow10(power))...)...) {
				o.Iterations, o.Regret, o.Restart = 45, true, o.Weights != "theory"
				e.checkResult(t, name+", "+describe(o), solve(e.Game, o), e.size)
			}
		}
	}
}

func TestEveryMethodMakesHeadwayOnExtremeGames(t *testing.T) {
	for name, e := range extremes() {
		uniform := e.plain.Gap(e.plain.Uniform())
		for _, o := range inBothPrecisions(append(everyMethod(0), solver.Options{})...) {
			o.Iterations, o.Regret = 1000, true
			r := solve(e.Game, o)
			if e.checkResult(t, name+", "+describe(o), r, e.size); r.Gap > uniform/10 {
				t.Errorf("%s, %s: the gap has only gone from %v to %v", name, describe(o), uniform, r.Gap)
			}
		}
	}
}

func TestAutoEtaKeepsUpWithDeepWeights(t *testing.T) {
	g := centipede(90)
	for _, o := range inBothPrecisions(solver.Options{Algorithm: "oftrl"}, solver.Options{Algorithm: "omd", DGF: "entropy"}) {
		o.Iterations = 1
		first := solve(g, o).Gap
		o.Iterations = 1000
		if r := solve(g, o); !(r.Gap < first/10) {
			t.Errorf("%s: with a step of %g, the gap has only gone from %v to %v", describe(o), r.Eta, first, r.Gap)
		}
	}
}

package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/solver"
)

func Example() {
	game, err := efgc.Load("kuhn.efg")
	if err != nil {
		log.Fatal(err)
	}
	result, err := game.Solve(context.Background(), solver.Options{Gap: 1e-12})
	if err != nil {
		log.Fatal(err)
	}
	queen, _ := result.Strategy.At(2, "[Q] p1:bet")
	fmt.Printf("value %.6f\n", result.Value)
	fmt.Printf("%s: call %.3f\n", queen.Phrase, queen.Probability("call"))
	// Output:
	// value -0.055556
	// Q, after bet: call 0.333
}

func ExampleSolver() {
	game, err := efgc.Load("kuhn.efg")
	if err != nil {
		log.Fatal(err)
	}
	run, err := game.NewSolver(context.Background(), solver.Options{Algorithm: "cfr+"})
	if err != nil {
		log.Fatal(err)
	}
	for _, n := range []int{10, 90, 900} {
		if err := run.Step(n); err != nil {
			log.Fatal(err)
		}
		now, err := run.Status()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d: %.2e\n", now.Iterations, now.Gap)
	}
	// Output:
	// 10: 6.54e-02
	// 100: 2.39e-03
	// 1000: 1.75e-04
}

// Player 1 learns to exploit an opponent who never bets and always folds.
func ExampleLearner() {
	game, err := efgc.Load("kuhn.efg")
	if err != nil {
		log.Fatal(err)
	}
	timid := game.NewStrategy()
	for _, card := range []string{"[J]", "[Q]", "[K]"} {
		timid.Set(2, card+" p1:check", map[string]float64{"check": 1})
		timid.Set(2, card+" p1:bet", map[string]float64{"fold": 1})
	}
	learner, err := game.NewLearner(1, solver.Options{Algorithm: "cfr+"})
	if err != nil {
		log.Fatal(err)
	}
	loss, err := learner.Loss(timid)
	if err != nil {
		log.Fatal(err)
	}
	for round := 1; round <= 3; round++ {
		won := 0.0
		for sequence, reach := range learner.Next() {
			won -= reach * loss[sequence]
		}
		if err := learner.Observe(loss, nil); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("round %d: wins %.2f, regret %.2f\n", round, won, learner.Regret())
	}
	// Output:
	// round 1: wins 0.50, regret 0.50
	// round 2: wins 1.00, regret 0.50
	// round 3: wins 1.00, regret 0.50
}

package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/kernel"
)

func randomVector(random *rand.Rand, length int) []float64 {
	v := make([]float64, length)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func TestProductsMatchTheEntries(t *testing.T) {
	for seed := range 60 {
		form := randomForm(t, seed)
		p, plain, random := inUnits(t, form), reference.FromForm(form), rand.New(rand.NewPCG(uint64(seed), 1))
		for _, name := range kernel.Available() {
			e := newEngine(t, p, Config{Kernel: name})
			for player := range 2 {
				operand := randomVector(random, plain.Players[1-player].Sequences())
				writePlain(e, p, Operand, 1-player, operand)
				e.Multiply(player)
				allNear(t, fmt.Sprintf("seed %d, %s: loss %d", seed, name, player),
					readPlain(e, p, Result, player), plain.Loss(player, operand), 1e-12)
			}
		}
	}
}

// Random losses have no ties, so even regret matching must keep to the reference.
func TestLearnersMatchTheReference(t *testing.T) {
	for seed := range 16 {
		form := randomForm(t, seed)
		p, treeplex := inUnits(t, form), reference.FromForm(form).Players[seed%2]
		for _, c := range everyMethod(seed) {
			for _, name := range kernel.Available() {
				random, player := rand.New(rand.NewPCG(uint64(seed), 2)), seed%2
				e, plain := newEngine(t, p, Config{Method: c.Method, Kernel: name}), reference.NewLearner(treeplex, c.plain)
				for round := range 5 {
					e.Play(player)
					allNear(t, fmt.Sprintf("seed %d, %v, %s, round %d: strategy", seed, c, name, round),
						readPlain(e, p, Result, player)[1:], plain.Strategy()[1:], 1e-9)
					loss := randomVector(random, treeplex.Sequences())
					prediction := loss
					if round%2 == 1 {
						prediction = randomVector(random, len(loss))
						writePlain(e, p, Result, player, prediction)
					}
					writePlain(e, p, Operand, player, loss)
					e.Observe(player, round%2 == 1)
					plain.Observe(loss, prediction)
				}
			}
		}
	}
}

func TestSelfPlayMatchesTheReference(t *testing.T) {
	for seed := range 24 {
		form := randomForm(t, seed)
		p, game := inUnits(t, form), reference.FromForm(form)
		for _, c := range everyMethod(seed) {
			// Regret matching turns a tie's rounding error into a pure strategy, so it is followed for one update only.
			rounds := map[bool]int{true: 6, false: 1}[c.Algorithm.Traits().Dilated]
			if !c.Algorithm.Traits().Dilated {
				c.Alternating, c.plain.Updates = false, "simultaneous"
			}
			plain := reference.New(game, c.plain)
			plain.Run(rounds)
			for _, name := range kernel.Available() {
				for single, tolerance := range map[bool]float64{false: 1e-9, true: 2e-3} {
					e := newEngine(t, p, Config{Method: c.Method, Kernel: name, Float32: single, TrackRegret: true})
					e.Run(rounds)
					m, regrets, what := e.Measure(Average), e.Regrets(), fmt.Sprintf("seed %d, %v, %s, float32 %v: ", seed, c, name, single)
					near(t, what+"gap", m.Gap(), plain.Gap(), tolerance)
					near(t, what+"value", m.Value, plain.Value(), tolerance)
					near(t, what+"regret sum", regrets[0]+regrets[1], plain.RegretSum(), tolerance)
				}
			}
		}
	}
}

// Whatever the method and the precision did, the gap is that of the strategy that comes out.
func TestMeasurementIsOfTheReportedStrategy(t *testing.T) {
	for seed := range 24 {
		form := randomForm(t, seed)
		p, game := inUnits(t, form), reference.FromForm(form)
		methods := everyMethod(seed)
		e := newEngine(t, p, Config{Method: methods[seed%len(methods)].Method, Float32: seed%3 == 0})
		e.Run(20)
		e.Restart(math.Inf(1))
		e.Run(20)
		var profile [2][]float64
		for player, treeplex := range game.Players {
			profile[player] = treeplex.SequenceForm(treeplex.Behavioural(readPlain(e, p, Average, player)))
		}
		m := e.Measure(Average)
		lower, upper := game.Bounds(profile)
		allNear(t, fmt.Sprintf("seed %d: bounds and value", seed),
			[]float64{m.Lower, m.Upper, m.Value}, []float64{lower, upper, game.Value(profile)}, 1e-12)
		for _, best := range []bool{false, true} {
			e.ActionValues(Average, best)
			near(t, "the first player's value", readPlain(e, p, Result, 0)[0], map[bool]float64{false: m.Value, true: upper}[best], 1e-12)
			near(t, "the second player's value", -readPlain(e, p, Result, 1)[0], map[bool]float64{false: m.Value, true: lower}[best], 1e-12)
		}
	}
}

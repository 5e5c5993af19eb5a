package kernel

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestRulesMatchTheirPlainTwins(t *testing.T) {
	onEverySet(t, testRules[float64], testRules[float32])
}

func testRules[T Float](t *testing.T, set *Set[T]) {
	for rule := range Rule(ruleCount) {
		for _, actions := range []int32{1, 2, 3, 4, 5, 9} {
			for lanes := int32(1); lanes <= 35; lanes++ {
				band, want := randomBand[T](rule, actions, lanes)
				seed := int(lanes)
				flow, state, aux, weights := guard(want.Flow, seed), guard(want.State, seed+1), guard(want.Aux, seed+2), guard(want.Weights, seed)
				steps, moves := guard(want.Steps, seed+3), guard(want.Moves, seed+4)
				got := Frame[T]{
					Flow: flow.inner, State: state.inner, Aux: aux.inner, Weights: weights.inner, Steps: steps.inner, Moves: moves.inner,
					A: want.A, B: want.B, Set: set, Streaming: lanes%2 == 0,
				}
				got.Apply(rule, &band)
				want.Apply(rule, &band)
				for _, pair := range [][2][]T{{got.Flow, want.Flow}, {got.State, want.State}, {got.Aux, want.Aux}, {got.Steps, want.Steps}, {got.Moves, want.Moves}} {
					for action := range actions {
						padding := band.Row + action*band.Stride + lanes
						copy(pair[1][padding:][:band.Stride-lanes], pair[0][padding:])
					}
				}
				what := fmt.Sprintf("rule %d, %d actions, %d lanes: ", rule, actions, lanes)
				flow.check(t, what+"Flow", want.Flow)
				state.check(t, what+"State", want.State)
				aux.check(t, what+"Aux", want.Aux)
				weights.check(t, what+"Weights", want.Weights)
				steps.check(t, what+"Steps", want.Steps)
				moves.check(t, what+"Moves", want.Moves)
			}
		}
	}
}

// randomBand has its parents first, so that a value from the padding would land on a live entry.
func randomBand[T Float](rule Rule, actions, lanes int32) (Band, Frame[T]) {
	random, stride := seeded(int(rule)*10000+int(actions)*100+int(lanes)), Padded(lanes)
	band := Band{Actions: actions, Lanes: lanes, Stride: stride, Row: stride + 3, Parent: 1, Weight: 2}
	length, lowest := int(band.Row+actions*stride), -1.0
	if slices.Contains([]Rule{PlayClipped, PlayStored, PlayAverage, MatchClipped, Expectation, SumDrift, SpreadTravel, SetSteps}, rule) {
		lowest = 0
	}
	f := Frame[T]{
		Flow: numbers[T](random, length, -2, 2), State: numbers[T](random, length, lowest, 1), Aux: numbers[T](random, length, 0, 1),
		Weights: numbers[T](random, int(band.Weight+stride), 0.2, 3), A: 0.75, B: 0.5, Set: plainSet[T](),
		Steps: numbers[T](random, length, 0.2, 2), Moves: numbers[T](random, length, lowest, 1),
	}
	clear(f.Weights[band.Weight+lanes:])
	for action := range actions {
		clear(f.Flow[band.Row+action*stride:][lanes:stride])
	}
	return band, f
}

func TestEntropyIsAccurateOverItsRange(t *testing.T) {
	onEverySet(t, testEntropy[float64], testEntropy[float32])
}

func testEntropy[T Float](t *testing.T, set *Set[T]) {
	const lanes = 2048
	band := Band{Actions: 2, Lanes: lanes, Stride: lanes, Row: lanes}
	f := Frame[T]{Flow: make([]T, 3*lanes), State: make([]T, 3*lanes), Aux: make([]T, 3*lanes), Weights: slices.Repeat([]T{1}, lanes), Set: set}
	for i := range lanes {
		f.Flow[2*lanes+i] = T(i*i) / (lanes * lanes) * byPrecision[T](220, 33)
	}
	f.Apply(EntropyProx, &band)
	for i := range lanes {
		odds, unit := math.Exp(-float64(f.Flow[2*lanes+i])), float64(byPrecision[T](0x1p-52, 0x1p-23))
		if got, want := float64(f.Aux[2*lanes+i]), odds/(1+odds); math.Abs(got-want) > 4*unit*want {
			t.Fatalf("a loss of %v gives probability %v, want %v", f.Flow[2*lanes+i], got, want)
		}
		if got, want := float64(f.Flow[i]), -math.Log1p(odds); math.Abs(got-want) > 4*unit {
			t.Fatalf("a loss of %v gives value %v, want %v", f.Flow[2*lanes+i], got, want)
		}
	}
}

func TestHugeStepsStayOnTheSimplex(t *testing.T) {
	onEverySet(t, testHugeSteps[float64], testHugeSteps[float32])
}

func testHugeSteps[T Float](t *testing.T, set *Set[T]) {
	for _, rule := range []Rule{EuclideanProx, EuclideanLeader, EntropyLeader} {
		for _, actions := range []int32{2, 3, 4, 300} {
			band, f := randomBand[T](rule, actions, 16)
			f.Set, f.Weights = set, slices.Repeat([]T{1e-19}, len(f.Weights))
			f.Apply(rule, &band)
			for lane := range band.Lanes {
				total := 0.0
				for action := range actions {
					total += float64(f.Aux[band.Row+action*band.Stride+lane])
				}
				if !(math.Abs(total-1) < 1e-5) {
					t.Fatalf("rule %d, %d actions: the probabilities add up to %v", rule, actions, total)
				}
			}
		}
	}
}

func TestABandOutsideItsVectorsIsRefused(t *testing.T) {
	band, f := randomBand[float64](MatchClipped, 3, 9)
	f.Set, f.State = choose[float64](t, ""), f.State[:len(f.State)-1]
	defer func() {
		if recover() == nil {
			t.Error("the rule ran")
		}
	}()
	f.Apply(MatchClipped, &band)
}

func TestAnAbsentKernelIsAClearError(t *testing.T) {
	if _, err := Choose[float64]("sve"); err == nil || !strings.Contains(err.Error(), "cannot run the sve kernel; it can run go") {
		t.Errorf("got %v", err)
	}
}

package driver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/theory"
	"github.com/efgc/efgc/solver/internal/engine"
)

var errSlowTheory = errors.New("it would take a while on this game; --theory works it out all the same")

// Theory takes the weights and the starting point from the engine itself.
func (s *Spec) Theory(ctx context.Context) (*theory.Constants, error) {
	return s.theory(ctx, mostNormSteps)
}

// QuickTheory is Theory within about a tenth of a second. It counts the work
// and not the time, so that a game always gets the same answer.
func (s *Spec) QuickTheory(ctx context.Context) (*theory.Constants, error) {
	// In cycles: all that is allowed, and a sequence's cost in the weights and in a step of the norm.
	const allowed, weighing, stepping = 400_000_000, 3000, 50
	sequences := int64(s.Index.Sequences())
	step := stepping * sequences
	for _, stage := range s.Plan.Stages {
		step += stage.Cycles
	}
	steps := (allowed - weighing*sequences) / step
	// The five engines that it makes would cost a large game more than the steps.
	if steps < 10 || s.IsLarge(s.Plain()) {
		return nil, errSlowTheory
	}
	return s.theory(ctx, int(min(steps, mostNormSteps)))
}

func (s *Spec) theory(ctx context.Context, normSteps int) (*theory.Constants, error) {
	norm, err := s.operatorNorm(ctx, normSteps)
	if err != nil {
		return nil, err
	}
	t := &theory.Constants{OperatorNorm: norm}
	t.SafeEta.OFTRL, t.SafeEta.OOMD = SafeEta(engine.OFTRL, norm), SafeEta(engine.OOMD, norm)
	treeplexes := [2][]simplex{s.simplexes(0), s.simplexes(1)}
	for _, part := range []struct {
		engine.Method
		weights *theory.Weights
		dgf     *theory.DGF
	}{
		{engine.Method{Weighting: engine.UnitWeights}, &t.Weights.Unit, nil},
		{engine.Method{Weighting: engine.ScaledWeights}, &t.Weights.Scaled, nil},
		{engine.Method{}, &t.Weights.Theory, &t.Euclidean},
		{engine.Method{Entropy: true}, &t.Weights.Theory, &t.Entropy},
	} {
		d, err := s.newDilation(part.Method, treeplexes)
		if err != nil {
			return nil, err
		}
		if *part.weights = d.describeWeights(); part.dgf != nil {
			*part.dgf = d.describe(t.SafeEta.OFTRL)
		}
	}
	return t, nil
}

// simplex is an infoset, as places in the vectors that Sequences numbers.
type simplex struct{ parent, first, end int }

func (s *Spec) simplexes(player int) (all []simplex) {
	first := 1
	for at, parent := range NewSequences(s.Index, player).Infosets() {
		end := first + len(s.Index.Actions(player, at.Decision))
		all, first = append(all, simplex{parent, first, end}), end
	}
	return all
}

// dilation is both players' distance-generating functions.
type dilation struct {
	matrix
	entropy    bool
	treeplexes [2][]simplex
	weights    [2][]float64 // at each infoset's first action
}

func (s *Spec) newDilation(method engine.Method, treeplexes [2][]simplex) (*dilation, error) {
	config := s.Plain()
	config.Method = method
	config.Algorithm, config.Eta = engine.FTRL, s.matchingEta(method.Weighting, s.Plan.Divisor)
	if err := s.CheckMemory(config); err != nil {
		return nil, err
	}
	e, err := s.newEngine(config)
	if err != nil {
		return nil, fmt.Errorf("the weights are out of range: %w", err)
	}
	d := &dilation{matrix: s.newMatrix(e), entropy: method.Entropy, treeplexes: treeplexes}
	for player, sequences := range d.sequences {
		d.weights[player] = make([]float64, sequences.Len)
		sequences.ReadLoss(e, engine.Weights, d.weights[player])
	}
	return d, nil
}

func (d *dilation) describeWeights() theory.Weights {
	if len(d.treeplexes[0])+len(d.treeplexes[1]) == 0 {
		return theory.Weights{}
	}
	all := theory.Weights{Min: math.Inf(1), Modulus: math.Inf(1)}
	for player, weights := range d.weights {
		below := make([]float64, len(weights))
		for _, j := range slices.Backward(d.treeplexes[player]) {
			w := weights[j.first]
			all = theory.Weights{Min: min(all.Min, w), Max: max(all.Max, w), Modulus: min(all.Modulus, w/2-slices.Max(below[j.first:j.end]))}
			below[j.parent] += w
		}
	}
	return all
}

// describe relies on FTRL's first strategy being the one at which d is least.
func (d *dilation) describe(eta float64) (dgf theory.DGF) {
	bound := 0.0
	for player, sequences := range d.sequences {
		first, loss := make([]float64, sequences.Len), make([]float64, d.sequences[1-player].Len)
		d.engine.Play(player)
		sequences.ReadStrategy(d.engine, engine.Result, first)
		d.loss(1-player, first, loss)
		dgf.Diameter[player] = d.greatest(player) - d.at(player, first)
		bound += dgf.Diameter[player]/eta + eta*d.divisor*dot(loss, loss)*d.divisor
	}
	if w := d.describeWeights(); (w.Modulus >= 1 || w == theory.Weights{}) && !math.IsInf(bound, 0) {
		dgf.GapBound = &bound
	}
	return dgf
}

// at is d(x).
func (d *dilation) at(player int, x []float64) (sum float64) {
	for _, j := range d.treeplexes[player] {
		for _, reach := range x[j.first:j.end] {
			switch w, b := d.weights[player][j.first], reach/x[j.parent]; {
			case reach == 0:
			case d.entropy:
				sum += w * reach * math.Log(b)
			default:
				sum += w * reach * b / 2
			}
		}
	}
	return sum
}

// greatest is max d, which a pure strategy attains. All of those have an entropy of zero.
func (d *dilation) greatest(player int) float64 {
	if d.entropy {
		return 0
	}
	below := make([]float64, len(d.weights[player]))
	for _, j := range slices.Backward(d.treeplexes[player]) {
		below[j.parent] += d.weights[player][j.first]/2 + slices.Max(below[j.first:j.end])
	}
	return below[0]
}

package reference

import (
	"math"
	"slices"
)

// dilated is the family of methods with a dilated distance-generating function d.
//
// A point is a behavioural strategy, or under entropy its logarithm. Either
// way, a prox about the point of all zeros is the argmin of ⟨g, x⟩ + d(x).
type dilated struct {
	Treeplex
	entropy, mirror, optimistic bool
	eta                         float64
	weights                     []float64
	centre, current             []float64 // points
	lossSum                     []float64
}

func newDilated(t Treeplex, m Method) *dilated {
	d := &dilated{
		Treeplex:   t,
		entropy:    m.DGF == "entropy",
		mirror:     m.Algorithm == "omd" || m.Algorithm == "oomd",
		optimistic: m.Algorithm == "oomd" || m.Algorithm == "oftrl",
		eta:        m.Eta,
		weights:    t.TheoryWeights(),
		lossSum:    t.zeros(),
	}
	if m.Weights == "unit" {
		d.weights = t.UnitWeights()
	}
	d.centre = d.prox(t.zeros(), t.zeros())
	d.current = d.centre
	return d
}

func (d *dilated) Strategy() []float64 {
	behavioural := slices.Clone(d.current)
	if d.entropy {
		for i, logarithm := range behavioural {
			behavioural[i] = math.Exp(logarithm)
		}
	}
	return d.SequenceForm(behavioural)
}

func (d *dilated) Observe(loss, prediction []float64) {
	if !d.optimistic {
		prediction = d.zeros()
	}
	if !d.mirror {
		d.lossSum = plus(d.lossSum, 1, loss)
		d.current = d.prox(times(d.eta, plus(d.lossSum, 1, prediction)), d.zeros())
		return
	}
	d.centre = d.prox(times(d.eta, loss), d.centre)
	d.current = d.centre
	if d.optimistic {
		d.current = d.prox(times(d.eta, prediction), d.centre)
	}
}

// prox returns the point that minimises ⟨g, x⟩ + D(x ‖ centre).
func (d *dilated) prox(g, centre []float64) []float64 {
	localProx := euclideanProx
	if d.entropy {
		localProx = entropyProx
	}
	point := d.zeros()
	d.bottomUp(g, func(j Infoset, local []float64) float64 {
		b, minimum := localProx(local, j.Of(centre), d.weights[j.First])
		copy(j.Of(point), b)
		return minimum
	})
	return point
}

// euclideanProx minimises ⟨g, b⟩ + ½w‖b − c‖² over the simplex.
func euclideanProx(g, c []float64, w float64) (b []float64, minimum float64) {
	b = plus(c, -1/w, g)
	project(b)
	for a := range b {
		minimum += g[a]*b[a] + w/2*(b[a]-c[a])*(b[a]-c[a])
	}
	return b, minimum
}

// project moves v to the nearest point of the simplex, which is [v − τ]⁺ for
// the threshold τ at which that adds up to 1.
func project(v []float64) {
	// Shifting changes nothing, but keeps large entries from swamping the 1.
	shift(v, -slices.Max(v))
	descending := slices.Clone(v)
	slices.Sort(descending)
	slices.Reverse(descending)
	sum, threshold := 0.0, math.Inf(-1)
	for k, entry := range descending {
		sum += entry
		threshold = max(threshold, (sum-1)/float64(k+1))
	}
	for a := range v {
		v[a] = max(v[a]-threshold, 0)
	}
}

// entropyProx minimises ⟨g, b⟩ + w Σ b (log b − log c) over the simplex.
func entropyProx(g, logC []float64, w float64) (logB []float64, minimum float64) {
	scores := plus(logC, -1/w, g)
	top := slices.Max(scores)
	shift(scores, -top)
	sum := 0.0
	for _, score := range scores {
		sum += math.Exp(score)
	}
	shift(scores, -math.Log(sum))
	return scores, -w * (top + math.Log(sum))
}

func shift(v []float64, by float64) {
	for i := range v {
		v[i] += by
	}
}

package reference

import "slices"

// Treeplex is one player's infosets, each after the one that holds its parent.
type Treeplex struct {
	Infosets []Infoset
}

// Infoset has the sequences from First to First+Actions−1, which extend Parent.
type Infoset struct {
	Parent, First, Actions int
}

// Of returns the infoset's part of a vector.
func (j Infoset) Of(vector []float64) []float64 { return vector[j.First : j.First+j.Actions] }

func (t *Treeplex) add(parent, actions int) {
	t.Infosets = append(t.Infosets, Infoset{Parent: parent, First: t.Sequences(), Actions: actions})
}

// Sequences is the length of the player's vectors.
func (t Treeplex) Sequences() int {
	if len(t.Infosets) == 0 {
		return 1
	}
	last := t.Infosets[len(t.Infosets)-1]
	return last.First + last.Actions
}

func (t Treeplex) zeros() []float64 { return make([]float64, t.Sequences()) }

// Uniform is the strategy that chooses uniformly everywhere.
func (t Treeplex) Uniform() []float64 { return t.SequenceForm(t.Behavioural(t.zeros())) }

// SequenceForm multiplies a behavioural strategy down the treeplex.
func (t Treeplex) SequenceForm(behavioural []float64) []float64 {
	x := t.zeros()
	x[0] = 1
	for _, j := range t.Infosets {
		for a, probability := range j.Of(behavioural) {
			x[j.First+a] = x[j.Parent] * probability
		}
	}
	return x
}

// Behavioural plays each infoset's actions in proportion to their positive
// entries, and uniformly where there is none.
func (t Treeplex) Behavioural(vector []float64) []float64 {
	behavioural := t.zeros()
	behavioural[0] = 1
	for _, j := range t.Infosets {
		copy(j.Of(behavioural), proportional(j.Of(vector)))
	}
	return behavioural
}

func proportional(entries []float64) []float64 {
	total := 0.0
	for _, entry := range entries {
		total += max(entry, 0)
	}
	b := make([]float64, len(entries))
	for a, entry := range entries {
		if b[a] = 1 / float64(len(b)); total > 0 {
			b[a] = max(entry, 0) / total
		}
	}
	return b
}

// bottomUp visits infosets from last to first. Each sees its actions' losses
// with the values of the infosets below added in, and returns its own value.
// The result is the value of the root.
func (t Treeplex) bottomUp(loss []float64, value func(j Infoset, local []float64) float64) float64 {
	loss = slices.Clone(loss)
	for _, j := range slices.Backward(t.Infosets) {
		loss[j.Parent] += value(j, j.Of(loss))
	}
	return loss[0]
}

// BestResponse returns a pure strategy with the least loss, and that loss.
func (t Treeplex) BestResponse(loss []float64) (strategy []float64, least float64) {
	behavioural := t.zeros()
	least = t.bottomUp(loss, func(j Infoset, local []float64) float64 {
		best := slices.Min(local)
		// A NaN matches no action, and shows in the loss.
		j.Of(behavioural)[max(slices.Index(local, best), 0)] = 1
		return best
	})
	return t.SequenceForm(behavioural), least
}

// TheoryWeights returns each infoset's weight at its first action: 2, plus
// twice the most weight that lies directly below one action.
func (t Treeplex) TheoryWeights() []float64 {
	weights := t.zeros()
	t.bottomUp(t.zeros(), func(j Infoset, below []float64) float64 {
		weights[j.First] = 2 + 2*slices.Max(below)
		return weights[j.First]
	})
	return weights
}

// UnitWeights returns 1 at each infoset's first action.
func (t Treeplex) UnitWeights() []float64 {
	weights := t.zeros()
	for _, j := range t.Infosets {
		weights[j.First] = 1
	}
	return weights
}

package reference

import "math"

// matching is the family of counterfactual regret minimisers.
type matching struct {
	Treeplex
	algorithm            string
	regrets, behavioural []float64
	steps                int
}

func newMatching(t Treeplex, algorithm string) *matching {
	return &matching{Treeplex: t, algorithm: algorithm, regrets: t.zeros(), behavioural: t.Behavioural(t.zeros())}
}

func (m *matching) Strategy() []float64 { return m.SequenceForm(m.behavioural) }

func (m *matching) Observe(loss, prediction []float64) {
	m.steps++
	m.bottomUp(loss, func(j Infoset, local []float64) float64 {
		expected, regrets := dot(local, j.Of(m.behavioural)), j.Of(m.regrets)
		for a := range regrets {
			regrets[a] = m.discount(regrets[a] + (expected - local[a]))
		}
		return expected
	})
	if m.algorithm != "pcfr+" {
		m.behavioural = m.Behavioural(m.regrets)
		return
	}
	m.bottomUp(prediction, func(j Infoset, local []float64) float64 {
		b := j.Of(m.behavioural)
		expected, predicted := dot(local, b), make([]float64, j.Actions)
		for a, regret := range j.Of(m.regrets) {
			predicted[a] = regret + (expected - local[a])
		}
		copy(b, proportional(predicted))
		return dot(local, b)
	})
}

func (m *matching) discount(regret float64) float64 {
	switch {
	case m.algorithm == "cfr":
		return regret
	case m.algorithm != "dcfr":
		return max(regret, 0)
	case regret > 0:
		power := math.Pow(float64(m.steps), 1.5)
		return regret * power / (power + 1)
	}
	return regret / 2
}

package store

// Strategies as people write them: by key and label, and perhaps rounded.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Set replaces the strategy at one infoset. Actions that are left out get 0.
func (t *Table) Set(player int, key string, mix map[string]float64) error {
	at, ok := t.ix.FindTyped(player, key)
	if !ok {
		return t.ix.unknown(player, key)
	}
	var labels []string
	var probabilities []float64
	for label, probability := range mix {
		labels, probabilities = append(labels, label), append(probabilities, probability)
	}
	column, err := t.columnOf(at, labels, probabilities)
	if err == nil {
		t.setColumn(at, column)
	}
	return err
}

// columnOf puts some actions' probabilities in an infoset's order, and checks them.
func (t *Table) columnOf(at Infoset, labels []string, probabilities []float64) ([]float64, error) {
	column := make([]float64, len(t.ix.Actions(at.Player, at.Decision)))
	for i, label := range labels {
		action, err := t.action(at, label)
		if err != nil {
			return nil, err
		}
		column[action] = probabilities[i]
	}
	if err := normalise(column); err != nil {
		return nil, fmt.Errorf("at %s, %w", t.ix.Name(at), err)
	}
	return column, nil
}

// column returns the strategy at an infoset, or nil if it is not listed.
func (t *Table) column(at Infoset) []float64 {
	if row := t.Row(at.Player, at.Decision); !math.IsNaN(row[at.Hand]) {
		return Column(nil, row, at.Hand, t.ix.Hands(at.Player))
	}
	return nil
}

func (t *Table) setColumn(at Infoset, column []float64) {
	row := t.Row(at.Player, at.Decision)
	for action, probability := range column {
		row[action*t.ix.Hands(at.Player)+at.Hand] = probability
	}
	delete(t.holders, at)
}

// unknown explains a key that names no infoset.
func (ix *Index) unknown(player int, key string) error {
	if w, err := ix.wildcard(1-player, key); err == nil && len(w.matches) > 0 || ix.has(1-player, key) {
		return fmt.Errorf("the infoset %s is player %d's, not player %d's", quote(key), 2-player, player+1)
	}
	for decision := range ix.decisions(player) {
		for hand := range ix.Present(player, decision) {
			sample := ix.Key(Infoset{player, decision, hand})
			return fmt.Errorf("player %d has no infoset %s; keys look like %s", player+1, quote(key), quote(sample))
		}
	}
	return fmt.Errorf("player %d never moves, so has no infoset %s", player+1, quote(key))
}

func (ix *Index) has(player int, key string) bool {
	_, ok := ix.FindTyped(player, key)
	return ok
}

// action finds a label. A spreadsheet may have respelled it, as TRUE for true
// or 0.5 for 0.50, which is harmless while only one action fits.
func (t *Table) action(at Infoset, label string) (int, error) {
	labels := t.ix.Actions(at.Player, at.Decision)
	if action := slices.Index(labels, label); action >= 0 {
		return action, nil
	}
	alike := func(known string) bool { return respelled(strings.TrimSpace(known), strings.TrimSpace(label)) }
	if action := slices.IndexFunc(labels, alike); action >= 0 && !slices.ContainsFunc(labels[action+1:], alike) {
		return action, nil
	}
	return 0, fmt.Errorf("%s has no action %s, only %q", t.ix.Name(at), quote(label), labels)
}

func respelled(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(strings.Replace(b, ",", ".", 1), 64)
	return strings.EqualFold(a, b) || errX == nil && errY == nil && x == y
}

// put records one probability from a text file.
func (t *Table) put(at Infoset, label, written string) error {
	action, err := t.action(at, label)
	if err != nil {
		return err
	}
	probability, err := readProbability(label, written)
	if err != nil {
		return fmt.Errorf("at %s, %w", t.ix.Name(at), err)
	}
	entry := &t.Row(at.Player, at.Decision)[action*t.ix.Hands(at.Player)+at.Hand]
	if !math.IsNaN(*entry) {
		return fmt.Errorf("at %s, the action %s is listed twice", t.ix.Name(at), quote(label))
	}
	*entry = probability
	return nil
}

func readProbability(label, written string) (float64, error) {
	probability, ok := parseProbability(written)
	if !ok {
		return 0, fmt.Errorf("the probability of %s is %s, which is not a number such as 0.25, 25%% or 1/4", quote(label), quote(written))
	}
	return probability, nil
}

// parseProbability reads a decimal, with a point or a comma, a percentage or a fraction.
func parseProbability(written string) (float64, bool) {
	number := func(s string) float64 {
		x, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(s), ",", ".", 1), 64)
		if err != nil {
			return math.NaN()
		}
		return x
	}
	var p float64
	if percent, ok := strings.CutSuffix(strings.TrimSpace(written), "%"); ok {
		p = number(percent) / 100
	} else if over, under, ok := strings.Cut(written, "/"); ok {
		p = number(over) / number(under)
	} else {
		p = number(written)
	}
	return p, !math.IsNaN(p) && !math.IsInf(p, 0)
}

// settle completes and checks every infoset that a file listed.
func (t *Table) settle() error {
	var column []float64
	for player := range t.pages {
		for decision, row := range t.paged(player) {
			for hand := range t.ix.Present(player, decision) {
				column = Column(column[:0], row, hand, t.ix.Hands(player))
				if !zeroOmitted(column) {
					continue
				}
				at := Infoset{player, decision, hand}
				if err := normalise(column); err != nil {
					return fmt.Errorf("at %s, %w", t.ix.Name(at), err)
				}
				t.setColumn(at, column)
			}
		}
	}
	return t.spread()
}

// zeroOmitted replaces NaN with 0, and reports whether any action was listed.
func zeroOmitted(column []float64) (listed bool) {
	for action, probability := range column {
		if math.IsNaN(probability) {
			column[action] = 0
		} else {
			listed = true
		}
	}
	return listed
}

// exactSum is how far from 1 rounding alone can leave the sum of probabilities.
const exactSum = 1e-12

// normalise rescales probabilities that were rounded to three decimals or
// more. It leaves exact ones alone, so that a saved strategy loads bit for bit.
func normalise(column []float64) error {
	sum := 0.0
	for _, probability := range column {
		if probability < 0 {
			return fmt.Errorf("the probability %g is negative", probability)
		}
		sum += probability
	}
	excess := math.Abs(sum - 1)
	if !(excess <= 0.00051*float64(min(len(column), 10))) {
		return fmt.Errorf("the probabilities sum to %.6g, not 1", sum)
	}
	if excess > exactSum {
		for action := range column {
			column[action] /= sum
		}
	}
	return nil
}

package lang

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/lang/internal/expand"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// Ranges returns the weights with which the game deals each player's hands,
// times the given factors, by the hands' labels. Hands without a factor get 0.
// Each is named after the parameter that gave the weights, or else range1 and range2.
func (s *Source) Ranges(labels [2][]string, factors [2][]float64) (settings [2]Setting, err error) {
	if s.listed != nil {
		return settings, errors.New("a Gambit file or a matrix deals no hands")
	}
	draws, err := expand.OpeningDeal(s.job)
	for p := 0; p < 2 && err == nil; p++ {
		settings[p].Name = s.parameterOf(draws[p], settings[0].Name, p)
		settings[p].Value, err = reweigh(draws[p], labels[p], factors[p])
	}
	return settings, err
}

// parameterOf finds the parameter, other than one that is taken, whose value is a draw's weights.
func (s *Source) parameterOf(draw vm.Draw, taken string, player int) string {
	weights := draw.Weights
	if weights.Kind() == value.List {
		weights = weights.Items()[1]
	}
	for _, param := range s.job.Params {
		if weights.Kind() != value.None && param.Value == weights.String() && param.Name != taken {
			return param.Name
		}
	}
	return fmt.Sprintf("range%d", player+1)
}

func reweigh(draw vm.Draw, labels []string, factors []float64) (string, error) {
	if draw.Weights.Kind() == value.List {
		return reweighList(draw, labels, factors)
	}
	prior := func(string) float64 { return 1 }
	if draw.Weights.Kind() == value.String {
		hands, err := cards.ParseRange(draw.Weights.Text())
		if err != nil {
			return "", err
		}
		prior = func(label string) float64 {
			pair, _ := cards.ParseCards(label) // a range weighs only pairs of cards
			return hands.Weight(pair[0], pair[1])
		}
	}
	var items []string
	for i, label := range labels {
		switch weight := spellWeight(prior(label) * factors[i]); weight {
		case "0":
		case "1":
			items = append(items, label)
		default:
			items = append(items, label+":"+weight)
		}
	}
	return strings.Join(items, ","), nil
}

func reweighList(draw vm.Draw, labels []string, factors []float64) (string, error) {
	if draw.Count.Kind() != value.None {
		return "", errors.New("the game weighs single items, and deals hands of several")
	}
	byLabel := map[string]float64{}
	for i, label := range labels {
		byLabel[label] = factors[i]
	}
	var weights []string
	for i, item := range draw.Weights.Items()[0].Items() {
		weights = append(weights, spellWeight(draw.Weights.Items()[1].Items()[i].Float()*byLabel[item.Text()]))
	}
	return "[" + strings.Join(weights, ",") + "]", nil
}

func spellWeight(weight float64) string { return strconv.FormatFloat(weight, 'g', 6, 64) }

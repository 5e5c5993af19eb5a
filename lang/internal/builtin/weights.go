package builtin

import (
	"errors"
	"fmt"

	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

// These check the weights of a chance move, and have no name in the language.
var (
	// OneEach returns its argument if it has weights for each of the two players.
	OneEach = &Func{Name: "weighted", Params: kinds{list}, Run: unary(oneEach)}
	// Weigh takes weights and the items that they are for. It returns a range
	// of hands as it is, and otherwise the pair of the items and their weights.
	Weigh = &Func{Name: "weighted", Params: kinds{list | value.String, anything}, Shallow: true, Run: binary(weigh), Cost: free}
)

func oneEach(weights value.Value) (value.Value, error) {
	if len(weights.Items()) != 2 || weights.Items()[0].Kind() == number {
		return weights, errors.New("a deal needs two lists of weights, or two ranges: one for each player")
	}
	return weights, nil
}

func weigh(weights, items value.Value) (value.Value, error) {
	if items = items.Listed(); weights.Kind() == value.String || items.Kind() != list {
		return weights, nil
	}
	if len(weights.Items()) != len(items.Items()) {
		return weights, fmt.Errorf("there must be one weight for each item, not %s for %s",
			diag.Count(len(weights.Items()), "weight"), diag.Count(len(items.Items()), "item"))
	}
	return value.OfList(values{items, weights}), nil
}

package gambit

import (
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/label"
)

// roundingTolerance is how far from 1 probabilities may add up and still be
// taken as rounded. It just admits three times 0.333.
const roundingTolerance = 1e-3 + 1e-12

func (e *extensive) chanceNode() (node game.Node, branches int) {
	number := e.integer("an information set's number")
	start := e.at
	first, known := e.chances[number]
	switch {
	case !known && !e.describes():
		e.failf(start, "chance information set %d is used before its probabilities are listed", number)
	case !known:
		e.optionalQuoted()
		e.charge(outcomeBytes)
		lottery := e.intern(e.lotteries, e.lottery)
		first = described[int32]{lottery, start, e.since(start)}
		e.chances[number] = first
	case e.restates(first.text):
		lottery := e.intern(e.lotteries, e.lottery)
		if !slices.Equal(e.tree.Lotteries[lottery].Probabilities, e.tree.Lotteries[first.value].Probabilities) {
			e.failf(start, "chance information set %d has other probabilities here than at %s", number, e.position(first.offset))
		}
	}
	if e.err != nil {
		return node, 0
	}
	return game.Node{Kind: game.Chance, Index: first.value}, len(e.tree.Lotteries[first.value].Probabilities)
}

// lottery reads a list of labels and probabilities, and returns its index.
func (e *extensive) lottery() int {
	var (
		lottery game.Lottery
		words   []string
		total   float64
	)
	start := e.at
	e.list("the chance outcomes", func() {
		lottery.Labels = append(lottery.Labels, e.listedLabel())
		at, word := e.at, e.word()
		p := e.number("a probability")
		if p < 0 {
			e.failf(at, "the probability %s is negative", word)
		}
		lottery.Probabilities, words, total = append(lottery.Probabilities, p), append(words, word), total+p
	})
	if math.Abs(total-1) > roundingTolerance {
		e.failf(start, "the probabilities add up to %.10g, not 1", total)
	}
	if e.err == nil && !addUpToOne(words, total) {
		e.warnf(start, "the probabilities do not add up to exactly 1 (about %.10g), so they were rescaled", total)
		for i := range lottery.Probabilities {
			lottery.Probabilities[i] /= total
		}
	}
	label.Distinguish(lottery.Labels, "", label.ByPosition)
	e.tree.Lotteries = append(e.tree.Lotteries, lottery)
	return len(e.tree.Lotteries) - 1
}

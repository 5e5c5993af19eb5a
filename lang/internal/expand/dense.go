package expand

import (
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/value"
)

// denseMultiples works a payoff out for every pair of hands. That is never more
// than listing the plays would cost, so only the limits stand in its way.
func (b *publicBuilder) denseMultiples(payoff value.Value) ([]multiple, error) {
	const entryBytes = 8
	s := b.at.situation
	rows, columns := s.holdings[0].present, s.holdings[1].present
	width := len(s.holdings[1].weights)
	size := int64(len(s.holdings[0].weights)) * int64(width)
	if err := b.count(size - 1); err != nil {
		return nil, err
	}
	if err := b.reserve(size * entryBytes); err != nil {
		return nil, err
	}
	// Dividing by the first payoff lets multiples of one matrix share a block.
	entries, factor := make([]float64, size), 0.0
	var weight float64
	possible := func(row, column int) bool {
		weight = b.pairWeight(s, rows[row], columns[column])
		return weight > 0
	}
	err := b.machine.Terms().Tabulate(payoff, b.presentItems(), possible, func(row, column int, v value.Value, err error) error {
		if err != nil {
			return b.holding(b.holding(err, 0, rows[row]), 1, columns[column])
		}
		if x := v.Float(); x != 0 {
			if factor == 0 {
				factor = divisor(x)
			}
			entries[int(rows[row])*width+int(columns[column])] = weight * (x / factor)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return []multiple{{b.denseBlock(entries), factor}}, nil
}

// divisor returns a payoff unless dividing others by it could leave the range of floats.
func divisor(payoff float64) float64 {
	if size := math.Abs(payoff); size < 1e-12 || size > 1e12 {
		return 1
	}
	return payoff
}

func (b *publicBuilder) presentItems() (items [2][][]value.Value) {
	for p, h := range b.at.situation.holdings {
		items[p] = make([][]value.Value, len(h.present))
		for i := 0; h.dealt && i < len(h.present); i++ {
			items[p][i] = b.hands[p].items[h.present[i]]
		}
	}
	return items
}

// denseBlock returns the situation's block with the given entries, adding it if it is new.
func (b *publicBuilder) denseBlock(entries []float64) int32 {
	s := b.at.situation
	var hash uint64
	for _, entry := range entries {
		hash = (hash>>31 ^ hash ^ math.Float64bits(entry)) * 0x9e3779b97f4a7c15
	}
	for _, block := range s.dense[hash] {
		if slices.Equal(b.form.Blocks[block].Dense, entries) {
			return block
		}
	}
	if s.dense == nil {
		s.dense = map[uint64][]int32{}
	}
	block := int32(len(b.form.Blocks))
	b.form.Blocks, s.dense[hash] = append(b.form.Blocks, game.Block{Dense: entries}), append(s.dense[hash], block)
	return block
}

package compiler

import (
	"github.com/efgc/efgc/compiler/internal/factor"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
)

// compileMerged lays out a form whose payoffs are a graph of states.
func compileMerged(form *game.Form, merged *game.Merged, unitSize int64) (*plan.Plan, error) {
	p := &plan.Plan{Form: form}
	sizes, err := factor.Compile(p, merged, unitSize)
	if err == nil {
		p.Divisor, err = plan.DivisorFor(sizes)
	}
	if err != nil {
		return nil, err
	}
	trunk := &p.Stages[trunk]
	trunk.Entries = sumEntries(trunk.Entries)
	for i := range trunk.Entries {
		trunk.Entries[i].Value /= p.Divisor
	}
	for i := range p.Factored.Payoffs {
		p.Factored.Payoffs[i] /= p.Divisor
	}
	trunk.Cycles = sparseCycles(len(trunk.Entries)) + plan.CyclesPerSequence*int64(trunk.Sides[0].RowEnd+trunk.Sides[1].RowEnd)
	for i := range p.Factored.Blocks {
		_, sequences := p.Factored.Work(&p.Factored.Blocks[i], 0)
		trunk.Cycles += 2 * sequences
	}
	return p, nil
}

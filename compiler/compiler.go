// Package compiler turns a game's sequence form into a plan, and a plan into
// the Go source of a solver for that game.
//
// It works on bundles: infosets that differ only in the player's hand, and so
// lie in neighbouring lanes all the way down. A factored form comes in bundles,
// and in an enumerated one they are found by comparing shapes. A tile is then
// the part of the payoff matrix between two bundles' actions.
//
// Every phase is deterministic, and takes time about linear in the size of the form.
//
// The package serves the efgc command. Programs load games with package efgc.
package compiler

import (
	"fmt"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/plan/quotient"
)

// compilation is what the phases have found so far.
type compilation struct {
	form *game.Form
	// unitSize is the number of sequences, of both players, that a unit aims for.
	unitSize int64

	players [2]bundles
	blocks  []block
	tiles   []tile
	stages  int32
	// ports[stage][player] locates the rows that a stage has as ports.
	ports [][2]map[int32]int32

	plan *plan.Plan
}

var phases = []func(*compilation) error{
	(*compilation).bundle,
	(*compilation).tile,
	(*compilation).measure,
	(*compilation).cut,
	(*compilation).layout,
	(*compilation).payoffs,
	(*compilation).matrix,
}

// cachedUnitSize keeps a unit's reaches and losses near the first-level cache,
// and its bands long enough to repay a call each.
const cachedUnitSize = 12_000

// Compile lays a game out for the solver.
func Compile(form *game.Form) (*plan.Plan, error) { return compile(form, cachedUnitSize) }

// CompileInUnits is Compile that cuts even a small game into about the given
// number of units where it can, for processes to share.
func CompileInUnits(form *game.Form, units int) (*plan.Plan, error) {
	_, first := form.Players[0].Size()
	_, second := form.Players[1].Size()
	return compile(form, min(cachedUnitSize, int64(max((first+second)/units, 1))))
}

func compile(form *game.Form, unitSize int64) (*plan.Plan, error) {
	kept := *form
	kept.Terminals, kept.Blocks, kept.Matrix, kept.Merged = nil, nil, nil, nil
	if form.Merged != nil {
		return compileMerged(&kept, form.Merged, unitSize)
	}
	if form.Rounds != nil {
		p := &plan.Plan{Form: &kept}
		return p, quotient.Lay(p)
	}
	c := &compilation{form: form, unitSize: unitSize, plan: &plan.Plan{Form: &kept}}
	for _, phase := range phases {
		if err := phase(c); err != nil {
			return nil, err
		}
	}
	if err := c.plan.Verify(); err != nil {
		return nil, fmt.Errorf("this is a fault in efgc, not in the game: %w", err)
	}
	return c.plan, nil
}

// factored reports whether the form's decisions are bundles already.
func (c *compilation) factored() bool {
	return len(c.form.Players[0].Hands) > 1 || len(c.form.Players[1].Hands) > 1
}

// Package fuse finds the subgames that recur in a plan, for generated routines to run a lane each.
//
// It looks at the game infoset by infoset, whatever bundles the plan has:
//
//  1. Infosets of one action go, since their sequences equal their parents.
//  2. A cut leaves the infosets with the most below them in the top. What
//     parents and payoffs tie together below the cut is a subgame.
//  3. Each subgame's infosets are sorted by what they win and lose, so that
//     subgames which differ by a relabelling of the hands get one shape.
//  4. Each shape's losses become a short program, in which a row is a multiple
//     of an earlier row plus a few terms.
//
// An estimate of the cycles picks the cut, and whether to fuse at all. The
// result is the same game: only the order of rounding differs.
package fuse

import (
	"cmp"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// These bound the time that the analysis takes, and the code that it leads to.
const (
	mostEntries, mostSequences = 3 << 20, 1 << 19
	// A plan that covers more payoffs than this in a cycle has sweeps that no program would match.
	mostEntriesPerCycle = 4
	mostTopEntries      = 1 << 18
	// A top with more payoffs than this, or more sizes of them, is left to the kernel.
	mostSpelledEntries, mostSpelledSizes = 1 << 13, 64
	// mostCode is in the units of Shape.code.
	mostCode = 260
)

// The estimates are in the cycles of plan.Stage.Cycles.
const (
	cyclesPerBand, cyclesPerCall     = 60, 30
	cyclesPerTopSequence             = 4
	cyclesPerEntry                   = 1
	cyclesPerProduct                 = 150
	cyclesPerPort                    = 3
	cyclesPerGroupRow, cyclesPerTerm = 22, 2
	// A top runs on one thread, so in a game that has units it must be quick, or a small part.
	quickTop, smallPart = 150_000, 8
)

// Result is a fusion, and what the emitters need to write its routines.
type Result struct {
	*plan.Fusion
	Shapes []*Shape
	// TopLosses is nil where the kernel's products are faster than a program, a number at a time.
	TopLosses *[2]Program
	// Origins has the place in the plan of the infoset at each of the top's weights.
	Origins [2][]plan.Place
	// Code is about the number of sequences that the shapes' routines spell out.
	Code int
	// Cycles estimates an iteration, and PlanCycles one without the fusion.
	Cycles, PlanCycles int64
}

// Compiler keeps a form in one stage.
type Compiler func(*game.Form) (*plan.Plan, error)

// Find returns nil unless a fusion would be faster than the plan.
func Find(p *plan.Plan, compile Compiler) *Result {
	g := spell(p)
	if g == nil {
		return nil
	}
	best := g.bestCut()
	if best == nil {
		return nil
	}
	r := &Result{Fusion: &plan.Fusion{}, Shapes: best.shapes, PlanCycles: cyclesOf(p)}
	positions, err := r.layTop(g, best, compile)
	if err != nil {
		return nil // payoffs too small for a plan of their own
	}
	top := r.spellTop()
	r.Cycles = top + best.shapeCycles
	if 10*r.Cycles > 9*r.PlanCycles || len(p.Stages) > 1 && top > max(quickTop, r.PlanCycles/smallPart) {
		return nil
	}
	for player := range r.Forced {
		r.Forced[player] = g.players[player].forced
	}
	for _, shape := range r.Shapes {
		r.Fusion.Shapes, r.Code = append(r.Fusion.Shapes, shape.tables(g, positions)), r.Code+shape.code()
	}
	return r
}

func cyclesOf(p *plan.Plan) int64 {
	cycles := int64(2 * cyclesPerProduct)
	for _, stage := range p.Stages {
		cycles += stage.Cycles + cyclesPerBand*int64(len(stage.Sides[0].Bands)+len(stage.Sides[1].Bands))
	}
	return cycles
}

// cut is the shapes that get routines. All else is in the top.
type cut struct {
	shapes                 []*Shape
	shapeCycles, topCycles int64
	topEntries             int
}

// largestSubtree is the most sequences of one player, with one hand, in a subgame.
const largestSubtree = 64

// mostTrials run at once, and each holds a copy of the payoffs.
const mostTrials = 3

// bestCut tries subgames of growing size, and none at all.
func (g *flatGame) bestCut() (best *cut) {
	var trials errgroup.Group
	trials.SetLimit(mostTrials)
	var cuts []*cut
	below := -1
	for limit := int32(0); limit <= largestSubtree; limit = max(limit+1, limit*3/2) {
		if count := g.infosetsWithin(limit); count > below {
			c := new(cut)
			below, cuts = count, append(cuts, c)
			trials.Go(func() error { *c = *g.choose(g.shapes(limit)); return nil })
		}
	}
	trials.Wait()
	for _, c := range cuts {
		if c.topEntries <= mostTopEntries && (best == nil || c.shapeCycles+c.topCycles < best.shapeCycles+best.topCycles) {
			best = c
		}
	}
	return best
}

// choose takes the shapes that save the most for their code.
func (g *flatGame) choose(shapes []*Shape) *cut {
	c := &cut{topEntries: len(g.entries)}
	c.topCycles = topCycles(len(g.players[0].owner)+len(g.players[1].owner), len(g.entries))
	saving := func(s *Shape) int64 { return s.cyclesInTop() - s.cycles() }
	slices.SortStableFunc(shapes, func(a, b *Shape) int {
		return cmp.Compare(saving(b)*int64(a.code()), saving(a)*int64(b.code()))
	})
	code := 0
	for _, s := range shapes {
		if saving(s) > 0 && code+s.code() <= mostCode {
			code, c.shapes = code+s.code(), append(c.shapes, s)
			c.shapeCycles, c.topCycles, c.topEntries = c.shapeCycles+s.cycles(), c.topCycles-s.cyclesInTop(), c.topEntries-s.entries
		}
	}
	return c
}

func topCycles(sequences, entries int) int64 {
	return int64(cyclesPerTopSequence*sequences + cyclesPerEntry*entries)
}

func (s *Shape) cyclesInTop() int64 {
	return topCycles(len(s.instances)*(s.Sides[0].Sequences+s.Sides[1].Sequences), s.entries)
}

func (s *Shape) cycles() (cycles int64) {
	groups := kernel.Padded(len(s.instances)) / kernel.Pad
	for _, side := range s.Sides {
		cycles += int64(3*cyclesPerCall + groups*(cyclesPerGroupRow*side.Sequences+cyclesPerTerm*side.Losses.Operations()+
			cyclesPerPort*kernel.Pad*side.Ports))
	}
	return cycles
}

// code counts the sequences that each rule spells out, and as one more the terms that take as much room.
func (s *Shape) code() (size int) {
	const termsPerSequence, sequencesPerRoutine = 60, 2
	for _, side := range s.Sides {
		size += sequencesPerRoutine + side.Losses.Operations()/termsPerSequence
		for _, subtree := range side.Subtrees {
			size += 1 + subtree.Sequences
		}
	}
	return size
}

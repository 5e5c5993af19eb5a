// Package plan describes a compiled game: where each sequence lies in memory,
// and the blocks that make up the payoff matrix.
//
// A plan is a trunk and units below it, together called stages. No payoff and
// no parent ties one unit to another, so a unit can be worked through alone, in
// cache, by any thread or process. A plan does not depend on the method, the
// precision or the kernel.
//
// Within a stage each player has one flat vector:
//
//	[ rows of the bands | ports | parents of linked bands | slack ]
//
// A unit's ports stand for the trunk's sequences that it touches. The trunk's
// only port is the empty sequence, in which every lane has reach 1 and the
// lanes' losses add up.
package plan

import (
	"sort"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/kernel"
)

// Plan is a compiled game. Generated packages embed it, so a released field
// keeps its name and meaning, or Decode translates it.
type Plan struct {
	// Form has its treeplexes, words and any rounds, but no terminals or blocks.
	Form *game.Form
	// Stages[0] is the trunk.
	Stages []Stage
	// Places locates each player's decisions, or PlaceRuns where the form has runs. Place reads either.
	Places    [2][]Place
	PlaceRuns [2][]PlaceRun

	Matrices []Matrix
	Matchups []game.Block
	// Factored is nil unless the form had a graph for its payoffs.
	Factored *Factored
	// Divisor is the power of two by which every payoff here was divided, so
	// that thresholds and float32 suit any game. Dividing by it is exact.
	Divisor float64
	// Stake estimates the mean size of a payoff when both play uniformly.
	Stake float64
	// Fusion is set only in a generated package that has routines for it.
	Fusion *Fusion

	// SameGame, where the rules are at hand, reports whether other values of the
	// parameters give this very plan. It is not encoded.
	SameGame func(params map[string]string) bool

	// quotient is made again from the form's rounds, and so is not encoded either.
	quotient *Quotient
}

// Place is where a decision's first hand lies. The others follow in the next lanes.
type Place struct{ Stage, Band, Lane int32 }

// PlaceRun puts the decisions from one on, up to the next run's, in consecutive lanes.
type PlaceRun struct {
	Place
	Decision int32
}

// Place locates a decision.
func (p *Plan) Place(player, decision int) Place {
	if p.quotient != nil {
		return p.quotient.place(p.Form, player, decision)
	}
	runs := p.PlaceRuns[player]
	if len(runs) == 0 {
		return p.Places[player][decision]
	}
	run := runs[sort.Search(len(runs), func(i int) bool { return int(runs[i].Decision) > decision })-1]
	run.Lane += int32(decision) - run.Decision
	return run.Place
}

// Stage is the trunk or a unit. In its payoffs, rows are positions in the first
// player's vector and columns in the second's.
type Stage struct {
	Sides [2]Side
	// Dense uses Matrices, and Sweeps uses Matchups.
	Dense, Sweeps []Uses
	Entries       []kernel.Entry
	// Cycles estimates the work of an iteration.
	Cycles int64
}

// Uses lists the places of one block.
type Uses struct {
	Block int32
	At    []kernel.Use
}

// Matrix is a dense block, row by row.
type Matrix struct {
	Height, Width int32
	Entries       []float64
}

// Side is the layout of one player's vector in a stage.
type Side struct {
	// Bands come after the bands that hold their parents.
	Bands []Band
	// RowEnd, PortEnd and Size are where the parts of the vector end.
	RowEnd, PortEnd, Size int32
	Weights               int32 // lanes of all the bands, padded
	// Ports ties a unit's ports to the trunk's vector.
	Ports []kernel.Run
	// Absent lists the ports' lanes for hands that the unit's board rules out.
	Absent []int32
}

// Band is infosets on which a rule runs together. Without a Link, their parents
// lie in order at Parent. With one, Parent is a copy that the link fills and empties.
//
// A band with one action always has a link and Parent equal to Row: reaches and
// losses pass through it unchanged, and no rule need run.
type Band struct {
	kernel.Band
	Link []kernel.Run
}

// Band returns the band of a decision.
func (p *Plan) Band(player, decision int) *Band {
	place := p.Place(player, decision)
	return &p.Stages[place.Stage].Sides[player].Bands[place.Band]
}

// Parents yields each lane of a band with the position of its parent sequence.
func (b *Band) Parents(yield func(lane, parent int32) bool) {
	link := b.Link
	if link == nil {
		link = []kernel.Run{{Child: b.Parent, Parent: b.Parent, Length: b.Lanes}}
	}
	for _, run := range link {
		for i := range run.Length {
			if !yield(run.Child-b.Parent+i, run.Parent+i) {
				return
			}
		}
	}
}

// Package vm lowers a checked game to instructions, and runs them from one
// move to the next.
//
// A Machine runs until it must Stop: for a decision, a chance move, something
// shown, or the payoff. Its whole state is a short stack of immutable values, so
// a walk over the game saves a copy at each node and returns to it for each
// branch. Nothing in a game recurses in Go.
//
// The same machine runs a game on all private hands at once. A hand is then a
// Hidden value, and what is computed from it is recorded as a term (term.go)
// rather than worked out. At a Hidden condition the machine follows both ways
// and merges them (split.go). If a move lies on the way, or depends on a term,
// the result is an Obstacle.
package vm

import (
	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

// opcode comments give the effect on the stack, and what operands a and b mean.
type opcode uint8

const (
	opHalt          opcode = iota // where a call from Go returns
	opLiteral                     // → literals[a]
	opLoad                        // → local a
	opStore                       // x → ; sets local a
	opLoadGlobal                  // → global a, whose name is literals[b]
	opStoreGlobal                 // x →
	opLoadConstant                // → constant a, whose name is literals[b]
	opStoreConstant               // x →
	opPop                         // x →
	opList                        // a values → list
	opMark                        // sets local a to the height of the stack
	opCollect                     // the values above mark a → list
	opApply                       // b arguments → result of funcs[a]
	opCall                        // arguments → result of routines[a]
	opReturn                      // result →
	opJump                        // to a
	opBranch                      // condition → ; to a if false; both ways meet at b
	opNext                        // → next item of the list in local b, counted in b+1; to a if none
	opFail                        // message →
	opSetting                     // default → the value of the parameter named literals[a]
	opScale                       // size → ; the scale is named literals[a]
	opWarn                        // message →
	opPick                        // player, list → item; secret if b is 1
	opChoose                      // player, then (label, address, bindings)... above mark a → bindings; b as for opPick
	opChance                      // count, source, weights, rival's weights, audience → outcome, then the rest of a deck if b is 1
	opShow                        // x, audience →
	opEnd                         // the first player's payoff →
)

type instruction struct {
	op   opcode
	a, b int32
}

type routine struct {
	entry  int32
	params int
	locals int // params included
	pure   bool
	reads  []int32 // globals
}

// region is a loop or a list comprehension. The two ways from a Hidden
// condition inside it can merge at its end, or at the start of a new turn.
type region struct{ start, end int32 }

// Program is a lowered game. It is not changed by running it.
type Program struct {
	File      *diag.File
	players   [2]string
	code      []instruction
	positions []diag.Pos // of each instruction
	literals  []value.Value
	funcs     []*builtin.Func
	routines  []*routine
	regions   []region // each before any that holds it
	// arms has the addresses at which each opChoose can go on.
	arms      map[int32][]int32
	liveness  func() *liveness
	setup     *routine
	play      *routine
	globals   int // the bottom of the stack holds them
	constants int
}

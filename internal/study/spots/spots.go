// Package spots arranges a game's decisions by what a spectator sees.
//
// A spot is a history of public events: moves and chance outcomes that both
// players see. It holds the decisions that are made there, of which there can
// be several when moves are secret. Spots form a tree, and every leaf of it
// has a decision.
//
// A game in the language says what is public, and its spots are found only as
// they are opened, by walking down the treeplexes. For a file that only names its
// infosets, infer.go works them all out from the tree. line.go finds the spot
// that a user names.
package spots

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// Spot is a point in the public play.
type Spot struct {
	// Event leads here from the Parent. It is a Signal, a Move1 or a Move2.
	Event  game.Event
	Parent *Spot
	// Ends says that Event is a move after which nobody decides. Only Find gives such a spot.
	Ends bool

	// Open sets the rest. Cut says that there are more tables, of later secret moves.
	Tables   []Table
	Children []*Spot
	Cut      bool

	depth int // the number of events that lead here
	// entries has each player's first decisions at or after the spot, until it is open.
	entries [2][]int32
	open    bool
}

// Table is the decisions of one player at a spot that follow as many of that
// player's own moves there. No play meets two of them, so their reaches add up.
type Table struct {
	Player int
	// Decisions ascend.
	Decisions []int32
}

// Line lists the events that lead to a spot.
func (s *Spot) Line() (line []game.Event) {
	for ; s.Parent != nil; s = s.Parent {
		line = append(line, s.Event)
	}
	slices.Reverse(line)
	return line
}

// Mover returns the player who makes a move, or -1 for any other event.
func Mover(e game.Event) int {
	if e.Kind == game.Move1 || e.Kind == game.Move2 {
		return int(e.Kind - game.Move1)
	}
	return -1
}

// Outcomes lists the children of an open spot that follow by chance, or by something shown.
func (s *Spot) Outcomes() (outcomes []*Spot) {
	for _, child := range s.Children {
		if child.Event.Kind == game.Signal {
			outcomes = append(outcomes, child)
		}
	}
	return outcomes
}

// Tree is a game's spots.
type Tree struct {
	Root *Spot
	// Named says that infosets have names in place of histories.
	Named bool

	form  *game.Form
	below [2]below
	// spectated says that some event is public.
	spectated bool
	focus     focus
}

// Named reports whether a game's infosets have names in place of histories.
// Its spots then come from Infer, and otherwise from Of.
func Named(form *game.Form) bool {
	return slices.ContainsFunc(form.Words.Events, func(e game.Event) bool { return e.Kind == game.Opaque })
}

func isPublic(e game.Event) bool { return !e.Private && e.Kind != game.HandDealt }

// Of starts on the spots of a game whose infosets are histories.
func Of(form *game.Form) *Tree {
	t := &Tree{form: form, spectated: slices.ContainsFunc(form.Words.Events, isPublic)}
	for player := range t.below {
		t.below[player] = newBelow(&form.Players[player])
	}
	t.restart(nil)
	return t
}

// restart forgets the spots that have been opened, and narrows the tree to some private events.
func (t *Tree) restart(private []string) {
	t.Root, t.focus = &Spot{entries: [2][]int32{t.below[0].of(0), t.below[1].of(0)}}, newFocus(t.form, private)
}

// below lists the decisions that directly follow each of a player's sequences.
type below struct{ starts, decisions []int32 }

func newBelow(t *game.Treeplex) below {
	b := below{make([]int32, t.Rows()+2), make([]int32, t.Len())}
	for _, d := range t.All() {
		b.starts[d.Parent+2]++
	}
	for row := range t.Rows() {
		b.starts[row+2] += b.starts[row+1]
	}
	for i, d := range t.All() {
		b.decisions[b.starts[d.Parent+1]] = int32(i)
		b.starts[d.Parent+1]++
	}
	return b
}

func (b below) of(sequence int32) []int32 {
	return b.decisions[b.starts[sequence]:b.starts[sequence+1]]
}

// mostDecisions bounds a player's tables at a spot, beyond the first. Without
// public events, the first spot has every decision of the game.
const mostDecisions = 20_000

// Open finds a spot's tables and children, unless that has been done, and returns the spot.
func (t *Tree) Open(s *Spot) *Spot {
	if s.open {
		return s
	}
	children := map[game.Event]*Spot{}
	var rounds [2][][]int32
	for player, pending := range s.entries {
		for listed := 0; len(pending) > 0; {
			var here []int32
			here, pending = t.sort(s, children, player, pending)
			if listed += len(here); listed > mostDecisions && len(rounds[player]) > 0 {
				if s.Cut = true; !t.spectated {
					break
				}
			} else if len(here) > 0 {
				rounds[player] = append(rounds[player], slices.Sorted(slices.Values(here)))
			}
		}
	}
	s.entries = [2][]int32{}
	s.arrange(rounds)
	return s
}

// sort hands to a spot's children those of some decisions that come later. It
// returns those that are made at the spot, and the decisions that follow them.
func (t *Tree) sort(s *Spot, children map[game.Event]*Spot, player int, decisions []int32) (here, next []int32) {
	for _, decision := range decisions {
		d := t.form.Players[player].Decision(int(decision))
		seen := t.form.Words.Seen(d.History, t.form.Players[player].Hands[max(t.Hand(player), 0)].Label)
		fit := t.focus.fit(seen)
		if fit == apart {
			continue
		}
		if event, later := publicEvent(seen, s.depth); later {
			if children[event] == nil {
				children[event] = s.addChild(event)
			}
			children[event].entries[player] = append(children[event].entries[player], decision)
			continue
		}
		if fit == within {
			here = append(here, decision)
		}
		for action := range d.Actions {
			next = append(next, t.below[player].of(d.First+action)...)
		}
	}
	return here, next
}

// publicEvent returns the one that follows the given number of others, if there is one.
func publicEvent(seen []game.Event, number int) (game.Event, bool) {
	for _, event := range seen {
		if !isPublic(event) {
			continue
		}
		if number--; number < 0 {
			return event, true
		}
	}
	return game.Event{}, false
}

func (s *Spot) addChild(event game.Event) *Spot {
	child := &Spot{Event: event, Parent: s, depth: s.depth + 1}
	s.Children = append(s.Children, child)
	return child
}

// arrange lets the players take turns with their tables, and opens the spot.
func (s *Spot) arrange(rounds [2][][]int32) {
	s.open = true
	for round := range max(len(rounds[0]), len(rounds[1])) {
		for player := range rounds {
			if round < len(rounds[player]) {
				s.Tables = append(s.Tables, Table{player, rounds[player][round]})
			}
		}
	}
	// A public move is the last thing to happen in its spot.
	for i, table := range slices.Backward(s.Tables) {
		if len(s.Children) > 0 && table.Player == Mover(s.Children[0].Event) {
			s.Tables = append(slices.Delete(s.Tables, i, i+1), table)
			break
		}
	}
}

// Ahead lists a player's first decisions at or after a spot.
func (t *Tree) Ahead(s *Spot, player int) (decisions []int32) {
	if !s.open {
		return s.entries[player]
	}
	for _, table := range s.Tables {
		if table.Player == player {
			return table.Decisions
		}
	}
	for _, child := range s.Children {
		decisions = append(decisions, t.Ahead(child, player)...)
	}
	return decisions
}

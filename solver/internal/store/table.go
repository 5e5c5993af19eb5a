package store

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// Table is a strategy in memory, for all infosets or for some.
type Table struct {
	ix *Index
	// base, unless nil, has the decisions of the pages that are nil.
	base *packed
	// complete says that base lists every infoset of a player.
	complete [2]bool
	pages    [2][]*page
	// wildcards are by key, while a file is read. Then holders has the one that each infoset follows, if any.
	wildcards [2]map[string]*wildcard
	holders   map[Infoset]*wildcard
}

// page is the rows of consecutive decisions, from a sequence on.
type page struct {
	first   int32
	numbers []float64
}

// pageLength is the decisions of a page: enough that a table of single hands takes little more than its numbers.
func (t *Table) pageLength(player int) int { return max(256/t.ix.Hands(player), 1) }

// NewTable returns a strategy that lists no infoset.
func NewTable(ix *Index) *Table {
	t := &Table{ix: ix, holders: map[Infoset]*wildcard{}}
	for player := range t.pages {
		t.pages[player] = make([]*page, ix.decisions(player)/t.pageLength(player)+1)
	}
	return t
}

// Copy returns a table that holds what a strategy gives now, in as little room as a file would take.
func Copy(ix *Index, strategy Contents) *Table {
	var measure counter
	// Measuring first keeps a growing buffer from taking twice the room.
	e := &encoder{w: &measure}
	e.vector(ix, strategy, true)
	e = &encoder{pending: make([]byte, 0, int(measure)+len(e.pending))}
	e.vector(ix, strategy, true)
	t := NewTable(ix)
	if err := t.adopt(ix.Form, e.pending); err != nil {
		panic("store: a strategy that was just packed cannot be read: " + err.Error())
	}
	return t
}

type counter int

func (c *counter) Write(data []byte) (int, error) {
	*c += counter(len(data))
	return len(data), nil
}

// adopt fills an empty table with a packed strategy of a form. Whatever needs
// completing or checking goes in pages, for settle to find.
func (t *Table) adopt(form *game.Form, data []byte) error {
	stored, _, err := unpack(&window{size: int64(len(data)), data: data}, form, 0)
	if err != nil {
		return err
	} else if form != t.ix.Form {
		_, err := transfer(stored, t.ix, t)
		return err
	}
	t.base, t.complete = stored, [2]bool{true, true}
	for player := range t.complete {
		for decision, listed := range stored.doubtful(player) {
			if t.complete[player] = false; listed {
				t.Row(player, decision)
			}
		}
	}
	return nil
}

// Row returns a decision's entries, to be changed in place.
func (t *Table) Row(player, decision int) []float64 {
	length := t.pageLength(player)
	if t.pages[player][decision/length] == nil {
		first, end := decision/length*length, min(decision/length*length+length, t.ix.decisions(player))
		p, last := &page{first: t.ix.decision(player, first).First}, t.ix.decision(player, end-1)
		p.numbers = make([]float64, int(last.First+last.Actions-p.first)*t.ix.Hands(player))
		if fillNaN(p.numbers); t.base != nil {
			for decision := first; decision < end; decision++ {
				t.base.Read(player, decision, t.rowIn(p, player, decision))
			}
		}
		t.pages[player][decision/length] = p
	}
	return t.rowIn(t.pages[player][decision/length], player, decision)
}

func (t *Table) rowIn(p *page, player, decision int) []float64 {
	d, hands := t.ix.decision(player, decision), t.ix.Hands(player)
	return p.numbers[int(d.First-p.first)*hands:][:int(d.Actions)*hands]
}

// Read is the table as a Source.
func (t *Table) Read(player, decision int, dst []float64) { t.read(player, decision, dst, true) }

// Weights is Read for numbers to which the probabilities are proportional, as they were stored.
func (t *Table) Weights(player, decision int, dst []float64) { t.read(player, decision, dst, false) }

// IsNarrow says that all the Weights fit in a float32.
func (t *Table) IsNarrow() bool {
	isPaged := func(p *page) bool { return p != nil }
	return t.base != nil && t.base.widest <= 4 && !slices.ContainsFunc(t.pages[0], isPaged) && !slices.ContainsFunc(t.pages[1], isPaged)
}

func (t *Table) read(player, decision int, dst []float64, proportions bool) {
	if p := t.pages[player][decision/t.pageLength(player)]; p != nil {
		copy(dst, t.rowIn(p, player, decision))
	} else if t.base != nil {
		t.base.read(player, decision, dst, proportions)
	} else {
		fillNaN(dst)
	}
}

// paged yields the decisions that are in pages, with their rows.
func (t *Table) paged(player int) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		length := t.pageLength(player)
		for number, p := range t.pages[player] {
			for decision := number * length; p != nil && decision < min((number+1)*length, t.ix.decisions(player)); decision++ {
				if !yield(decision, t.rowIn(p, player, decision)) {
					return
				}
			}
		}
	}
}

// Complete is Index.Complete, which it can often answer at once.
func (t *Table) Complete(player int) error {
	if t.complete[player] {
		return nil
	}
	return t.ix.Complete(t.Read, player)
}

// Write replaces a decision's entries.
func (t *Table) Write(player, decision int, src []float64) { copy(t.Row(player, decision), src) }

// Complete returns an error that names the first of a player's infosets that
// a strategy does not list.
func (ix *Index) Complete(strategy Source, player int) error {
	var row []float64
	var first Infoset
	missing := 0
	for decision := range ix.decisions(player) {
		row = ix.Row(row, player, decision)
		strategy(player, decision, row)
		for hand := range ix.Present(player, decision) {
			if math.IsNaN(row[hand]) {
				if missing++; missing == 1 {
					first = Infoset{player, decision, hand}
				}
			}
		}
	}
	switch missing {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%s is missing", ix.Name(first))
	}
	return fmt.Errorf("%s is missing, and so are %d more", ix.Name(first), missing-1)
}

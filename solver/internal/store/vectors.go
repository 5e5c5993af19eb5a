package store

import (
	"fmt"
	"slices"
)

// Vector is somewhere to load numbers into.
type Vector interface {
	Read(player, decision int, dst []float64)
	Write(player, decision int, src []float64)
}

// vectors writes, for each player, the words for the hands and then one record
// a decision. A record stands for one infoset a hand, so its size and its cost
// are those of its numbers.
func (e *encoder) vectors(ix *Index, vectors []Source) {
	var row []float64
	for player := range 2 {
		e.texts(ix.handWords(player))
		e.count(ix.decisions(player))
		actionLists, exclusions := numbering{}, numbering{}
		previous := ""
		for decision, at := range ix.Form.Players[player].All() {
			pattern := ix.pattern(player, decision)
			shared := sharedPrefix(previous, pattern)
			e.count(shared)
			e.text(pattern[shared:])
			previous = pattern
			if actionLists.refer(e, at.ActionList) {
				e.texts(ix.Actions(player, decision))
			}
			if exclusions.refer(e, at.Excluded) {
				e.hands(ix.absent(player, decision))
			}
			row = ix.Row(row, player, decision)
			for _, read := range vectors {
				read(player, decision, row)
				e.numbers(row)
			}
		}
	}
}

func (e *encoder) hands(hands []int32) {
	e.count(len(hands))
	for _, hand := range hands {
		e.count(int(hand))
	}
}

func (d *decoder) hands() []int32 {
	var hands []int32
	for n := d.count(); n > 0 && d.err == nil; n-- {
		hands = append(hands, int32(d.count()))
	}
	return hands
}

func sharedPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// numbering numbers lists in order of first use.
type numbering map[int32]int

// refer writes a list's number, and reports whether its contents must follow.
func (n numbering) refer(e *encoder, list int32) (isNew bool) {
	_, known := n[list]
	if !known {
		n[list] = len(n)
	}
	e.count(n[list])
	return !known
}

// referred undoes refer.
func referred[T any](d *decoder, lists *[][]T, contents func() []T) []T {
	number := d.count()
	if !d.require(number <= len(*lists)) {
		return nil
	}
	if number == len(*lists) {
		*lists = append(*lists, contents())
	}
	return (*lists)[number]
}

// record is one decision as the file's writer saw it.
type record struct {
	pattern string
	actions []string
	absent  []int32
	rows    [][]float64 // one for each vector
}

// vectors loads what encoder.vectors wrote, and counts the infosets.
func (d *decoder) vectors(ix *Index, vectors []Vector) (infosets int, err error) {
	for player := range 2 {
		words := d.texts()
		l := loader{ix: ix, player: player, words: words, sameHands: slices.Equal(words, ix.handWords(player)),
			vectors: vectors, open: -1, rows: make([][]float64, len(vectors))}
		var actionLists [][]string
		var exclusions [][]int32
		r := record{rows: make([][]float64, len(vectors))}
		for range d.count() {
			shared := d.count()
			if !d.require(shared <= len(r.pattern)) {
				break
			}
			r.pattern = r.pattern[:shared] + d.text()
			r.actions = referred(d, &actionLists, d.texts)
			r.absent = referred(d, &exclusions, d.hands)
			for v := range r.rows {
				r.rows[v] = d.numbers(r.rows[v], len(r.actions)*len(words))
			}
			if d.err != nil {
				break
			}
			if err := l.load(r); err != nil {
				return 0, err
			}
			infosets += len(words) - len(r.absent)
		}
		l.close()
	}
	return infosets, d.err
}

// loader puts one player's records in their places.
type loader struct {
	ix        *Index
	player    int
	words     []string // the file's hands
	sameHands bool
	vectors   []Vector
	open      int // the decision that rows hold, or -1
	rows      [][]float64
}

// load moves a record whole when this game factors as the writer's did, and
// otherwise infoset by infoset.
func (l *loader) load(r record) error {
	decision, ok := l.ix.lookups[l.player]().decisions[r.pattern]
	if ok && l.sameHands && slices.Equal(r.actions, l.ix.Actions(l.player, decision)) &&
		slices.Equal(r.absent, l.ix.absent(l.player, decision)) {
		l.close()
		for v, vector := range l.vectors {
			vector.Write(l.player, decision, r.rows[v])
		}
		return nil
	}
	for hand := range l.words {
		if _, absent := slices.BinarySearch(r.absent, int32(hand)); absent {
			continue
		}
		if err := l.loadInfoset(r, hand); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) loadInfoset(r record, hand int) error {
	key := spell(r.pattern, l.words, hand)
	at, ok := l.ix.Find(l.player, key)
	if !ok {
		return fmt.Errorf("player %d has no infoset %s", l.player+1, quote(key))
	}
	labels := l.ix.Actions(l.player, at.Decision)
	l.reopen(at.Decision)
	for action, label := range labels {
		stored := slices.Index(r.actions, label)
		if stored < 0 || len(labels) != len(r.actions) {
			return fmt.Errorf("%s has the actions %q, not %q", l.ix.Name(at), labels, r.actions)
		}
		for v, row := range l.rows {
			row[action*l.ix.Hands(l.player)+at.Hand] = r.rows[v][stored*len(l.words)+hand]
		}
	}
	return nil
}

func (l *loader) reopen(decision int) {
	if l.open == decision {
		return
	}
	l.close()
	l.open = decision
	for v, vector := range l.vectors {
		l.rows[v] = l.ix.Row(l.rows[v], l.player, decision)
		vector.Read(l.player, decision, l.rows[v])
	}
}

func (l *loader) close() {
	if l.open < 0 {
		return
	}
	for v, vector := range l.vectors {
		vector.Write(l.player, l.open, l.rows[v])
	}
	l.open = -1
}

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

// record is one decision as the file's writer saw it.
type record struct {
	pattern string
	actions []string
	absent  []int32
	rows    [][]float64 // one for each vector
}

// transfer loads a file's vector into one of this game, and counts the infosets.
// Where the two were compiled alike, it needs no keys.
func transfer(from *packed, ix *Index, to Vector) (infosets int, err error) {
	theirs, r := NewIndex(from.form), record{rows: make([][]float64, 1)}
	for player := range 2 {
		l, t := newLoader(ix, player, theirs.handWords(player), []Vector{to}), &from.form.Players[player]
		for decision, d := range t.All() {
			r.rows[0], r.absent = resize(r.rows[0], int(d.Actions)*len(t.Hands)), t.Absent(d)
			from.Read(player, decision, r.rows[0])
			if infosets += len(t.Hands) - len(r.absent); from.form == ix.Form {
				to.Write(player, decision, r.rows[0])
			} else if from.isListed(player, decision) {
				r.pattern, r.actions = theirs.pattern(player, decision), from.form.Words.ActionLists[d.ActionList]
				if err := l.load(r); err != nil {
					return 0, err
				}
			}
		}
		l.close()
	}
	return infosets, from.err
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

func newLoader(ix *Index, player int, words []string, vectors []Vector) *loader {
	return &loader{ix: ix, player: player, words: words, sameHands: slices.Equal(words, ix.handWords(player)),
		vectors: vectors, open: -1, rows: make([][]float64, len(vectors))}
}

// load moves a record whole when this game factors as the writer's did, and
// otherwise infoset by infoset.
func (l *loader) load(r record) error {
	decision, ok := l.ix.findPattern(l.player, r.pattern)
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

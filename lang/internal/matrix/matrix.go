// Package matrix reads a table of payoffs, as a spreadsheet or a script saves it.
//
// The first player chooses a row and is paid the entry; the second chooses a
// column without seeing the row. Whether the first row and the first column
// hold names is told from their cells. Where a table can be read in two ways,
// a warning says which was taken and how to get the other.
package matrix

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/label"
)

// Game is a matrix game.
type Game struct {
	name    string
	actions [2][]string
	entries []float64 // row by row
}

// New returns a game that keeps the entries. An action with an empty name is called by its number.
func New(name string, rows, columns []string, entries []float64) (*Game, error) {
	if len(entries) == 0 || len(entries) != len(rows)*len(columns) {
		return nil, fmt.Errorf("%s: %d payoffs do not fill a matrix of %d×%d", name, len(entries), len(rows), len(columns))
	}
	if i := slices.IndexFunc(entries, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); i >= 0 {
		return nil, fmt.Errorf("%s: the payoff in row %d and column %d is %v", name, i/len(columns)+1, i%len(columns)+1, entries[i])
	}
	g := &Game{name: name, entries: entries}
	for p, names := range [2][]string{rows, columns} {
		for _, name := range names {
			g.actions[p] = append(g.actions[p], strings.Clone(label.OneLine(name))) // or it would keep the whole file
		}
		label.Distinguish(g.actions[p], "", label.ByPosition)
	}
	return g, nil
}

// bare is the tree without its nodes. Its infosets are named as in a Gambit strategic game.
func (g *Game) bare() *game.Tree {
	tree := &game.Tree{Header: game.Header{Name: g.name, Players: [2]string{"p1", "p2"}}}
	tree.Words.ActionLists = g.actions[:]
	for p := range g.actions {
		tree.AddInfoset(p, "strategy", int32(p))
	}
	return tree
}

// Tree lists every play.
func (g *Game) Tree() *game.Tree {
	tree := g.bare()
	tree.Nodes = append(make([]game.Node, 0, 1+len(g.actions[0])+len(g.entries)), game.Node{Kind: game.Player1})
	for row := range slices.Chunk(g.entries, len(g.actions[1])) {
		tree.Nodes = append(tree.Nodes, game.Node{Kind: game.Player2})
		for _, payoff := range row {
			tree.Nodes = append(tree.Nodes, game.Node{Kind: game.Leaf, Payoff: payoff})
		}
	}
	return tree
}

// fewestDense is the size from which a dense block repays the copying of its rows and columns.
const fewestDense = 2500

// Form returns the sequence form.
func (g *Game) Form() *game.Form {
	if len(g.entries) < fewestDense {
		return g.Tree().Form()
	}
	tree := g.bare()
	form := &game.Form{Header: tree.Header, Words: tree.Words, Matrix: g.entries}
	for p := range form.Players {
		form.Players[p].Hands = []game.Hand{{}}
		form.Players[p].Add(game.Decision{Infoset: tree.Infosets[p][0], Actions: int32(len(g.actions[p]))})
	}
	return form
}

// Odds is Form with 1 as the payoff of every play.
func (g *Game) Odds() *game.Form {
	return (&Game{g.name, g.actions, slices.Repeat([]float64{1}, len(g.entries))}).Form()
}

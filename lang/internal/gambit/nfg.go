package gambit

import (
	"math"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/label"
)

// strategic reads the table of an .nfg file, as a tree in which the first
// player chooses and then the second does, without seeing how.
type strategic struct {
	*reader
	counts [2]int
	// labels are empty when the file gives counts alone.
	labels [2][]string
	// cells are in the file's order: the first player's strategy changes fastest.
	cells []cell
}

type cell struct {
	paid   payoffs
	offset int
}

func readStrategic(r *reader) {
	s := &strategic{reader: r}
	s.strategies()
	s.optionalQuoted()
	next := func() payoffs { return payoffs{s.number("a payoff"), s.number("a payoff")} }
	if s.peek() == '{' {
		next = s.outcomeTable()
	}
	rows, columns := s.counts[0], s.counts[1]
	s.reserveNodes(1 + int64(rows)*int64(1+columns))
	for s.err == nil && len(s.cells) < rows*columns {
		start := s.at
		if s.done() {
			s.failf(start, "the file ends after %d of the %d×%d cells", len(s.cells), rows, columns)
		}
		s.cells = append(s.cells, cell{next(), start})
	}
	if !s.done() {
		s.failf(s.at, "the %d×%d cells are complete before this point", rows, columns)
	}
	if s.err == nil {
		s.buildTree()
		s.checkSums()
	}
}

func (s *strategic) strategies() {
	start, player := s.at, 0
	s.list("each player's strategies", func() {
		if player == len(s.counts) {
			s.expected("} after the two players' strategies")
			return
		}
		at, n := s.at, int64(0)
		if s.peek() == '{' {
			s.labels[player] = s.reader.labels("the strategies", "")
			n = int64(len(s.labels[player]))
		} else {
			n = s.integer("a number or a list of strategies")
		}
		if n < 1 || n >= math.MaxInt32 {
			s.failf(at, "a player cannot have %d strategies", n)
			return
		}
		s.counts[player] = int(n)
		player++
	})
	if player < len(s.counts) {
		s.failf(start, "each of the two players needs strategies")
	}
}

// outcomeTable reads the outcomes, and returns a reader of the cells that refer to them.
func (s *strategic) outcomeTable() func() payoffs {
	outcomes := []payoffs{{}}
	s.list("the outcomes", func() {
		s.charge(outcomeBytes)
		outcomes = append(outcomes, s.payoffList(true))
	})
	return func() payoffs {
		start := s.at
		number := s.integer("an outcome's number")
		if number < 0 || number >= int64(len(outcomes)) {
			s.failf(start, "there is no outcome %d; the file lists %d", number, len(outcomes)-1)
			return payoffs{}
		}
		return outcomes[number]
	}
}

func (s *strategic) buildTree() {
	tree := s.tree
	for player, labels := range s.labels {
		if labels == nil {
			labels = make([]string, s.counts[player])
			label.Distinguish(labels, "", label.ByPosition)
		}
		tree.Words.ActionLists = append(tree.Words.ActionLists, labels)
		tree.AddInfoset(player, "strategy", int32(player))
	}
	rows, columns := s.counts[0], s.counts[1]
	tree.Nodes = append(make([]game.Node, 0, 1+rows*(1+columns)), game.Node{Kind: game.Player1})
	for row := range rows {
		tree.Nodes = append(tree.Nodes, game.Node{Kind: game.Player2})
		for column := range columns {
			c := s.cells[column*rows+row]
			s.addLeaf(leaf{accrued{}.plus(c.paid), place{node: len(tree.Nodes), offset: c.offset}})
			tree.Nodes = append(tree.Nodes, game.Node{Kind: game.Leaf, Payoff: c.paid[0]})
		}
	}
}

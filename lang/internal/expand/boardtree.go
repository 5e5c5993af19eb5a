package expand

import (
	"errors"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

// boardTree is a game's rounds and boards before they have their blocks. It
// comes from rounds that were expanded once (boards.go), or from a list (factor.go).
type boardTree struct {
	game.Rounds
	source   *publicBuilder
	arrivals []arrival // of each board
	payoffs  func(game.Board) ([]scaledBlock, error)
	// keeps may know that a swap keeps every payoff. If it does not, the blocks are compared.
	keeps func(*suitSwap) bool
	// made has some payoffs that the search for swaps has worked out.
	made map[game.Board][]scaledBlock
}

// arrival is the chance move that makes a board.
type arrival struct {
	outcome value.Value
	// draw tells apart the chance moves after one board, and odds are the whole board's. Either may be left at zero.
	draw int32
	odds float64
}

type scaledBlock struct {
	game.Block
	factor float64
}

// name spells a board for a reader.
func (t *boardTree) name(b game.Board) string {
	var words []string
	for ; b != 0; b = t.Boards[b].Parent {
		words = append(words, t.arrivals[b].outcome.Text())
	}
	slices.Reverse(words)
	return strings.Join(words, " ")
}

// onBoard adds to a mistake the public outcomes with which it comes about.
func (t *boardTree) onBoard(err error, b game.Board) error {
	if placed, ok := errors.AsType[*diag.Error](err); ok && b != 0 {
		placed.Notes = append(placed.Notes, "chance has turned up "+t.name(b))
	}
	return err
}

// numberDecisions gives a form its rounds, and each board the numbers of its first decisions.
func (t *boardTree) numberDecisions(form *game.Form) {
	form.Rounds, form.Terminals, form.Blocks, form.Boards = &t.Rounds, nil, nil, nil
	for player := range form.Players {
		count := 0
		for b := range t.Boards {
			t.Boards[b].First[player] = int32(count)
			count += len(t.Rounds.Rounds[t.Boards[b].Round].Choices[player])
		}
		form.Players[player].Decisions = nil
	}
	for _, board := range t.Boards[1:] {
		form.Boards = append(form.Boards, board.Parent)
	}
}

// attach gives the first board of each class its blocks, and the form a copy of the rounds that keeps nothing else alive.
func (t *boardTree) attach(form *game.Form) (err error) {
	classes := form.Classes(0)
	kept := blockTable{numbers: map[blockKey]int32{}}
	for b := range game.Board(len(t.Boards)) {
		if model, _ := classes.OfBoard(b); model != b {
			continue
		}
		blocks, made := t.made[b]
		if !made {
			if blocks, err = t.payoffs(b); err != nil {
				return err
			}
		}
		for _, block := range blocks {
			if t.Once {
				kept.fillIn(&block.Block, form.AbsentOn(b))
			}
			t.Boards[b].Multiples = append(t.Boards[b].Multiples, game.Multiple{Block: kept.number(block.Block), Factor: block.factor})
		}
	}
	t.Blocks = kept.blocks
	form.Rounds = new(t.Rounds)
	return nil
}

package randomgame

import (
	"slices"
	"strconv"

	"github.com/efgc/efgc/internal/game"
)

// Form returns a factored game whose public tree has exactly the given number
// of nodes, at least 1. Each player has from 1 to 70 hands, and often few.
func Form(seed uint64, nodes int) *game.Form {
	g := newGenerator(^seed)
	most := [...]int{3, 9, 20, 70}[g.IntN(4)]
	counts := g.Perm(most)
	return FormWithHands(seed, nodes, [2]int{1 + counts[0], 1 + counts[1]})
}

// FormWithHands is Form with the given numbers of hands, at least 1 each.
//
// Hands have one card, two, or a mixture. Public chance moves, which can follow
// one another or end the play, turn up cards and so exclude hands. Each board
// has dense, fold and showdown blocks, with ties, zero weights and often twins.
func FormWithHands(seed uint64, nodes int, hands [2]int) *game.Form {
	g := formGenerator{generator: newGenerator(seed), form: &game.Form{Header: header("form", seed)}}
	g.dealHands(hands)
	dealt := g.extend(0, game.Event{Kind: game.HandDealt, Private: true})
	g.subtree(nodes, position{board: new(board), seen: dealt, chance: 1})
	g.form.Words = g.words
	return g.form
}

type formGenerator struct {
	generator
	form      *game.Form
	cardKinds int
}

// position is a node of the public tree.
type position struct {
	board     *board
	seen      game.History // alike for both players, but for the hand
	sequences [2]int32
	chance    float64
}

// board is shared by all the lines of play that turn up the same cards.
type board struct {
	number   game.Board
	card     int32 // the last one turned up
	absent   [2][]int32
	excluded [2]int32
	blocks   map[blockKind]int32
	// next and odds are drawn when chance first moves here.
	next []*board
	odds []float64
}

func (g *formGenerator) subtree(nodes int, at position) {
	if nodes <= 1 {
		g.form.Terminals = append(g.form.Terminals, game.Terminal{
			Sequences: at.sequences, Block: g.block(at.board), Board: at.board.number, Payoff: at.chance * g.NormFloat64(),
		})
		return
	}
	if room := nodes - 1; g.oneIn(4) && len(at.board.next) <= room {
		g.chanceMove(room, at)
	} else {
		g.playerMove(room, at)
	}
}

func (g *formGenerator) playerMove(room int, at position) {
	player, actions := g.IntN(2), g.branches(room)
	first := g.form.Players[player].Add(game.Decision{
		Infoset: game.Infoset{History: at.seen, ActionList: actionList(actions)},
		Parent:  at.sequences[player], Actions: int32(actions),
		Excluded: at.board.excluded[player], Board: at.board.number,
	})
	for action, size := range g.split(room, actions) {
		next := at
		next.seen = g.extend(at.seen, g.move(player, action))
		next.sequences[player] = first + int32(action)
		g.subtree(size, next)
	}
}

func (g *formGenerator) chanceMove(room int, at position) {
	if at.board.next == nil {
		for _, card := range g.Perm(g.cardKinds)[:g.branches(min(room, g.cardKinds))] {
			at.board.next = append(at.board.next, g.turnUp(at.board, int32(card)))
		}
		at.board.odds = g.fractions(len(at.board.next))
	}
	for i, size := range g.split(room, len(at.board.next)) {
		next := at
		next.board, next.chance = at.board.next[i], at.chance*at.board.odds[i]
		next.seen = g.extend(at.seen, game.Event{Kind: game.Signal, Text: cardLabel(next.board.card)})
		g.subtree(size, next)
	}
}

// turnUp extends a board by a card. It excludes the hands that hold the card,
// except now and then, as if the pack had copies, or if a player would have none left.
func (g *formGenerator) turnUp(before *board, card int32) *board {
	g.form.Boards = append(g.form.Boards, before.number)
	b := &board{number: game.Board(len(g.form.Boards)), card: card, absent: before.absent, excluded: before.excluded}
	var absent [2][]int32
	for p, treeplex := range g.form.Players {
		for i, hand := range treeplex.Hands {
			if slices.Contains(hand.Cards, card) || slices.Contains(before.absent[p], int32(i)) {
				absent[p] = append(absent[p], int32(i))
			}
		}
		if len(absent[p]) == len(treeplex.Hands) {
			return b
		}
	}
	if g.oneIn(6) {
		return b
	}
	for p := range absent {
		if treeplex := &g.form.Players[p]; len(absent[p]) > len(before.absent[p]) {
			treeplex.Exclusions = append(treeplex.Exclusions, absent[p])
			b.absent[p], b.excluded[p] = absent[p], int32(len(treeplex.Exclusions))
		}
	}
	return b
}

func cardLabel(card int32) string { return "k" + strconv.Itoa(int(card)) }

// dealHands draws both players' hands from a pool that is barely large enough,
// so that many share cards.
func (g *formGenerator) dealHands(counts [2]int) {
	mix := g.IntN(3)
	singles, doubles := mix != 0, mix != 1
	var pool []game.Hand
	for enough := max(counts[0], counts[1], 3) + g.IntN(4); len(pool) < enough; g.cardKinds++ {
		high := int32(g.cardKinds)
		if singles {
			pool = append(pool, game.Hand{Label: cardLabel(high), Cards: []int32{high}})
		}
		for low := int32(0); doubles && low < high; low++ {
			pool = append(pool, game.Hand{Label: cardLabel(low) + cardLabel(high), Cards: []int32{low, high}})
		}
	}
	for p, count := range counts {
		for _, i := range g.Perm(len(pool))[:count] {
			g.form.Players[p].Hands = append(g.form.Players[p].Hands, pool[i])
		}
	}
}

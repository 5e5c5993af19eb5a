package expand

// The cards that come after the last decision, as after a called all-in, only
// decide the showdown. Where their boards are many, the blocks of them all are
// summed into one dense block, which every such line of play shares.

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/value"
)

// sumRunOuts moves each ending back to the round of its last decision, if a
// dense block there is smaller than the sweeps that it replaces. It returns their size.
func (b *roundBuilder) sumRunOuts() (saved float64) {
	const mostCards = 64 // for a set of them in a word
	s := b.dealt
	if !s.oneDeck() || slices.Max(s.holdings[0].stock.copies) > 1 || len(s.holdings[0].stock.cards.Items()) > mostCards {
		return 0
	}
	height, width := float64(len(s.holdings[0].weights)), float64(len(s.holdings[1].weights))
	for _, r := range b.rounds {
		r.endings = slices.DeleteFunc(r.endings, func(e openEnding) bool {
			last := r
			for ; last.depth > max(e.rows[0].Depth, e.rows[1].Depth); last = last.parent {
				if last.holder < 0 {
					return false
				}
			}
			sweeps := r.boards(last.depth) * (height + width)
			if last == r || sweeps < height*width {
				return false
			}
			if saved += sweeps * last.boards(0); !e.form.isConstant() {
				e.form.through = r
			}
			last.endings = append(last.endings, e)
			return true
		})
	}
	return saved
}

// runOut is the sum of a showdown over some draws from a deck of distinct cards. A set of cards has a bit for each in deck.
type runOut struct {
	*roundBuilder
	form  *payoffForm
	from  *situation
	deck  []value.Value
	hands [2][]uint64
	draws []*openRound
	// counts has the cards of each draw, or of all together where their order does not matter.
	counts []int
	// relabellings leave every showdown as it is, so one board of each class stands for the others.
	relabellings []relabelling

	drawn    []uint64
	scratch  situation
	counters map[int]*signCounter // by the size of a class
	sums     []float64
}

// relabelling is a permutation of the suits, as one of the deck and of the hands.
type relabelling struct {
	cards []uint8
	hands [2][]int32
}

func (r *relabelling) of(cards uint64) (image uint64) {
	for ; cards != 0; cards &= cards - 1 {
		image |= 1 << r.cards[bits.TrailingZeros64(cards)]
	}
	return image
}

// runOut makes the block of a form that goes through later rounds, in the current situation.
func (b *roundBuilder) runOut(last *openRound, form *payoffForm) (block game.Block, err error) {
	s := b.at.situation
	r := &runOut{roundBuilder: b, form: form, from: s, scratch: situation{holdings: s.holdings}, counters: map[int]*signCounter{}}
	r.prepare(last)
	boards, ways, left := 1.0, 1.0, len(r.deck)
	for _, count := range r.counts {
		boards, ways, left = boards*binomial(left, count), ways*binomial(left-len(s.holdings[0].stock.out), count), left-count
	}
	if err := r.admit(boards); err != nil {
		return block, b.blame(form.through.draw.Pos, err)
	}
	r.sums, r.drawn = make([]float64, len(r.hands[0])*len(r.hands[1])), make([]uint64, len(r.counts))
	if err := r.choose(0, r.counts[0], 0, 0); err != nil {
		return block, err
	}
	for _, counter := range r.counters {
		counter.flush()
	}
	width := int32(len(r.hands[1]))
	block.Dense = make([]float64, len(r.sums))
	for _, i := range s.holdings[0].present {
		for _, j := range s.holdings[1].present {
			sum := 0.0
			for _, g := range r.relabellings {
				sum += r.sums[g.hands[0][i]*width+g.hands[1][j]]
			}
			block.Dense[i*width+j] = b.pairWeight(s, i, j) * (sum / float64(len(r.relabellings)) / ways)
		}
	}
	return block, nil
}

func (r *runOut) admit(boards float64) error {
	const entryBytes, showdownsInStep = 24, 10
	entries := int64(len(r.hands[0])) * int64(len(r.hands[1]))
	if boards/float64(len(r.relabellings))*float64(len(r.hands[0])+len(r.hands[1])) > showdownsInStep*float64(r.Limits.Steps) {
		what := fmt.Sprintf("the cards after the last decision make %.3g boards, whose showdowns take too many steps to add up", boards)
		return &limit.Error{What: what, Flag: "--max-steps"}
	}
	return cmp.Or(r.count(entries), r.reserve(entries*entryBytes))
}

func (r *runOut) prepare(last *openRound) {
	r.deck = slices.SortedFunc(slices.Values(r.from.holdings[0].stock.cards.Items()), value.Collate)
	for p, h := range r.from.holdings {
		r.hands[p], r.scratch.holdings[p].present = make([]uint64, len(h.weights)), nil
		for _, hand := range h.present {
			for _, card := range r.roundBuilder.hands[p].items[hand] {
				r.hands[p][hand] |= 1 << value.IndexOf(r.deck, card)
			}
		}
	}
	total := 0
	for round := r.form.through; round != last; round = round.parent {
		r.draws, r.counts = slices.Insert(r.draws, 0, round), slices.Insert(r.counts, 0, len(round.open.items))
		total += len(round.open.items)
	}
	tables, blind := r.tables()
	if blind {
		r.counts = []int{total}
	}
	for i, suits := range cards.SuitOrders() {
		if g, ok := r.relabel(suits, tables); ok && (blind || i == 0) {
			r.relabellings = append(r.relabellings, g)
		}
	}
}

// tables returns the cards that each side already has, if both are rankings of a whole hand and of every draw to come.
func (r *runOut) tables() (tables [2][]value.Value, ok bool) {
	for p := range tables {
		fixed, draws, ok := r.wholeRanking(r.form.sides[p], p)
		if !ok || slices.ContainsFunc(r.draws, func(d *openRound) bool { return !slices.Contains(draws, d) }) {
			return [2][]value.Value{}, false
		}
		for _, d := range draws {
			if !slices.Contains(r.draws, d) {
				drawn, _ := r.machine.Terms().Evaluate(value.OfList(d.open.items))
				fixed = append(fixed, drawn.Items()...)
			}
		}
		tables[p] = fixed
	}
	return tables, true
}

// relabel fails unless a permutation of the suits keeps the deck, the tables and the hands that can be held.
func (r *runOut) relabel(suits [4]int, tables [2][]value.Value) (g relabelling, ok bool) {
	swap := suitSwap{card: func(v value.Value) value.Value {
		if v.Kind() != value.Card {
			return v
		}
		return value.OfCard(v.Card().InSuit(suits[v.Card().Suit()]))
	}}
	if !swap.keeps(r.deck) || !swap.keeps(tables[0]) || !swap.keeps(tables[1]) {
		return g, false
	}
	for _, card := range r.deck {
		g.cards = append(g.cards, uint8(value.IndexOf(r.deck, swap.card(card))))
	}
	for p, h := range r.from.holdings {
		holding := map[uint64]int32{}
		for _, hand := range h.present {
			holding[r.hands[p][hand]] = hand
		}
		g.hands[p] = make([]int32, len(h.weights))
		for _, hand := range h.present {
			if g.hands[p][hand], ok = holding[g.of(r.hands[p][hand])]; !ok {
				return g, false
			}
		}
	}
	return g, true
}

// choose adds wanted cards, from a place in the deck on, to one of the draws, and then makes the later draws.
func (r *runOut) choose(draw, wanted, from int, taken uint64) (err error) {
	switch {
	case wanted == 0 && draw+1 == len(r.counts):
		return r.showdown(taken)
	case wanted == 0:
		return r.choose(draw+1, r.counts[draw+1], 0, taken)
	}
	for card := from; card < len(r.deck) && err == nil; card++ {
		if bit := uint64(1) << card; taken&bit == 0 {
			r.drawn[draw] |= bit
			err = r.choose(draw, wanted-1, card+1, taken|bit)
			r.drawn[draw] &^= bit
		}
	}
	return err
}

// showdown counts a board if it is the first of its class.
func (r *runOut) showdown(board uint64) error {
	keepers := 1
	for i := range r.relabellings[1:] {
		if image := r.relabellings[i+1].of(board); image < board {
			return nil
		} else if image == board {
			keepers++
		}
	}
	var items []value.Value
	for _, cards := range r.drawn {
		for ; cards != 0; cards &= cards - 1 {
			items = append(items, r.deck[bits.TrailingZeros64(cards)])
		}
	}
	for _, d := range r.draws {
		r.machine.Terms().Reveal(int(d.number), items[:len(d.open.items)])
		items = items[len(d.open.items):]
	}
	var present [2][]int32
	for p := range present {
		present[p] = r.scratch.holdings[p].present[:0]
		for _, hand := range r.from.holdings[p].present {
			if r.hands[p][hand]&board == 0 {
				present[p] = append(present[p], hand)
			}
		}
		if r.scratch.holdings[p].present = present[p]; len(present[p]) == 0 {
			return nil
		}
	}
	r.at.situation = &r.scratch
	strengths, err := r.sides(r.form)
	if r.at.situation = r.from; err != nil {
		return err
	}
	size := len(r.relabellings) / keepers
	if r.counters[size] == nil {
		r.counters[size] = newSignCounter(r.sums, len(r.hands[0]), len(r.hands[1]), float64(size))
	}
	r.counters[size].add(strengths, present)
	return r.count(1)
}

package expected

import (
	"cmp"
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// product multiplies a form's blocks by the opponent's reaches, for one player.
//
// The solver's kernels need their result only to within the rounding of the
// largest entry. Here every entry is later divided by its own mass, so it has
// to be accurate even when a hand blocks nearly all that the opponent can hold.
type product struct {
	form   *game.Form
	player int
	hands  [2][]game.Hand
	// twins has, for each of the player's hands, the opponent's with the same cards, or -1.
	twins []int
	// ascending keeps both players' hands in order of strength, by block.
	ascending map[int32][2][]int32

	pool                 pool
	weighted, free, sums []float64
	live                 []int
}

// leastFraction is the part of a total below which a difference has lost too many digits.
const leastFraction = 1e-6

func newProduct(form *game.Form, player int) *product {
	hands := form.Hands()
	mine, theirs := hands[player], hands[1-player]
	p := &product{
		form: form, player: player, hands: hands, ascending: map[int32][2][]int32{},
		weighted: make([]float64, len(theirs)), free: make([]float64, len(mine)), sums: make([]float64, len(mine)),
	}
	kinds := int32(0)
	for _, hand := range slices.Concat(mine, theirs) {
		for _, card := range hand.Cards {
			kinds = max(kinds, card+1)
		}
	}
	p.pool = pool{byCard: make([]float64, kinds), byHand: make([]float64, len(theirs))}
	for _, hand := range mine {
		twin := -1
		if len(hand.Cards) > 0 {
			twin = slices.IndexFunc(theirs, func(other game.Hand) bool { return slices.Equal(hand.Cards, other.Cards) })
		}
		p.twins = append(p.twins, twin)
	}
	return p
}

// add adds a terminal's payoff to dst, for each of the player's hands.
func (p *product) add(dst []float64, end game.Terminal, reaches []float64) {
	p.live = p.live[:0]
	for theirs, reach := range reaches {
		if reach > 0 {
			p.live = append(p.live, theirs)
		}
	}
	block := &p.form.Blocks[end.Block]
	if len(block.Dense) > 0 || len(p.live) <= 1 {
		for mine := range dst {
			dst[mine] += end.Payoff * p.plainly(block, mine, reaches)
		}
		return
	}
	total := p.unblocked(block, reaches)
	sums := p.free
	if len(block.Strengths[0]) > 0 {
		sums = p.showdown(end.Block)
	}
	for mine, weight := range block.Weights[p.player] {
		if weight == 0 || p.free[mine] >= leastFraction*total {
			sum := weight * sums[mine]
			if twin := p.twins[mine]; twin >= 0 {
				sum += p.entry(block, mine, twin) * reaches[twin]
			}
			dst[mine] += end.Payoff * sum
		} else {
			dst[mine] += end.Payoff * p.plainly(block, mine, reaches)
		}
	}
}

func (p *product) entry(block *game.Block, mine, theirs int) float64 {
	if p.player == 0 {
		return block.Entry(p.hands, mine, theirs)
	}
	return block.Entry(p.hands, theirs, mine)
}

func (p *product) plainly(block *game.Block, mine int, reaches []float64) (sum float64) {
	for _, theirs := range p.live {
		sum += p.entry(block, mine, theirs) * reaches[theirs]
	}
	return sum
}

// unblocked sets free to the weighted reach of the opponent's hands that share
// no card with each of the player's, and returns that of all of them.
func (p *product) unblocked(block *game.Block, reaches []float64) (total float64) {
	p.pool.empty()
	for theirs, weight := range block.Weights[1-p.player] {
		p.weighted[theirs] = weight * reaches[theirs]
		p.admit(theirs)
	}
	for mine := range p.free {
		p.free[mine] = p.apart(mine)
	}
	return p.pool.total
}

// showdown is like unblocked, with each pair signed as for the first player.
func (p *product) showdown(number int32) []float64 {
	strengths, ascending := p.form.Blocks[number].Strengths, p.sorted(number)
	mine, theirs := ascending[p.player], ascending[1-p.player]
	clear(p.sums)
	// The first sweep finds the weaker hands, and the second, from the top, the stronger.
	for _, direction := range []int{1, -1} {
		nth := func(ascending []int32, i int) int32 {
			if direction < 0 {
				i = len(ascending) - 1 - i
			}
			return ascending[i]
		}
		p.pool.empty()
		sign, passed := float64(direction*(1-2*p.player)), 0
		for i := range mine {
			hand := nth(mine, i)
			for ; passed < len(theirs) && cmp.Compare(strengths[p.player][hand], strengths[1-p.player][nth(theirs, passed)]) == direction; passed++ {
				p.admit(int(nth(theirs, passed)))
			}
			p.sums[hand] += sign * p.apart(int(hand))
		}
	}
	return p.sums
}

func (p *product) sorted(number int32) [2][]int32 {
	ascending, known := p.ascending[number]
	if known {
		return ascending
	}
	for side, strengths := range p.form.Blocks[number].Strengths {
		for hand := range strengths {
			ascending[side] = append(ascending[side], int32(hand))
		}
		slices.SortFunc(ascending[side], func(a, b int32) int { return cmp.Compare(strengths[a], strengths[b]) })
	}
	p.ascending[number] = ascending
	return ascending
}

// pool is the weighted reach of some of the opponent's hands.
type pool struct {
	total          float64
	byCard, byHand []float64
}

func (p *pool) empty() {
	p.total = 0
	clear(p.byCard)
	clear(p.byHand)
}

func (p *product) admit(theirs int) {
	weight := p.weighted[theirs]
	p.pool.total += weight
	p.pool.byHand[theirs] = weight
	for _, card := range p.hands[1-p.player][theirs].Cards {
		p.pool.byCard[card] += weight
	}
}

// apart is the part of the pool that shares no card with one of the player's hands.
func (p *product) apart(mine int) float64 {
	sum, cards := p.pool.total, p.hands[p.player][mine].Cards
	for _, card := range cards {
		sum -= p.pool.byCard[card]
	}
	if twin := p.twins[mine]; twin >= 0 && len(cards) == 2 {
		sum += p.pool.byHand[twin] // it was taken out once for each card
	}
	return sum
}

package expand

// A swap of suits is a symmetry if it takes hands to hands and boards to boards,
// and each board's round, hands and blocks to those of its image. No candidate
// is trusted until all of that has been seen to hold.

import (
	"fmt"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/value"
)

// findSwaps sets the tree's swaps.
func (t *boardTree) findSwaps() (game.Symmetry, error) {
	candidates := t.source.candidates()
	var outcomes value.Numbering
	boards := map[boardKey]game.Board{}
	for b := 1; b < len(t.Boards) && len(candidates) > 0; b++ {
		outcome, _ := outcomes.Add(t.arrivals[b].outcome)
		boards[boardKey{t.Boards[b].Parent, t.arrivals[b].draw, outcome}] = game.Board(b)
	}
	var unsure []*suitSwap
	for _, s := range candidates {
		if s.broken = t.swapHands(s); s.broken == "" {
			s.broken = t.swapBoards(s, &outcomes, boards)
		}
		if s.broken == "" && !t.keeps(s) {
			unsure = append(unsure, s)
		}
	}
	if err := t.compareBlocks(unsure); err != nil {
		return game.Symmetry{}, err
	}
	return t.choose(candidates), nil
}

type boardKey struct {
	parent  game.Board
	draw    int32
	outcome int
}

// swapHands finds the image of each hand, or else says why it cannot.
func (t *boardTree) swapHands(s *suitSwap) (broken string) {
	b := t.source
	for _, card := range b.cards.Values {
		if image := s.card(card); b.cards.Find(image) < 0 {
			return fmt.Sprintf("the deck has %s but not %s", card.Text(), image.Text())
		}
	}
	for p, list := range b.hands {
		s.Hands[p] = make([]int32, max(len(list.items), 1))
		for hand, items := range list.items {
			image := s.several(items)
			if len(items) == 1 && value.Equal(list.values.Values[hand], items[0]) {
				image = image.Items()[0]
			}
			if s.Hands[p][hand] = int32(list.values.Find(image)); s.Hands[p][hand] < 0 {
				return fmt.Sprintf("%s can hold %s but not %s", b.Header.Players[p], list.values.Values[hand].Text(), image.Text())
			}
		}
	}
	return ""
}

// swapBoards is swapHands for the boards.
func (t *boardTree) swapBoards(s *suitSwap, outcomes *value.Numbering, boards map[boardKey]game.Board) (broken string) {
	s.Boards = make([]game.Board, len(t.Boards))
	for b := range game.Board(len(t.Boards)) {
		board, arrival := &t.Boards[b], &t.arrivals[b]
		if b > 0 {
			outcome := s.outcome(arrival.outcome, &t.source.cards)
			if s.Boards[b] = boards[boardKey{s.Boards[board.Parent], arrival.draw, outcomes.Find(outcome)}]; s.Boards[b] == 0 {
				return fmt.Sprintf("chance can turn up %s, but not %s in its place", t.name(b), outcome.Text())
			}
		}
		switch image := s.Boards[b]; {
		case image < b && s.Boards[image] != b:
			return "the public outcomes do not pair off"
		case t.Boards[image].Round != board.Round:
			return fmt.Sprintf("the play after %s is not that after %s", t.name(b), t.name(image))
		case !nearlyEqual(arrival.odds, t.arrivals[image].odds):
			return fmt.Sprintf("%s and %s are not equally likely", t.name(b), t.name(image))
		case image >= b && !(t.sameAbsent(s, 0, b) && t.sameAbsent(s, 1, b)):
			return fmt.Sprintf("%s and %s rule out different hands", t.name(b), t.name(image))
		}
	}
	return ""
}

func (t *boardTree) sameAbsent(s *suitSwap, p int, b game.Board) bool {
	absent := func(b game.Board) []int32 {
		return t.source.form.Players[p].Absent(game.Decision{Excluded: t.Boards[b].Excluded[p]})
	}
	images := game.Pick(s.Hands[p], absent(b))
	slices.Sort(images)
	return slices.Equal(images, absent(s.Boards[b]))
}

// compareBlocks holds swaps to every block. It goes class by class, so that few blocks are in memory at once.
func (t *boardTree) compareBlocks(swaps []*suitSwap) error {
	t.made = map[game.Board][]scaledBlock{}
	seen := make([]bool, len(t.Boards))
	for first := game.Board(0); int(first) < len(seen) && len(swaps) > 0; first++ {
		if seen[first] {
			continue
		}
		blocks, err := t.payoffs(first)
		class := map[game.Board][]scaledBlock{first: blocks}
		seen[first], t.made[first] = true, blocks
		for queue := []game.Board{first}; len(queue) > 0 && err == nil; queue = queue[1:] {
			b := queue[0]
			for _, s := range swaps {
				image := s.Boards[b]
				if _, known := class[image]; !known && err == nil {
					class[image], err = t.payoffs(image)
				}
				if err == nil && image >= b {
					s.broken = t.tellApart(s, b, class[b], class[image])
				}
				if s.broken == "" && !seen[image] {
					seen[image], queue = true, append(queue, image)
				}
			}
			swaps = slices.DeleteFunc(swaps, func(s *suitSwap) bool { return s.broken != "" })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// tellApart says how a board's blocks differ from those of its image, if they do.
func (t *boardTree) tellApart(s *suitSwap, b game.Board, blocks, images []scaledBlock) string {
	for i, block := range blocks {
		image := images[i].Relabelled(s.Hands)
		scaled := func(x, y float64) bool { return nearlyEqual(block.factor*x, images[i].factor*y) }
		// The first player's weights hold the odds of the second's range too, so that one is to blame if it differs.
		for p, list := range slices.Backward(t.source.hands[:]) {
			for hand, weight := range block.Weights[p] {
				if len(image.Weights[p]) > 0 && nearlyEqual(block.factor, images[i].factor) && !nearlyEqual(weight, image.Weights[p][hand]) {
					return fmt.Sprintf("%s is not dealt %s as often as %s",
						t.source.Header.Players[p], list.values.Values[hand].Text(), list.values.Values[s.Hands[p][hand]].Text())
				}
			}
		}
		switch {
		case slices.EqualFunc(block.Weights[0], image.Weights[0], scaled) && slices.EqualFunc(block.Weights[1], image.Weights[1], nearlyEqual) &&
			slices.Equal(block.Strengths[0], image.Strengths[0]) && slices.Equal(block.Strengths[1], image.Strengths[1]) &&
			slices.EqualFunc(block.Twins, image.Twins, scaled) && slices.EqualFunc(block.Dense, image.Dense, scaled):
		case b == 0:
			return "the payoffs or the odds of the hands differ"
		default:
			return "the payoffs or the odds differ on " + t.name(b)
		}
	}
	return ""
}

// nearlyEqual allows for sums of the same numbers in another order.
func nearlyEqual(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-12*math.Abs(a) }

// mostRelabellings bounds the group, which is listed. It is that of six suits.
const mostRelabellings = 720

// choose keeps the swaps within sets of suits that are all alike, and describes the result.
func (t *boardTree) choose(candidates []*suitSwap) (found game.Symmetry) {
	sets, names, order := map[uint8][]uint8{}, map[uint8]string{}, 1
	firsts := map[uint8]uint8{}
	first := func(suit uint8) uint8 {
		if earlier, joined := firsts[suit]; joined {
			return earlier
		}
		return suit
	}
	holds := func(a, b uint8) bool {
		return slices.ContainsFunc(candidates, func(s *suitSwap) bool { return s.Suits == [2]uint8{a, b} && s.broken == "" })
	}
	for _, s := range candidates {
		a, b := s.Suits[0], s.Suits[1]
		names[a], names[b] = s.names[0], s.names[1]
		size := len(sets[a]) + 2
		if first(a) == a && first(b) == b && holds(a, b) && order*size <= mostRelabellings &&
			!slices.ContainsFunc(sets[a], func(other uint8) bool { return !holds(other, b) }) {
			firsts[b], sets[a], order = a, append(sets[a], b), order*size
		}
	}
	told := map[uint8]bool{}
	for _, s := range candidates {
		switch a, b := s.Suits[0], s.Suits[1]; {
		case first(a) == first(b):
			if t.Swaps = append(t.Swaps, s.Swap); !told[first(a)] {
				set := []string{names[a]}
				for _, suit := range sets[a] {
					set = append(set, names[suit])
				}
				told[a], found.Alike = true, append(found.Alike, set)
			}
		case s.likely && s.broken != "" && first(a) == a && first(b) == b:
			found.Broken = append(found.Broken, fmt.Sprintf("%s and %s: %s", s.names[0], s.names[1], s.broken))
		}
	}
	return found
}

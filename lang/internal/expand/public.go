package expand

import (
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// publicForm walks the public tree. Vectors need the whole list of hands, so
// the walk starts again if a later deal turns out to add to it.
func publicForm(job Job) (*game.Form, error) {
	var known [2]handList
	var cards value.Numbering
	for attempt := 0; ; attempt++ {
		b := newPublicBuilder(job)
		b.hands, b.cards, b.attempt = known, cards, attempt
		switch err := b.walk(); err {
		case nil:
			return b.factor(b.finish())
		case interruption{}:
			known, cards = b.hands, b.cards
		default:
			return nil, err
		}
	}
}

// place is a point in the public tree.
type place struct {
	sequences [2]int32
	board     game.Board
	// odds is the part of the probability of getting here that is the same for all hands.
	odds      float64
	situation *situation
	// leaks[p] is set once player p has seen something that depends on a hand.
	leaks [2]*vm.Obstacle
}

type publicBuilder struct {
	*walker
	form game.Form
	at   place

	hands   [2]handList
	attempt int
	// handless[p] is set once a decision or payoff has come before player p was dealt a hand.
	handless [2]*vm.Obstacle
	// oneDeck says whether both hands are from one deck, once a payoff has fixed that.
	oneDeck *bool
	boards  map[boardStep]game.Board
	rated   []rated // scratch
}

type boardStep struct {
	before  game.Board
	outcome int // among the sights
}

func newPublicBuilder(job Job) *publicBuilder {
	b := &publicBuilder{at: place{odds: 1, situation: undealt()}, boards: map[boardStep]game.Board{}}
	b.walker = newWalker(job, b, func() *walker { return newPublicBuilder(job).walker })
	return b
}

func (b *publicBuilder) arrive(j *junction) {
	b.leak(value.Both, b.machine.Leak)
	j.place = b.at
}

func (b *publicBuilder) decision(j *junction) error {
	p := j.Player
	switch {
	case j.Audience != value.Both:
		return &vm.Obstacle{Pos: j.Pos, Reason: "this move is secret"}
	case b.at.leaks[p] != nil:
		return b.at.leaks[p]
	}
	if err := b.needHand(p, &j.Stop); err != nil {
		return err
	}
	infoset, err := b.infoset(j)
	j.first = b.form.Players[p].Add(game.Decision{
		Infoset: infoset, Parent: b.at.sequences[p], Actions: int32(len(j.Labels)),
		Excluded: b.exclusion(p), Board: b.at.board,
	})
	return err
}

// needHand makes sure that a player who ever has a hand has one here.
func (b *publicBuilder) needHand(p int, stop *vm.Stop) error {
	if b.at.situation.holdings[p].dealt {
		return nil
	}
	if b.handless[p] == nil {
		b.handless[p] = &vm.Obstacle{Pos: stop.Pos, Reason: "this comes before " + b.Header.Players[p] + " has been dealt a hand"}
	}
	if len(b.hands[p].items) > 0 {
		return b.handless[p]
	}
	return nil
}

// exclusion returns the number of the list of a player's hands that cannot be held here.
func (b *publicBuilder) exclusion(p int) int32 {
	h, treeplex := &b.at.situation.holdings[p], &b.form.Players[p]
	if h.exclusion == 0 && len(h.present) < len(h.weights) {
		absent, present := make([]int32, 0, len(h.weights)-len(h.present)), h.present
		for hand := range int32(len(h.weights)) {
			if len(present) > 0 && present[0] == hand {
				present = present[1:]
			} else {
				absent = append(absent, hand)
			}
		}
		treeplex.Exclusions = append(treeplex.Exclusions, absent)
		h.exclusion = int32(len(treeplex.Exclusions))
	}
	return h.exclusion
}

func (b *publicBuilder) chance(j *junction) (err error) {
	d := j.Draw
	stock := b.at.situation.stockOf(d)
	switch {
	case d.Count.Owners()|d.Weights.Owners()|d.Rival.Owners() != 0 || d.Source.Owners() != 0 && stock == nil:
		return &vm.Obstacle{Pos: j.Pos, Reason: "the odds of this chance move depend on a private hand"}
	case j.Audience == 0:
		return &vm.Obstacle{Pos: j.Pos, Reason: "neither player sees this chance move"}
	case j.Audience != value.Both:
		j.outcomes, err = b.deal(&j.Stop, stock)
	case stock != nil:
		j.outcomes, err = b.reveal(&j.Stop, stock)
	default:
		_, j.outcomes, err = b.lottery(d)
	}
	return err
}

func (b *publicBuilder) leave(j *junction) {
	if b.at, b.machine.Leak = j.place, nil; j.Kind == vm.Decision {
		b.at.sequences[j.Player] = j.first + int32(j.branch)
		return
	}
	o := &j.outcomes[j.branch]
	if b.at.odds *= o.probability; o.situation != nil {
		b.at.situation = o.situation
	}
	if j.Audience == value.Both {
		b.at.board = b.nextBoard(o.value)
	}
}

func (b *publicBuilder) nextBoard(outcome value.Value) game.Board {
	number, _ := b.sights.Add(outcome)
	step := boardStep{b.at.board, number}
	if b.boards[step] == 0 {
		b.form.Boards = append(b.form.Boards, b.at.board)
		b.boards[step] = game.Board(len(b.form.Boards))
	}
	return b.boards[step]
}

// signal allows a hand to be shown, as at a showdown, if no decision follows.
func (b *publicBuilder) signal(stop *vm.Stop) {
	if stop.Value.Owners() == 0 {
		b.see(stop.Audience, game.Signal, stop.Value)
	} else {
		b.leak(stop.Audience, &vm.Obstacle{Pos: stop.Pos, Reason: "what is shown depends on a private hand"})
	}
}

func (b *publicBuilder) leak(audience value.Players, why *vm.Obstacle) {
	for p := range b.at.leaks {
		if audience.Has(p) && b.at.leaks[p] == nil {
			b.at.leaks[p] = why
		}
	}
}

func (b *publicBuilder) payoff(stop *vm.Stop) error {
	for p := range b.hands {
		if err := b.needHand(p, stop); err != nil {
			return err
		}
	}
	oneDeck := b.at.situation.oneDeck()
	if b.oneDeck == nil {
		b.oneDeck = new(oneDeck)
	} else if *b.oneDeck != oneDeck {
		return &vm.Obstacle{Pos: stop.Pos, Reason: "the hands come from one deck in some plays only"}
	}
	multiples, err := b.multiples(stop.Value)
	for _, s := range multiples {
		b.form.Terminals = append(b.form.Terminals, game.Terminal{
			Sequences: b.at.sequences, Block: s.block, Board: b.at.board, Payoff: b.at.odds * s.factor,
		})
	}
	return err
}

func (b *publicBuilder) finish() *game.Form {
	form := b.form
	form.Header, form.Words = b.Header, b.Words
	for p := range form.Players {
		form.Players[p].Hands = b.hands[p].describe(b.cardsMatter())
	}
	return &form
}

// cardsMatter reports whether blocks in linear form must know the hands' cards.
func (b *publicBuilder) cardsMatter() bool {
	return *b.oneDeck && b.hands[0].size() <= linearCards && b.hands[1].size() <= linearCards
}

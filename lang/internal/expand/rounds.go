package expand

// A game in which the public cards never steer the play is walked once, with
// each public draw left open as a Hidden value. That gives its rounds and their
// sizes. Only then are the boards listed (boards.go), for their payoffs.

import (
	"errors"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// openRound is the play after one public draw, for all of its outcomes. Round 0 comes before any.
type openRound struct {
	number, depth int32
	parent        *openRound
	children      []*openRound

	draw vm.Stop
	// holder is a player whose hand came from the deck that is drawn from, or -1.
	holder int
	// open stands for the outcome, and outcomes is the fewest that there can be.
	open     outcome
	outcomes float64

	game.Round
	rows     [2]int32
	infosets [2][]game.Infoset
	endings  []openEnding
	// forms has one for each multiple of a board.
	forms []payoffForm
}

// openEnding is a terminal whose block is yet to be made.
type openEnding struct {
	rows   [2]game.Row
	form   payoffForm
	payoff float64
}

// payoffForm is how to make a block: a showdown of two sides, or without them a constant.
type payoffForm struct {
	sides             [2]value.Value
	ordered, tiesLose bool
	// through, unless nil, is a later round over whose boards the block is summed.
	through *openRound
}

func (f *payoffForm) isConstant() bool { return f.sides[0].Kind() == 0 }

func (f *payoffForm) contest() vm.Contest { return vm.Contest{Sides: f.sides, Ordered: f.ordered} }

// errSteered sends a game to the expansion that lists every board.
var errSteered = &vm.Obstacle{Reason: "the rounds of this game cannot be expanded for all boards at once"}

type roundBuilder struct {
	*publicBuilder
	rounds []*openRound // indexed by the place's board
	rows   [2][]game.Row
	// dealt is the situation before any public draw.
	dealt *situation
}

func newRoundBuilder(job Job) *roundBuilder {
	b := &roundBuilder{publicBuilder: newPublicBuilder(job), rounds: []*openRound{{outcomes: 1}}, rows: [2][]game.Row{{{}}, {{}}}}
	b.builder, b.afresh = b, func() *walker { return newRoundBuilder(job).walker }
	return b
}

// roundsForm returns nil if the game needs its boards listed, or if it is small and the job has no route.
func roundsForm(job Job) (*game.Form, error) {
	b := newRoundBuilder(job)
	err := b.walk()
	if err == nil {
		if summed := b.sumRunOuts(); job.Route == 0 && !b.isLarge(summed) {
			return nil, nil
		}
		var form *game.Form
		if form, err = b.listBoards(); !errors.Is(err, errSteered) {
			return form, err
		}
	}
	if _, halted := errors.AsType[halt](err); halted {
		return nil, err
	}
	// The listing finds any mistake again, and can name the cards that lead to it.
	return nil, nil
}

// isLarge says that listing would be slow, or that summing has saved much.
func (b *roundBuilder) isLarge(summed float64) bool {
	const fewestSequences, leastSummed = 1 << 20, 1 << 17
	sequences := 0.0
	for _, r := range b.rounds {
		for p, rows := range r.rows {
			sequences += r.boards(0) * float64(rows) * float64(len(b.dealt.holdings[p].present))
		}
	}
	return sequences >= fewestSequences || summed >= leastSummed
}

// boards is the fewest that the round has for each board at a lesser depth.
func (r *openRound) boards(depth int32) float64 {
	if r.depth <= depth {
		return 1
	}
	return r.outcomes * r.parent.boards(depth)
}

func (b *roundBuilder) decision(j *junction) error {
	if err := b.publicBuilder.decision(j); err != nil {
		return err
	}
	p, r := j.Player, b.rounds[b.at.board]
	d := b.form.Players[p].Decisions[len(b.form.Players[p].Decisions)-1]
	r.Choices[p], r.infosets[p] = append(r.Choices[p], game.Choice{Parent: b.rows[p][d.Parent], Actions: d.Actions}), append(r.infosets[p], d.Infoset)
	for range d.Actions {
		r.rows[p]++
		b.rows[p] = append(b.rows[p], game.Row{Depth: r.depth, Number: r.rows[p]})
	}
	return nil
}

func (b *roundBuilder) chance(j *junction) error {
	if j.Audience != value.Both {
		if b.at.board != 0 || b.at.sequences != [2]int32{} {
			return errSteered
		}
		err := b.publicBuilder.chance(j)
		if err == nil {
			b.dealt = j.outcomes[0].situation
		}
		return err
	}
	d, parent := j.Draw, b.rounds[b.at.board]
	from := b.at.situation.stockOf(d)
	if d.Count.Owners()|d.Weights.Owners()|d.Rival.Owners() != 0 || d.Source.Owners() != 0 && from == nil || b.dealt == nil {
		return errSteered
	}
	at := slices.IndexFunc(parent.children, func(r *openRound) bool { return sameDraw(r.draw.Draw, d) })
	if at < 0 {
		r := &openRound{number: int32(len(b.rounds)), depth: parent.depth + 1, parent: parent, draw: vm.Stop{Pos: j.Pos, Draw: d}}
		if err := b.leaveOpen(r, from); err != nil {
			return err
		}
		at, parent.children, b.rounds = len(parent.children), append(parent.children, r), append(b.rounds, r)
	}
	j.outcomes, j.first = []outcome{parent.children[at].open}, parent.children[at].number
	return nil
}

func sameDraw(a, b vm.Draw) bool {
	return a.FromDeck == b.FromDeck && value.Equal(a.Count, b.Count) && value.Equal(a.Source, b.Source) && value.Equal(a.Weights, b.Weights)
}

// leaveOpen gives a round the outcome that stands for all of its draw's.
func (b *roundBuilder) leaveOpen(r *openRound, from *stock) error {
	d, s := r.draw.Draw, b.at.situation
	count, err := howMany(d)
	if err != nil || count == 0 || count > mostOpenCards {
		return errSteered
	}
	r.open = outcome{probability: 1, items: make([]value.Value, count)}
	for i := range r.open.items {
		r.open.items[i] = b.machine.Terms().Drawn(int(r.number), i)
	}
	if r.open.value = value.OfList(r.open.items); d.Count.Kind() == value.None {
		r.open.value = r.open.items[0]
	}
	if r.holder = slices.IndexFunc(s.holdings[:], func(h holding) bool { return from != nil && h.stock == from }); r.holder < 0 {
		_, outcomes, err := b.lottery(d)
		r.outcomes, r.open.deck = float64(len(outcomes)), b.machine.Terms().Without(d.Source, r.open.items)
		return err
	}
	if d.Weights.Kind() != value.None || count > len(from.cards.Items())-len(from.out) {
		return errSteered
	}
	rest := b.newStock(from.cards, slices.Concat(from.out, r.open.items))
	r.open.situation, r.open.deck = s.successor(from, rest), rest.deck
	kinds := len(value.Distinct(from.cards.Items()))
	for _, card := range from.out {
		if card.Owners() == value.Board {
			kinds--
		}
	}
	r.outcomes = binomial(max(kinds, count), count)
	return nil
}

// mostOpenCards is more than any draw takes whose outcomes can be listed, but for decks of few kinds.
const mostOpenCards = 64

func (b *roundBuilder) leave(j *junction) {
	if b.publicBuilder.leave(j); j.Kind == vm.Chance && j.Audience == value.Both {
		b.at.board = game.Board(j.first)
	}
}

func (b *roundBuilder) payoff(stop *vm.Stop) error {
	if b.dealt == nil || !b.isLinear(b.dealt) {
		return errSteered
	}
	b.oneDeck = new(b.dealt.oneDeck())
	r, rows := b.rounds[b.at.board], [2]game.Row{b.rows[0][b.at.sequences[0]], b.rows[1][b.at.sequences[1]]}
	add := func(form payoffForm, payoff float64) {
		if payoff != 0 {
			r.endings = append(r.endings, openEnding{rows, form, payoff})
		}
	}
	if stop.Value.Owners() == 0 {
		add(payoffForm{}, stop.Value.Float())
		return nil
	}
	contest, ok := b.machine.Terms().Contest(stop.Value)
	if !ok {
		return errSteered
	}
	constant, showdowns := splitContest(contest)
	add(payoffForm{}, constant)
	for i, payoff := range showdowns {
		add(payoffForm{sides: contest.Sides, ordered: contest.Ordered, tiesLose: i == 1}, payoff)
	}
	return nil
}

// close numbers the forms of a round's endings, and drops the later rounds in
// which nothing happens. It reports whether anything is left.
func (r *openRound) close() bool {
	for _, e := range r.endings {
		at := slices.IndexFunc(r.forms, func(f payoffForm) bool {
			return f.ordered == e.form.ordered && f.tiesLose == e.form.tiesLose && f.through == e.form.through &&
				slices.EqualFunc(f.sides[:], e.form.sides[:], value.Equal)
		})
		if at < 0 {
			at, r.forms = len(r.forms), append(r.forms, e.form)
		}
		r.Endings = append(r.Endings, game.Ending{Rows: e.rows, Multiple: int32(at), Payoff: e.payoff})
	}
	r.children = slices.DeleteFunc(r.children, func(child *openRound) bool { return !child.close() })
	return len(r.children)+len(r.Endings)+len(r.Choices[0])+len(r.Choices[1]) > 0
}

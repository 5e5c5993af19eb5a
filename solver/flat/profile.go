package flat

import (
	"fmt"
	"math"
	"slices"

	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/internal/store"
)

// Profile is a strategy that is filled in from arrays. It lists no infoset at
// first, and must not be changed once its Strategy is in use.
type Profile struct {
	game        *Game
	behavioural [2][]float64 // NaN where it is not listed
}

// NewProfile returns an empty one.
func (g *Game) NewProfile() *Profile { return &Profile{game: g} }

// Set takes the probabilities of the actions of a range of infosets, in order.
func (p *Profile) Set(player, from, to int, probabilities []float64) error {
	t := p.game.Treeplex(player)
	if want := int(t.First[to] - t.First[from]); len(probabilities) != want {
		return fmt.Errorf("there are %d probabilities for %d actions", len(probabilities), want)
	}
	if p.behavioural[player] == nil {
		p.behavioural[player] = slices.Repeat([]float64{math.NaN()}, t.Len())
	}
	copy(p.behavioural[player][t.First[from]:], probabilities)
	for number, at := range t.infosets(from, to) {
		if err := t.ix.Normalise(at.place, t.at(p.behavioural[player], number)); err != nil {
			return err
		}
	}
	return nil
}

// SetSequenceForm takes a player's whole strategy. Where it never gets, it plays uniformly.
func (p *Profile) SetSequenceForm(player int, x []float64) error {
	t := p.game.Treeplex(player)
	if err := t.checkSequenceForm(x); err != nil {
		return err
	}
	p.behavioural[player] = make([]float64, len(x))
	t.normalise(p.behavioural[player], x)
	return nil
}

// Strategy is a view of the profile.
func (p *Profile) Strategy() *solver.Strategy { return solver.FromSource(p.game.Game, p.read) }

func (p *Profile) read(player, decision int, row []float64) {
	t, vector := p.game.Treeplex(player), p.behavioural[player]
	for i := range row {
		row[i] = math.NaN()
	}
	if vector == nil {
		return
	}
	number, hands := t.start(decision), t.ix.Hands(player)
	for hand := range t.ix.Present(player, decision) {
		for action, probability := range t.at(vector, number) {
			row[action*hands+hand] = probability
		}
		number++
	}
}

// Join returns first's player 0 with second's player 1.
func (g *Game) Join(first, second *solver.Strategy) (*solver.Strategy, error) {
	var sources [2]store.Source
	for player, strategy := range []*solver.Strategy{first, second} {
		var err error
		if sources[player], err = solver.SourceOf(g.Game, strategy); err != nil {
			return nil, err
		}
	}
	return solver.FromSource(g.Game, func(player, decision int, row []float64) { sources[player](player, decision, row) }), nil
}

// Behavioural returns a player's part of a strategy, with NaN where it is not listed.
func (g *Game) Behavioural(strategy *solver.Strategy, player int) ([]float64, error) {
	source, err := solver.SourceOf(g.Game, strategy)
	if err != nil {
		return nil, err
	}
	vector := append(make([]float64, 0, g.Treeplex(player).Len()), 1)
	var row []float64
	for decision := range g.ix.Form.Players[player].Len() {
		row = g.ix.Row(row, player, decision)
		source(player, decision, row)
		for hand := range g.ix.Present(player, decision) {
			vector = store.Column(vector, row, hand, g.ix.Hands(player))
		}
	}
	return vector, nil
}

// ToSequenceForm multiplies a behavioural vector down the treeplex, in place.
func (t *Treeplex) ToSequenceForm(vector []float64) {
	vector[0] = 1
	for infoset, parent := range t.Parents {
		reach, actions := vector[parent], t.at(vector, infoset)
		for action := range actions {
			actions[action] *= reach
		}
	}
}

// normalise makes a behavioural vector of a strategy in either form.
func (t *Treeplex) normalise(behavioural, strategy []float64) {
	behavioural[0] = 1
	for infoset := range t.Parents {
		masses, mix, sum := t.at(strategy, infoset), t.at(behavioural, infoset), 0.0
		for _, mass := range masses {
			sum += max(mass, 0)
		}
		for action, mass := range masses {
			if sum > kernel.LeastMass {
				mix[action] = max(mass, 0) / sum
			} else {
				mix[action] = 1 / float64(len(mix))
			}
		}
	}
}

// slack is how far a strategy may be off, as those from float32 and from LP solvers are.
const slack = 1e-5

// checkVector wants a finite number for each sequence.
func (t *Treeplex) checkVector(what string, vector []float64) error {
	if len(vector) != t.Len() {
		return fmt.Errorf("the %s has %d entries, and player %d has %d sequences", what, len(vector), t.player+1, t.Len())
	}
	if i := slices.IndexFunc(vector, isNotFinite); i >= 0 {
		return fmt.Errorf("entry %d of the %s is %v", i, what, vector[i])
	}
	return nil
}

// checkMasses is checkVector for a strategy in either form.
func (t *Treeplex) checkMasses(what string, vector []float64) error {
	i := slices.IndexFunc(vector, func(x float64) bool { return !(-slack <= x && x <= 1+slack) })
	if i < 0 && len(vector) == t.Len() {
		return nil
	}
	if err := t.checkVector(what, vector); err != nil {
		return err
	}
	return fmt.Errorf("entry %d of the %s is %g, which is not a probability", i, what, vector[i])
}

func (t *Treeplex) checkSequenceForm(x []float64) error {
	if err := t.checkMasses("strategy", x); err != nil {
		return err
	}
	if x[0] < 1-slack {
		return fmt.Errorf("the strategy is not in sequence form: its first entry, for the empty sequence, is %g and not 1", x[0])
	}
	for infoset, parent := range t.Parents {
		sum := 0.0
		for _, mass := range t.at(x, infoset) {
			sum += mass
		}
		if math.Abs(sum-x[parent]) > slack {
			return fmt.Errorf("the strategy is not in sequence form: the entries of %s sum to %.6g, and that of the sequence before it is %.6g",
				t.name(infoset), sum, x[parent])
		}
	}
	return nil
}

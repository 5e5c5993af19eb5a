// Package expected works out, under a strategy profile, how likely each infoset
// is to be reached and what its player can expect there.
//
// Both come from the sequence form. A sequence's counterfactual value adds up
// the payoffs below it, each weighed by chance, by the opponent's moves and by
// the player's own later moves. Its mass is the same sum in the game where
// every play pays 1. The expected value is their ratio, and the reach is the
// mass times the probability of the player's own earlier moves.
//
// Vectors have one entry for each row of a treeplex and hand: row × hands + hand.
package expected

import (
	"errors"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/efgc/efgc/internal/game"
)

// Profile is the probability of each action at its infoset, for both players.
// It is zero for hands that cannot be held.
type Profile [2][]float64

// Values is a profile with all that follows from it.
type Values struct {
	form                     *game.Form
	profile                  Profile
	realisation, worth, mass [2][]float64
}

// Bytes is the memory that a game's Values take, with their Profile.
func Bytes(form *game.Form) int64 {
	const vectors, entryBytes = 4, 8
	return vectors * entryBytes * int64(length(&form.Players[0])+length(&form.Players[1]))
}

func length(t *game.Treeplex) int { return int(t.Rows()) * len(t.Hands) }

func row(t *game.Treeplex, vector []float64, sequence int32) []float64 {
	return vector[int(sequence)*len(t.Hands):][:len(t.Hands)]
}

// NewProfile collects a profile. mixes(player) yields the probabilities at each
// infoset, in order of decision and then of hand.
func NewProfile(form *game.Form, mixes func(player int) iter.Seq[[]float64]) (profile Profile) {
	forBoth(func(player int) {
		t := &form.Players[player]
		profile[player] = make([]float64, length(t))
		decision, hands := -1, []int(nil)
		for mix := range mixes(player) {
			for len(hands) == 0 {
				decision++
				hands = slices.Collect(t.Present(t.Decisions[decision]))
			}
			for action, probability := range mix {
				row(t, profile[player], t.Decisions[decision].First+int32(action))[hands[0]] = probability
			}
			hands = hands[1:]
		}
	})
	return profile
}

func forBoth(work func(player int)) {
	var group sync.WaitGroup
	for player := range 2 {
		group.Go(func() { work(player) })
	}
	group.Wait()
}

// New follows a profile through a game. odds is its form with every payoff 1.
func New(form, odds *game.Form, profile Profile) (*Values, error) {
	o := &Values{form: form, profile: profile}
	for p := range form.Players {
		t, twin := &form.Players[p], &odds.Players[p]
		if len(t.Hands) != len(twin.Hands) || !slices.Equal(t.Decisions, twin.Decisions) {
			return nil, errors.New("this is a fault in efgc, not in the game: its odds and its payoffs were expanded differently")
		}
		o.realisation[p] = realise(t, profile[p])
	}
	forBoth(func(p int) {
		o.worth[p] = o.counterfactual(form, p)
		o.mass[p] = o.counterfactual(odds, p)
	})
	return o, nil
}

// realise gives the probability that a player makes all the moves of each sequence.
func realise(t *game.Treeplex, strategy []float64) []float64 {
	realisation := slices.Clone(strategy)
	for hand := range t.Hands {
		realisation[hand] = 1
	}
	for _, d := range t.Decisions {
		for action := range d.Actions {
			sequence := row(t, realisation, d.First+action)
			for hand, before := range row(t, realisation, d.Parent) {
				sequence[hand] *= before
			}
		}
	}
	return realisation
}

// counterfactual adds up a form's payoffs below each of a player's sequences.
func (o *Values) counterfactual(form *game.Form, player int) []float64 {
	t, rival := &form.Players[player], &form.Players[1-player]
	sums := make([]float64, length(t))
	product := newProduct(form, player)
	for _, end := range form.Terminals {
		product.add(row(t, sums, end.Sequences[player]), end, row(rival, o.realisation[1-player], end.Sequences[1-player]))
	}
	for _, d := range slices.Backward(t.Decisions) {
		parent := row(t, sums, d.Parent)
		for action := range d.Actions {
			below := row(t, sums, d.First+action)
			for hand, probability := range row(t, o.profile[player], d.First+action) {
				parent[hand] += probability * below[hand]
			}
		}
	}
	return sums
}

// Infoset holds the figures of one infoset. Its values are its own player's
// payoffs, and NaN when chance and the opponent never lead there.
type Infoset struct {
	// Reach is the probability that the play passes through it.
	Reach float64
	// Value is the expected payoff of the plays that do.
	Value   float64
	Actions []Action
}

// Action holds the figures of one action of an Infoset.
type Action struct {
	Probability float64
	// Value is the expected payoff of taking it and then keeping to the profile.
	Value float64
}

// At sets dst to the figures for one hand at a decision, reusing its Actions.
func (o *Values) At(dst *Infoset, player, decision, hand int) {
	t := &o.form.Players[player]
	d := t.Decisions[decision]
	// All of an infoset's actions have the same mass.
	mass := row(t, o.mass[player], d.First)[hand]
	*dst = Infoset{Reach: row(t, o.realisation[player], d.Parent)[hand] * mass, Actions: dst.Actions[:0]}
	for sequence := d.First; sequence < d.First+d.Actions; sequence++ {
		action := Action{row(t, o.profile[player], sequence)[hand], o.payoff(player, row(t, o.worth[player], sequence)[hand], mass)}
		dst.Value += action.Probability * action.Value
		dst.Actions = append(dst.Actions, action)
	}
}

// leastMass keeps clear of the floats that have lost digits to underflow.
const leastMass = 1e-280

func (o *Values) payoff(player int, worth, mass float64) float64 {
	switch {
	case mass < leastMass:
		return math.NaN()
	case player == 0:
		return worth / mass
	}
	return o.form.Sum - worth/mass
}

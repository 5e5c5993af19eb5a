package study

import (
	"math"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/study/spots"
)

// Summary sums up some infosets of one player, of which no play meets two.
type Summary struct {
	Player int
	// Reach is the probability that the play passes through one of them.
	Reach float64
	// Value and Frequencies are means by reach, and NaN if that is 0.
	Value float64
	// Actions has the labels that occur in any infoset, and Frequencies go with them.
	Actions     []string
	Frequencies []float64
}

// Table is a spots.Table with its figures.
type Table struct {
	Summary
	Rows []Row
}

// Row holds the figures of one infoset. Its values are its own player's
// payoffs, and NaN when chance and the opponent never lead there.
type Row struct {
	Decision, Hand int32
	// Reach is the probability that the play passes through it.
	Reach float64
	// Value is the expected payoff of the plays that do.
	Value   float64
	Options []Option
}

// Option holds the figures of one action of a Row.
type Option struct {
	// Action is an index into the table's Actions.
	Action      int
	Probability float64
	// Value is the expected payoff of taking it and then keeping to the profile.
	Value float64
}

// Tables returns the figures of a spot that has been computed. At the end of a
// line, that is the mover's infosets once the last move is made, and needs the spot's parent.
func (s *Study) Tables(spot *spots.Spot) (tables []Table) {
	if spot.Ends {
		return []Table{s.table(spot.Parent, spot.Parent.Tables[len(spot.Parent.Tables)-1]).after(spot.Event.Text)}
	}
	for _, table := range spot.Tables {
		if t := s.table(spot, table); len(t.Rows) > 0 {
			tables = append(tables, t)
		}
	}
	return tables
}

func (s *Study) table(spot *spots.Spot, from spots.Table) Table {
	t := Table{Summary: Summary{Player: from.Player}}
	treeplex, f, hands := &s.Form.Players[t.Player], &s.figures[t.Player], s.hands(t.Player)
	columns, only := map[string]int{}, s.Spots.Hand(t.Player)
	for _, decision := range from.Decisions {
		d, menu := s.decision(t.Player, decision), t.menu(s.Actions(t.Player, decision), columns)
		i, _ := slices.BinarySearch(f.decisions, decision)
		own, mixes, values, masses := s.own[t.Player][d.Parent], s.mixes(t.Player, decision), f.values[i].Values, f.masses[i].Values
		least := s.leastMass(spot, t.Player, masses)
		options := make([]Option, 0, len(mixes))
		for hand := range treeplex.Present(d) {
			if only >= 0 && hand != only {
				continue
			}
			row, mass := Row{Decision: decision, Hand: int32(hand)}, math.Abs(masses[hand])
			if mass < least {
				mass = math.NaN()
			} else {
				row.Reach = own[hand] * mass
			}
			for k, action := range menu {
				option := Option{action, mixes[k*hands+hand], float64(t.Player)*s.Form.Sum + values[k*hands+hand]/mass}
				row.Value += option.Probability * option.Value
				options = append(options, option)
			}
			row.Options = options[len(options)-len(menu):]
			t.Rows = append(t.Rows, row)
		}
	}
	t.sumUp()
	return t
}

// leastMass is the mass below which a decision's figures would be rounding error.
func (s *Study) leastMass(spot *spots.Spot, player int, masses []float64) float64 {
	// Smaller floats have lost digits to underflow.
	const leastFloat = 1e-280
	if !s.subtracts {
		return leastFloat
	}
	// A hand that blocks all that the opponent holds is left with the rounding of
	// the total. The other hands' masses show that total, unless they all block.
	const ofOtherHands, ofOpponent = 1e-10, 1e-14
	opponent := 0.0
	if s.hands(1-player) > 1 {
		opponent = slices.Max(s.own[1-player][s.lastMove(spot, 1-player)])
	}
	return max(leastFloat, ofOtherHands*max(slices.Max(masses), -slices.Min(masses)), ofOpponent*opponent)
}

// menu finds some actions among the summary's, adding those that are new.
func (t *Summary) menu(labels []string, columns map[string]int) (menu []int) {
	for _, label := range labels {
		if _, known := columns[label]; !known {
			columns[label] = len(t.Actions)
			t.Actions, t.Frequencies = append(t.Actions, label), append(t.Frequencies, 0)
		}
		menu = append(menu, columns[label])
	}
	return menu
}

func (t *Table) sumUp() {
	for _, row := range t.Rows {
		if row.Reach == 0 {
			continue
		}
		t.Reach += row.Reach
		t.Value += row.Reach * row.Value
		for _, option := range row.Options {
			t.Frequencies[option.Action] += row.Reach * option.Probability
		}
	}
	t.normalise()
}

// normalise turns sums by reach into means.
func (t *Summary) normalise() {
	t.Value /= t.Reach
	for action := range t.Frequencies {
		t.Frequencies[action] /= t.Reach
	}
}

// after is the table's rows once they have taken an action.
func (t Table) after(label string) Table {
	ended := Table{Summary: Summary{Player: t.Player}}
	for _, row := range t.Rows {
		for _, option := range row.Options {
			if t.Actions[option.Action] == label {
				ended.Rows = append(ended.Rows, Row{row.Decision, row.Hand, row.Reach * option.Probability, option.Value, nil})
			}
		}
	}
	ended.sumUp()
	return ended
}

// Negligible is the size below which a value is better shown as 0.
func (s *Study) Negligible() float64 { return max(1e-7*min(s.Stake, 1), 1e-290) }

// State is the part of a row's history that a spectator lacks.
func (s *Study) State(player int, row Row) string {
	var words []string
	for _, event := range s.Form.Words.Seen(s.decision(player, row.Decision).History, s.Form.Players[player].Hands[row.Hand].Label) {
		if event.Private || event.Kind == game.Opaque {
			words = append(words, event.Text)
		}
	}
	return strings.Join(words, " · ")
}

// Key is the name of a row's infoset in files.
func (s *Study) Key(player int, row Row) string {
	return s.Form.Words.Key(s.decision(player, row.Decision).History, s.Form.Players[player].Hands[row.Hand].Label)
}

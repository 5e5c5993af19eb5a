package report

import (
	"math"
	"sort"
	"strings"

	"github.com/efgc/efgc/cmd/efgc/internal/report/expected"
	"github.com/efgc/efgc/internal/game"
)

// table is infosets of one player at one spot, a row for each. Its numbers are
// small whole ones, in columns, since those compress best. page/data.js reads it.
type table struct {
	Player int `json:"player"`
	// Actions has the labels that occur in any row.
	Actions []string `json:"actions"`

	// Either the rows are the player's hands but for the Absent, and have every
	// action, or they have Names and Menus, which index Actions.
	Absent []int32  `json:"absent,omitempty"`
	Names  []string `json:"names,omitempty"`
	Menus  [][]int  `json:"menus,omitempty"`

	// Origins go with the rows of a named game's table that is not its player's first in the spot.
	Origins []origin `json:"origins,omitempty"`

	// Reaches and Shares are as threeDigits gives them, and a reach can be offPath.
	Reaches []int `json:"reaches"`
	Shares  []int `json:"shares"`
	Values  []int `json:"values"`
	// Mixes[k] and ActionValues[k] are for the k-th action of each row that has
	// so many. Probabilities are in thousandths.
	Mixes        [][]int `json:"mixes"`
	ActionValues [][]int `json:"actionValues"`

	// The rest sums the rows up before rounding. Frequencies go with Actions.
	Reach       float64   `json:"reach"`
	Value       float64   `json:"value"`
	Frequencies []float64 `json:"frequencies"`
}

// origin is the move that leads to a row: a row of the player's previous table,
// or -1 if it was made elsewhere, and the place of an action in that row's menu.
type origin [2]int

// offPath is the reach of a row that has no values, because chance and the opponent never lead there.
const offPath = -1

func (e *explorer) table(player int, decisions []int) table {
	t := table{Player: player}
	treeplex := &e.form.Players[player]
	byHand := len(treeplex.Hands) > 1 && len(decisions) == 1
	if byHand {
		t.Absent = treeplex.Absent(treeplex.Decisions[decisions[0]])
	}
	columns := map[string]int{}
	var at expected.Infoset
	var reaches []float64
	for _, decision := range decisions {
		d := treeplex.Decisions[decision]
		menu := t.menu(e.form.Words.ActionLists[d.ActionList], columns)
		for hand := range treeplex.Present(d) {
			if !byHand {
				t.Names = append(t.Names, privateState(e.form.Words.Seen(d.History, treeplex.Hands[hand].Label)))
				t.Menus = append(t.Menus, menu)
			}
			e.values.At(&at, player, decision, hand)
			t.addRow(at, math.Pow10(e.valueExponent))
			t.addToSums(at, menu)
			reaches = append(reaches, at.Reach)
		}
	}
	t.normalise(reaches)
	return t
}

func (e *explorer) origins(player int, decisions, previous []int) (origins []origin) {
	all := e.form.Players[player].Decisions
	for _, decision := range decisions {
		parent := all[decision].Parent
		row := sort.Search(len(previous), func(i int) bool { return all[previous[i]].First+all[previous[i]].Actions > parent })
		if row < len(previous) && all[previous[row]].First <= parent {
			origins = append(origins, origin{row, int(parent - all[previous[row]].First)})
		} else {
			origins = append(origins, origin{-1, 0})
		}
	}
	return origins
}

// menu finds some actions among the table's, adding those that are new.
func (t *table) menu(labels []string, columns map[string]int) (menu []int) {
	for _, label := range labels {
		if _, known := columns[label]; !known {
			columns[label] = len(t.Actions)
			t.Actions, t.Frequencies = append(t.Actions, label), append(t.Frequencies, 0)
		}
		menu = append(menu, columns[label])
	}
	return menu
}

// privateState is the part of a history that a spectator lacks.
func privateState(seen []game.Event) string {
	var words []string
	for _, event := range seen {
		if event.Private || event.Kind == game.Opaque {
			words = append(words, event.Text)
		}
	}
	return strings.Join(words, " · ")
}

func (t *table) addRow(at expected.Infoset, valueStep float64) {
	const probabilityStep = 0.001
	reach := threeDigits(at.Reach)
	if math.IsNaN(at.Value) {
		reach = offPath
	}
	t.Reaches, t.Values = append(t.Reaches, reach), append(t.Values, steps(at.Value, valueStep))
	for k, action := range at.Actions {
		if k == len(t.Mixes) {
			t.Mixes, t.ActionValues = append(t.Mixes, nil), append(t.ActionValues, nil)
		}
		t.Mixes[k] = append(t.Mixes[k], steps(action.Probability, probabilityStep))
		t.ActionValues[k] = append(t.ActionValues[k], steps(action.Value, valueStep))
	}
}

func (t *table) addToSums(at expected.Infoset, menu []int) {
	if at.Reach == 0 || math.IsNaN(at.Value) {
		return
	}
	t.Reach += at.Reach
	t.Value += at.Reach * at.Value
	for k, action := range at.Actions {
		t.Frequencies[menu[k]] += at.Reach * action.Probability
	}
}

// normalise turns the sums into means, and the rows' reaches into shares.
func (t *table) normalise(reaches []float64) {
	t.Shares = make([]int, len(reaches))
	if t.Reach == 0 {
		return
	}
	t.Value /= t.Reach
	for action := range t.Frequencies {
		t.Frequencies[action] /= t.Reach
	}
	for row, reach := range reaches {
		t.Shares[row] = threeDigits(reach / t.Reach)
	}
}

func steps(x, step float64) int {
	if math.IsNaN(x) {
		return 0
	}
	return int(math.Round(x / step))
}

// threeDigits rounds a probability to a code, in which 1000e + m stands for m × 10⁻ᵉ.
func threeDigits(probability float64) int {
	const least = 1e-300
	if probability < least {
		return 0
	}
	exponent := 2 - int(math.Floor(math.Log10(probability)))
	digits := int(math.Round(probability * math.Pow10(exponent)))
	if digits == 1000 {
		exponent, digits = exponent-1, 100
	}
	return 1000*exponent + digits
}

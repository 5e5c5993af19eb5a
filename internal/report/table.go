package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/efgc/efgc/internal/study"
)

// summary is a study.Summary as the page reads it. It is not rounded.
type summary struct {
	Player int `json:"player"`
	// Actions has the labels that occur in any row, and Frequencies go with them.
	Actions     []string  `json:"actions"`
	Frequencies []float64 `json:"frequencies"`
	Reach       float64   `json:"reach"`
	Value       float64   `json:"value"`
}

func newSummary(s study.Summary) summary {
	if s.Reach == 0 {
		return summary{Player: s.Player, Actions: s.Actions, Frequencies: make([]float64, len(s.Actions))}
	}
	return summary{s.Player, s.Actions, s.Frequencies, s.Reach, s.Value}
}

// table is infosets of one player at one spot, a row for each. Its numbers are
// short ones, in columns, since those compress best. page/data.js reads it.
type table struct {
	summary

	// Either the rows are the player's hands but for the Absent, and have every
	// action, or they have Names and Menus, which index Actions.
	Absent []int32  `json:"absent,omitempty"`
	Names  []string `json:"names,omitempty"`
	Menus  [][]int  `json:"menus,omitempty"`

	// Origins go with the rows of a named game's table that is not its player's first in the spot.
	Origins []origin `json:"origins,omitempty"`

	// Reaches and Fractions are as threeDigits gives them, and a reach can be offPath.
	Reaches   []int     `json:"reaches"`
	Fractions []int     `json:"fractions"`
	Values    []float64 `json:"values"`
	// Mixes[k] and ActionValues[k] are for the k-th action of each row that has
	// so many. Probabilities are in thousandths.
	Mixes        [][]int     `json:"mixes"`
	ActionValues [][]float64 `json:"actionValues"`
}

// origin is the move that leads to a row: a row of the player's previous table,
// or -1 if it was made elsewhere, and the place of an action in that row's menu.
type origin [2]int

// offPath is the reach of a row that has no values, because chance and the opponent never lead there.
const offPath = -1

func (e *explorer) table(from study.Table) table {
	t := table{summary: newSummary(from.Summary)}
	treeplex := &e.study.Form.Players[t.Player]
	first, last := from.Rows[0].Decision, from.Rows[len(from.Rows)-1].Decision
	byHand := len(treeplex.Hands) > 1 && first == last && e.study.Spots.Hand(t.Player) < 0
	if byHand {
		t.Absent = treeplex.Absent(treeplex.Decision(int(first)))
	}
	for _, row := range from.Rows {
		if e.addRow(&t, row); byHand {
			continue
		}
		menu := make([]int, len(row.Options))
		for k, option := range row.Options {
			menu[k] = option.Action
		}
		t.Names, t.Menus = append(t.Names, e.study.State(t.Player, row)), append(t.Menus, menu)
	}
	return t
}

func (e *explorer) origins(player int, rows, previous []study.Row) (origins []origin) {
	t := &e.study.Form.Players[player]
	for _, row := range rows {
		parent := t.Decision(int(row.Decision)).Parent
		holder := t.Holder(parent)
		if i, found := slices.BinarySearchFunc(previous, holder, func(r study.Row, d int) int { return int(r.Decision) - d }); found {
			origins = append(origins, origin{i, int(parent - t.Decision(holder).First)})
		} else {
			origins = append(origins, origin{-1, 0})
		}
	}
	return origins
}

func (e *explorer) addRow(t *table, row study.Row) {
	reach, fraction := threeDigits(row.Reach), 0
	if math.IsNaN(row.Value) {
		reach = offPath
	}
	if t.Reach > 0 {
		fraction = threeDigits(row.Reach / t.Reach)
	}
	t.Reaches, t.Fractions, t.Values = append(t.Reaches, reach), append(t.Fractions, fraction), append(t.Values, e.round(row.Value))
	for k, option := range row.Options {
		if k == len(t.Mixes) {
			t.Mixes, t.ActionValues = append(t.Mixes, nil), append(t.ActionValues, nil)
		}
		t.Mixes[k] = append(t.Mixes[k], int(math.Round(1000*option.Probability)))
		t.ActionValues[k] = append(t.ActionValues[k], e.round(option.Value))
	}
}

// round keeps a value's digits down to the page's exponent, and at least three.
// One that is too small to tell from rounding error becomes 0.
func (e *explorer) round(value float64) float64 {
	const mostExact = 22 // of the powers of ten
	if !(math.Abs(value) >= e.study.Negligible()) {
		return 0
	}
	magnitude := int(math.Floor(math.Log10(math.Abs(value))))
	exponent := min(e.valueExponent, magnitude-2)
	if -mostExact <= exponent && exponent < 0 {
		return math.Round(value*math.Pow10(-exponent)) / math.Pow10(-exponent)
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', magnitude-exponent, 64), 64)
	return value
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

package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/study/studytest"
)

var (
	typewriter = strings.NewReplacer("−", "-", "♠", "s", "♥", "h", "♦", "d", "♣", "c")
	twoCards   = regexp.MustCompile(`^([2-9TJQKA][shdc]){2}$`)
)

// address is how a reader finds an infoset: by the trail and the row.
func address(player int, trail []string, row string) string {
	if row = typewriter.Replace(row); twoCards.MatchString(row) {
		row = min(row[:2], row[2:]) + max(row[:2], row[2:])
	}
	return fmt.Sprintf("%d %q %q", player, typewriter.Replace(strings.Join(trail, " ")), row)
}

func (s sample) addressOf(player int, infoset game.Infoset) string {
	var trail, private []string
	for _, event := range s.tree.Words.Seen(infoset.History, "") {
		if event.Private || event.Kind == game.Opaque {
			private = append(private, event.Text)
		} else {
			trail = append(trail, event.Text)
		}
	}
	if len(private) == 0 {
		return address(player, trail, "none")
	}
	return address(player, trail, strings.Join(private, " · "))
}

// number reads a figure off the page, with half a unit of its last digit.
func number(figure string) (x, rounding float64) {
	figure, isPercent := strings.CutSuffix(typewriter.Replace(figure), "%")
	x, err := strconv.ParseFloat(figure, 64)
	if err != nil {
		return math.NaN(), 0
	}
	digits, exponent, _ := strings.Cut(figure, "e")
	_, decimals, _ := strings.Cut(digits, ".")
	power, _ := strconv.Atoi(exponent)
	if rounding = 0.5001 * math.Pow10(power-len(decimals)); isPercent {
		return x / 100, rounding / 100
	}
	return x, rounding
}

func shows(figure string, want float64) bool {
	x, rounding := number(figure)
	return math.Abs(x-want) <= rounding && (figure != "0" || want == 0) || figure == "–" && math.IsNaN(want)
}

// showsValue also wants three significant digits.
func showsValue(figure string, want float64) bool {
	_, rounding := number(figure)
	return shows(figure, want) && !(math.Abs(want) > 1e-6 && rounding > 0.00501*math.Abs(want))
}

// infosetFigures is the walk's reaches and values at an infoset, with its actions by label.
type infosetFigures struct {
	reach, value float64
	actions      map[string]studytest.Action
}

func (s sample) byAddress() map[string]infosetFigures {
	all := map[string]infosetFigures{}
	for player, infosets := range s.tree.Infosets {
		for _, infoset := range infosets {
			walked := s.walked[studytest.Key{Player: player, Infoset: s.tree.Words.Key(infoset.History, "")}]
			e := infosetFigures{walked.Reach, walked.Value, map[string]studytest.Action{}}
			for i, label := range s.tree.Words.ActionLists[infoset.ActionList] {
				e.actions[label] = walked.Actions[i]
			}
			all[s.addressOf(player, infoset)] = e
		}
	}
	return all
}

// checkFigures finds every infoset on the page, with the walk's figures to the last digit shown.
func (s sample) checkFigures(t *testing.T, r reading) {
	all, met := s.byAddress(), map[string]bool{}
	for _, spot := range r.Spots {
		if s.Study.Spots.Named {
			spot.Trail = nil
		}
		for _, table := range spot.Tables {
			var wanted []infosetFigures
			for _, row := range table.Rows {
				at := address(table.Player, spot.Trail, row.Name)
				if met[at], wanted = true, append(wanted, all[at]); !row.shows(all[at]) {
					t.Fatalf("at %s the page has\n%+v, want\n%+v", at, row, all[at])
				}
			}
			if !table.sumsUp(wanted) {
				t.Fatalf("after %q the page has\n%+v, which does not sum up\n%+v", spot.Trail, table, wanted)
			}
		}
	}
	if len(met) != len(s.walked) {
		t.Errorf("the page has %d infosets, and the game %d", len(met), len(s.walked))
	}
}

func (row seenRow) shows(want infosetFigures) bool {
	right := shows(row.Reach, want.reach) && showsValue(row.Value, want.value) && len(row.Options) == len(want.actions)
	for _, option := range row.Options {
		action, known := want.actions[option.Action]
		right = right && known && shows(option.Probability, action.Probability) && showsValue(option.Value, action.Value)
	}
	return right
}

func (table seenTable) sumsUp(rows []infosetFigures) bool {
	reach, value, played := 0.0, 0.0, map[string]float64{}
	for _, row := range rows {
		if row.reach > 0 {
			reach, value = reach+row.reach, value+row.reach*row.value
		}
		for label, action := range row.actions {
			played[label] += row.reach * action.Probability
		}
	}
	if reach == 0 {
		return strings.Contains(table.Summary, "never reached")
	}
	_, figures, _ := strings.Cut(table.Summary, "reach ")
	seenReach, seenValue, _ := strings.Cut(figures, " · EV ")
	right := shows(seenReach, reach) && shows(seenValue, value/reach) && len(table.Tiles) == len(played)
	for _, tile := range table.Tiles {
		right = right && shows(tile.Frequency, played[tile.Action]/reach)
	}
	for i, row := range table.Rows {
		right = right && shows(row.Fraction, rows[i].reach/reach)
	}
	return right
}

// checkOutcomes wants each outcome's row to repeat the heading of the spot that it leads to, which checkFigures vouches for.
func checkOutcomes(t *testing.T, r reading, wanted int) {
	firsts, rows := map[string]seenTable{}, 0
	for _, spot := range r.Spots {
		if len(spot.Tables) > 0 {
			firsts[strings.Join(spot.Trail, " ")] = spot.Tables[0]
		}
	}
	for _, spot := range r.Spots {
		for _, outcome := range spot.Outcomes {
			next := firsts[strings.Join(spot.Trail, " ")+" "+outcome.Name]
			var frequencies []string
			for _, tile := range next.Tiles {
				frequencies = append(frequencies, tile.Frequency)
			}
			heading := fmt.Sprintf("reach %s · EV %s", outcome.Reach, outcome.Value)
			if outcome.Reach == "0" {
				heading = "never reached by this strategy"
			}
			if rows++; !strings.HasSuffix(next.Summary, heading) || !slices.Equal(outcome.Frequencies, frequencies) {
				t.Fatalf("after %q the row %+v leads to %q with %q", spot.Trail, outcome, next.Summary, frequencies)
			}
		}
	}
	if rows != wanted {
		t.Errorf("there are %d rows of outcomes, want %d", rows, wanted)
	}
}

func checkGrid(t *testing.T, r reading) {
	places := map[string]int{"AQs": 2, "QQ": 2*13 + 2, "AJo": 3 * 13, "99": 5*13 + 5}
	pickers := 0
	for _, spot := range r.Spots {
		if spot.Picker == 48 {
			pickers++
		}
		for _, table := range spot.Tables {
			if len(table.Cells) == 0 {
				t.Fatalf("there is no grid after %q", spot.Trail)
			}
			highest := 0.0
			for _, cell := range table.Cells {
				highest = max(highest, cell.reach()/float64(len(cell.Rows)))
			}
			for _, cell := range table.Cells {
				height, _ := number(cell.Height)
				if cell.Place != places[cell.Name] || highest > 0 && !(math.Abs(height-cell.reach()/float64(len(cell.Rows))/highest) < 0.001) || !cell.mixesByReach() {
					t.Fatalf("after %q a cell is %+v", spot.Trail, cell)
				}
			}
		}
	}
	if pickers != 1 {
		t.Errorf("%d spots offer the 48 river cards, want 1", pickers)
	}
}

func (c seenCell) reach() (total float64) {
	for _, row := range c.Rows {
		reach, _ := number(row.Reach)
		total += reach
	}
	return total
}

func (c seenCell) mixesByReach() bool {
	mix := map[string]float64{}
	for _, row := range c.Rows {
		for _, option := range row.Options {
			reach, _ := number(row.Reach)
			probability, _ := number(option.Probability)
			mix[option.Action] += probability * reach / c.reach()
		}
	}
	wrong := func(stripe string) bool {
		action, figure, _ := strings.Cut(stripe, " ")
		return !shows(figure, mix[action])
	}
	return c.reach() == 0 || len(c.Stripes) > 0 && !slices.ContainsFunc(c.Stripes, wrong)
}

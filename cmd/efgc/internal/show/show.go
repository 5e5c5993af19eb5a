// Package show writes one spot of a study for people (text.go), as JSON, and as CSV (csv.go).
package show

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/study/spots"
)

// Spot is what efgc show prints. Its JSON keys are part of the stable interface.
type Spot struct {
	cli.GameJSON
	// Line is the events so far, and Next those that lead to another decision.
	Line     string    `json:"line"`
	Tables   []Table   `json:"tables"`
	Outcomes []Outcome `json:"outcomes"`
	Next     []string  `json:"next"`
	// Cut says that later secret moves are left out.
	Cut bool `json:"cut,omitempty"`

	title      string
	players    [2]string
	negligible float64
}

// Figure is null in JSON, and blank in CSV, where there is none.
type Figure float64

func (f Figure) exists() bool { return !math.IsNaN(float64(f)) }

// MarshalJSON implements json.Marshaler.
func (f Figure) MarshalJSON() ([]byte, error) {
	if !f.exists() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(f) + 0)
}

// Summary is a decision over all of its player's private states.
type Summary struct {
	Player  int         `json:"player"`
	Reach   Figure      `json:"reach"`
	EV      Figure      `json:"ev"`
	Actions []Frequency `json:"actions"`
}

// Frequency is how often an action is played.
type Frequency struct {
	Action      string `json:"action"`
	Probability Figure `json:"probability"`
}

// Table has a row for each private state.
type Table struct {
	Summary
	Rows []Row `json:"rows"`
}

// Row is one infoset.
type Row struct {
	State   string   `json:"state"`
	Infoset string   `json:"infoset"`
	Reach   Figure   `json:"reach"`
	EV      Figure   `json:"ev"`
	Actions []Option `json:"actions"`
}

// Option is one action of a Row.
type Option struct {
	Frequency
	EV Figure `json:"ev"`
}

// Outcome is a public chance outcome, or something shown, with the decision that follows it.
type Outcome struct {
	Outcome string `json:"outcome"`
	Summary
}

// New computes a spot of a study.
func New(s *study.Study, spot *spots.Spot) (*Spot, error) {
	shown := &Spot{
		GameJSON: cli.NewGameJSON(s.Game), Line: strings.TrimSpace(strings.Join(s.Spots.Private(), " ") + " " + spots.Spell(spot.Line())),
		Cut:    spot.Cut,
		Tables: []Table{}, Outcomes: []Outcome{}, Next: []string{},
		title: cli.Title(s.Game), players: [2]string{cli.Player(s.Game, 1), cli.Player(s.Game, 2)}, negligible: s.Negligible(),
	}
	if _, err := s.Compute(s.Around(spot), false); err != nil {
		return nil, err
	}
	for _, table := range s.Tables(spot) {
		shown.Tables = append(shown.Tables, newTable(s, table))
	}
	for _, outcome := range spot.Outcomes() {
		if next, ok := s.Next(outcome); ok {
			shown.Outcomes = append(shown.Outcomes, Outcome{outcome.Event.Text, newSummary(next)})
		}
	}
	for _, child := range spot.Children {
		shown.Next = append(shown.Next, child.Event.Key())
	}
	return shown, nil
}

func newSummary(from study.Summary) Summary {
	summary := Summary{from.Player + 1, Figure(from.Reach), Figure(from.Value), []Frequency{}}
	for action, label := range from.Actions {
		summary.Actions = append(summary.Actions, Frequency{label, Figure(from.Frequencies[action])})
	}
	return summary
}

func newTable(s *study.Study, from study.Table) Table {
	t := Table{Summary: newSummary(from.Summary)}
	for _, r := range from.Rows {
		row := Row{s.State(from.Player, r), s.Key(from.Player, r), Figure(r.Reach), Figure(r.Value), []Option{}}
		for _, option := range r.Options {
			row.Actions = append(row.Actions, Option{Frequency{from.Actions[option.Action], Figure(option.Probability)}, Figure(option.Value)})
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// columns numbers the labels of actions in order of first appearance, or of size if all are numbers.
type columns struct {
	labels []string
	of     map[string]int
}

func newColumns(summaries []Summary) columns {
	c, numbers := columns{of: map[string]int{}}, map[string]float64{}
	for _, summary := range summaries {
		for _, action := range summary.Actions {
			if _, known := c.of[action.Action]; !known {
				c.of[action.Action], c.labels = 0, append(c.labels, action.Action)
			}
			if number, err := strconv.ParseFloat(action.Action, 64); err == nil {
				numbers[action.Action] = number
			}
		}
	}
	if len(numbers) == len(c.labels) {
		slices.SortStableFunc(c.labels, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
	}
	for column, label := range c.labels {
		c.of[label] = column
	}
	return c
}

func (s *Spot) outcomeSummaries() (summaries []Summary) {
	for _, outcome := range s.Outcomes {
		summaries = append(summaries, outcome.Summary)
	}
	return summaries
}

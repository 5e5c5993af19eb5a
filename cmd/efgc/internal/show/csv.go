package show

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/efgc/efgc/internal/system/text"
)

// WriteCSV writes a row for each private state, and then one for each outcome.
func (s *Spot) WriteCSV(w io.Writer) error {
	var summaries []Summary
	for _, table := range s.Tables {
		summaries = append(summaries, table.Summary)
	}
	valued, c := newColumns(summaries), newColumns(append(summaries, s.outcomeSummaries()...))
	header := []string{"player", "state", "outcome", "reach", "ev"}
	probabilities, values := len(header), len(header)+len(c.labels)
	for _, label := range c.labels {
		header = append(header, "p("+label+")")
	}
	for _, label := range valued.labels {
		header = append(header, "ev("+label+")")
	}
	out := csv.NewWriter(w)
	out.Write(header)
	start := func(player int, state, outcome string, reach, ev Figure) []string {
		line := make([]string, len(header))
		copy(line, []string{strconv.Itoa(player), text.CSVCell(state), text.CSVCell(outcome), reach.cell(), ev.cell()})
		return line
	}
	for _, table := range s.Tables {
		for _, row := range table.Rows {
			line := start(table.Player, row.State, "", row.Reach, row.EV)
			for _, option := range row.Actions {
				line[probabilities+c.of[option.Action]], line[values+valued.of[option.Action]] = option.Probability.cell(), option.EV.cell()
			}
			out.Write(line)
		}
	}
	for _, o := range s.Outcomes {
		line := start(o.Player, "", o.Outcome, o.Reach, o.EV)
		for _, action := range o.Actions {
			line[probabilities+c.of[action.Action]] = action.Probability.cell()
		}
		out.Write(line)
	}
	out.Flush()
	return out.Error()
}

func (f Figure) cell() string {
	if !f.exists() {
		return ""
	}
	return strconv.FormatFloat(float64(f)+0, 'g', -1, 64)
}

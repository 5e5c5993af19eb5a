package show

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/efgc/efgc/internal/cli"
)

// mostRows bounds the tables that are printed after each player's first.
const mostRows = 200

// WriteText prints the spot for people.
func (s *Spot) WriteText(w io.Writer) {
	cli.Row(w, "game", "%s", s.title)
	cli.Row(w, "line", "%s", cmp.Or(s.Line, "the start"))
	rows, omitted := 0, 0
	var met [2]bool
	for _, table := range s.Tables {
		if rows += len(table.Rows); met[table.Player-1] && rows > mostRows {
			omitted += len(table.Rows)
			continue
		}
		met[table.Player-1] = true
		s.writeTable(w, table)
	}
	if omitted > 0 {
		fmt.Fprintf(w, "\n--json and -o give %s more.", cli.Plural(omitted, "row"))
	}
	if omitted > 0 || s.Cut {
		fmt.Fprintf(w, "\nFor later secret moves, give --at the start of an infoset's key, such as '%s'.\n", s.Tables[len(s.Tables)-1].Rows[0].Infoset)
	}
	if len(s.Outcomes) > 0 {
		s.writeOutcomes(w)
	} else if len(s.Next) > 0 {
		fmt.Fprintln(w)
		cli.Row(w, "next", "%s", strings.Join(s.Next, " "))
	}
}

func (s *Spot) writeTable(w io.Writer, t Table) {
	heading := "\n%s to move\n"
	if len(t.Actions) == 0 {
		heading = "\n%s has made the last decision\n"
	}
	fmt.Fprintf(w, heading, s.players[t.Player-1])
	c, header := newColumns([]Summary{t.Summary}), []string{"state", "reach", "EV"}
	for _, label := range c.labels {
		header = append(header, cli.Printable(label), "EV")
	}
	all := make([]string, len(header))
	copy(all, []string{"all", odds(t.Reach), s.payoff(t.EV)})
	for _, action := range t.Actions {
		all[3+2*c.of[action.Action]] = percent(action.Probability)
	}
	lines := [][]string{header}
	if len(t.Rows) > 1 {
		lines = append(lines, all)
	}
	for _, row := range t.Rows {
		line := make([]string, len(header))
		line[0], line[1], line[2] = cli.Printable(cmp.Or(row.State, "none")), odds(row.Reach), s.payoff(row.EV)
		for _, option := range row.Actions {
			at := 3 + 2*c.of[option.Action]
			line[at], line[at+1] = percent(option.Probability), s.payoff(option.EV)
		}
		lines = append(lines, line)
	}
	align(w, lines)
}

func (s *Spot) writeOutcomes(w io.Writer) {
	c := newColumns(s.outcomeSummaries())
	header := []string{"outcome", "to move", "reach", "EV"}
	fixed := len(header)
	for _, label := range c.labels {
		header = append(header, cli.Printable(label))
	}
	lines := [][]string{header}
	for _, o := range s.Outcomes {
		line := make([]string, len(header))
		copy(line, []string{cli.Printable(o.Outcome), fmt.Sprint("player ", o.Player), odds(o.Reach), s.payoff(o.EV)})
		for _, action := range o.Actions {
			line[fixed+c.of[action.Action]] = percent(action.Probability)
		}
		lines = append(lines, line)
	}
	fmt.Fprintln(w, "\nwhat both players see next")
	align(w, lines)
}

// align sets the first column to the left, and the others to the right.
func align(w io.Writer, lines [][]string) {
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, line := range lines {
		var text strings.Builder
		fmt.Fprintf(&text, "%-*s", widths[0], line[0])
		for i, cell := range line[1:] {
			fmt.Fprintf(&text, "  %*s", widths[1+i], cell)
		}
		fmt.Fprintln(w, strings.TrimRight(text.String(), " "))
	}
}

const none = "-"

func percent(probability Figure) string {
	if !probability.exists() {
		return none
	}
	return fmt.Sprintf("%.1f%%", 100*probability)
}

// odds writes a probability of any size to three digits.
func odds(probability Figure) string {
	switch {
	case probability == 0:
		return "0"
	case probability < 1e-6:
		return fmt.Sprintf("%.2e", probability)
	}
	return strings.TrimSuffix(fmt.Sprintf("%#.3g", 100*probability), ".") + "%"
}

// payoff has at least four digits.
func (s *Spot) payoff(value Figure) string {
	switch size := math.Abs(float64(value)); {
	case !value.exists():
		return none
	case size < s.negligible:
		return "0"
	case 999.95 <= size && size < 1e9:
		return fmt.Sprintf("%.1f", value)
	}
	return fmt.Sprintf("%#.4g", value)
}

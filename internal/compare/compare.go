// Package compare sets the runs of several methods on one game side by side: as
// a table of where each ended, and as a CSV file or a log-log plot of their traces.
//
// It draws what the solver measured and measures nothing itself. Names come from
// users, and stay text in every format.
package compare

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/efgc/efgc/internal/system/text"
	"github.com/efgc/efgc/solver"
)

// Comparison is the runs on one game.
type Comparison struct {
	Title string
	// Regret says that the runs kept count of their regrets.
	Regret bool
	Runs   []Run
}

// Run is a result without its strategy, which would keep the solver's memory in use.
type Run struct {
	Label string
	Eta   float64
	Stop  solver.Stop
	Trace []solver.Status
}

// Add takes a result that has a trace.
func (c *Comparison) Add(label string, result *solver.Result) {
	c.Runs = append(c.Runs, Run{label, result.Eta, result.Stop, result.Trace})
}

// Last is where the run ended.
func (r Run) Last() solver.Status { return r.Trace[len(r.Trace)-1] }

// Measure is a quantity that changes during a run.
type Measure struct {
	Name string
	Of   func(solver.Status) float64
}

// The measures that a plot can show.
var (
	Iterations = Measure{"iterations", func(s solver.Status) float64 { return float64(s.Iterations) }}
	Seconds    = Measure{"seconds", func(s solver.Status) float64 { return s.Elapsed.Seconds() }}
	Gap        = Measure{"gap", func(s solver.Status) float64 { return s.Gap }}
	RegretSum  = Measure{"regret sum", func(s solver.Status) float64 { return s.Regrets[0] + s.Regrets[1] }}
)

// withRegret adds a cell to a row if the runs have regrets.
func (c *Comparison) withRegret(row []string, cell string) []string {
	if c.Regret {
		return append(row, cell)
	}
	return row
}

// WriteTable writes a line for each run.
func (c *Comparison) WriteTable(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(cells []string, stop string) {
		fmt.Fprintln(table, strings.Join(slices.Concat(cells, []string{stop}), "\t"))
	}
	row(c.withRegret([]string{"method", "eta", "iterations", "seconds", "gap", "value"}, RegretSum.Name), "stopped")
	for _, run := range c.Runs {
		last, eta := run.Last(), "-"
		if run.Eta != 0 {
			eta = fmt.Sprintf("%.4g", run.Eta)
		}
		row(c.withRegret([]string{
			run.Label, eta, fmt.Sprint(last.Iterations), fmt.Sprintf("%.4f", Seconds.Of(last)),
			fmt.Sprintf("%.2e", last.Gap), fmt.Sprintf("%.9g", last.Value),
		}, fmt.Sprintf("%.4g", RegretSum.Of(last))), string(run.Stop))
	}
	return table.Flush()
}

// WriteCSV writes a row for each point of each trace.
func (c *Comparison) WriteCSV(w io.Writer) error {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	rows := [][]string{c.withRegret([]string{"game", "method", "eta", "iterations", "seconds", "gap", "value"}, "regret_sum")}
	for _, run := range c.Runs {
		eta := ""
		if run.Eta != 0 {
			eta = number(run.Eta)
		}
		for _, point := range run.Trace {
			rows = append(rows, c.withRegret([]string{
				text.CSVCell(c.Title), text.CSVCell(run.Label), eta, fmt.Sprint(point.Iterations),
				number(Seconds.Of(point)), number(point.Gap), number(point.Value),
			}, number(RegretSum.Of(point))))
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

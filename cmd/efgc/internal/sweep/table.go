package sweep

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/system/text"
	"github.com/efgc/efgc/solver"
)

// Table is the rows of a sweep so far. It keeps whatever else its file had in it.
type Table struct {
	// names are the first columns, which hold the parameters, and columns are the others.
	names, columns []string
	// setup identifies all that the rows have in common: the game and the flags.
	setup string
	rows  []*row
	byKey map[string]*row
}

type row struct {
	values []string
	cells  map[string]string // by column
}

func (r *row) equals(other *row) bool {
	return slices.Equal(r.values, other.values) && maps.Equal(r.cells, other.cells)
}

const (
	stoppedColumn = "stopped"
	errorColumn   = "error"
	setupColumn   = "setup"
)

// NewTable returns a table with no rows.
func NewTable(axes []Axis, setup string) *Table {
	t := &Table{setup: setup, byKey: map[string]*row{}}
	t.columns = []string{"value", "gap", "iterations", "seconds", stoppedColumn, "mover", errorColumn, setupColumn}
	for _, axis := range axes {
		t.names = append(t.names, axis.Name)
	}
	return t
}

// key looks past the spelling of a number or a truth value, which a spreadsheet may have changed.
func key(values []string) string {
	words := make([]string, len(values))
	for i, value := range values {
		if x, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(x) < 1e15 {
			value = fmt.Sprint(x)
		} else if value == "TRUE" || value == "FALSE" {
			value = strings.ToLower(value)
		}
		words[i] = strconv.Quote(value)
	}
	return strings.Join(words, " ")
}

// Finished reports whether a combination has been solved, and why its run stopped.
func (t *Table) Finished(values []string) (stop solver.Stop, ok bool) {
	if r := t.byKey[key(values)]; r != nil && r.cells[errorColumn] == "" {
		stop = solver.Stop(r.cells[stoppedColumn])
	}
	return stop, stop != ""
}

// start returns a combination's cells, emptied.
func (t *Table) start(values []string) map[string]string {
	r := t.byKey[key(values)]
	if r == nil {
		r = &row{values: values}
		t.rows, t.byKey[key(values)] = append(t.rows, r), r
	}
	r.cells = map[string]string{setupColumn: t.setup}
	return r.cells
}

// Fail records why a combination could not be solved.
func (t *Table) Fail(values []string, err error) {
	line, _, _ := strings.Cut(err.Error(), "\n")
	t.start(values)[errorColumn] = text.CSVCell(line)
}

// Finish records a combination's result, and the first decision if the game has one.
func (t *Table) Finish(values []string, result solver.Status, stop solver.Stop, first *study.Summary) {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	cells := t.start(values)
	cells["value"], cells["gap"], cells[stoppedColumn] = number(result.Value), number(result.Gap), string(stop)
	cells["iterations"], cells["seconds"] = fmt.Sprint(result.Iterations), number(result.Elapsed.Seconds())
	if first == nil {
		return
	}
	cells["mover"] = strconv.Itoa(first.Player + 1)
	for action, label := range first.Actions {
		column := "p(" + label + ")"
		if cells[column] = number(first.Frequencies[action]); !slices.Contains(t.columns, column) {
			t.columns = slices.Insert(t.columns, slices.Index(t.columns, errorColumn), column)
		}
	}
}

// Write writes the table as CSV.
func (t *Table) Write(w io.Writer) error {
	out := csv.NewWriter(w)
	out.Write(slices.Concat(t.names, t.columns))
	for _, r := range t.rows {
		var line []string
		for _, value := range r.values {
			if _, err := strconv.ParseFloat(value, 64); err != nil {
				value = text.CSVCell(value)
			}
			line = append(line, value)
		}
		for _, column := range t.columns {
			line = append(line, r.cells[column])
		}
		out.Write(line)
	}
	out.Flush()
	return out.Error()
}

// Read takes the rows of an earlier run, which must have had the same parameters and setup.
// It passes over those that another file has already given.
func (t *Table) Read(contents string) error {
	lines, order, err := t.parse(contents)
	if err != nil {
		return err
	}
	columns, earlier := lines[0][len(t.names):], t.rows
	for _, line := range lines[1:] {
		if strings.Join(line, "") == "" {
			continue
		}
		line = append(line, make([]string, max(len(lines[0])-len(line), 0))...)
		r := &row{cells: map[string]string{}}
		for _, place := range order {
			r.values = append(r.values, text.FromCSVCell(line[place]))
		}
		for i, column := range columns {
			r.cells[column] = line[len(t.names)+i]
		}
		if slices.ContainsFunc(earlier, r.equals) {
			continue
		}
		// A row with no setup is the user's own, or was cut short.
		if setup := r.cells[setupColumn]; setup == t.setup {
			t.byKey[key(r.values)] = r
		} else if !strings.HasPrefix(t.setup, setup) {
			return errors.New("its rows were solved with another game file, other --set values or other solver flags")
		}
		t.rows = append(t.rows, r)
	}
	missing := slices.DeleteFunc(t.columns, func(column string) bool { return slices.Contains(columns, column) })
	t.columns = slices.Concat(columns, missing)
	return nil
}

// parse splits a table whose first columns are the parameters, and finds the place of each.
func (t *Table) parse(contents string) (lines [][]string, order []int, err error) {
	for _, comma := range ",;\t" {
		reader := csv.NewReader(strings.NewReader(contents))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = comma, -1, true
		lines, err := reader.ReadAll()
		if err != nil || len(lines) == 0 || !slices.Contains(lines[0], setupColumn) {
			continue
		}
		header := lines[0][:min(len(t.names), len(lines[0]))]
		for _, name := range t.names {
			order = append(order, slices.Index(header, name))
		}
		if slices.Contains(order, -1) {
			return nil, nil, fmt.Errorf("it is not a sweep of %s", strings.Join(t.names, " and "))
		}
		return lines, order, nil
	}
	return nil, nil, errors.New("it is not the table of a sweep")
}

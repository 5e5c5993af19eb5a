package matrix

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/diag"
)

// Named reports whether a path has the extension of a table.
func Named(path string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".tab"}, strings.ToLower(filepath.Ext(path)))
}

// Is reports whether a decoded text ends as a table of numbers does.
func Is(text string) bool {
	line := lastLine(text)
	for last := range (table{text: line, separator: separatorOf(line)}).rows() {
		return len(last.cells) > 1 && !slices.ContainsFunc(last.cells[1:], isName)
	}
	return false
}

// Read parses a decoded table. Only one that is accepted gives warnings; warn may be nil.
func Read(path, text string, limits limit.Limits, warn func(string)) (*Game, error) {
	t := newTable(text)
	notations := []notation{point, comma}
	if t.separator == ';' && strings.Contains(t.text[strings.IndexByte(t.text, '\n')+1:], ",") {
		slices.Reverse(notations)
	}
	var furthest *cellError
	for _, n := range notations {
		r := reader{table: t, path: path, limits: limits, notation: n}
		err := r.read()
		if bad, ok := errors.AsType[*cellError](err); ok {
			if furthest == nil || bad.after > furthest.after {
				furthest = bad
			}
			continue
		} else if err != nil {
			return nil, err
		}
		for i := 0; warn != nil && i < len(r.warnings); i++ {
			warn(r.warnings[i])
		}
		base := filepath.Base(path)
		return New(strings.TrimSuffix(base, filepath.Ext(base)), r.rowNames, r.columnNames, r.entries)
	}
	return nil, furthest
}

// cellError is a cell that is not a number in one notation, and may be in the other.
type cellError struct {
	error
	after int // payoffs
}

type reader struct {
	table
	path   string
	limits limit.Limits
	notation

	// margin counts the empty columns to the left of the table.
	margin                int
	namesRows             bool
	rowNames, columnNames []string
	entries               []float64
	warnings              []string
	warnedOfComma         bool
}

func (r *reader) at(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", r.path, line, fmt.Errorf(format, args...))
}

func (r *reader) warnf(line int, format string, args ...any) {
	r.warnings = append(r.warnings, r.at(line, format, args...).Error())
}

func (r *reader) read() error {
	s, err := r.survey()
	if err != nil {
		return err
	}
	if err := r.findNames(s); err != nil {
		return err
	}
	for row := range r.rows() {
		if row.line < s.body {
			continue
		}
		if err := r.addRow(row); err != nil {
			return err
		}
	}
	r.doubtSummary(s.top.line, "column", r.columnNames)
	r.doubtSummary(s.last, "row", r.rowNames)
	return nil
}

func (r *reader) reserve(entries int64) error {
	const bytesPerEntry = 8
	var excess *limit.Error
	switch {
	case entries > int64(len(r.text)):
		return nil // some row is short, and addRow will say which
	case entries > r.limits.Nodes:
		excess = &limit.Error{What: fmt.Sprintf("the matrix has %d entries, and the limit is %d", entries, r.limits.Nodes), Flag: "--max-nodes"}
	case entries*bytesPerEntry > r.limits.Memory:
		excess = limit.Refuse("--max-memory", float64(entries*bytesPerEntry), "the matrix needs "+limit.Bytes(float64(entries*bytesPerEntry))+" of memory")
	default:
		r.entries = make([]float64, 0, entries)
		return nil
	}
	return fmt.Errorf("%s: %w", r.path, excess)
}

func (r *reader) addRow(next row) error {
	first, name := r.margin, ""
	if r.namesRows {
		first++
	}
	if found := max(0, len(next.cells)-first); found != len(r.columnNames) {
		return r.at(next.line, "this row has %s, and the table has %s", diag.Count(found, "payoff"), diag.Count(len(r.columnNames), "column"))
	}
	if i := slices.IndexFunc(next.cells[:r.margin], func(cell string) bool { return cell != "" }); i >= 0 {
		return r.at(next.line, "%q lies to the left of the table", diag.Shorten(next.cells[i], 30))
	}
	if r.namesRows {
		name = next.cells[r.margin]
	}
	r.rowNames = append(r.rowNames, name)
	for i, cell := range next.cells[first:] {
		x, ok := r.number(cell)
		if !ok {
			return &cellError{r.at(next.line, "in column %d, %s", first+i+1, whyNoNumber(cell)), len(r.entries)}
		}
		r.entries = append(r.entries, x)
		// Where semicolons part the cells, a decimal comma is the rule.
		if !r.warnedOfComma && (r.separator != ';' || r.notation == point) && strings.Contains(cell, ",") && !strings.Contains(cell, ".") {
			r.warnedOfComma = true
			r.warnf(next.line, "%q is read as the one number %v, and other commas likewise", cell, x)
		}
	}
	return nil
}

func whyNoNumber(cell string) string {
	switch {
	case cell == "":
		return "the payoff is missing; write 0 for none"
	case strings.ContainsAny(cell, ",;") && failedNumber.MatchString(cell):
		return fmt.Sprintf("%q is not one number; give the row player's payoff alone, and the other gets the opposite", diag.Shorten(cell, 30))
	}
	return fmt.Sprintf("%q is not a number; names go in the first row and column, around an empty top left cell", diag.Shorten(cell, 30))
}

package matrix

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// outline is what tells the names from the payoffs: the table's first row and first column.
type outline struct {
	top  row
	left []string // below the top
	// width is that of the second row, or of the only one.
	width int
	// second is the line of the second row, body that of the first with payoffs, and last that of the last.
	second, body, last int
}

func (r *reader) survey() (*outline, error) {
	s, title := &outline{}, 0
	for next := range r.rows() {
		s.last = next.line
		indent := slices.IndexFunc(next.cells, func(cell string) bool { return cell != "" })
		switch {
		case s.top.cells == nil:
			s.top, s.width, r.margin = row{next.line, slices.Clone(next.cells)}, len(next.cells), indent
		case s.left == nil && isTitle(s.top.cells[r.margin:], next.cells[indent:]):
			title, s.top, s.width, r.margin = s.top.line, row{next.line, slices.Clone(next.cells)}, len(next.cells), indent
		case s.left == nil:
			s.second, s.width, r.margin = next.line, len(next.cells), min(r.margin, indent)
			fallthrough
		default:
			s.left = append(s.left, next.cells[min(r.margin, len(next.cells)-1)])
		}
	}
	if s.top.cells == nil {
		return nil, fmt.Errorf("%s: the file has no payoffs", r.path)
	}
	if title > 0 {
		r.warnf(title, "this line is taken as a title, and ignored")
	}
	s.top.cells, s.width = s.top.cells[r.margin:], s.width-r.margin
	return s, nil
}

// isTitle reports whether a row is one phrase, over a row of names or a table that is too wide for it to name.
func isTitle(cells, below []string) bool {
	return len(cells) == 1 && isName(cells[0]) && (len(below) > 2 || isName(below[0]) && isName(below[len(below)-1]))
}

// findNames decides whether the first row and column hold names, and makes room for the rest.
func (r *reader) findNames(s *outline) error {
	corner, top, left := s.top.cells[0], s.top.cells[1:], s.left
	// R leaves the corner out, and pandas leaves it empty.
	noCorner := len(s.top.cells) == s.width-1 && (isName(corner) || slices.ContainsFunc(left, isName) && !slices.ContainsFunc(top, isName))
	both := noCorner || corner == "" || isName(corner) && strings.Contains(corner, `\`)
	namesColumns := both || isName(corner) && (slices.ContainsFunc(top, isName) || !slices.ContainsFunc(left, isName) && len(left) > 0)
	r.namesRows = both || isName(corner) && (slices.ContainsFunc(left, isName) || !slices.ContainsFunc(top, isName) && len(top) > 0)
	if noCorner || !r.namesRows {
		top = s.top.cells
	}
	if !namesColumns {
		left = append([]string{corner}, left...)
	}
	r.columnNames, s.body = make([]string, len(top)), s.top.line
	if namesColumns {
		r.columnNames, s.body = top, s.second
	}
	if len(left) == 0 || len(top) == 0 {
		return r.at(s.top.line, "the table has names, and no payoffs")
	}
	if !both {
		r.doubt(s.top.line, "row", top, namesColumns)
		r.doubt(s.top.line, "column", left, r.namesRows)
	} else if corner == "" && !slices.ContainsFunc(top, isName) && !slices.ContainsFunc(left, isName) && !(r.isScale(top) && r.isScale(left)) {
		r.warnf(s.top.line, "the top left cell is empty, so the numbers in the first row and column are taken as names; if they are payoffs, fill it in")
	}
	return r.reserve(int64(len(left)) * int64(len(top)))
}

// doubt warns of a first row or column that may have been meant the other way.
func (r *reader) doubt(line int, what string, cells []string, asNames bool) {
	const fewestToCount = 3
	counts := func(from int) bool {
		for i, cell := range cells {
			if cell != strconv.Itoa(from+i) {
				return false
			}
		}
		return len(cells) >= fewestToCount
	}
	switch i := slices.IndexFunc(cells, func(cell string) bool { return !isName(cell) }); {
	case asNames && i >= 0:
		r.warnf(line, "the first %s is taken as names, though it has %q; to say so, leave the top left cell empty", what, cells[i])
	case !asNames && (counts(0) || counts(1)):
		r.warnf(line, "the first %s counts from %s, and is taken as payoffs; if it holds names, name both rows and columns and leave the top left cell empty", what, cells[0])
	}
}

// isScale reports whether numbers rise from 0 or more, as indices, bids and prices do.
func (n notation) isScale(cells []string) bool {
	before := -1.0
	for _, cell := range cells {
		x, _ := n.number(cell)
		if x < 0 || x <= before {
			return false
		}
		before = x
	}
	return true
}

var summary = regexp.MustCompile(`(?i)^((grand|row|col|column)\W*)?(totals?|sum|average|mean|min|max|minimum|maximum|minima|maxima|maximin|minimax)$`)

// doubtSummary warns of a last row or column that is named as a summary of the others is.
func (r *reader) doubtSummary(line int, what string, names []string) {
	if last := names[len(names)-1]; summary.MatchString(last) && !summary.MatchString(names[0]) {
		r.warnf(line, "the %s %q is taken as a move; if it only sums up the others, delete it", what, last)
	}
}

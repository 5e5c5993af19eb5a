package fuse

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
)

// Program works out a player's losses in a subgame from the opponent's reaches.
type Program struct {
	// Lines come after those that they start from.
	Lines []Line
	// Entries counts the payoffs, which is the operations that a plain product would take.
	Entries int

	coefficients [][]float64
	known        map[string]int
}

// Line sets a row of the losses to Ratio times row From, unless that is -1, plus its terms.
type Line struct {
	Row, From int
	Ratio     Coefficient
	Terms     []Term
}

// Term is a multiple of a row of the opponent's reaches.
type Term struct {
	Coefficient
	Column int
}

// Coefficient is Size in every subgame, or if that is zero, a row of the table of coefficients.
type Coefficient struct {
	Size     float64
	Index    int
	Negative bool
}

// IsOne reports whether multiplying by it does nothing.
func (c Coefficient) IsOne() bool { return c.Size == 1 && !c.Negative }

// Signed is the value of a coefficient that is not in the table.
func (c Coefficient) Signed() float64 {
	if c.Negative {
		return -c.Size
	}
	return c.Size
}

// Coefficients counts the rows of the table.
func (p *Program) Coefficients() int { return len(p.coefficients) }

// Operations counts the multiplications, additions and multiply-adds.
func (p *Program) Operations() (count int) {
	for _, line := range p.Lines {
		if count += len(line.Terms); line.From >= 0 && !line.Ratio.IsOne() {
			count++
		}
	}
	return count
}

// cell is the payoffs at one place of a shape's matrix, in each instance.
type cell struct {
	at     [2]int32
	values []float64
}

// matrix lists the cells in the order of their rows and columns.
func (s *Shape) matrix() (cells []cell) {
	width := s.Sides[1].Sequences + s.Sides[1].Ports
	places := make([]int32, (s.Sides[0].Sequences+s.Sides[0].Ports)*width)
	for i, instance := range s.instances {
		for _, e := range instance.entries {
			place := &places[int(e.sequences[0])*width+int(e.sequences[1])]
			if *place == 0 {
				cells = append(cells, cell{e.sequences, make([]float64, len(s.instances))})
				*place = int32(len(cells))
			}
			cells[*place-1].values[i] += e.value
		}
	}
	sortCells(cells)
	return cells
}

func sortCells(cells []cell) {
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Or(cmp.Compare(a.at[0], b.at[0]), cmp.Compare(a.at[1], b.at[1])) })
}

// row is the multiples of the opponent's reaches that make one loss, in the order of their columns.
type row []multiple

type multiple struct {
	column int
	// values has a number for each instance.
	values []float64
}

func lossRows(matrix []cell, player, height int) []row {
	rows := make([]row, height)
	for _, c := range matrix {
		values := c.values
		if player == 0 {
			values = make([]float64, len(values))
			for i, payoff := range c.values {
				values[i] = -payoff
			}
		}
		rows[c.at[player]] = append(rows[c.at[player]], multiple{int(c.at[1-player]), values})
	}
	return rows
}

// derivation is a way to get a row: from another, scaled to agree in one column, or else term by term.
type derivation struct {
	from, cost, depth int
	ratio             []float64
}

// shorten grows a cheapest tree of derivations, as Prim's algorithm does. The rows of a fold
// differ in two columns, and so do neighbours at a showdown, so both take linear time.
func shorten(rows []row) Program {
	p := Program{known: map[string]int{}}
	best, sharing := make([]derivation, len(rows)), map[int][]int{}
	var open []int
	for r, multiples := range rows {
		if best[r] = (derivation{from: -1, cost: len(multiples)}); len(multiples) > 0 {
			open, p.Entries = append(open, r), p.Entries+len(multiples)
		}
		for _, m := range multiples {
			sharing[m.column] = append(sharing[m.column], r)
		}
	}
	tried := slices.Repeat([]int{-1}, len(rows)) // the last row from which each was tried, or len(rows) once it is done
	for len(open) > 0 {
		next := slices.MinFunc(open, func(a, b int) int { return cmp.Compare(best[a].cost, best[b].cost) })
		open, tried[next] = slices.DeleteFunc(open, func(r int) bool { return r == next }), len(rows)
		p.Lines = append(p.Lines, p.line(rows, next, &best[next]))
		for _, m := range ends(rows[next]) {
			for _, r := range sharing[m.column] {
				if tried[r] != next && tried[r] != len(rows) {
					tried[r] = next
					best[r].improve(rows[r], rows[next], next, best[next].depth+1)
				}
			}
		}
	}
	// Lines of one depth do not wait for each other.
	slices.SortStableFunc(p.Lines, func(a, b Line) int { return cmp.Compare(best[a.Row].depth, best[b.Row].depth) })
	return p
}

// ends is a few of a list's members, which a search tries in place of all.
func ends[E multiple | float64](list []E) []E {
	return []E{list[0], list[len(list)/2], list[len(list)-1]}
}

// improve tries a row as a start, unscaled and at a few ratios. It counts in a few instances only.
func (d *derivation) improve(target, start row, from, depth int) {
	instances := len(target[0].values)
	ratios := [][]float64{slices.Repeat([]float64{1}, instances)}
	for _, pivot := range ends(target) {
		if at, found := slices.BinarySearchFunc(start, pivot.column, func(m multiple, column int) int { return m.column - column }); found {
			ratio := make([]float64, instances)
			for i, x := range start[at].values {
				if ratio[i] = 1; x != 0 {
					ratio[i] = pivot.values[i] / x
				}
			}
			ratios = append(ratios, ratio)
		}
	}
	for i, ratio := range ratios {
		cost := min(i, 1)
		pairUp(target, start, func(_ int, want, have []float64) {
			if remainder(want, have, ratio, 0) != 0 || remainder(want, have, ratio, instances/2) != 0 || remainder(want, have, ratio, instances-1) != 0 {
				cost++
			}
		})
		if cost < d.cost {
			*d = derivation{from, cost, depth, ratio}
		}
	}
}

// pairUp visits the columns of either row. The values of a row that lacks one are nil.
func pairUp(a, b row, visit func(column int, a, b []float64)) {
	for len(a)+len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].column < b[0].column:
			visit(a[0].column, a[0].values, nil)
			a = a[1:]
		case len(a) == 0 || b[0].column < a[0].column:
			visit(b[0].column, nil, b[0].values)
			b = b[1:]
		default:
			visit(a[0].column, a[0].values, b[0].values)
			a, b = a[1:], b[1:]
		}
	}
}

// remainder is want − ratio×have in one instance, or zero if that is only rounding.
func remainder(want, have, ratio []float64, instance int) float64 {
	var x, y float64
	if want != nil {
		x = want[instance]
	}
	if have != nil {
		y = float64(ratio[instance] * have[instance]) // the conversion forbids a fused multiply-add
	}
	if math.Abs(x-y) <= 0x1p-50*math.Abs(x) {
		return 0
	}
	return x - y
}

// mostCancelled bounds what a derivation may take away again, as a multiple of
// the row's smallest payoff. Beside a huge penalty, rounding would swamp the rest.
const mostCancelled = 256

func cancelsTooMuch(target, start row, ratio []float64) (tooMuch bool) {
	least := slices.Repeat([]float64{math.Inf(1)}, len(ratio))
	for _, m := range target {
		for i, x := range m.values {
			if x != 0 {
				least[i] = min(least[i], math.Abs(x))
			}
		}
	}
	pairUp(target, start, func(_ int, want, have []float64) {
		for i, y := range have {
			bound := mostCancelled * least[i]
			if want != nil {
				bound = max(bound, 2*math.Abs(want[i]))
			}
			tooMuch = tooMuch || !(math.Abs(ratio[i]*y) <= bound)
		}
	})
	return tooMuch
}

// line spells a derivation out for every instance, or gives it up if it is not accurate.
func (p *Program) line(rows []row, r int, d *derivation) Line {
	if d.from >= 0 && cancelsTooMuch(rows[r], rows[d.from], d.ratio) {
		*d = derivation{from: -1}
	}
	line := Line{Row: r, From: d.from}
	var start row
	if d.from >= 0 {
		start, line.Ratio = rows[d.from], p.coefficient(d.ratio)
	}
	values := make([]float64, len(rows[r][0].values))
	pairUp(rows[r], start, func(column int, want, have []float64) {
		for i := range values {
			values[i] = remainder(want, have, d.ratio, i)
		}
		if slices.ContainsFunc(values, func(x float64) bool { return x != 0 }) {
			line.Terms = append(line.Terms, Term{p.coefficient(values), column})
		}
	})
	return line
}

// coefficient enters values in the table, unless they are all equal, or it has them or their negation.
func (p *Program) coefficient(values []float64) Coefficient {
	c, sign := Coefficient{Negative: values[0] < 0}, 1.0
	if c.Negative {
		sign = -1
	}
	if values[0] != 0 && !slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x-values[0]) > 0x1p-52*math.Abs(x) }) {
		c.Size = sign * values[0]
		return c
	}
	var key []byte
	row := make([]float64, len(values))
	for i, x := range values {
		row[i] = sign * x
		key = binary.LittleEndian.AppendUint64(key, (math.Float64bits(row[i])+2)>>2) // the last bits are rounding
	}
	if _, known := p.known[string(key)]; !known {
		p.known[string(key)], p.coefficients = len(p.coefficients), append(p.coefficients, row)
	}
	c.Index = p.known[string(key)]
	return c
}

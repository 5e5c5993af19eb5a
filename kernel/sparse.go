package kernel

import (
	"cmp"
	"slices"
	"unsafe"
)

// Entry is one number of a matrix.
type Entry struct {
	Row, Column int32
	Value       float64
}

// slicedRows is a matrix in sliced ELL form. Each lane of a slice is one row,
// or two that share their columns and so their gathers. A step of a slice has
// Pad columns, and Pad coefficients for each row of a lane; short lanes are
// padded with zeros.
type slicedRows[T Float] struct {
	slices       []rowSlice
	columns      []int32
	coefficients []T
}

type rowSlice struct {
	rows  [2][Pad]int32
	steps int32
}

// sparseLane is a lane before it is packed.
type sparseLane struct {
	rows  [2]int32
	terms []sparseTerm
}

type sparseTerm struct {
	column int32
	values [2]float64
}

// AddEntries adds single entries, which are fastest if each row's columns ascend.
// Siblings are disjoint pairs of rows that may have much the same columns, such
// as two actions in a simultaneous move.
func (p *Product[T]) AddEntries(entries []Entry, siblings [][2]int32) {
	rows := groupByRow(entries)
	var lanes [2][]sparseLane
	for _, pair := range siblings {
		if int(max(pair[0], pair[1])) >= len(rows) {
			continue
		}
		first, second := rows[pair[0]], rows[pair[1]]
		if len(first) == 0 || len(second) == 0 {
			continue
		}
		if terms := mergeRows(first, second); 4*len(terms) <= 3*(len(first)+len(second)) {
			lanes[1] = append(lanes[1], sparseLane{pair, terms})
			rows[pair[0]], rows[pair[1]] = nil, nil
		}
	}
	for row, entries := range rows {
		if len(entries) > 0 {
			lanes[0] = append(lanes[0], sparseLane{[2]int32{int32(row), int32(row)}, mergeRows(entries, nil)})
		}
	}
	if p.sliced == nil {
		p.sliced = make([]slicedRows[T], len(lanes))
	}
	for i := range lanes {
		// Rows that begin alike mostly go on alike, and then their gathers share cache lines.
		slices.SortStableFunc(lanes[i], func(a, b sparseLane) int {
			return cmp.Or(cmp.Compare(len(b.terms), len(a.terms)), cmp.Compare(a.terms[0].column, b.terms[0].column))
		})
		p.sliced[i].reserve(lanes[i], 1+i)
		for group := range slices.Chunk(lanes[i], Pad) {
			p.sliced[i].add(group, 1+i)
		}
	}
	for _, e := range entries {
		p.cover(e.Row, e.Column, 1, 1)
	}
	p.flops += 2 * len(entries)
	p.bytes += (4 + 2*int(unsafe.Sizeof(T(0)))) * len(entries)
}

// reserve makes just enough room, where appending would leave a quarter of it unused.
func (m *slicedRows[T]) reserve(lanes []sparseLane, height int) {
	steps := 0
	for group := range slices.Chunk(lanes, Pad) {
		steps += len(group[0].terms)
	}
	m.columns, m.coefficients = slices.Grow(m.columns, steps*Pad), slices.Grow(m.coefficients, steps*Pad*height)
}

// add packs lanes, the longest first, into one slice.
func (m *slicedRows[T]) add(lanes []sparseLane, height int) {
	slice := rowSlice{steps: int32(len(lanes[0].terms))}
	for lane := range Pad {
		slice.rows[0][lane], slice.rows[1][lane] = lanes[lane%len(lanes)].rows[0], lanes[lane%len(lanes)].rows[1]
	}
	for step, longest := range lanes[0].terms {
		var coefficients [2][Pad]T
		for lane := range Pad {
			term := sparseTerm{column: longest.column}
			if lane < len(lanes) && step < len(lanes[lane].terms) {
				term = lanes[lane].terms[step]
			}
			m.columns = append(m.columns, term.column)
			coefficients[0][lane], coefficients[1][lane] = T(term.values[0]), T(term.values[1])
		}
		for row := range height {
			m.coefficients = append(m.coefficients, coefficients[row][:]...)
		}
	}
	m.slices = append(m.slices, slice)
}

func mergeRows(first, second []Entry) []sparseTerm {
	terms := make([]sparseTerm, 0, max(len(first), len(second)))
	for rows := [2][]Entry{first, second}; len(rows[0])+len(rows[1]) > 0; {
		next := 0
		if len(rows[0]) == 0 || len(rows[1]) > 0 && rows[1][0].Column < rows[0][0].Column {
			next = 1
		}
		term := sparseTerm{column: rows[next][0].Column}
		for i, row := range rows {
			if len(row) > 0 && row[0].Column == term.column {
				term.values[i], rows[i] = row[0].Value, row[1:]
			}
		}
		terms = append(terms, term)
	}
	return terms
}

// groupByRow is a counting sort.
func groupByRow(entries []Entry) [][]Entry {
	height := int32(0)
	for _, e := range entries {
		height = max(height, e.Row+1)
	}
	lengths := make([]int32, height)
	for _, e := range entries {
		lengths[e.Row]++
	}
	rows, free := make([][]Entry, height), make([]Entry, len(entries))
	for row, length := range lengths {
		rows[row], free = free[:0:length], free[length:]
	}
	for _, e := range entries {
		rows[e.Row] = append(rows[e.Row], e)
	}
	return rows
}

func singleRowsGo[T Float](loss, reach []T, slices []rowSlice, columns []int32, coefficients []T) {
	for i := range slices {
		end := Pad * int(slices[i].steps)
		var a, b, c, d, e, f, g, h T
		for at := 0; at < end; at += Pad {
			column, by := (*[Pad]int32)(columns[at:at+Pad]), (*[Pad]T)(coefficients[at:at+Pad])
			a += by[0] * reach[column[0]]
			b += by[1] * reach[column[1]]
			c += by[2] * reach[column[2]]
			d += by[3] * reach[column[3]]
			e += by[4] * reach[column[4]]
			f += by[5] * reach[column[5]]
			g += by[6] * reach[column[6]]
			h += by[7] * reach[column[7]]
		}
		addFour(loss, (*[4]int32)(slices[i].rows[0][:]), a, b, c, d)
		addFour(loss, (*[4]int32)(slices[i].rows[0][4:]), e, f, g, h)
		columns, coefficients = columns[end:], coefficients[end:]
	}
}

// pairedRowsGo takes half of a slice at a time, so that its sums fit in registers.
func pairedRowsGo[T Float](loss, reach []T, slices []rowSlice, columns []int32, coefficients []T) {
	for i := range slices {
		end := Pad * int(slices[i].steps)
		for half := 0; half < Pad; half += 4 {
			var a, b, c, d, e, f, g, h T
			for at := 0; at < end; at += Pad {
				column, by := (*[4]int32)(columns[at+half:at+half+4]), (*[Pad + 4]T)(coefficients[2*at+half:2*at+half+Pad+4])
				w, x, y, z := reach[column[0]], reach[column[1]], reach[column[2]], reach[column[3]]
				a, b, c, d = a+by[0]*w, b+by[1]*x, c+by[2]*y, d+by[3]*z
				e, f, g, h = e+by[Pad]*w, f+by[Pad+1]*x, g+by[Pad+2]*y, h+by[Pad+3]*z
			}
			addFour(loss, (*[4]int32)(slices[i].rows[0][half:]), a, b, c, d)
			addFour(loss, (*[4]int32)(slices[i].rows[1][half:]), e, f, g, h)
		}
		columns, coefficients = columns[end:], coefficients[2*end:]
	}
}

func addFour[T Float](loss []T, rows *[4]int32, a, b, c, d T) {
	loss[rows[0]] += a
	loss[rows[1]] += b
	loss[rows[2]] += c
	loss[rows[3]] += d
}

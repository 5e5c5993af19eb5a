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

// rowSlice is Pad rows of similar length in sliced ELL form: their entries are
// interleaved, and the shorter rows are padded with zeros.
type rowSlice struct {
	rows   [Pad]int32
	length int32
}

// AddEntries adds single entries. Those of a row are summed in the order given.
func (p *Product[T]) AddEntries(entries []Entry) {
	rows := groupByRow(entries)
	slices.SortStableFunc(rows, func(a, b []Entry) int { return cmp.Compare(len(b), len(a)) })
	for group := range slices.Chunk(rows, Pad) {
		slice := rowSlice{length: int32(len(group[0]))}
		for lane := range slice.rows {
			slice.rows[lane] = group[lane%len(group)][0].Row
		}
		for k := range group[0] {
			for lane := range Pad {
				entry := Entry{Row: slice.rows[lane], Column: group[0][k].Column}
				if lane < len(group) && k < len(group[lane]) {
					entry = group[lane][k]
				}
				p.cover(entry.Row, entry.Column, 1, 1)
				p.columns = append(p.columns, entry.Column)
				p.coefficients = append(p.coefficients, T(entry.Value))
			}
		}
		p.slices = append(p.slices, slice)
	}
	p.flops += 2 * len(entries)
	p.bytes += (4 + 2*int(unsafe.Sizeof(T(0)))) * len(entries)
}

// groupByRow is a counting sort that leaves out the empty rows.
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
	return slices.DeleteFunc(rows, func(row []Entry) bool { return len(row) == 0 })
}

func sparseGo[T Float](loss, reach []T, slices []rowSlice, columns []int32, coefficients []T) {
	at := 0
	for i := range slices {
		var a, b, c, d, e, f, g, h T
		for range slices[i].length {
			column, by := (*[Pad]int32)(columns[at:]), (*[Pad]T)(coefficients[at:])
			a += by[0] * reach[column[0]]
			b += by[1] * reach[column[1]]
			c += by[2] * reach[column[2]]
			d += by[3] * reach[column[3]]
			e += by[4] * reach[column[4]]
			f += by[5] * reach[column[5]]
			g += by[6] * reach[column[6]]
			h += by[7] * reach[column[7]]
			at += Pad
		}
		for lane, sum := range [Pad]T{a, b, c, d, e, f, g, h} {
			loss[slices[i].rows[lane]] += sum
		}
	}
}

package factor

import (
	"math"

	"github.com/efgc/efgc/internal/system/intern"
	"github.com/efgc/efgc/kernel"
)

// sparse is a matrix by rows, whose columns ascend.
type sparse struct {
	ends, columns []int32
	values        []float64
}

func (m *sparse) row(r int) (first, end int32) {
	if r > 0 {
		first = m.ends[r-1]
	}
	return first, m.ends[r]
}

// open makes room for entries, and leaves in ends where each row starts, given how many it has.
func (m *sparse) open() {
	total := int32(0)
	for r, count := range m.ends {
		m.ends[r], total = total, total+count
	}
	m.columns, m.values = resize(m.columns, int(total)), resize(m.values, int(total))
}

func (m *sparse) put(row, column int32, value float64) {
	at := m.ends[row]
	m.columns[at], m.values[at], m.ends[row] = column, value, at+1
}

func (m *sparse) empty(rows int) {
	m.ends = resize(m.ends, rows)
	clear(m.ends)
}

// transpose sets m to the transpose of a matrix with so many columns.
func (m *sparse) transpose(of *sparse, columns int) {
	m.empty(columns)
	for _, column := range of.columns {
		m.ends[column]++
	}
	m.open()
	for r := range of.ends {
		for at, end := of.row(r); at < end; at++ {
			m.put(of.columns[at], int32(r), of.values[at])
		}
	}
}

// classifier finds the equal rows and columns of matrices.
type classifier struct {
	rows    intern.Table
	key     []int32
	scratch sparse
}

// reduce sets each player's matrix to that of some entries, with the player's classes
// for rows, and gives the class of each of the entries' rows and columns.
func (c *classifier) reduce(entries []kernel.Entry, sizes [2]int, matrices [2]*sparse, classes [2]*[]int32) {
	c.scratch.empty(sizes[1])
	for _, e := range entries {
		c.scratch.ends[e.Column]++
	}
	c.scratch.open()
	for _, e := range entries {
		c.scratch.put(e.Column, e.Row, e.Value)
	}
	matrices[0].transpose(&c.scratch, sizes[0])
	c.mergeRows(matrices[0], classes[0])
	matrices[1].transpose(matrices[0], sizes[1])
	c.mergeRows(matrices[1], classes[1])
	matrices[0].transpose(matrices[1], len(matrices[0].ends))
}

// mergeRows adds up the entries in one place, and keeps the first of each class of rows.
func (c *classifier) mergeRows(m *sparse, classes *[]int32) {
	c.rows.Reset(len(m.ends))
	*classes = (*classes)[:0]
	var from, kept int32
	for _, end := range m.ends {
		c.key = c.key[:0]
		to := kept
		for ; from < end; to++ {
			column, sum := m.columns[from], m.values[from]
			for from++; from < end && m.columns[from] == column; from++ {
				sum += m.values[from]
			}
			bits := math.Float64bits(sum)
			m.columns[to], m.values[to], c.key = column, sum, append(c.key, column, int32(bits), int32(bits>>32))
		}
		class, added := c.rows.Add(c.key)
		if *classes = append(*classes, class); added {
			m.ends[class], kept = to, to
		}
	}
	m.ends, m.columns, m.values = m.ends[:c.rows.Len()], m.columns[:kept], m.values[:kept]
}

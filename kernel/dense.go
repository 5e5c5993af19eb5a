package kernel

import "unsafe"

// quad applies one panel of a dense block at four places. A panel is up to Pad
// rows of the block, stored by column and padded with zeros.
type quad[T Float] struct {
	panel, width, height, _ int32
	rows, columns           [4]int32
	scales                  [4]T
}

// AddDense adds uses of a block that is given entry by entry.
func (p *Product[T]) AddDense(height, width int, entry func(row, column int) float64, uses []Use) {
	need(height > 0 && width > 0, "a block is empty")
	for top := 0; top < height; top += Pad {
		q := quad[T]{panel: int32(len(p.panels)), width: int32(width), height: int32(min(Pad, height-top))}
		for column := range width {
			var entries [Pad]T
			for row := range q.height {
				entries[row] = T(entry(top+int(row), column))
			}
			p.panels = append(p.panels, entries[:]...)
		}
		// Neighbouring uses overlap in their padding, and a load that overlaps
		// a recent store stalls, so each quad takes uses that lie far apart.
		count := (len(uses) + 3) / 4
		for _, first := range evensThenOdds(count) {
			for k := range 4 {
				use := Use{Row: uses[first].Row, Column: uses[first].Column}
				if at := first + k*count; at < len(uses) {
					use = uses[at]
				}
				p.cover(use.Row, use.Column, Padded(height), width)
				q.rows[k], q.columns[k], q.scales[k] = use.Row+int32(top), use.Column, T(use.Scale)
			}
			p.quads = append(p.quads, q)
		}
	}
	p.flops += 2 * height * (width + 1) * len(uses)
	p.bytes += int(unsafe.Sizeof(T(0))) * (height*width + (2*height+width)*len(uses))
}

func evensThenOdds(count int) []int {
	order := make([]int, 0, count)
	for start := range 2 {
		for i := start; i < count; i += 2 {
			order = append(order, i)
		}
	}
	return order
}

func denseGo[T Float](loss, reach, panels []T, quads []quad[T]) {
	for i := range quads {
		q := &quads[i]
		a := reach[q.columns[0]:][:q.width]
		b, c, d := reach[q.columns[1]:][:len(a)], reach[q.columns[2]:][:len(a)], reach[q.columns[3]:][:len(a)]
		for row := range q.height {
			sumA, sumB, sumC, sumD := dot4(panels[q.panel+row:], a, b, c, d)
			loss[q.rows[0]+row] += q.scales[0] * sumA
			loss[q.rows[1]+row] += q.scales[1] * sumB
			loss[q.rows[2]+row] += q.scales[2] * sumC
			loss[q.rows[3]+row] += q.scales[3] * sumD
		}
	}
}

// dot4 multiplies a panel's row by four vectors.
func dot4[T Float](row, a, b, c, d []T) (sumA, sumB, sumC, sumD T) {
	for j := range a {
		entry := row[j*Pad]
		sumA += entry * a[j]
		sumB += entry * b[j]
		sumC += entry * c[j]
		sumD += entry * d[j]
	}
	return
}

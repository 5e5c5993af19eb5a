package kernel

import (
	"slices"
	"unsafe"
)

// quad applies one panel of a dense block at four places. A panel is up to Pad
// rows of the block, stored by column and padded with zeros.
type quad[T Float] struct {
	panel, width, height, _ int32
	rows, columns           [4]int32
	scales                  [4]T
}

// residents are small blocks of one size, each of which stays in registers through all of its uses.
type residents[T Float] struct {
	panelCount, width int
	panels            []T
	counts            []int32 // of each block's uses
	uses              []Use
}

// residentTable holds the functions for one panel and for two, by width less one.
type residentTable[T Float] [2][]func(loss, reach, panels []T, counts []int32, uses []Use)

// AddDense adds uses of a block that is given entry by entry.
func (p *Product[T]) AddDense(height, width int, entry func(row, column int) float64, uses []Use) {
	need(height > 0 && width > 0, "a block is empty")
	var panels []T
	for top := 0; top < height; top += Pad {
		for column := range width {
			var entries [Pad]T
			for row := range min(Pad, height-top) {
				entries[row] = T(entry(top+row, column))
			}
			panels = append(panels, entries[:]...)
		}
	}
	for _, use := range uses {
		p.cover(use.Row, use.Column, Padded(height), width)
	}
	if count, table := Padded(height)/Pad, &p.set.residents; count <= len(table) && width <= len(table[count-1]) {
		p.addResident(panels, count, width, uses)
	} else {
		p.addQuads(panels, height, width, uses)
	}
	p.flops += 2 * height * (width + 1) * len(uses)
	p.bytes += int(unsafe.Sizeof(T(0))) * (height*width + (2*height+width)*len(uses))
}

func (p *Product[T]) addResident(panels []T, panelCount, width int, uses []Use) {
	at := slices.IndexFunc(p.residents, func(r residents[T]) bool { return r.panelCount == panelCount && r.width == width })
	if at < 0 {
		at, p.residents = len(p.residents), append(p.residents, residents[T]{panelCount: panelCount, width: width})
	}
	r := &p.residents[at]
	r.panels, r.counts = append(r.panels, panels...), append(r.counts, int32(len(uses)))
	for _, i := range evensThenOdds(len(uses)) {
		r.uses = append(r.uses, uses[i])
	}
}

func (p *Product[T]) addQuads(panels []T, height, width int, uses []Use) {
	for top := 0; top < height; top += Pad {
		q := quad[T]{panel: int32(len(p.panels) + top*width), width: int32(width), height: int32(min(Pad, height-top))}
		count := (len(uses) + 3) / 4
		for _, first := range evensThenOdds(count) {
			for k := range 4 {
				use := Use{Row: uses[first].Row, Column: uses[first].Column}
				if at := first + k*count; at < len(uses) {
					use = uses[at]
				}
				q.rows[k], q.columns[k], q.scales[k] = use.Row+int32(top), use.Column, T(use.Scale)
			}
			p.quads = append(p.quads, q)
		}
	}
	p.panels = append(p.panels, panels...)
}

// evensThenOdds keeps neighbouring uses apart. They overlap in their padding,
// and a load that overlaps a recent store stalls.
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

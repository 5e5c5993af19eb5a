package kernel

import (
	"slices"
	"unsafe"
)

// FactoredProduct is one player's side of some Factors, in one precision.
type FactoredProduct[T Float] struct {
	*Factors
	set             *Set[T]
	player          int
	chances, losses []T
	// ends is the lengths that the blocks need of the player's vector and of the opponent's.
	ends [2]int
}

// rowRoutines work on rows of a length, which they round up to whole vectors. A
// matrix has its rows a stride apart, and ends says where each group of items ends.
type rowRoutines[T Float] struct {
	// sumRows sets each row of sums to that of a group of rows, which start at positions in v.
	sumRows func(sums []T, stride int, v []T, ends, positions []int32, length int)
	// addToRows adds each row of terms to such a group. Past the length it adds zeros, by the mask.
	addToRows func(terms []T, stride int, v []T, ends, positions []int32, length int, mask []T)
	// combineRows sets sums to a sparse matrix times terms.
	combineRows func(sums []T, stride int, terms []T, ends, columns []int32, values []T, length int)
	// addColumns adds each column of wide to its class's row of tall, and copyColumns
	// sets the column to that row. Both dimensions of wide are multiples of Pad.
	addColumns, copyColumns func(wide []T, stride int, tall []T, height int, classes []int32)
}

// NewFactoredProduct takes loss to turn a payoff into the player's loss. It is
// no method of Set, since Go would then compile it anew in every generated package.
func NewFactoredProduct[T Float](s *Set[T], f *Factors, player int, loss func(payoff float64) float64) *FactoredProduct[T] {
	p := &FactoredProduct[T]{Factors: f, set: s, player: player, chances: make([]T, len(f.Chances)), losses: make([]T, len(f.Payoffs))}
	for i, chance := range f.Chances {
		p.chances[i] = T(chance)
	}
	for i, payoff := range f.Payoffs {
		p.losses[i] = T(loss(payoff))
	}
	for b := range f.Blocks {
		own, other := &f.Blocks[b][player], &f.Blocks[b][1-player]
		p.ends = [2]int{max(p.ends[0], f.check(own, other)), max(p.ends[1], f.check(other, own))}
	}
	return p
}

// check makes sure that a side's lists fit together, and returns the length that it needs of a vector.
func (f *Factors) check(side, other *Factor) (end int) {
	within := func(list []int32, end int32) bool {
		return len(list) == 0 || slices.Min(list) >= 0 && slices.Max(list) < end
	}
	groups := func(ends Span, items int32) bool {
		list := f.List(ends)
		for i := 1; i < len(list); i++ {
			if list[i] <= list[i-1] {
				return false
			}
		}
		return list[0] > 0 && list[len(list)-1] == items
	}
	fits := func(m Sparse, columns int32) bool {
		return groups(m.Ends, m.Columns.Length) && m.Values.Length == m.Columns.Length && within(f.List(m.Columns), columns)
	}
	histories, positions, count := int32(0), f.List(side.Positions), side.Positions.Length/side.Runs.Length
	for run, length := range f.List(side.Runs) {
		starts := positions[run*int(count):][:count]
		need(length > 0 && slices.Min(starts) >= 0, "a run of a block is malformed")
		histories, end = histories+length, max(end, int(slices.Max(starts))+Padded(int(length)))
	}
	need(histories == side.Classes.Length && within(f.List(side.Classes), side.Past.Ends.Length) &&
		groups(side.Ends, count) && side.Ends.Length == side.Future.Ends.Length &&
		fits(side.Past, other.Past.Ends.Length) && fits(side.Future, other.Ends.Length), "a block is malformed")
	return end
}

// Apply adds some blocks times reach to loss. It adds zeros to what pads each run to a multiple of Pad.
func (p *FactoredProduct[T]) Apply(loss, reach []T, blocks []int32, work *Workspace[T]) {
	need(p.ends[0] <= len(loss) && p.ends[1] <= len(reach), "a product lies outside its vectors")
	if work.mask == nil {
		work.mask = fullThenEmpty[T]()
	}
	for _, block := range blocks {
		p.apply(loss, reach, &p.Blocks[block][p.player], &p.Blocks[block][1-p.player], work)
	}
}

// fullThenEmpty is Pad lanes with every bit set, and then as many zeros.
func fullThenEmpty[T Float]() []T {
	mask := make([]T, 2*Pad)
	bits := unsafe.Slice((*byte)(unsafe.Pointer(&mask[0])), Pad*unsafe.Sizeof(T(0)))
	for i := range bits {
		bits[i] = 0xff
	}
	return mask
}

// apply goes to and fro between two matrices. A wide one has a lane for each
// history, and a tall one a lane for each of the player's classes of continuations.
func (p *FactoredProduct[T]) apply(loss, reach []T, own, other *Factor, work *Workspace[T]) {
	routines := &p.set.rowRoutines
	stride := Padded(int(max(own.Classes.Length, other.Classes.Length))) + Pad
	height := Padded(int(own.Ends.Length))
	size := max(stride*max(height, int(other.Ends.Length)), height*int(1+max(own.Past.Ends.Length, other.Past.Ends.Length)))
	if len(work.matrices[0]) < size {
		work.matrices = [2][]T{NewVector[T](2 * size), NewVector[T](2 * size)}
	}
	a, b := work.matrices[0], work.matrices[1]

	lane, ends, positions := 0, p.List(other.Ends), p.List(other.Positions)
	for _, length := range p.List(other.Runs) {
		routines.sumRows(a[lane:], stride, reach, ends, positions, int(length))
		lane, positions = lane+int(length), positions[ends[len(ends)-1]:]
	}
	if work.SkipCold && p.allZero(a, stride, len(ends), lane) {
		return
	}
	p.combine(b, stride, a, own.Future, p.losses, lane)
	clear(a[:height*int(other.Past.Ends.Length)])
	routines.addColumns(b, stride, a, height, p.paddedClasses(other, work))
	p.combine(b, height, a, own.Past, p.chances, int(own.Ends.Length))
	routines.copyColumns(a, stride, b, height, p.paddedClasses(own, work))

	lane, ends, positions = 0, p.List(own.Ends), p.List(own.Positions)
	for _, length := range p.List(own.Runs) {
		routines.addToRows(a[lane:], stride, loss, ends, positions, int(length), work.mask)
		lane, positions = lane+int(length), positions[ends[len(ends)-1]:]
	}
}

func (p *FactoredProduct[T]) allZero(matrix []T, stride, rows, length int) bool {
	for row := range rows {
		if !p.set.AllZero(matrix[row*stride:][:length]) {
			return false
		}
	}
	return true
}

func (p *FactoredProduct[T]) combine(sums []T, stride int, terms []T, m Sparse, numbers []T, length int) {
	p.set.combineRows(sums, stride, terms, p.List(m.Ends), p.List(m.Columns), numbers[m.Values.Start:][:m.Values.Length], length)
}

// paddedClasses gives the padding a class of its own, after the others.
func (p *FactoredProduct[T]) paddedClasses(side *Factor, work *Workspace[T]) []int32 {
	work.classes = append(work.classes[:0], p.List(side.Classes)...)
	for len(work.classes)%Pad != 0 {
		work.classes = append(work.classes, side.Past.Ends.Length)
	}
	return work.classes
}

func plainRowRoutines[T Float]() rowRoutines[T] {
	return rowRoutines[T]{sumRowsGo[T], addToRowsGo[T], combineRowsGo[T], addColumnsGo[T], copyColumnsGo[T]}
}

func sumRowsGo[T Float](sums []T, stride int, v []T, ends, positions []int32, length int) {
	item := int32(0)
	for row, end := range ends {
		sum := sums[row*stride:][:length]
		for clear(sum); item < end; item++ {
			for i, x := range v[positions[item]:][:length] {
				sum[i] += x
			}
		}
	}
}

func addToRowsGo[T Float](terms []T, stride int, v []T, ends, positions []int32, length int, _ []T) {
	item := int32(0)
	for row, end := range ends {
		for ; item < end; item++ {
			sum := v[positions[item]:][:length]
			for i, x := range terms[row*stride:][:length] {
				sum[i] += x
			}
		}
	}
}

func combineRowsGo[T Float](sums []T, stride int, terms []T, ends, columns []int32, values []T, length int) {
	item := int32(0)
	for row, end := range ends {
		sum := sums[row*stride:][:length]
		for clear(sum); item < end; item++ {
			for i, x := range terms[int(columns[item])*stride:][:length] {
				sum[i] += values[item] * x
			}
		}
	}
}

func addColumnsGo[T Float](wide []T, stride int, tall []T, height int, classes []int32) {
	for column, class := range classes {
		sum := tall[int(class)*height:][:height]
		for row := range sum {
			sum[row] += wide[row*stride+column]
		}
	}
}

func copyColumnsGo[T Float](wide []T, stride int, tall []T, height int, classes []int32) {
	for column, class := range classes {
		for row, x := range tall[int(class)*height:][:height] {
			wide[row*stride+column] = x
		}
	}
}

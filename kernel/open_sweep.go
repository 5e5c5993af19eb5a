package kernel

import "unsafe"

// Generated routines are written for these: the bytes of a slot, and those that one step of a slot's number covers.
const SlotBytes, SlotScale = slotBytes, slotBytes / slotStep

// TotalOffset is the bytes from the start of a work area to its total.
const TotalOffset = int(totalSlot) * SlotScale

// OpenSweep is the middle of a sweep. Generated routines fill its columns and work out its formulas, which
// always have a factor. Sweeps of the same hands in the same lanes can share a work area. It needs a vector Set.
type OpenSweep[T Float] struct {
	set   *Set[T]
	sweep sweep[T]
	work  Workspace[T]
}

// OpenSweep leaves the uses' scales to the routines.
func (s *Set[T]) OpenSweep(m *Matchup) *OpenSweep[T] {
	need(s.batchSize*int(unsafe.Sizeof(T(0))) == slotBytes, "only a vector kernel can open a sweep")
	var writer scriptWriter
	open := &OpenSweep[T]{set: s, sweep: sweep[T]{script: writer.write(m)}}
	open.sweep.weigh(m, writer.rowLanes)
	for row := range open.sweep.rowWeights {
		open.sweep.rowWeights[row] *= open.sweep.sign
	}
	if len(open.sweep.factors) == 0 {
		open.sweep.factors = make([]T, len(open.sweep.formulas))
	}
	return open
}

// Size is the length of a work area.
func (s *OpenSweep[T]) Size() int { return s.sweep.slots * s.set.batchSize }

// Sum takes a work area whose first lanes have columns.
func (s *OpenSweep[T]) Sum(area []T, columns int) {
	s.sweep.sum(s.set, area[:s.Size()], columns, &s.work)
}

// Columns returns the operands that fill the columns from one lane on, given the first work area.
func (s *OpenSweep[T]) Columns(area []T, lane int) *Operands[T] {
	return &Operands[T]{Slots: &area[(s.sweep.firstColumn+lane)*s.set.batchSize], AreaBytes: len(contents(area)), HandWeights: &s.sweep.columnWeights[lane]}
}

// Rows is Columns for the formulas.
func (s *OpenSweep[T]) Rows(area []T, lane int) *Operands[T] {
	return &Operands[T]{
		Slots: &area[0], AreaBytes: len(contents(area)),
		HandWeights: &s.sweep.rowWeights[lane], Factors: &s.sweep.factors[lane], Formulas: &s.sweep.formulas[lane],
	}
}

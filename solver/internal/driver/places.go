package driver

import (
	"math"

	"github.com/efgc/efgc/solver/internal/engine"
)

// Places has the place of each of a player's sequences, but the empty one, in the
// vectors of an engine in this process. For four bytes a sequence, it moves a flat
// vector many times faster than Sequences does, decision by decision.
type Places []int32

// Places writes each sequence's number to the engine's Operand, and sees where it lands.
func (s *Sequences) Places(e engine.Local) Places {
	numbers := make([]float64, s.Len)
	for sequence := range numbers {
		numbers[sequence] = float64(sequence)
	}
	s.WriteReach(e, engine.Operand, numbers)
	places := make(Places, s.Len-1)
	for place, sequence := range e.Stored(engine.Operand, s.player) {
		if sequence > 0 {
			places[int(sequence)-1] = int32(place)
		}
	}
	return places
}

// Write copies a flat vector to a stored one, and reports whether all that it copied is finite.
func (p Places) Write(stored, flat []float64) (finite bool) {
	var flags uint64
	for i, x := range flat[1:][:len(p)] {
		stored[p[i]], flags = x, flags|flagUnlessFinite(x)
	}
	return flags>>63 == 0
}

// Read is the reverse of Write.
func (p Places) Read(flat, stored []float64) (finite bool) {
	var flags uint64
	flat = flat[1:][:len(p)]
	for i, place := range p {
		x := stored[place]
		flat[i], flags = x, flags|flagUnlessFinite(x)
	}
	return flags>>63 == 0
}

// flagUnlessFinite carries an exponent of all ones into the top bit.
func flagUnlessFinite(x float64) uint64 { return math.Float64bits(x)&(0x7ff<<52) + 1<<52 }

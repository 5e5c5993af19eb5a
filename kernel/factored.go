package kernel

import "math/bits"

// Factors is a sum of blocks past ⊗ future, one for each of some states of a game.
//
// Past pairs the histories on which the players come to the state, and future
// their ways to go on from it. A history and a continuation name a sequence. So
// with the opponent's reaches as a matrix Y of histories by continuations, a block
// adds past · Y · futureᵀ to the player's losses.
//
// Histories or continuations with equal rows make a class, whose row is kept and
// multiplied once. Equal lists are kept once, too.
type Factors struct {
	Blocks  [][2]Factor
	Indices []int32
	// Chances has the values of the pasts, and Payoffs those of the futures.
	Chances, Payoffs []float64
}

// Span is a part of Indices, Chances or Payoffs.
type Span struct{ Start, Length int32 }

// Factor is one player's side of a block.
type Factor struct {
	// The histories come in runs, whose sequences are consecutive for any continuation. Runs has their lengths.
	Runs Span
	// Positions has, run by run, where the run's sequences start for each continuation.
	Positions Span
	// Classes has that of each history. Continuations come class by class, and Ends has where each class ends.
	Classes, Ends Span
	// These have a row for each of the player's classes, and a column for each of the opponent's.
	Past, Future Sparse
}

// Sparse is a matrix by rows. Ends has where each row, which is never empty, ends in Columns and Values.
type Sparse struct{ Ends, Columns, Values Span }

// List returns a span of Indices.
func (f *Factors) List(s Span) []int32 { return f.Indices[s.Start:][:s.Length] }

// Lines yields the stretches of Pad entries that a product adds to for a side, by number and with repeats.
func (f *Factors) Lines(side *Factor) func(yield func(line int32) bool) {
	return func(yield func(int32) bool) {
		positions, count := f.List(side.Positions), side.Positions.Length/side.Runs.Length
		for _, length := range f.List(side.Runs) {
			for _, start := range positions[:count] {
				for line := start / Pad; line*Pad < start+covered(length); line++ {
					if !yield(line) {
						return
					}
				}
			}
			positions = positions[count:]
		}
	}
}

// covered is how many entries the routines may touch for a run.
func covered(length int32) int32 {
	if length <= Pad/2 {
		return 1 << bits.Len32(uint32(length-1))
	}
	return Padded(length)
}

// Work counts the multiplications in a player's product with a block, and the sequences that it reads or adds to.
func (f *Factors) Work(block *[2]Factor, player int) (multiplications, sequences int64) {
	own, other := &block[player], &block[1-player]
	for _, side := range block {
		sequences += int64(side.Classes.Length) * int64(side.Positions.Length/side.Runs.Length)
	}
	return int64(own.Future.Columns.Length)*int64(other.Classes.Length) + int64(own.Past.Columns.Length)*int64(own.Ends.Length), sequences
}

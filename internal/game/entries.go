package game

import "iter"

// Term is a part of one entry of A. The entry is the sum of its terms.
type Term struct {
	Sequences [2]int32
	Hands     [2]int
	Value     float64
}

// MostTerms bounds the number of Terms, without listing them.
func (f *Form) MostTerms() float64 {
	if f.Merged != nil {
		return f.Merged.Leaves()
	}
	return float64(len(f.Matrix)) + float64(f.CountTerminals())*float64(len(f.Players[0].Hands))*float64(len(f.Players[1].Hands))
}

// Terms yields those of A that are not zero.
func (f *Form) Terms() iter.Seq[Term] {
	if f.Merged != nil {
		return f.Merged.terms
	}
	return func(yield func(Term) bool) {
		width := int(f.Players[1].Rows()) - 1
		for i, value := range f.Matrix {
			if value != 0 && !yield(Term{Sequences: [2]int32{int32(1 + i/width), int32(1 + i%width)}, Value: value}) {
				return
			}
		}
		f, hands := f.Listed(), f.Hands()
		for _, t := range f.Terminals {
			for i := range hands[0] {
				for j := range hands[1] {
					value := t.Payoff * f.Blocks[t.Block].Entry(hands, i, j)
					if value != 0 && !yield(Term{t.Sequences, [2]int{i, j}, value}) {
						return
					}
				}
			}
		}
	}
}

package plan

import (
	"iter"

	"github.com/efgc/efgc/kernel"
)

// Spellable reports whether Entries can list the payoffs.
func (p *Plan) Spellable() bool { return p.Factored == nil && p.quotient == nil }

// Entries yields the payoffs of a stage that are not zero, whatever their forms. Several may have one place.
func (p *Plan) Entries(stage int) iter.Seq[kernel.Entry] {
	return func(yield func(kernel.Entry) bool) {
		s, hands, more := &p.Stages[stage], p.Form.Hands(), true
		spell := func(m Matrix, uses []kernel.Use) {
			for _, use := range uses {
				for at, x := range m.Entries {
					if x != 0 && more {
						more = yield(kernel.Entry{Row: use.Row + int32(at)/m.Width, Column: use.Column + int32(at)%m.Width, Value: use.Scale * x})
					}
				}
			}
		}
		for _, uses := range s.Dense {
			spell(p.Matrices[uses.Block], uses.At)
		}
		for _, uses := range s.Sweeps {
			m := Matrix{Height: int32(len(hands[0])), Width: int32(len(hands[1]))}
			for at := range int(m.Height * m.Width) {
				m.Entries = append(m.Entries, p.Matchups[uses.Block].Entry(hands, at/int(m.Width), at%int(m.Width)))
			}
			spell(m, uses.At)
		}
		for _, e := range s.Entries {
			more = more && yield(e)
		}
	}
}

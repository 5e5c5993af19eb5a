package flat

import (
	"context"

	"github.com/efgc/efgc/internal/game"
)

// Term is a part of one entry of the payoff matrix A. The entry is the sum of its terms.
type Term struct {
	Row, Column int32
	Value       float64
}

// Terms lists A, given the form from which the game was compiled.
func (g *Game) Terms(ctx context.Context, form *game.Form) ([]Term, error) {
	const betweenLooks = 1 << 16
	rows, columns := g.Treeplex(0), g.Treeplex(1)
	terms := make([]Term, 0, int(form.MostTerms()))
	for term := range form.Terms() {
		if len(terms)%betweenLooks == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		terms = append(terms, Term{rows.sequence(term.Sequences[0], term.Hands[0]), columns.sequence(term.Sequences[1], term.Hands[1]), term.Value})
	}
	return terms, nil
}

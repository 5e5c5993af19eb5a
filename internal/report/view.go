package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/report/spots"
)

// view is what page/page.html is filled with.
type view struct {
	Name, Origin string
	Params       []game.Param
	Facts        []fact
	// OtherRun is set when the trace does not end at the strategy's gap.
	OtherRun bool
	// Inferred is set when the game does not say what is public.
	Inferred bool
	Index    index
	Chunks   []chunk
}

type fact struct{ Name, Figure, Note string }

// index is all that the scripts read at the start.
type index struct {
	Coverage
	Players [2]string `json:"players"`
	// Hands are the labels of each player's hands.
	Hands [2][]string `json:"hands"`
	// Values are multiples of ten to the power ValueExponent.
	ValueExponent int `json:"valueExponent"`
	// Firsts has the number of each chunk's first spot.
	Firsts []int   `json:"firsts"`
	Trace  []Point `json:"trace"`
}

func (r *Report) view(e *explorer, chunks []chunk) view {
	v := view{
		Name: r.Form.Name, Origin: r.Origin, Params: r.Form.Params, Facts: r.facts(), Chunks: chunks,
		Inferred: spots.Named(r.Form),
		Index:    index{Coverage: Coverage{Spots: len(e.spots)}, ValueExponent: e.valueExponent, Trace: thin(r.Trace)},
	}
	for p, hands := range r.Form.Hands() {
		v.Index.Players[p] = r.player(p)
		for _, hand := range hands {
			v.Index.Hands[p] = append(v.Index.Hands[p], hand.Label)
		}
	}
	for _, c := range chunks {
		v.Index.Firsts = append(v.Index.Firsts, v.Index.Included)
		v.Index.Included += c.spots
	}
	if len(r.Trace) > 0 {
		last, gap := r.Trace[len(r.Trace)-1].Gap, r.Evaluation.Gap
		v.OtherRun = math.Abs(last-gap) > 1e-3*gap+1e-9*r.Plan.Stake
	}
	return v
}

func (r *Report) player(p int) string {
	name := r.Form.Header.Players[p]
	if name == "" || name == fmt.Sprintf("p%d", p+1) {
		return fmt.Sprintf("Player %d", p+1)
	}
	return name
}

func (r *Report) facts() []fact {
	e := r.Evaluation
	facts := []fact{
		{"Value", figure(e.Value, 7), "to " + r.player(0)},
		{"Gap", figure(e.Gap, 3), fmt.Sprintf("a best response gains %s %s, and %s %s",
			r.player(0), figure(e.Gains[0], 3), r.player(1), figure(e.Gains[1], 3))},
	}
	if scale := r.Form.Scale; scale.Size > 0 {
		facts = append(facts, fact{"Exploitability", figure(100*e.Gap/2/scale.Size, 3) + "%", "half the gap, as a share of the " + scale.Name})
	}
	first, _ := r.Form.Players[0].Size()
	second, _ := r.Form.Players[1].Size()
	return append(facts, fact{"Infosets", grouped(first + second), grouped(first) + " and " + grouped(second)})
}

func figure(x float64, digits int) string {
	return strings.ReplaceAll(fmt.Sprintf("%.*g", digits, x), "-", "−")
}

// grouped writes a count as in "1,740".
func grouped(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

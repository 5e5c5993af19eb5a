package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/solver"
)

// view is what page/page.html is filled with.
type view struct {
	Name, Origin string
	Params       []game.Param
	Facts        []fact
	// OtherRun is set when the trace does not end at the strategy's gap.
	OtherRun bool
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
	// Named is set when infosets have names in place of histories.
	Named bool `json:"named"`
	// Before is the steps to the first spot, and Private the rest of the line that was asked for.
	Before  []step `json:"before"`
	Private string `json:"private"`
	Command string `json:"command"`
	// Values are rounded to ten to the power ValueExponent, unless that leaves too few digits.
	ValueExponent int `json:"valueExponent"`
	// Firsts has the number of each chunk's first spot.
	Firsts []int   `json:"firsts"`
	Trace  []Point `json:"trace"`
}

func (r *Report) view(evaluation solver.Evaluation, e *explorer, chunks []chunk) view {
	v := view{
		Name: r.Study.Form.Name, Origin: r.Origin, Params: r.Study.Form.Params, Facts: r.facts(evaluation), Chunks: chunks,
		Index: index{
			Named: r.Study.Spots.Named, ValueExponent: e.valueExponent, Trace: thin(r.Trace),
			Before: []step{}, Private: strings.Join(r.Study.Spots.Private(), " "), Command: r.Command,
		},
	}
	for _, event := range e.spots[0].Line() {
		v.Index.Before = append(v.Index.Before, newStep(event))
	}
	for p, hands := range r.Study.Form.Hands() {
		v.Index.Players[p] = r.player(p)
		for _, hand := range hands {
			v.Index.Hands[p] = append(v.Index.Hands[p], hand.Label)
		}
	}
	for _, c := range chunks {
		v.Index.Firsts = append(v.Index.Firsts, v.Index.Included)
		v.Index.Included += c.spots
	}
	v.Index.Partial = e.more || v.Index.Included < len(e.spots)
	if len(r.Trace) > 0 {
		last, gap := r.Trace[len(r.Trace)-1].Gap, evaluation.Gap
		v.OtherRun = math.Abs(last-gap) > 1e-3*gap+1e-9*r.Study.Stake
	}
	return v
}

func (r *Report) player(p int) string {
	name := r.Study.Form.Header.Players[p]
	if name == "" || name == fmt.Sprintf("p%d", p+1) {
		return fmt.Sprintf("Player %d", p+1)
	}
	return name
}

func (r *Report) facts(e solver.Evaluation) []fact {
	// Rounding to a billionth of the stake shows a value of 1e-13 as the 0 that it is.
	grain := math.Pow10(int(math.Floor(math.Log10(max(r.Study.Stake, 1e-290)))) - 9)
	facts := []fact{
		{"Value", figure(math.Round(e.Value/grain)*grain+0, 6), "to " + r.player(0)},
		{"Gap", figure(e.Gap, 3), "gains of " + figure(e.Gains[0], 3) + " and " + figure(e.Gains[1], 3)},
	}
	if scale := r.Study.Form.Scale; scale.Size > 0 {
		facts = append(facts, fact{"Exploitability", figure(100*e.Gap/2/scale.Size, 3) + "%", "half the gap, over the " + scale.Name})
	}
	first, _ := r.Study.Form.Players[0].Size()
	second, _ := r.Study.Form.Players[1].Size()
	return append(facts, fact{"Infosets", grouped(first + second), "of both players"})
}

func figure(x float64, digits int) string {
	return strings.NewReplacer("e-0", "e−", "e+0", "e", "e+", "e", "-", "−").Replace(fmt.Sprintf("%.*g", digits, x))
}

// grouped writes a count as in "1,740".
func grouped(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

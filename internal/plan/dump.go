package plan

import (
	"fmt"
	"io"
)

// Dump writes the plan for a reader: each stage's layout, and the steps of a
// pass in which both players play and learn. The text is not a stable format.
func (p *Plan) Dump(w io.Writer) {
	fmt.Fprintf(w, "plan of %q: payoffs over %g, stake %g\n", p.Form.Name, p.Divisor, p.Stake)
	for i := range p.Stages {
		stage, name := &p.Stages[i], fmt.Sprint("unit ", i)
		if i == 0 {
			name = "trunk"
		}
		fmt.Fprintf(w, "\n%s: about %d cycles\n", name, stage.Cycles)
		for player := range stage.Sides {
			stage.Sides[player].dumpLayout(w, player)
		}
		both := [2]bool{true, true}
		for _, step := range Pass(both, both) {
			fmt.Fprintf(w, "  %v p%d\n", step.Op, step.Index+1)
			if step.Op == Multiply {
				p.dumpPayoffs(w, stage)
				continue
			}
			for _, step := range stage.Sides[step.Index].Steps(step.Op) {
				fmt.Fprintf(w, "    %v band %d\n", step.Op, step.Index)
			}
		}
	}
}

func (s *Side) dumpLayout(w io.Writer, player int) {
	fmt.Fprintf(w, "  vector p%d: rows to %d, ports to %d, size %d\n", player+1, s.RowEnd, s.PortEnd, s.Size)
	for i, band := range s.Bands {
		fmt.Fprintf(w, "    band %d: %d actions × %d lanes at %d, parents at %d", i, band.Actions, band.Lanes, band.Row, band.Parent)
		if band.Link != nil {
			fmt.Fprintf(w, ", linked by %d runs", len(band.Link))
		}
		fmt.Fprintln(w)
	}
}

func (p *Plan) dumpPayoffs(w io.Writer, stage *Stage) {
	for _, uses := range stage.Dense {
		matrix := &p.Matrices[uses.Block]
		fmt.Fprintf(w, "    dense block %d, %d × %d, at %d places\n", uses.Block, matrix.Height, matrix.Width, len(uses.At))
	}
	if len(stage.Entries) > 0 {
		fmt.Fprintf(w, "    %d sparse entries\n", len(stage.Entries))
	}
	if f := p.Factored; f != nil {
		fmt.Fprintf(w, "    %d blocks past ⊗ future, in %d and %d waves\n", len(f.Blocks), len(f.Waves[0]), len(f.Waves[1]))
	}
	for _, uses := range stage.Sweeps {
		fmt.Fprintf(w, "    sweep of block %d at %d places\n", uses.Block, len(uses.At))
	}
}

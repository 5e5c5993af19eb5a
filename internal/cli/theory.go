package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/efgc/efgc/internal/theory"
	"github.com/efgc/efgc/solver"
)

// Theory is the constants of the paper's bounds, or else why they are missing.
type Theory struct {
	Constants *theory.Constants `json:"theory,omitempty"`
	Skipped   string            `json:"theory_skipped,omitempty"`
}

// NewTheory skips what would be slow, unless forced. The rest of what is known about
// a game is worth having without the theory, so only then can it fail.
func NewTheory(game *solver.Game, memory Memory, force bool) (Theory, error) {
	spec, err := solver.Prepare(game, solver.Options{MaxMemory: int64(memory.MaxMemory)})
	if err != nil {
		return Theory{}, err
	}
	work := spec.QuickTheory
	if force {
		work = spec.Theory
	}
	constants, err := work(context.Background())
	if err != nil && !force {
		return Theory{Skipped: err.Error()}, nil
	}
	return Theory{Constants: constants}, err
}

// Write prints the theory as rows of a table of facts.
func (t Theory) Write(w io.Writer) {
	c := t.Constants
	if c == nil {
		Row(w, "theory", "skipped: %s", t.Skipped)
		return
	}
	Row(w, "operator norm", "%.6g", c.OperatorNorm)
	Row(w, "weights", "theory: %s", describeWeights(c.Weights.Theory))
	Row(w, "", "unit: %s", describeWeights(c.Weights.Unit))
	Row(w, "", "scaled: %s", describeWeights(c.Weights.Scaled))
	Row(w, "diameter", "euclidean: %.6g and %.6g, with theory weights", c.Euclidean.Diameter[0], c.Euclidean.Diameter[1])
	Row(w, "", "entropy: %.6g and %.6g", c.Entropy.Diameter[0], c.Entropy.Diameter[1])
	if c.Euclidean.GapBound == nil || c.Entropy.GapBound == nil {
		Row(w, "bound on gap", "none: the theory weights are too large for float64 to hold exactly")
		return
	}
	Row(w, "safe step", "%.6g for oftrl and %.6g for oomd, with theory weights", c.SafeEta.OFTRL, c.SafeEta.OOMD)
	Row(w, "bound on gap", "euclidean: %.6g / T, after T iterations of --algo oftrl --eta theory", *c.Euclidean.GapBound)
	Row(w, "", "entropy: %.6g / T", *c.Entropy.GapBound)
}

func describeWeights(w theory.Weights) string {
	span := fmt.Sprintf("%.6g to %.6g", w.Min, w.Max)
	if w.Min == w.Max {
		span = fmt.Sprintf("all %.6g", w.Min)
	}
	if w.Modulus <= 0 {
		return span + "; no modulus of strong convexity is proved"
	}
	return fmt.Sprintf("%s; strongly convex with modulus %.6g", span, w.Modulus)
}

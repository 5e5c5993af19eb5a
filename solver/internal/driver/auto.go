package driver

import "github.com/efgc/efgc/solver/internal/engine"

// ChooseMethod is --algo auto. Discounted CFR is the quickest to a rough
// answer, and restarts carry it on to machine precision.
func (s *Spec) ChooseMethod() {
	s.Config.Method = engine.Method{Algorithm: engine.DCFR, Alternating: true, Average: 2}
	s.Restart = true
}

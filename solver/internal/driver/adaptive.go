package driver

// Adaptive steps are set anew at the end of each epoch. The step size grows from
// epoch to epoch, and falls back whenever the moves within one have grown.

import (
	"math"

	"github.com/efgc/efgc/solver/internal/engine"
)

// epoch is what adaptive steps remember between checks. It began when the run was last Restarted.
type epoch struct {
	// FirstEnergy is that of the epoch's first iteration.
	FirstEnergy float64 `json:"first_energy,omitempty"`
	// Overshot says that some epoch has been unstable.
	Overshot bool `json:"overshot,omitempty"`
}

const (
	// FirstAdaptiveEta is several times the step that is safe everywhere. Damping holds back the infosets that it does not suit.
	FirstAdaptiveEta  = 8
	leastEta, mostEta = 1, 1e15
	// The step size doubles until the first unstable epoch, and then keeps close to the edge.
	firstGrowth, laterGrowth, shrinkage = 2, 1.1, 0.8
	// An epoch is unstable when its energy has grown by this factor.
	unstableEnergy = 2
	// A gap this far above the best comes from a rare move with huge payoffs. Winning back that ground earns no longer step.
	setBackRatio = 100
)

func (s *Spec) adaptive() bool { return s.Config.Weighting == engine.AdaptiveWeights }

// namedOpening is the iterations of DCFR that come first. Steps that are learnt
// from the uniform strategy take hundreds of iterations to drop its worst moves.
const namedOpening = 80

func (s *Spec) openWithDCFR() {
	if s.Restart {
		s.Config.OpeningAverage = 3
	}
	s.named = new(s.Config.Method)
	s.Config.Algorithm, s.Config.Weighting = engine.DCFR, engine.TheoryWeights
}

func (s *Spec) opensNamed() bool { return s.named != nil && !s.adaptive() }

// changeOver ends an opening.
func (r *Run) changeOver(now Point, method engine.Method) error {
	r.record(now, true)
	r.spec.Config.Method, r.Eta, r.mayAdapt = method, method.Eta, false
	if err := r.engine.ChangeMethod(method); err != nil {
		return err
	}
	r.settle()
	r.endEpoch(now, true)
	return nil
}

// opensEpoch says that the check which is due only takes the first energy.
func (r *Run) opensEpoch() bool { return r.spec.adaptive() && r.iterations == r.Restarted.Iterations+1 }

func (r *Run) openEpoch() {
	r.FirstEnergy, r.Due = r.engine.Energy(), r.Restarted.Iterations+leastCheckInterval
}

// steerEpoch ends an epoch that has cut the gap enough, gone on too long, or become unstable.
func (r *Run) steerEpoch(now Point) error {
	r.record(now, true)
	t, length := r.iterations, r.iterations-r.Restarted.Iterations
	won := r.spec.Restart && now.Gap <= restartRatio*r.Restarted.Gap
	unstable := r.engine.Energy() > unstableEnergy*r.FirstEnergy
	switch stale, setBack := length >= 10+t/10, now.Gap > setBackRatio*r.bestGap(); {
	case unstable && setBack:
		r.Eta, r.Overshot = max(shrinkage/2*r.Eta, leastEta), true
	case unstable:
		r.Eta, r.Overshot = max(shrinkage*r.Eta, leastEta), true
	case !won && !stale:
		r.Due = t + checkInterval(length)
		return nil
	case setBack:
	case r.Overshot:
		r.Eta = min(laterGrowth*r.Eta, mostEta)
	default:
		r.Eta = min(firstGrowth*r.Eta, mostEta)
	}
	r.endEpoch(now, won || unstable || r.Stale > 0)
	return r.engine.SetEta(r.Eta)
}

// emphasis grows while the gap fails to halve. What holds the steps back then is the
// allowance for moves with huge payoffs, which nobody is going to play.
func (r *Run) emphasis() float64 {
	const patience, most = 300, 1e6
	return min(max(math.Pow(float64(r.iterations-r.Halved.Iterations)/patience, 4), 1), most)
}

// endEpoch leaves the strategy alone unless told to go back to the average, which would undo a slow drift.
func (r *Run) endEpoch(now Point, goBack bool) {
	r.engine.Adapt(r.emphasis())
	switch {
	case !r.spec.Restart:
	case goBack:
		r.engine.Restart(0)
		r.Stale = 0
	default:
		r.engine.EmptyAverage()
		r.Stale++
	}
	r.Restarted, r.Due = mark{r.iterations, now.Gap}, r.iterations+1
}

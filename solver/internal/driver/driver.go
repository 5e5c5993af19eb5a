// Package driver decides what an engine does next: when to measure, restart,
// save and stop.
//
// Whatever can change the answer happens in check, at iteration counts that
// follow from earlier counts and gaps alone. The clock only cuts the iterations
// between checks into stretches, and decides when to look on (progress) and to
// save. So a run gives the same bits however it is stepped, watched, killed
// and resumed, and a run to n iterations is the start of every longer one.
package driver

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/ranks"
	"github.com/efgc/efgc/solver/internal/store"
)

// Spec is a run whose options have been checked.
type Spec struct {
	Plan   *plan.Plan
	Index  *store.Index
	Config engine.Config
	// Team shares the engines among ranks. It is nil in a single process.
	Team *ranks.Team
	// Eta says where Config.Eta comes from.
	Eta     EtaRule
	Restart bool
	Goal    Goal
	// Identity holds, by flag, the options that a resumed run must repeat.
	Identity map[string]string

	Trace           bool
	TraceEvery      int64 // 0 spaces the points evenly on a logarithmic axis
	Checkpoint      string
	CheckpointEvery time.Duration
	MaxMemory       int64 // 0 is what the machine has free
	Progress        func(now Point, left time.Duration)
	ProgressEvery   time.Duration
	Warn            func(string)

	// trial marks the runs that come before the real one, in search of a step.
	trial bool
	// named is a method with adaptive steps that was asked for by name. Config has its opening until that ends.
	named *engine.Method
}

// Point is a measured strategy. Checkpoints store it under these JSON names.
type Point struct {
	Iterations int64         `json:"iterations"`
	Elapsed    time.Duration `json:"nanoseconds"`
	Value      float64       `json:"value"`
	Lower      float64       `json:"lower"`
	Upper      float64       `json:"upper"`
	Gap        float64       `json:"gap"`
	Regrets    [2]float64    `json:"regrets"`
	// Regularised says that Gap, by which a run steers and stops, is the regularised one and not Upper − Lower.
	Regularised bool `json:"regularised,omitempty"`
}

// state is what a checkpoint holds of the driver.
type state struct {
	Eta     float64       `json:"eta"`
	Elapsed time.Duration `json:"nanoseconds"`
	// Checked is the answer as of LastCheck. If Kept, it is the best so far,
	// and its strategy is in the engine's Best vector.
	Checked   *Point    `json:"checked"`
	LastCheck int64     `json:"last_check"`
	Kept      bool      `json:"kept"`
	Restarted mark      `json:"restarted"`
	Improved  mark      `json:"improved"`
	Halved    mark      `json:"halved"`
	Trace     []Point   `json:"trace"`
	Stake     stakeMark `json:"stake"`
	schedule
	epoch
}

// mark is when something last happened, and the gap then. It is zero before the first time.
type mark struct {
	Iterations int64   `json:"iterations"`
	Gap        float64 `json:"gap"`
}

// Run is a run in progress. It is not safe for concurrent use.
type Run struct {
	spec   *Spec
	engine engine.Engine
	state
	iterations int64
	// Resumed is the iteration that a checkpoint held, or 0.
	Resumed int64
	// uniform is the measurement before any iteration. It tells a checkpoint's game from an edited one.
	uniform engine.Measurement
	warned  bool // of a goal beyond the precision
	// mayAdapt says that the run has yet to change over to adaptive steps, and has the memory to.
	mayAdapt bool
}

// ErrOverflow ends a run whose numbers have left the range of its precision.
var ErrOverflow = errors.New("the numbers overflowed; try a smaller --eta, smaller payoffs, or --precision 64")

// Start resumes the spec's checkpoint if there is one, and otherwise begins.
func Start(ctx context.Context, spec *Spec) (*Run, error) {
	if err := spec.CheckMemory(spec.Config); err != nil {
		return nil, err
	}
	r := &Run{spec: spec}
	if spec.adaptive() {
		spec.openWithDCFR()
	}
	r.Edition = currentEdition
	if resumed, err := r.resume(); err != nil || resumed {
		return r, err
	}
	began := time.Now()
	var err error
	if r.Eta, err = spec.startingEta(ctx); err != nil {
		return nil, err
	}
	r.Elapsed = time.Since(began)
	return r, r.allocate()
}

func (r *Run) allocate() (err error) {
	config := r.spec.Config
	config.Eta, r.mayAdapt = r.Eta, r.spec.opensNamed() || r.hasRoomToAdapt()
	if r.engine, err = r.spec.newEngine(config); err != nil {
		return err
	}
	r.settle()
	if r.spec.Checkpoint != "" {
		r.uniform = r.engine.Measure(engine.Average)
	}
	return nil
}

// settle lets ranks drop the plan's payoffs, once no engine will pack them again.
func (r *Run) settle() {
	if r.spec.Team != nil && !r.spec.trial && !r.mayAdapt {
		r.spec.Team.Settle()
	}
}

// Step does n iterations, whatever the goal.
func (r *Run) Step(n int64) error {
	for end := r.iterations + n; r.iterations < end; {
		if err := r.advance(end - r.iterations); err != nil {
			return err
		}
	}
	return nil
}

// advance does at most n iterations, and stops after the first that is due
// for a check or a trace point.
func (r *Run) advance(n int64) (err error) {
	check, trace := r.nextCheck(), r.nextTrace()
	n = min(n, min(check, trace)-r.iterations, math.MaxInt32)
	began := time.Now()
	r.engine.Run(int(n))
	r.iterations += n
	if r.iterations == check {
		err = r.check()
	}
	r.Elapsed += time.Since(began)
	if r.iterations == trace && err == nil {
		err = r.trace()
	}
	return err
}

const never = math.MaxInt64

// nextMultiple is the first multiple of step after t.
func nextMultiple(t, step int64) int64 { return t - t%step + step }

func (r *Run) nextCheck() int64 {
	if r.spec.halvesEta() {
		return min(r.stretchEnd(), r.nextGapCheck())
	}
	return r.nextGapCheck()
}

func (r *Run) nextGapCheck() int64 {
	switch {
	case r.spec.adaptive():
		return max(r.Due, 1)
	case r.spec.opensNamed():
		return namedOpening
	case r.spec.automatic():
		return max(r.Due, firstMilestone)
	case r.spec.Restart:
		return nextMultiple(r.iterations, restartCheckInterval)
	case r.spec.Goal.HasGap:
		return nextMultiple(r.iterations, gapCheckInterval(r.iterations))
	}
	return never
}

func (r *Run) check() error {
	if r.opensEpoch() {
		r.openEpoch()
		return nil
	}
	now, err := r.measure()
	if err != nil {
		return err
	}
	r.LastCheck = r.iterations
	r.followStake(now)
	switch {
	case r.spec.adaptive():
		err = r.steerEpoch(now)
	case r.spec.opensNamed():
		err = r.changeOver(now, *r.spec.named)
	case r.repaysAdapting(now):
		err = r.changeOver(now, r.spec.adaptiveMethod())
	case r.spec.automatic():
		r.steer(now)
	case r.spec.Restart:
		r.record(now, true)
		r.restartIfDue(now.Gap)
	case r.spec.halvesEta() && r.iterations == r.stretchEnd():
		r.record(now, false)
		err = r.endStretch(now)
	default:
		r.record(now, false)
	}
	r.markImprovement(now.Gap)
	return err
}

// measure judges the average.
func (r *Run) measure() (Point, error) {
	m := r.engine.Measure(engine.Average)
	if gap := m.Upper - m.Lower + m.Value + m.RegularisedGap; math.IsNaN(gap) || math.IsInf(gap, 0) {
		return Point{}, ErrOverflow
	}
	now := Point{Iterations: r.iterations, Value: m.Value, Lower: m.Lower, Upper: m.Upper, Gap: m.Gap()}
	if r.spec.regularised() {
		now.Gap, now.Regularised = m.RegularisedGap, true
	}
	return now, nil
}

// Answer measures the strategy that the run would return now. It changes
// nothing. The strategy is a view, good until the next iteration.
func (r *Run) Answer() (Point, store.Contents, error) {
	answer, profile, err := r.choose()
	answer.Iterations, answer.Elapsed = r.iterations, r.Elapsed
	if r.spec.Config.TrackRegret {
		answer.Regrets = r.engine.Regrets()
	}
	return answer, r.contents(profile), err
}

// choose returns the better of the average and the best strategy kept.
func (r *Run) choose() (Point, engine.Vector, error) {
	checked, profile := r.Checked, engine.Average
	if r.Kept {
		profile = engine.Best
	}
	if checked != nil && r.iterations == r.LastCheck {
		return *checked, profile, nil
	}
	now, err := r.measure()
	if err == nil && r.Kept && checked.Gap < now.Gap {
		return *checked, profile, nil
	}
	return now, engine.Average, err
}

// StepSize is that of a dilated method that was asked for by name, and otherwise 0.
func (r *Run) StepSize() float64 {
	if r.spec.automatic() {
		return 0
	}
	return r.Eta
}

// Kernel is the kernel in use.
func (r *Run) Kernel() string { return r.engine.Kernel() }

// Threads is the number of threads in use.
func (r *Run) Threads() int { return r.engine.Threads() }

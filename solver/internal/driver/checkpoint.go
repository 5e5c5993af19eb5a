package driver

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/store"
)

// saved is everything in a checkpoint but the vectors. Its JSON names are part
// of the format.
type saved struct {
	Identity   map[string]string `json:"options"`
	Method     method            `json:"method"`
	Restart    bool              `json:"restart"`
	Swaps      []string          `json:"swaps,omitempty"`
	Kernel     string            `json:"kernel"`
	Program    *program          `json:"program"`
	Iterations int64             `json:"iterations"`
	Averaged   int64             `json:"averaged"`
	Suffered   [2]float64        `json:"suffered"`
	// Uniform and Average are the value and the best responses' values of
	// those two strategies. They identify the payoffs, whatever the layout.
	Uniform [3]float64 `json:"uniform"`
	Average [3]float64 `json:"average"`
	state
}

// method is what the options came to. A resumed run takes it from the
// checkpoint, so that it outlives a change in what --algo auto chooses.
type method struct {
	Algorithm      engine.Algorithm `json:"algorithm"`
	Entropy        bool             `json:"entropy"`
	Weighting      engine.Weighting `json:"weighting"`
	Eta            float64          `json:"-"` // the state has it
	Alternating    bool             `json:"alternating"`
	Average        int              `json:"average"`
	OpeningAverage int              `json:"opening_average"`
	Temperature    float64          `json:"temperature,omitempty"`
}

func fingerprint(m engine.Measurement) [3]float64 { return [3]float64{m.Value, m.Lower, m.Upper} }

func (r *Run) save() error {
	if r.spec.Checkpoint == "" {
		return nil
	}
	counters := r.engine.Counters()
	encoded, err := json.Marshal(saved{
		Identity: r.spec.Identity, Method: method(r.spec.Config.Method), Restart: r.spec.Restart,
		Swaps: r.spec.swapsInUse(), Kernel: r.Kernel(), Program: r.spec.program(), state: r.state,
		Iterations: counters.Iterations, Averaged: counters.Averaged, Suffered: counters.Suffered,
		Uniform: fingerprint(r.uniform), Average: fingerprint(r.engine.Measure(engine.Average)),
	})
	if err != nil {
		return ErrOverflow // only NaN and infinity have no JSON
	}
	return store.SaveCheckpoint(r.spec.Checkpoint, r.spec.Index, encoded, r.stateVectors())
}

// resume reports false when there is no checkpoint yet.
func (r *Run) resume() (bool, error) {
	path := r.spec.Checkpoint
	if path == "" {
		return false, nil
	}
	if err := safefile.Probe(path); err != nil {
		return false, err
	}
	checkpoint, err := store.OpenCheckpoint(path, r.spec.Index)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err == nil {
		defer checkpoint.Close()
		err = r.restore(checkpoint)
	}
	if err != nil {
		return false, fmt.Errorf("cannot resume from the checkpoint %s: %w; remove it or name another file to start afresh", path, err)
	}
	r.Resumed = r.iterations
	return true, nil
}

func (r *Run) restore(checkpoint *store.Checkpoint) error {
	var s saved
	if err := json.Unmarshal(checkpoint.State, &s); err != nil {
		return err
	}
	if err := sameOptions(s.Identity, r.spec.Identity); err != nil {
		return err
	}
	r.spec.Config.Method, r.spec.Restart = engine.Method(s.Method), s.Restart
	r.spec.Config.KeepBest = r.spec.KeepsBest()
	if err := r.spec.useOnly(s.Swaps); err != nil {
		return err
	}
	r.state, r.iterations = s.state, s.Iterations
	r.aim()
	if err := r.allocate(); err != nil {
		return err
	}
	r.engine.SetCounters(engine.Counters{Iterations: s.Iterations, Averaged: s.Averaged, Suffered: s.Suffered})
	if err := checkpoint.Restore(r.stateVectors()); err != nil {
		return err
	}
	if !r.measuresAs(r.uniform, s.Uniform) || !r.measuresAs(r.engine.Measure(engine.Average), s.Average) {
		return fmt.Errorf("%w: the payoffs or the chances have changed", store.ErrForeign)
	}
	r.warnOfAnotherProgram(s.Program, s.Kernel)
	return nil
}

// measuresAs allows for the rounding of another kernel or layout.
func (r *Run) measuresAs(m engine.Measurement, want [3]float64) bool {
	tolerance := 1e-11 * max(r.spec.Plan.Stake, math.Abs(m.Lower), math.Abs(m.Upper))
	for i, got := range fingerprint(m) {
		if !(math.Abs(got-want[i]) <= tolerance) {
			return false
		}
	}
	return true
}

func sameOptions(stored, given map[string]string) error {
	flags := slices.AppendSeq(slices.Collect(maps.Keys(stored)), maps.Keys(given))
	slices.Sort(flags)
	for _, flag := range flags {
		if stored[flag] != given[flag] {
			return fmt.Errorf("it was made with another %s (%s, not %s)", flag, cmp.Or(stored[flag], "none"), cmp.Or(given[flag], "none"))
		}
	}
	return nil
}

package solver

// Options are checked, and given their defaults, here and nowhere else.

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/solver/internal/driver"
	"github.com/efgc/efgc/solver/internal/engine"
)

// algorithm is an update rule with its default order of updates and average.
type algorithm struct {
	rule             engine.Algorithm
	updates, average string
}

const auto, adaptive = "auto", "adaptive"

var (
	algorithms = map[string]algorithm{
		auto:    {},
		"cfr":   {engine.CFR, "alternating", "uniform"},
		"cfr+":  {engine.CFRPlus, "alternating", "linear"},
		"dcfr":  {engine.DCFR, "alternating", "quadratic"},
		"pcfr+": {engine.PCFRPlus, "alternating", "quadratic"},
		"omd":   {engine.OMD, "simultaneous", "uniform"},
		"oomd":  {engine.OOMD, "simultaneous", "uniform"},
		"ftrl":  {engine.FTRL, "simultaneous", "uniform"},
		"oftrl": {engine.OFTRL, "simultaneous", "uniform"},
		"mmd":   {engine.MMD, "alternating", "last"},
	}
	alternates = map[string]bool{"simultaneous": false, "alternating": true}
	averages   = map[string]int{"last": engine.LastIterate, "uniform": 0, "linear": 1, "quadratic": 2, "cubic": 3}
	isEntropy  = map[string]bool{"euclidean": false, "entropy": true}
	weightings = map[string]engine.Weighting{"theory": engine.TheoryWeights, "unit": engine.UnitWeights, "scaled": engine.ScaledWeights, adaptive: engine.AdaptiveWeights}
	etaRules   = map[string]driver.EtaRule{auto: driver.AutoEta, "theory": driver.TheoryEta}
	kernels    = map[string]string{auto: "", "go": "go", "avx2": "avx2", "avx512": "avx512", "neon": "neon"}
	symmetries = map[string]game.Swaps{"on": 0, "off": game.AllSwaps}
	isFloat32  = map[string]bool{"64": false, "32": true, "16": true}
)

// Prepare serves efgc's own commands, and is not part of the stable API.
func Prepare(g *Game, o Options) (*driver.Spec, error) {
	spec, err := o.spec()
	if err != nil {
		return nil, err
	}
	spec.Plan, spec.Index, spec.Config.Passes, spec.Team = g.plan, g.index, g.passes, g.team
	if o.Lock != nil {
		if spec.Config.Locks, spec.Identity["--lock"], err = o.Lock.locks(g); err != nil {
			return nil, err
		}
	}
	spec.BreakByLocks()
	spec.Config.Halves = o.Precision == 16 && len(g.plan.Stages) > 1
	if o.isAuto() {
		spec.ChooseMethod()
	}
	spec.Config.KeepBest = spec.KeepsBest()
	switch _, scale := g.Scale(); {
	case o.Exploitability > 0 && scale <= 0:
		return nil, &OptionError{"--gap", "cannot be a percentage, because the game declares no scale; give a number"}
	case o.Exploitability > 0:
		spec.Goal.Gap = driver.PercentGap(o.Exploitability, scale)
	case spec.Goal == driver.Goal{}:
		spec.Goal = spec.DefaultGoal(o.isAuto())
	}
	return spec, nil
}

func (o Options) isAuto() bool { return o.Algorithm == "" || o.Algorithm == auto }

// checker keeps the first fault, and the choices that a resumed run must repeat.
type checker struct {
	err      error
	identity map[string]string
}

func (c *checker) refuse(wrong bool, flag, problem string) {
	if wrong && c.err == nil {
		c.err = &OptionError{flag, problem}
	}
}

func (c *checker) positive(flag string, x float64) {
	c.refuse(!(x >= 0) || math.IsInf(x, 0), flag, "must be a positive number")
}

func lookUp[T any](c *checker, flag, name string, known map[string]T) T {
	value, ok := known[name]
	c.refuse(!ok, flag, fmt.Sprintf("must be one of %s, not %q", strings.Join(slices.Sorted(maps.Keys(known)), ", "), name))
	return value
}

// choose is lookUp for an option that changes the iterates.
func choose[T any](c *checker, flag, name string, known map[string]T) T {
	c.identity[flag] = name
	return lookUp(c, flag, name, known)
}

// spec is as much of Prepare as needs no game.
func (o Options) spec() (*driver.Spec, error) {
	c := &checker{identity: map[string]string{}}
	spec := &driver.Spec{
		Restart: o.Restart, Identity: c.identity,
		Goal:  driver.Goal{Iterations: o.Iterations, Time: o.Time, Gap: o.Gap, HasGap: o.Gap > 0 || o.Exploitability > 0},
		Trace: o.Trace, TraceEvery: o.TraceEvery,
		Checkpoint: o.Checkpoint, CheckpointEvery: cmp.Or(o.CheckpointEvery, time.Minute),
		MaxMemory: o.MaxMemory, ProgressEvery: cmp.Or(o.ProgressEvery, time.Second),
		Warn: func(string) {},
	}
	if o.RoughTrace && !o.Trace {
		spec.Trace, spec.TraceEvery = true, driver.Roughly
	}
	if o.Warn != nil {
		spec.Warn = o.Warn
	}
	if o.Progress != nil {
		spec.Progress = func(now driver.Point, left time.Duration) { o.Progress(status(now), left) }
	}
	o.checkMethod(c, spec)
	o.checkNumbers(c)
	spec.Config.TrackRegret, spec.Config.Threads = o.Regret, o.Threads
	spec.Config.Kernel = lookUp(c, "--kernel", cmp.Or(o.Kernel, auto), kernels)
	spec.Config.Broken = lookUp(c, "--symmetry", cmp.Or(o.Symmetry, "on"), symmetries)
	spec.Config.Float32 = choose(c, "--precision", strconv.Itoa(cmp.Or(o.Precision, 64)), isFloat32)
	if o.Regret {
		c.identity["--regret"] = "on"
	}
	return spec, c.err
}

func (o Options) checkMethod(c *checker, spec *driver.Spec) {
	name := cmp.Or(o.Algorithm, auto)
	chosen := choose(c, "--algo", name, algorithms)
	method := &spec.Config.Method
	method.Algorithm = chosen.rule
	traits := method.Algorithm.Traits()
	c.refuse(o.Temperature != 0 && !traits.Regularised, "--temperature", "is not used by --algo "+name+"; it is for mmd")
	switch {
	case traits.Regularised:
		o.checkRegularised(c, spec)
	case traits.Dilated:
		o.checkDilated(c, spec)
	default:
		unused := "is not used by --algo " + name + "; it is for omd, oomd, ftrl and oftrl"
		c.refuse(o.DGF != "", "--dgf", unused)
		c.refuse(o.Weights != "", "--weights", unused)
		c.refuse(o.Eta != 0 || o.EtaRule != "", "--eta", unused)
	}
	if o.isAuto() {
		const unused = "is not used by --algo auto, which makes its own choices; name an algorithm"
		c.refuse(o.Updates != "", "--updates", unused)
		c.refuse(o.Average != "", "--average", unused)
		return
	}
	if method.Weighting == engine.AdaptiveWeights {
		if chosen.updates = "alternating"; traits.Optimistic {
			chosen.average = "cubic"
		} else if o.Average != "last" {
			spec.Restart = true
		}
	}
	method.Alternating = choose(c, "--updates", cmp.Or(o.Updates, chosen.updates), alternates)
	method.Average = choose(c, "--average", cmp.Or(o.Average, chosen.average), averages)
	if o.Restart {
		c.identity["--restart"] = "on"
		c.refuse(method.Average == engine.LastIterate, "--restart", "starts again from the average, so it cannot go with --average last")
	}
}

func (o Options) checkDilated(c *checker, spec *driver.Spec) {
	method := &spec.Config.Method
	method.Entropy = choose(c, "--dgf", cmp.Or(o.DGF, "euclidean"), isEntropy)
	method.Weighting = choose(c, "--weights", cmp.Or(o.Weights, "theory"), weightings)
	if method.Weighting == engine.AdaptiveWeights {
		c.refuse(!method.Algorithm.Traits().Adaptable(), "--weights", "adaptive is only for omd and oomd")
		c.refuse(method.Entropy, "--weights", "adaptive is only for --dgf euclidean")
		c.refuse(o.Eta != 0 || cmp.Or(o.EtaRule, auto) != auto, "--eta", "is not used by --weights adaptive, which finds its own steps")
		c.refuse(o.Precision == 16, "--precision", "16 is too coarse for --weights adaptive, which learns from small moves; give 32 or 64")
		method.Eta = driver.FirstAdaptiveEta
		return
	}
	o.checkEta(c, spec)
}

// checkRegularised has no choice of function or weights, since they define the equilibrium.
func (o Options) checkRegularised(c *checker, spec *driver.Spec) {
	c.refuse(o.Temperature == 0, "--temperature", "is needed by --algo mmd; give a positive number in the units of the payoffs, such as 0.1")
	c.refuse(cmp.Or(o.DGF, "entropy") != "entropy", "--dgf", "can only be entropy for --algo mmd")
	c.refuse(cmp.Or(o.Weights, "unit") != "unit", "--weights", "can only be unit for --algo mmd")
	c.refuse(cmp.Or(o.Average, "last") != "last", "--average", "can only be last for --algo mmd, whose last iterate converges")
	c.identity["--dgf"], c.identity["--weights"], c.identity["--temperature"] = "entropy", "unit", fmt.Sprint(o.Temperature)
	method := &spec.Config.Method
	method.Entropy, method.Weighting, method.Temperature = true, engine.UnitWeights, o.Temperature
	o.checkEta(c, spec)
}

func (o Options) checkEta(c *checker, spec *driver.Spec) {
	method := &spec.Config.Method
	if o.Eta != 0 {
		c.refuse(o.EtaRule != "", "--eta", "is either a number or a rule, not both")
		method.Eta, c.identity["--eta"] = o.Eta, fmt.Sprint(o.Eta)
		return
	}
	spec.Eta = choose(c, "--eta", cmp.Or(o.EtaRule, auto), etaRules)
	c.refuse(spec.Eta == driver.TheoryEta && !method.Algorithm.Traits().Optimistic, "--eta", "theory is defined only for oomd and oftrl; give a number or auto")
}

func (o Options) checkNumbers(c *checker) {
	const maxThreads = 4096
	c.positive("--eta", o.Eta)
	c.positive("--temperature", o.Temperature)
	c.positive("--gap", o.Gap)
	c.positive("--gap", o.Exploitability)
	c.positive("--iters", float64(o.Iterations))
	c.positive("--time", float64(o.Time))
	c.positive("--trace-every", float64(o.TraceEvery))
	c.positive("--checkpoint-every", float64(o.CheckpointEvery))
	c.positive("--max-memory", float64(o.MaxMemory))
	c.refuse(o.Threads < 0 || o.Threads > maxThreads, "--threads", fmt.Sprintf("must be from 1 to %d, or 0 to choose", maxThreads))
	c.refuse(o.Gap > 0 && o.Exploitability > 0, "--gap", "is either a number or a percentage, not both")
	c.refuse(o.TraceEvery > 0 && !o.Trace, "--trace-every", "needs --trace")
	c.refuse(o.CheckpointEvery > 0 && o.Checkpoint == "", "--checkpoint-every", "needs --checkpoint")
}

// checkAlone refuses what a Learner has no use for.
func (o Options) checkAlone() error {
	const unused = "is not used by a learner"
	var c checker
	c.refuse(o.Updates != "", "--updates", unused)
	c.refuse(o.Temperature != 0 && o.Eta == 0, "--eta", "must be a number for a learner with a temperature")
	c.refuse(o.Restart, "--restart", unused)
	c.refuse(o.Iterations != 0, "--iters", unused)
	c.refuse(o.Time != 0, "--time", unused)
	c.refuse(o.Gap != 0 || o.Exploitability != 0, "--gap", unused)
	c.refuse(o.Lock != nil, "--lock", unused)
	c.refuse(o.Trace, "--trace", unused)
	c.refuse(o.Checkpoint != "", "--checkpoint", unused)
	return c.err
}

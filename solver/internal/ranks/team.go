// Package ranks makes the engines of many processes look like one.
//
// Rank 0 leads: it alone has the flags, the clock, the files and the console,
// and runs the same driver as a single process does. Each call on its engine
// goes out as an order, which every rank carries out on its own part of the
// game. The others decide nothing, so they cannot disagree on when to measure,
// save, fail or stop.
//
// Vectors pass through rank 0 in batches of decisions, so that no rank holds
// more than its part and a few batches.
package ranks

import (
	"bytes"
	"context"
	"encoding/gob"
	"os"
	"runtime/debug"
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver/internal/engine"
)

const leader = 0

// Team is one rank's place among them all. Rank 0 gives orders through its
// methods, and the others Follow. It has one engine at a time.
type Team struct {
	link   *link
	plan   *plan.Plan
	passes kernel.Passes
	hosts  []host // on rank 0
	engine engine.Engine

	// Orders are one stream, so that their type is described only once.
	message bytes.Buffer
	encoder *gob.Encoder
	decoder *gob.Decoder
	// batchNumbers is about how many numbers move at once, and batch is the ones that are moving.
	batchNumbers int
	batch        []float64

	// stop is this rank's request to end the run, and interrupt passes any rank's on.
	stop      context.Context
	interrupt context.CancelFunc
	// Alarms, unless nil, has a signal when the launcher may be about to end the job.
	Alarms <-chan os.Signal

	iterations, iterationBytes int64
}

// NewTeam must be called by every rank. It takes the plan for its own; see Settle.
func NewTeam(network Network, p *plan.Plan, passes kernel.Passes) *Team {
	t := &Team{
		link: &link{Network: network, longest: longestMessage}, plan: p, passes: passes,
		batchNumbers: 1 << 16, stop: context.Background(), interrupt: func() {},
	}
	t.encoder, t.decoder = gob.NewEncoder(&t.message), gob.NewDecoder(&t.message)
	t.hosts = collect(t.link, t.host())
	return t
}

// Size is the number of ranks.
func (t *Team) Size() int { return t.link.Size() }

// Leads reports whether this is rank 0.
func (t *Team) Leads() bool { return t.link.Rank() == leader }

// Follow carries out orders until rank 0 dismisses the team. When ctx is done
// it asks rank 0 to stop the run, and goes on obeying.
func (t *Team) Follow(ctx context.Context) {
	t.stop = ctx
	for {
		var o order
		t.link.announce(&t.message)
		if must(t.decoder.Decode(&o)); o.Verb == dismiss {
			return
		}
		t.obey(o)
	}
}

// Watch returns a context that is also done once another rank's is.
func (t *Team) Watch(ctx context.Context) context.Context {
	ctx, t.interrupt = context.WithCancel(ctx)
	return ctx
}

// Alarmed reports whether an alarm has come since it was last asked.
func (t *Team) Alarmed() bool {
	select {
	case <-t.Alarms:
		return true
	default:
		return false
	}
}

// Dismiss ends the other ranks' Follow.
func (t *Team) Dismiss() { t.command(order{Verb: dismiss}) }

// Reclaim has every rank drop its engine, and give the memory back to its system.
func (t *Team) Reclaim() { t.command(order{Verb: reclaim}) }

// BytesAnIteration is the mean size of what an iteration has brought together on each rank.
func (t *Team) BytesAnIteration() float64 {
	return float64(t.iterationBytes) / float64(max(t.iterations, 1))
}

type verb uint8

const (
	dismiss verb = iota
	reclaim
	estimate
	begin
	tidy
	settle
	run
	measure
	regrets
	stake
	restart
	emptyAverage
	setEta
	energy
	adapt
	changeMethod
	copyProfile
	setCounters
	actionValues
	multiply
	play
	observe
	fetch
	deliver
)

// order is a call, with whichever arguments it takes.
type order struct {
	Verb           verb
	Settings       *settings
	Iterations     int
	Player         int
	Vector, Source engine.Vector
	Choice         bool    // the call's one Boolean
	Number         float64 // and its one real number
	Counters       engine.Counters
	First, End     int // decisions
	Rows           []row
}

// outcome is what an order returns. An engine's results and errors are alike on all ranks.
type outcome struct {
	measurement engine.Measurement
	regrets     [2]float64
	stake       engine.Stake
	energy      float64
	demands     []Demand
	starts      []int // of each fetched decision in the batch
	err         error
}

func (t *Team) command(o order) outcome {
	must(t.encoder.Encode(o))
	t.link.announce(&t.message)
	t.message.Reset()
	return t.obey(o)
}

func (t *Team) obey(o order) (out outcome) {
	switch o.Verb {
	case reclaim:
		t.engine = nil
		debug.FreeOSMemory()
	case estimate:
		out.demands = collect(t.link, DemandOf(t.plan, t.config(o.Settings), 0))
	case begin:
		t.engine = nil // so that the new one can have its memory
		t.engine, out.err = engine.New(t.plan, t.config(o.Settings))
	case tidy:
		debug.FreeOSMemory()
	case settle:
		t.dropPayoffs()
	case run:
		t.run(o.Iterations)
	case measure:
		out.measurement = t.engine.Measure(o.Vector)
	case regrets:
		out.regrets = t.engine.Regrets()
	case stake:
		out.stake = t.engine.Stake()
	case restart:
		t.engine.Restart(o.Number)
	case emptyAverage:
		t.engine.EmptyAverage()
	case setEta:
		out.err = t.engine.SetEta(o.Number)
	case energy:
		out.energy = t.engine.Energy()
	case adapt:
		t.engine.Adapt(o.Number)
	case changeMethod:
		out.err = t.engine.ChangeMethod(o.Settings.Method)
	case copyProfile:
		t.engine.Copy(o.Vector, o.Source)
	case setCounters:
		t.engine.SetCounters(o.Counters)
	case actionValues:
		t.engine.ActionValues(o.Vector, o.Choice)
	case multiply:
		t.engine.Multiply(o.Player)
	case play:
		t.engine.Play(o.Player)
	case observe:
		t.engine.Observe(o.Player, o.Choice)
	case fetch:
		out.starts = t.fetch(view{o.Vector, o.Choice, o.Player}, o.First, o.End)
	case deliver:
		t.deliver(o.Rows)
	}
	return out
}

func (t *Team) run(iterations int) {
	before := t.link.exchanged
	t.engine.Run(iterations)
	t.iterations, t.iterationBytes = t.iterations+int64(iterations), t.iterationBytes+t.link.exchanged-before
	requests := 0
	if t.stop.Err() != nil {
		requests = 1
	}
	if slices.Contains(t.link.counts(requests), 1) {
		t.interrupt()
	}
}

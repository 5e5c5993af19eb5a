package ranks

import "github.com/efgc/efgc/solver/internal/engine"

// distributed is every rank's engine as one, in the hands of rank 0.
type distributed struct {
	facts
	team *Team
	// windows holds what has been read ahead, and rows and numbers what has been written but not yet sent.
	windows map[view]*window
	rows    []row
	numbers []float64
}

// facts is what rank 0's own engine can tell without the others.
type facts interface {
	State() []engine.Vector
	Counters() engine.Counters
	Owner(player, decision int) int
	Kernel() string
	Threads() int
}

// command gives an order that may need what was written, and may change what was read.
func (s *distributed) command(o order) outcome {
	s.flush()
	for _, w := range s.windows {
		w.next = w.end
	}
	return s.team.command(o)
}

func (s *distributed) Run(n int) { s.command(order{Verb: run, Iterations: n}) }

func (s *distributed) Measure(profile engine.Vector) engine.Measurement {
	return s.command(order{Verb: measure, Vector: profile}).measurement
}

func (s *distributed) Regrets() [2]float64 { return s.command(order{Verb: regrets}).regrets }

func (s *distributed) Stake() engine.Stake { return s.command(order{Verb: stake}).stake }

func (s *distributed) Restart(mostRegret float64) {
	s.command(order{Verb: restart, Number: mostRegret})
}

func (s *distributed) EmptyAverage() { s.command(order{Verb: emptyAverage}) }

func (s *distributed) SetEta(eta float64) error {
	return s.command(order{Verb: setEta, Number: eta}).err
}

func (s *distributed) Energy() float64 { return s.command(order{Verb: energy}).energy }

func (s *distributed) Adapt(emphasis float64) { s.command(order{Verb: adapt, Number: emphasis}) }

func (s *distributed) ChangeMethod(m engine.Method) error {
	return s.command(order{Verb: changeMethod, Settings: &settings{Method: m}}).err
}

func (s *distributed) Copy(dst, src engine.Vector) {
	s.command(order{Verb: copyProfile, Vector: dst, Source: src})
}

func (s *distributed) SetCounters(c engine.Counters) {
	s.command(order{Verb: setCounters, Counters: c})
}

func (s *distributed) ActionValues(profile engine.Vector, bestResponse bool) {
	s.command(order{Verb: actionValues, Vector: profile, Choice: bestResponse})
}

func (s *distributed) Multiply(player int) { s.command(order{Verb: multiply, Player: player}) }

func (s *distributed) Play(player int) { s.command(order{Verb: play, Player: player}) }

func (s *distributed) Observe(player int, predicted bool) {
	s.command(order{Verb: observe, Player: player, Choice: predicted})
}

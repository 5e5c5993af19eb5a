package solver

import "time"

// Options says how to solve a game. The zero value chooses the method and
// stops at a gap that suits the game's payoffs. Names are spelled as on the
// command line, and errors speak of its flags.
type Options struct {
	// Algorithm is "auto", "cfr", "cfr+", "dcfr", "pcfr+", or one of the
	// dilated methods "omd", "oomd", "ftrl", "oftrl" and "mmd".
	Algorithm string
	// Updates is "simultaneous" or "alternating", and Average is "last",
	// "uniform", "linear", "quadratic" or "cubic". Each algorithm has its own defaults.
	Updates, Average string
	// Restart starts again from the average whenever its gap has halved, and
	// keeps the best strategy measured. "auto" has restarts of its own.
	Restart bool

	// DGF is "euclidean" or "entropy", and Weights is "theory", "unit",
	// "scaled" or "adaptive". They and the step size belong to the dilated methods.
	DGF, Weights string
	// Eta is the step size. Without it, EtaRule finds one: "auto" by short
	// trials, or "theory" for the safe step of "oomd" and "oftrl".
	Eta     float64
	EtaRule string
	// Temperature, in the units of the payoffs, makes "mmd" find the quantal
	// response equilibrium. Gap then stands for Status.RegularisedGap.
	Temperature float64

	// Solve stops at whichever of these comes first. Iterations and Time
	// include what a resumed checkpoint had done.
	Iterations int64
	Time       time.Duration
	Gap        float64
	// Exploitability sets Gap by a percentage of the game's Scale, as poker
	// players do. It is half the gap: 0.1 with a pot of 100 is a gap of 0.2.
	Exploitability float64

	// Lock fixes the infosets that it lists. Best responses keep to it too,
	// so the gap is that of the restricted game.
	Lock *Strategy
	// Regret keeps count of the players' regrets.
	Regret bool
	// Trace records the run in Result.Trace: every TraceEvery iterations, or
	// by default evenly on a logarithmic axis.
	Trace      bool
	TraceEvery int64
	// RoughTrace records a trace that costs next to nothing, unless Trace asks
	// for the full one. It has the gaps that the run measures anyway.
	RoughTrace bool
	// Checkpoint is a file to resume from if it exists. Solve saves to it
	// when it stops, and after every CheckpointEvery (a minute by default).
	Checkpoint      string
	CheckpointEvery time.Duration

	// Threads defaults to what suits the size of the game. It never changes the result.
	Threads int
	// Kernel is "auto", "go", "avx2", "avx512" or "neon".
	Kernel string
	// Precision is 64, 32 or 16, the bits in each number of the method's state.
	Precision int
	// Symmetry is "on", to solve one copy of all that differs only by suits which are alike, or "off".
	Symmetry string
	// MaxMemory is the most bytes to allocate, by default what the machine has free.
	MaxMemory int64

	// Progress is called by Solve after every ProgressEvery (a second by
	// default), with an estimate of the time left, or 0 when there is none.
	Progress      func(now Status, left time.Duration)
	ProgressEvery time.Duration
	// Warn receives what is worth knowing but does not stop the run.
	Warn func(message string)
}

// OptionError reports an option that makes no sense, or that the chosen method
// does not use.
type OptionError struct {
	// Flag is the option as the command line spells it, such as "--eta".
	Flag    string
	Problem string
}

func (e *OptionError) Error() string { return e.Flag + " " + e.Problem }

// Check returns the [OptionError], if any, that the options would cause with every game.
func (o Options) Check() error {
	_, err := o.spec()
	return err
}

package reference

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"slices"
)

// Method is spelled as the solver's flags are. An empty field means the
// algorithm's default. Any other word is a mistake in a test, and panics.
type Method struct {
	Algorithm string  // cfr, cfr+, dcfr, pcfr+, omd, oomd, ftrl or oftrl
	DGF       string  // euclidean or entropy
	Weights   string  // theory or unit
	Eta       float64 // has no default
	Updates   string  // simultaneous or alternating
	Average   string  // last, uniform, linear or quadratic
}

// ParseFlags reads a method from flags such as "--algo", "oomd", "--eta", "2".
func ParseFlags(args []string) (Method, error) {
	var m Method
	flags := flag.NewFlagSet("reference", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.StringVar(&m.Algorithm, "algo", "", "")
	flags.StringVar(&m.DGF, "dgf", "", "")
	flags.StringVar(&m.Weights, "weights", "", "")
	flags.Float64Var(&m.Eta, "eta", 0, "")
	flags.StringVar(&m.Updates, "updates", "", "")
	flags.StringVar(&m.Average, "average", "", "")
	err := flags.Parse(args)
	return m, err
}

// Algorithms are the values of Method.Algorithm.
var Algorithms = []string{"cfr", "cfr+", "dcfr", "pcfr+", "omd", "oomd", "ftrl", "oftrl"}

// matchingAverages has the default average of each regret-matching algorithm.
var matchingAverages = map[string]string{"cfr": "uniform", "cfr+": "linear", "dcfr": "quadratic", "pcfr+": "quadratic"}

// Dilated reports whether the algorithm uses DGF, Weights and Eta.
func (m Method) Dilated() bool { return matchingAverages[m.Algorithm] == "" }

func (m Method) withDefaults() Method {
	updates := "alternating"
	if m.Dilated() {
		updates = "simultaneous"
	}
	m.Algorithm = oneOf(m.Algorithm, Algorithms...)
	m.DGF = oneOf(cmp.Or(m.DGF, "euclidean"), "euclidean", "entropy")
	m.Weights = oneOf(cmp.Or(m.Weights, "theory"), "theory", "unit")
	m.Updates = oneOf(cmp.Or(m.Updates, updates), "simultaneous", "alternating")
	m.Average = oneOf(cmp.Or(m.Average, matchingAverages[m.Algorithm], "uniform"), "last", "uniform", "linear", "quadratic")
	if m.Dilated() && m.Eta <= 0 {
		panic("reference: " + m.Algorithm + " needs a positive Eta")
	}
	return m
}

func oneOf(word string, allowed ...string) string {
	if !slices.Contains(allowed, word) {
		panic(fmt.Sprintf("reference: %q is not one of %q", word, allowed))
	}
	return word
}

// Learner is one player's regret minimiser.
type Learner interface {
	// Strategy is what the player plays next.
	Strategy() []float64
	// Observe takes the loss of that round and a prediction of the next, which
	// only pcfr+, oomd and oftrl use.
	Observe(loss, prediction []float64)
}

// NewLearner starts a method on one treeplex.
func NewLearner(t Treeplex, m Method) Learner {
	if m = m.withDefaults(); m.Dilated() {
		return newDilated(t, m)
	}
	return newMatching(t, m.Algorithm)
}

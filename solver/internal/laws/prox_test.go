package laws

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/internal/driver"
	"github.com/efgc/efgc/solver/internal/engine"
)

// dgf is a dilated distance-generating function d, by its definition.
type dgf struct {
	reference.Treeplex
	entropy bool
	weights []float64 // at each infoset's first action
}

func (d dgf) at(x []float64) (sum float64) {
	for _, j := range d.Infosets {
		for _, reach := range j.Of(x) {
			switch w, parent := d.weights[j.First], x[j.Parent]; {
			case reach == 0:
			case d.entropy:
				sum += w * reach * math.Log(reach/parent)
			default:
				sum += w * reach * reach / parent / 2
			}
		}
	}
	return sum
}

// gradient depends on a strategy's behavioural form alone. Where the strategy
// does not reach an infoset, whatever it would do there gives a subgradient.
func (d dgf) gradient(behavioural []float64) []float64 {
	gradient := make([]float64, len(behavioural))
	for _, j := range d.Infosets {
		for a, b := range j.Of(behavioural) {
			if w := d.weights[j.First]; d.entropy {
				gradient[j.First+a] += w * (math.Log(b) + 1)
				gradient[j.Parent] -= w * b
			} else {
				gradient[j.First+a] += w * b
				gradient[j.Parent] -= w * b * b / 2
			}
		}
	}
	return gradient
}

// about is the linear term that turns d into the Bregman divergence from a centre.
func (d dgf) about(centre []float64) []float64 {
	return plus(make([]float64, len(centre)), -1, d.gradient(centre))
}

// randomLoss is in proportion to the weights: large enough to reach the faces of
// a simplex, and too small to make a probability underflow.
func (d dgf) randomLoss(random *rand.Rand) []float64 {
	loss := make([]float64, d.Sequences())
	for _, j := range d.Infosets {
		copy(j.Of(loss), randomVector(random, j.Actions, 0.6*d.weights[j.First]))
	}
	return loss
}

// insider is one player of an engine, whose weights and behavioural strategy it can see.
type insider struct {
	dgf
	engine    engine.Engine
	sequences *driver.Sequences
	player    int
}

func (s subject) newInsider(player int, o solver.Options) insider {
	spec := must(solver.Prepare(s.Game, o))
	in := insider{engine: must(spec.NewEngine(spec.Config)), sequences: driver.NewSequences(spec.Index, player), player: player}
	in.dgf = dgf{s.plain.Players[player], spec.Config.Entropy, in.read(engine.Weights)}
	return in
}

func (in insider) read(name engine.Vector) []float64 {
	v := make([]float64, in.sequences.Len)
	in.sequences.ReadStrategy(in.engine, name, v)
	return v
}

func (in insider) behavioural() []float64 { return in.Behavioural(in.read(engine.Current)) }

func (in insider) strategy() []float64 {
	in.engine.Play(in.player)
	return in.read(engine.Result)
}

func (in insider) observe(loss, prediction []float64) {
	in.sequences.WriteLoss(in.engine, engine.Operand, loss)
	in.sequences.WriteLoss(in.engine, engine.Result, prediction)
	in.engine.Observe(in.player, true)
}

// suboptimality is the most that any strategy gains over the next one, x, in the
// linearisation of ⟨g, ·⟩ + d at x. That is convex, so x is its minimum just if this is zero.
func (in insider) suboptimality(g []float64) float64 {
	slope := plus(g, 1, in.gradient(in.behavioural()))
	_, least := in.BestResponse(slope)
	return dot(slope, in.strategy()) - least
}

// Each step must minimise ⟨g, x⟩ + d(x) over the whole treeplex. For FTRL, g is η times
// the losses so far, and for OMD it is η times the last loss less ∇d at the centre.
func TestStepsSolveTheUndecomposedProblem(t *testing.T) {
	const eta = 0.8
	for seed := range uint64(10) {
		s, player := randomSubject(seed), int(seed/2%2)
		for _, o := range onEveryKernel(dilatedMethods(eta)...) {
			// The centres of OOMD are the iterates of OMD, which are checked in their turn.
			mirror := o
			mirror.Algorithm = "omd"
			in, centre, random := s.newInsider(player, o), s.newInsider(player, mirror), rand.New(rand.NewPCG(seed, 2))
			sum := make([]float64, in.Sequences())
			if o.Weights == "scaled" {
				sum = in.about(in.Behavioural(sum)) // the uniform strategy
			}
			g := sum
			for round := range 6 {
				if off := in.suboptimality(g); !(math.Abs(off) <= 1e-11*slices.Max(in.weights)) {
					t.Fatalf("seed %d, %s, round %d: another strategy gains %g", seed, describe(o), round, off)
				}
				loss, prediction, before := in.randomLoss(random), in.randomLoss(random), centre.behavioural()
				in.observe(loss, prediction)
				centre.observe(loss, prediction)
				sum = plus(sum, eta, loss)
				g = map[string][]float64{
					"omd":   plus(in.about(before), eta, loss),
					"oomd":  plus(in.about(centre.behavioural()), eta, prediction),
					"ftrl":  sum,
					"oftrl": plus(sum, eta, prediction),
				}[o.Algorithm]
			}
		}
	}
}

// The divergence must be at least ½σ̄‖x − y‖², for the σ̄ that efgc info gives.
func TestStrongConvexity(t *testing.T) {
	for seed := range uint64(20) {
		s, random := randomSubject(seed), rand.New(rand.NewPCG(seed, 4))
		if seed%5 == 0 {
			s = newSubject(randomMatrix(random, 2+int(seed), 4)) // where every weighting has a modulus
		}
		w := theoryOf(s.Game).Weights
		if w.Theory.Modulus != 1 || seed%5 == 0 && !(w.Unit.Modulus == 0.5 && w.Scaled.Modulus == w.Scaled.Min/2) {
			t.Errorf("seed %d: the weights are %+v", seed, w)
		}
		for weighting, modulus := range map[string]float64{"theory": w.Theory.Modulus, "unit": w.Unit.Modulus, "scaled": w.Scaled.Modulus} {
			for _, name := range dgfs {
				d := s.newInsider(int(seed/2%2), solver.Options{Algorithm: "omd", DGF: name, Weights: weighting, Eta: 1}).dgf
				for trial := range 40 {
					x, y := randomStrategy(random, d.Treeplex, float64(trial%5)), randomStrategy(random, d.Treeplex, float64(trial%4))
					divergence := d.at(x) - d.at(y) - dot(d.gradient(d.Behavioural(y)), plus(x, -1, y))
					if least := max(modulus, 0) / 2 * squaredDistance(x, y); !(divergence >= least-1e-10) {
						t.Fatalf("seed %d, %s, %s weights: the divergence is %v, below %v", seed, name, weighting, divergence, least)
					}
				}
			}
		}
	}
}

func (s subject) scaledWeights(player int) []float64 {
	t, opponent := s.plain.Players[player], s.plain.Players[1-player].Uniform()
	a := map[[2]int]float64{}
	for _, e := range s.plain.Entries {
		a[e.Sequences] += e.Value
	}
	weights, below := make([]float64, t.Sequences()), make([]float64, t.Sequences())
	for at, entry := range a {
		below[at[player]] += math.Abs(entry) * opponent[at[1-player]]
	}
	for _, j := range slices.Backward(t.Infosets) {
		weights[j.First] = slices.Max(j.Of(below))
		below[j.Parent] += weights[j.First]
	}
	return weights
}

// The games are enumerated, since in a showdown block a tie counts as a full stake.
func TestWeightsFollowTheirDefinitions(t *testing.T) {
	for seed := uint64(0); seed < 24; seed += 2 {
		s, player := randomSubject(seed), int(seed/2%2)
		plain := s.plain.Players[player]
		for weighting, want := range map[string][]float64{"theory": plain.TheoryWeights(), "unit": plain.UnitWeights(), "scaled": s.scaledWeights(player)} {
			got := s.newInsider(player, solver.Options{Algorithm: "omd", Weights: weighting, Eta: 1}).weights
			if !slices.EqualFunc(got[1:], want[1:], func(a, b float64) bool { return fixture.Close(a, b, 1e-12) }) {
				t.Errorf("seed %d: the %s weights are %v, want %v", seed, weighting, got[1:], want[1:])
			}
		}
	}
}

package flat

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/internal/driver"
	"github.com/efgc/efgc/solver/internal/engine"
)

// parts is an engine that takes and gives flat vectors, to one caller at a time.
type parts struct {
	mu         sync.Mutex
	engine     engine.Parts
	treeplexes [2]*Treeplex
	places     [2]driver.Places
	roots      [2][]float64 // room for the empty sequence, with a number for each hand
}

func (g *Game) newParts(options solver.Options) (*parts, error) {
	options.Symmetry = "off" // a caller's vector can be any
	spec, err := solver.Prepare(g.Game, options)
	if err != nil {
		return nil, err
	}
	if err := spec.CheckMemory(spec.Config); err != nil {
		return nil, err
	}
	p := new(parts)
	if p.engine, err = engine.NewParts(spec.Plan, spec.Config); err != nil {
		return nil, err
	}
	for player := range p.places {
		p.treeplexes[player], p.roots[player] = g.Treeplex(player), make([]float64, g.ix.Hands(player))
		p.places[player] = driver.NewSequences(g.ix, player).Places(p.engine)
	}
	return p, nil
}

// write checks a vector as it copies it.
func (p *parts) write(name engine.Vector, player int, what string, vector []float64) error {
	t := p.treeplexes[player]
	if len(vector) == t.Len() && !isNotFinite(vector[0]) && p.places[player].Write(p.engine.Stored(name, player), vector) {
		return nil
	}
	return t.checkVector(what, vector)
}

func (p *parts) read(name engine.Vector, player int, vector []float64) error {
	if !p.places[player].Read(vector, p.engine.Stored(name, player)) {
		return errOverflow
	}
	return nil
}

var errOverflow = errors.New("the numbers overflowed; try smaller losses or steps")

// CheckOverflow refuses a result that is not all finite.
func CheckOverflow(result []float64) error {
	if slices.ContainsFunc(result, isNotFinite) {
		return errOverflow
	}
	return nil
}

func isNotFinite(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) }

// Oracle gives gradients and best responses. It is safe for concurrent use.
// The vectors that it fills must have an entry for each of the player's sequences.
type Oracle struct{ *parts }

// NewOracle allocates an engine.
func (g *Game) NewOracle() (Oracle, error) {
	p, err := g.newParts(solver.Options{Algorithm: "cfr"})
	return Oracle{p}, err
}

// Gradient fills loss with −Ay for player 0, or Aᵀx for player 1. The opponent's vector can be any.
func (o Oracle) Gradient(player int, opponent, loss []float64) error {
	other := 1 - player
	o.mu.Lock()
	defer o.mu.Unlock()
	if err := o.write(engine.Operand, other, "opponent's vector", opponent); err != nil {
		return err
	}
	for hand := range o.roots[other] {
		o.roots[other][hand] = opponent[0]
	}
	o.engine.Write(engine.Operand, other, engine.Root, o.roots[other])
	o.engine.Multiply(player)
	o.engine.Read(engine.Result, player, engine.Root, o.roots[player])
	loss[0] = 0
	for _, part := range o.roots[player] {
		loss[0] += part
	}
	return o.read(engine.Result, player, loss)
}

// BestResponse fills x with the pure strategy, in sequence form, that loses
// least. Of equally good actions it plays the first.
func (o Oracle) BestResponse(player int, loss, x []float64) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if err := o.write(engine.Operand, player, "loss", loss); err != nil {
		return err
	}
	o.engine.Respond(player)
	if err := o.read(engine.Result, player, x); err != nil {
		return err
	}
	t := o.treeplexes[player]
	x[0] = 1
	for infoset, parent := range t.Parents {
		actions := t.at(x, infoset)
		best := slices.Index(actions, slices.Min(actions))
		clear(actions)
		actions[best] = x[parent]
	}
	return nil
}

// Prox is the proximal step of a dilated distance-generating function. It is safe for concurrent use.
type Prox struct {
	*parts
	entropy bool
	starts  [2][]float64 // behavioural
}

// NewProx takes the function and its weights as solver.Options spells them.
func (g *Game) NewProx(dgf, weights string) (*Prox, error) {
	options := solver.Options{Algorithm: "oomd", DGF: dgf, Weights: weights, Eta: 1}
	if fixed := []string{"scaled", "theory", "unit"}; !slices.Contains(fixed, cmp.Or(weights, "theory")) {
		return nil, fmt.Errorf("the weights of a prox must be one of %s, %s or %s, not %q", fixed[0], fixed[1], fixed[2], weights)
	}
	parts, err := g.newParts(options)
	if err != nil {
		return nil, err
	}
	p := &Prox{parts: parts, entropy: dgf == "entropy"}
	for player, t := range p.treeplexes {
		p.starts[player] = make([]float64, t.Len())
		if err := p.readCurrent(player, p.starts[player]); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// Step fills next with the behavioural strategy that minimises ⟨gradient, x⟩ + D(x ‖ centre).
// The centre is a strategy in either form, or nil for the point where the methods start.
func (p *Prox) Step(player int, gradient, centre, next []float64) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.write(engine.Operand, player, "gradient", gradient); err != nil {
		return err
	}
	// A projection can turn an infinite sum into a strategy that looks sound.
	const largest = 1e150
	if i := slices.IndexFunc(gradient, func(x float64) bool { return math.Abs(x) > largest }); i >= 0 {
		return fmt.Errorf("entry %d of the gradient is %g, which could overflow; take a smaller step", i, gradient[i])
	}
	if t := p.treeplexes[player]; centre == nil {
		copy(next, p.starts[player])
	} else if err := t.checkMasses("centre", centre); err != nil {
		return err
	} else {
		t.normalise(next, centre)
	}
	if p.entropy {
		for i, probability := range next {
			next[i] = math.Log(max(probability, kernel.LeastMass))
		}
	}
	p.places[player].Write(p.engine.Stored(engine.Centre, player), next)
	p.engine.Prox(player)
	return p.readCurrent(player, next)
}

// readCurrent fills in the infosets with one action, where no rule runs.
func (p *Prox) readCurrent(player int, behavioural []float64) error {
	t := p.treeplexes[player]
	err := p.read(engine.Current, player, behavioural)
	behavioural[0] = 1
	for infoset := range t.Parents {
		if actions := t.at(behavioural, infoset); len(actions) == 1 {
			actions[0] = 1
		}
	}
	return err
}

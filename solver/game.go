package solver

import (
	"fmt"
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/plan/quotient"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/ranks"
	"github.com/efgc/efgc/solver/internal/store"
)

// Game is a compiled game with its parameters set. It is safe for concurrent use.
type Game struct {
	plan   *plan.Plan
	passes kernel.Passes
	index  *store.Index
	team   *ranks.Team // nil in a single process
}

// Version is that of the runtime that generated code calls. Code generated for
// any version up to this one works.
const Version = 2

// Compiled is for generated code. It panics if that code is newer than this
// package, or its plan is damaged: both are faults of the build, not of the run.
func Compiled(version int, encodedPlan string, passes kernel.Passes) *Game {
	if version > Version {
		panic(fmt.Sprintf("efgc: this game was generated for runtime version %d, and the program has version %d; "+
			"upgrade github.com/efgc/efgc or generate the game again", version, Version))
	}
	encoded := unsafe.Slice(unsafe.StringData(encodedPlan), len(encodedPlan)) // only read, and too large to copy
	defer evict(encoded)
	p, err := plan.Decode(encoded)
	if err == nil && p.Form.Rounds != nil {
		err = quotient.Lay(p)
	}
	if err != nil {
		panic(fmt.Sprintf("efgc: the generated game is damaged (%v); generate it again", err))
	}
	game := FromPlan(p)
	game.passes = passes
	return game
}

// FromPlan serves efgc's own packages, and is not part of the stable API.
func FromPlan(p *plan.Plan) *Game {
	index := store.NewIndex(p.Form)
	index.SameGame = p.SameGame
	return &Game{plan: p, index: index}
}

// Distribute serves efgc's own packages, and is not part of the stable API. Every
// rank calls it, and rank 0 can then solve the game that it returns, once.
// That uses up g, since each rank keeps only its own part of the payoffs.
func Distribute(g *Game, network ranks.Network) (*Game, *ranks.Team) {
	distributed := *g
	distributed.team = ranks.NewTeam(network, g.plan, g.passes)
	return &distributed, distributed.team
}

// Name is the game's name.
func (g *Game) Name() string { return g.plan.Form.Name }

// Players returns the names of players 1 and 2.
func (g *Game) Players() [2]string { return g.plan.Form.Header.Players }

// Parameter is a parameter of a game, and its value as --set takes it.
type Parameter struct{ Name, Value string }

// Parameters lists the game's parameters in the order that it declares them.
func (g *Game) Parameters() []Parameter {
	var parameters []Parameter
	for _, param := range g.plan.Form.Params {
		parameters = append(parameters, Parameter{param.Name, param.Value})
	}
	return parameters
}

// Size counts the infosets and the sequences of players 1 and 2. The
// sequences include the empty one.
func (g *Game) Size() (infosets, sequences [2]int) {
	for p := range g.plan.Form.Players {
		infosets[p], sequences[p] = g.plan.Form.Players[p].Size()
	}
	return infosets, sequences
}

// Scale returns the quantity, such as the pot, of which exploitability can be
// a percentage. Its size is 0 if the game declares none.
func (g *Game) Scale() (name string, size float64) {
	return g.plan.Form.Scale.Name, g.plan.Form.Scale.Size
}

// Memory returns the bytes that a solver with these options would allocate.
func (g *Game) Memory(options Options) (int64, error) {
	spec, err := Prepare(g, options)
	if err != nil {
		return 0, err
	}
	return engine.Memory(g.plan, spec.Config), nil
}

// seat turns a player's number into an index.
func seat(player int) (int, error) {
	if player != 1 && player != 2 {
		return 0, fmt.Errorf("there is no player %d; the players are 1 and 2", player)
	}
	return player - 1, nil
}

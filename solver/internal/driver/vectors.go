package driver

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/store"
)

// vector is one of an engine's vectors, as a store.Vector.
type vector struct {
	engine engine.Engine
	name   engine.Vector
}

func (v vector) Read(player, decision int, dst []float64) {
	v.engine.Read(v.name, player, decision, dst)
}

func (v vector) Write(player, decision int, src []float64) {
	v.engine.Write(v.name, player, decision, src)
}

// Strategy is a view of a profile, as probabilities.
func Strategy(e engine.Engine, profile engine.Vector) store.Source {
	return func(player, decision int, dst []float64) { e.Strategy(profile, player, decision, dst) }
}

// contents is a view of one of the run's profiles, with what makes it short to store.
func (r *Run) contents(profile engine.Vector) store.Contents {
	contents := store.Contents{Read: Strategy(r.engine, profile), Symmetry: r.spec.classes(r.spec.Config)}
	if r.spec.Config.Float32 {
		contents.Weights = vector{r.engine, profile}.Read
	}
	return contents
}

// stateVectors lists what a checkpoint holds.
func (r *Run) stateVectors() []store.StateVector {
	var vectors []store.StateVector
	for _, name := range r.engine.State() {
		vectors = append(vectors, store.StateVector{Vector: vector{r.engine, name}, Name: string(name), Symmetry: r.spec.classes(r.spec.Config)})
	}
	return vectors
}

// setStrategy makes a strategy the player's part of the engine's Average.
func setStrategy(e engine.Engine, ix *store.Index, classes *game.Classes, player int, strategy store.Source) {
	average := vector{e, engine.Average}
	var row []float64
	for decision, at := range ix.Form.Players[player].All() {
		if model, _ := classes.Of(player, decision); model != decision {
			continue
		}
		row = ix.Row(row, player, decision)
		strategy(player, decision, row)
		for _, hand := range ix.Form.Players[player].Absent(at) {
			for i := int(hand); i < len(row); i += ix.Hands(player) {
				row[i] = 0
			}
		}
		average.Write(player, decision, row)
	}
}

func (s *Sequences) root() []float64 {
	s.row = slices.Grow(s.row[:0], s.ix.Hands(s.player))[:s.ix.Hands(s.player)]
	clear(s.row)
	return s.row
}

// ReadLoss reads a vector whose entry for the empty sequence is a sum over hands.
func (s *Sequences) ReadLoss(e engine.Engine, name engine.Vector, flat []float64) {
	flat[0] = s.readRootLoss(e, name)
	s.gather(vector{e, name}.Read, flat)
}

func (s *Sequences) readRootLoss(e engine.Engine, name engine.Vector) (sum float64) {
	root := s.root()
	e.Read(name, s.player, engine.Root, root)
	for _, loss := range root {
		sum += loss
	}
	return sum
}

// WriteLoss is the reverse of ReadLoss.
func (s *Sequences) WriteLoss(e engine.Engine, name engine.Vector, flat []float64) {
	v, root := vector{e, name}, s.root()
	root[0] = flat[0]
	v.Write(s.player, engine.Root, root)
	s.scatter(v, flat)
}

// WriteReach writes a vector whose entry for the empty sequence is every hand's.
func (s *Sequences) WriteReach(e engine.Engine, name engine.Vector, flat []float64) {
	s.writeRootReach(e, name, flat[0])
	s.scatter(vector{e, name}, flat)
}

func (s *Sequences) writeRootReach(e engine.Engine, name engine.Vector, reach float64) {
	root := s.root()
	for hand := range root {
		root[hand] = reach
	}
	e.Write(name, s.player, engine.Root, root)
}

// ReadStrategy reads a strategy in sequence form.
func (s *Sequences) ReadStrategy(e engine.Engine, name engine.Vector, flat []float64) {
	flat[0] = 1
	s.gather(vector{e, name}.Read, flat)
}

package solver

import (
	"fmt"
	"hash/fnv"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/store"
)

// Strategy says how to play at infosets of either player: at all of them after
// solving, and perhaps only at some in a lock. It is safe for concurrent use.
type Strategy struct {
	game *Game
	mu   sync.Mutex
	// Until it is first changed, a result's strategy is a view of its finished engine.
	view  store.Contents
	table *store.Table
}

// Infoset is the strategy at one infoset.
type Infoset struct {
	// Key is the infoset's name in files and look-ups, such as "[K] p1:check p2:bet".
	Key string
	// Phrase describes it to a reader, as in "K, after check bet".
	Phrase        string
	Actions       []string
	Probabilities []float64
}

// Probability returns that of an action, or 0 if there is no such action.
func (i Infoset) Probability(action string) float64 {
	if a := slices.Index(i.Actions, action); a >= 0 {
		return i.Probabilities[a]
	}
	return 0
}

// ErrOtherGame is the cause when a file was made for another game, or for this
// one with other parameters.
var ErrOtherGame = store.ErrForeign

// NewStrategy returns a strategy that lists no infoset yet.
func (g *Game) NewStrategy() *Strategy {
	return &Strategy{game: g, table: store.NewTable(g.index)}
}

// LoadStrategy reads a strategy file in any format. It need not list every infoset.
func (g *Game) LoadStrategy(path string) (*Strategy, error) { return g.load(path, false) }

// BorrowStrategy is LoadStrategy for a file that may have been made for another
// game or other parameters. Its infosets and actions must exist in this one.
func (g *Game) BorrowStrategy(path string) (*Strategy, error) { return g.load(path, true) }

func (g *Game) load(path string, anyGame bool) (*Strategy, error) {
	table, err := store.LoadStrategy(path, g.index, anyGame)
	if err != nil {
		return nil, err
	}
	return &Strategy{game: g, table: table}, nil
}

// Save writes the strategy as JSON, CSV or binary, for the extensions .json,
// .csv and .bin. Any other gets JSON, or binary for a large game. A failure
// leaves an earlier file whole.
func (s *Strategy) Save(path string) error {
	return store.SaveStrategy(path, s.game.index, s.contents())
}

// contents is the strategy for a file, or for a copy.
func (s *Strategy) contents() store.Contents {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.table != nil {
		return store.Contents{Read: s.guarded(s.table.Read), Weights: s.guarded(s.table.Weights)}
	}
	return store.Contents{Read: s.guarded(s.view.Read), Weights: s.guarded(s.view.Weights), Symmetry: s.view.Symmetry}
}

func (s *Strategy) guarded(source store.Source) store.Source {
	if source == nil {
		return nil
	}
	return func(player, decision int, dst []float64) {
		s.mu.Lock()
		defer s.mu.Unlock()
		source(player, decision, dst)
	}
}

func (s *Strategy) read(player, decision int, dst []float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.table != nil {
		s.table.Read(player, decision, dst)
	} else {
		s.view.Read(player, decision, dst)
	}
}

// At looks up an infoset of player 1 or 2 by its key. It reports false if the
// game has no such infoset, or the strategy does not list it.
func (s *Strategy) At(player int, key string) (Infoset, bool) {
	ix := s.game.index
	p, err := seat(player)
	if err != nil {
		return Infoset{}, false
	}
	at, ok := ix.FindTyped(p, key)
	if !ok {
		return Infoset{}, false
	}
	row := ix.Row(nil, p, at.Decision)
	s.read(p, at.Decision, row)
	if math.IsNaN(row[at.Hand]) {
		return Infoset{}, false
	}
	return Infoset{ix.Key(at), ix.Phrase(at), slices.Clone(ix.Actions(p, at.Decision)), store.Column(nil, row, at.Hand, ix.Hands(p))}, true
}

// All yields the listed infosets of player 1 or 2, each after those that lead to it.
func (s *Strategy) All(player int) iter.Seq[Infoset] {
	return func(yield func(Infoset) bool) {
		p, err := seat(player)
		if err != nil {
			return
		}
		for entry := range s.game.index.Entries(s.read, p) {
			if !yield(Infoset{entry.Key, s.game.index.Phrase(entry.Infoset), slices.Clone(entry.Actions), slices.Clone(entry.Probabilities)}) {
				return
			}
		}
	}
}

// Set lists an infoset of player 1 or 2, with the probability of each action.
// Actions that are left out are never played.
func (s *Strategy) Set(player int, key string, probabilities map[string]float64) error {
	p, err := seat(player)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.table == nil {
		s.table, s.view = store.Copy(s.game.index, s.view), store.Contents{}
	}
	return s.table.Set(p, key, probabilities)
}

// source gives the strategy to a game. One that belongs to another Game value,
// as from a second call of a generated package, is carried over by its keys.
func (s *Strategy) source(g *Game) (store.Source, error) {
	if s.game == g {
		return s.read, nil
	}
	table, err := store.Translate(s.game.index, s.contents(), g.index)
	if err != nil {
		return nil, fmt.Errorf("the strategy does not fit the game: %w", err)
	}
	return table.Read, nil
}

// locks lists the strategy for an engine, with a digest that tells it from
// other locks whatever the order of the infosets.
func (s *Strategy) locks(g *Game) (locks []engine.Lock, digest string, err error) {
	strategy, err := s.source(g)
	if err != nil {
		return nil, "", err
	}
	var sum uint64
	for p := range 2 {
		for entry := range g.index.Entries(strategy, p) {
			locks = append(locks, engine.Lock{Player: p, Decision: entry.Decision, Hand: entry.Hand, Probabilities: slices.Clone(entry.Probabilities)})
			for action, label := range entry.Actions {
				hash := fnv.New64a()
				fmt.Fprintf(hash, "%d %q %q %x", p, entry.Key, label, math.Float64bits(entry.Probabilities[action]))
				sum += hash.Sum64()
			}
		}
	}
	return locks, fmt.Sprintf("%d infosets with digest %016x", len(locks), sum), nil
}

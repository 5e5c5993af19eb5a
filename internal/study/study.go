// Package study works out, under a strategy profile, how likely the infosets of
// some spots are to be reached and what their players can expect there.
//
// Both come from the solver's engine, whatever form the payoffs have. A
// sequence's counterfactual value adds up the payoffs below it, each weighed by
// chance, by the opponent's moves and by the player's own later moves. Its mass
// is the same sum in the game where every play pays 1. The expected value is
// their ratio, and the reach is the mass times the probability of the player's
// own earlier moves.
//
// Only the decisions that are asked for get numbers, and the two games are
// never in memory together, so a study takes about as much memory as solving.
package study

import (
	"errors"
	"runtime/debug"
	"slices"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/study/spots"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

// Options are how the game was compiled and may be run. The zero value will do.
type Options struct {
	// Compile makes a plan of the game's odds.
	Compile func(*game.Form) (*plan.Plan, error)
	// MaxMemory bounds an engine. Zero means what is free.
	MaxMemory int64
}

// Study is a game with a profile. Call Adopt, then Compute once, and then read the
// figures, which is safe for concurrent use.
type Study struct {
	// Game is for solving and for loading strategies. Compute lets go of it.
	Game  *solver.Game
	Form  *game.Form
	Spots *spots.Tree
	// Stake is the size of a typical payoff.
	Stake float64

	source  *lang.Source
	options Options
	profile solver.Profile
	// own has, for some sequences, the probability that each hand makes all their moves.
	own     [2]map[int32][]float64
	figures [2]figures
	// subtracts says that the odds are multiplied in a way that takes hands out of a total.
	subtracts bool
}

// New starts on a game that was compiled from the source.
func New(source *lang.Source, compiled *solver.Game, options Options) (*Study, error) {
	if options.Compile == nil {
		options.Compile = compiler.Compile
	}
	p := solver.PlanOf(compiled)
	s := &Study{Game: compiled, Form: p.Form, Stake: p.Stake, source: source, options: options}
	if !spots.Named(s.Form) {
		s.Spots = spots.Of(s.Form)
		return s, nil
	}
	tree, err := source.Tree()
	if err != nil {
		return nil, err
	}
	s.Spots = spots.Infer(tree, s.Form)
	return s, nil
}

func (s *Study) compileOdds() (*plan.Plan, error) {
	form, err := s.source.Odds(s.Form)
	if err != nil {
		return nil, err
	}
	return s.options.Compile(form)
}

// Adopt takes the strategy to study, which must list every infoset.
func (s *Study) Adopt(strategy *solver.Strategy) (err error) {
	s.profile, err = solver.NewProfile(strategy)
	s.own = [2]map[int32][]float64{{}, {}}
	return err
}

// figures is the numbers of one player's chosen decisions.
type figures struct {
	decisions []int32 // ascending
	// values has a decision's counterfactual values, and masses those of its first
	// action in the odds, where every action has the same.
	values, masses []solver.Probe
}

// Compute finds the figures of some spots' tables. With evaluate, it also judges the profile.
func (s *Study) Compute(chosen []*spots.Spot, evaluate bool) (evaluation solver.Evaluation, err error) {
	s.choose(chosen)
	values := s.probes(func(d game.Decision) int { return int(d.Actions) })
	if evaluation, err = s.profile.Probe(s.Game, s.options.MaxMemory, values, evaluate); err != nil {
		return evaluation, err
	}
	s.Game = nil
	if s.IsLarge() {
		debug.FreeOSMemory()
	}
	odds, err := s.compileOdds()
	if err != nil {
		return evaluation, err
	}
	if !s.sameDecisions(odds.Form) {
		return evaluation, errors.New("this is a fault in efgc, not in the game: its odds and its payoffs were expanded differently")
	}
	s.subtracts = len(odds.Matchups) > 0
	masses := s.probes(func(game.Decision) int { return 1 })
	_, err = s.profile.Probe(solver.FromPlan(odds), s.options.MaxMemory, masses, false)
	first := len(s.figures[0].decisions)
	s.figures[0].values, s.figures[1].values = values[:first], values[first:]
	s.figures[0].masses, s.figures[1].masses = masses[:first], masses[first:]
	return evaluation, err
}

// IsLarge says that the game's memory and time are worth some care.
func (s *Study) IsLarge() bool {
	const largeGame = 200_000
	_, first := s.Form.Players[0].Size()
	_, second := s.Form.Players[1].Size()
	return first+second > largeGame
}

// choose lists the spots' decisions, and finds the own reaches that reading them will need.
func (s *Study) choose(chosen []*spots.Spot) {
	for _, spot := range chosen {
		for _, table := range s.Spots.Open(spot).Tables {
			f := &s.figures[table.Player]
			f.decisions = append(f.decisions, table.Decisions...)
			if rival := 1 - table.Player; s.hands(rival) > 1 {
				s.ownReach(rival, s.lastMove(spot, rival))
			}
		}
	}
	for player := range s.figures {
		f := &s.figures[player]
		slices.Sort(f.decisions)
		f.decisions = slices.Compact(f.decisions)
		for _, decision := range f.decisions {
			s.ownReach(player, s.decision(player, decision).Parent)
		}
	}
}

// probes makes room for some actions of each chosen decision.
func (s *Study) probes(actions func(game.Decision) int) (probes []solver.Probe) {
	for player, f := range s.figures {
		for _, decision := range f.decisions {
			values := make([]float64, actions(s.decision(player, decision))*s.hands(player))
			probes = append(probes, solver.Probe{Player: player, Decision: int(decision), Values: values})
		}
	}
	return probes
}

func (s *Study) sameDecisions(odds *game.Form) bool {
	for player, f := range s.figures {
		ours, theirs := &s.Form.Players[player], &odds.Players[player]
		if len(ours.Hands) != len(theirs.Hands) || ours.Rows() != theirs.Rows() {
			return false
		}
		for _, decision := range f.decisions {
			if !slices.Equal(s.Form.Words.Seen(ours.Decision(int(decision)).History, ""), odds.Words.Seen(theirs.Decision(int(decision)).History, "")) {
				return false
			}
		}
	}
	return true
}

func (s *Study) decision(player int, number int32) game.Decision {
	return s.Form.Players[player].Decision(int(number))
}

func (s *Study) hands(player int) int { return len(s.Form.Players[player].Hands) }

// Actions returns the labels of a decision's actions.
func (s *Study) Actions(player int, decision int32) []string {
	return s.Form.Words.ActionLists[s.decision(player, decision).ActionList]
}

// mixes returns the probabilities at a decision, indexed by action × hands + hand.
func (s *Study) mixes(player int, decision int32) []float64 {
	mixes := make([]float64, int(s.decision(player, decision).Actions)*s.hands(player))
	s.profile.Read(player, int(decision), mixes)
	return mixes
}

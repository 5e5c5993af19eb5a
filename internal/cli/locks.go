package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/efgc/efgc/solver"
)

// Load reads a strategy file for a game.
func (b Borrowing) Load(game *solver.Game, path string) (*solver.Strategy, error) {
	if b.AnyGame {
		return game.BorrowStrategy(path)
	}
	strategy, err := game.LoadStrategy(path)
	if errors.Is(err, solver.ErrOtherGame) {
		err = fmt.Errorf("%w; use the game and the --set that it was made with, or --any-game", err)
	}
	return strategy, err
}

// LoadLocks merges lock files, and gives nil for none. Where two differ the later one holds, with a warning.
func (b Borrowing) LoadLocks(console *Console, game *solver.Game, paths Paths) (*solver.Strategy, error) {
	locks := make([]*solver.Strategy, len(paths))
	for i, path := range paths {
		var err error
		if locks[i], err = b.Load(game, string(path)); err != nil {
			return nil, err
		}
		for j, earlier := range locks[:i] {
			if at := conflicts(earlier, locks[i]); at != "" {
				console.Warn(fmt.Sprintf("the locks %s and %s conflict, and %[2]s holds, at %s", paths[j], path, at))
			}
		}
	}
	if len(locks) == 0 {
		return nil, nil
	}
	for _, later := range locks[1:] {
		if err := overlay(locks[0], later); err != nil {
			return nil, err
		}
	}
	return locks[0], nil
}

// conflicts names the infosets that both locks list and play differently, or is empty.
func conflicts(earlier, later *solver.Strategy) string {
	const mostNamed, rounding = 5, 1e-9
	var named []string
	count := 0
	for player := 1; player <= 2; player++ {
		for infoset := range later.All(player) {
			other, listed := earlier.At(player, infoset.Key)
			if !listed || slices.EqualFunc(other.Probabilities, infoset.Probabilities, func(a, b float64) bool { return math.Abs(a-b) <= rounding }) {
				continue
			}
			if count++; count <= mostNamed {
				named = append(named, fmt.Sprintf("player %d's %q", player, infoset.Key))
			}
		}
	}
	if count > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(named, ", "), count-mostNamed)
	}
	return strings.Join(named, ", ")
}

func overlay(base, top *solver.Strategy) error {
	for player := 1; player <= 2; player++ {
		for infoset := range top.All(player) {
			mix := make(map[string]float64, len(infoset.Actions))
			for i, action := range infoset.Actions {
				mix[action] = infoset.Probabilities[i]
			}
			if err := base.Set(player, infoset.Key, mix); err != nil {
				return err
			}
		}
	}
	return nil
}

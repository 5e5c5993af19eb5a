package cli

import (
	"errors"
	"fmt"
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

// LoadLocks merges lock files, and gives nil for none. Where equally specific keys differ the later one holds, with a warning.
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
		solver.Overlay(locks[0], later)
	}
	return locks[0], nil
}

// conflicts names the infosets that both locks list and play differently, or is empty.
func conflicts(earlier, later *solver.Strategy) string {
	const mostNamed = 5
	var named []string
	count := 0
	for player, keys := range solver.Conflicts(earlier, later) {
		for _, key := range keys {
			if count++; count <= mostNamed {
				named = append(named, fmt.Sprintf("player %d's %q", player+1, key))
			}
		}
	}
	if count > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(named, ", "), count-mostNamed)
	}
	return strings.Join(named, ", ")
}

package driver

import (
	"fmt"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/solver/internal/engine"
)

// BreakByLocks does without the swaps that would take a locked infoset to one that is not locked alike.
func (s *Spec) BreakByLocks() {
	form := s.Plan.Form
	if len(form.Swaps()) == 0 {
		return
	}
	locked := make(map[[3]int][]float64, len(s.Config.Locks))
	for _, lock := range s.Config.Locks {
		locked[[3]int{lock.Player, lock.Decision, lock.Hand}] = lock.Probabilities
	}
	for i, swap := range form.Swaps() {
		if slices.ContainsFunc(s.Config.Locks, func(lock engine.Lock) bool {
			image := [3]int{lock.Player, form.Swapped(&swap, lock.Player, lock.Decision), int(swap.Hands[lock.Player][lock.Hand])}
			return !slices.Equal(locked[image], lock.Probabilities)
		}) {
			s.Config.Broken |= 1 << i
		}
	}
}

// swapsInUse names those by which the run merges infosets.
func (s *Spec) swapsInUse() (names []string) {
	for i, swap := range s.Plan.Form.Swaps() {
		if !s.Config.Broken.Has(i) {
			names = append(names, swap.Name)
		}
	}
	return names
}

// useOnly goes on with the swaps of a checkpoint. Its regrets are sums over the
// infosets that those merge, and one that was made without a swap may break it.
func (s *Spec) useOnly(names []string) error {
	inUse := s.swapsInUse()
	if at := slices.IndexFunc(names, func(name string) bool { return !slices.Contains(inUse, name) }); at >= 0 {
		return fmt.Errorf("it was made with another --symmetry, under which the suits %s were alike", names[at])
	}
	if len(names) == len(inUse) {
		return nil
	}
	for i, swap := range s.Plan.Form.Swaps() {
		if !slices.Contains(names, swap.Name) {
			s.Config.Broken |= 1 << i
		}
	}
	s.Warn("the checkpoint keeps apart some suits that are alike, so this run does too; a fresh one would be smaller and faster")
	return s.CheckMemory(s.Config)
}

// classes says how an engine's vectors repeat themselves.
func (s *Spec) classes(config engine.Config) *game.Classes {
	if q := s.Plan.Under(config.Broken).Quotient(); q != nil {
		return q.Classes
	}
	return s.Plan.Form.Classes(config.Broken)
}

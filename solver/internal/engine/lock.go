package engine

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// laneLock is a locked infoset within its band. It acts as a chance move. The
// rules run over it with no losses and no weight, and so add nothing.
type laneLock struct {
	lane          int32
	probabilities []float64
	losses        []float64 // held while a rule runs
}

// lockTable holds the locks by stage and player, then by band, in order of lane.
type lockTable map[[2]int]map[int][]laneLock

func placeLocks(p *plan.Plan, locks []Lock) (lockTable, error) {
	table := lockTable{}
	for _, lock := range locks {
		place := p.Place(lock.Player, lock.Decision)
		if actions := p.Band(lock.Player, lock.Decision).Actions; len(lock.Probabilities) != int(actions) {
			return nil, fmt.Errorf("a lock gives %d probabilities for %d actions", len(lock.Probabilities), actions)
		}
		side, lane := [2]int{int(place.Stage), lock.Player}, place.Lane+int32(p.Seating(lock.Player, lock.Decision).Lane(lock.Hand))
		if table[side] == nil {
			table[side] = map[int][]laneLock{}
		}
		table[side][int(place.Band)] = append(table[side][int(place.Band)],
			laneLock{lane, lock.Probabilities, make([]float64, len(lock.Probabilities))})
	}
	// The infosets that share a lane are locked alike.
	for _, bands := range table {
		for band, locks := range bands {
			slices.SortStableFunc(locks, func(a, b laneLock) int { return cmp.Compare(a.lane, b.lane) })
			bands[band] = slices.CompactFunc(locks, func(a, b laneLock) bool { return a.lane == b.lane })
		}
	}
	return table, nil
}

func (s *side[T]) zeroAtLocks(weights []T) {
	for band, locks := range s.locks {
		for _, lock := range locks {
			weights[s.Bands[band].Weight+lock.lane] = 0
		}
	}
}

// lockAt returns the probabilities in one of a band's lanes, or nil if it is free.
func lockAt(locks []laneLock, lane int32) []float64 {
	at, locked := slices.BinarySearchFunc(locks, lane, func(lock laneLock, lane int32) int { return cmp.Compare(lock.lane, lane) })
	if !locked {
		return nil
	}
	return locks[at].probabilities
}

func playLocks[T kernel.Float](locks []laneLock, band *kernel.Band, reach []T) {
	for _, lock := range locks {
		for action, probability := range lock.probabilities {
			reach[entry(band, lock.lane, int32(action))] = reach[band.Parent+lock.lane] * T(probability)
		}
	}
}

func applyAroundLocks[T kernel.Float](locks []laneLock, rule kernel.Rule, band *kernel.Band, f *kernel.Frame[T]) {
	for _, lock := range locks {
		for action, probability := range lock.probabilities {
			loss := &f.Flow[entry(band, lock.lane, int32(action))]
			f.Flow[band.Parent+lock.lane] += *loss * T(probability)
			lock.losses[action], *loss = float64(*loss), 0
		}
	}
	f.Apply(rule, band)
	for _, lock := range locks {
		for action, loss := range lock.losses {
			f.Flow[entry(band, lock.lane, int32(action))] = T(loss)
		}
	}
}

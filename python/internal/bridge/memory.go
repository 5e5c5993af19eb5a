package bridge

// Go ends the process when it runs out of memory, so whatever grows with the game is admitted first.

import (
	"errors"
	"fmt"
	"math"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/solver"
)

// largeBytes is the memory that is worth a look at what is free, or a collection.
const largeBytes = 16 << 20

// admit refuses work that would not fit under a limit, or in what is free if that is 0.
func admit(what string, bytes float64, maxMemory int64) error {
	if bytes < largeBytes && maxMemory == 0 {
		return nil
	}
	allowed := float64(limit.Limits{Memory: maxMemory}.OrDefaults().Memory)
	if bytes <= allowed {
		return nil
	}
	return fmt.Errorf("%s needs %s of memory, and the limit is %s", what, limit.Bytes(bytes), limit.Bytes(allowed))
}

// admitArrays allows for a treeplex and a vector of a player's, here and in Python.
func (g *loaded) admitArrays(p player) error {
	const bytesASequence = 32
	if g.sequences[p] > math.MaxInt32 {
		return errors.New("the game has too many sequences for arrays")
	}
	return admit(fmt.Sprintf("an array of player %d's %d sequences", p+1, g.sequences[p]), bytesASequence*float64(g.sequences[p]), g.maxMemory)
}

// admitBoth is admitArrays for both players.
func (g *loaded) admitBoth() error {
	if err := g.admitArrays(0); err != nil {
		return err
	}
	return g.admitArrays(1)
}

// admitJudge refuses, as efgc eval does, a game whose judge would not fit.
func (g *loaded) admitJudge(c *call) error {
	c.large = g.large
	spec, err := solver.Prepare(g.Game.Game, solver.Options{MaxMemory: g.maxMemory})
	if err != nil || !g.large {
		return err
	}
	c.show("finding the best responses")
	return spec.CheckMemory(spec.Config)
}

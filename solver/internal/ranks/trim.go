package ranks

import (
	"runtime/debug"

	"github.com/efgc/efgc/internal/game"
)

// trim drops from the plan the payoffs of other ranks' units, which are most of
// its memory. Every engine of a team divides the units alike, so none will miss them.
func (t *Team) trim() {
	p := t.plan
	for player, places := range p.Places {
		for decision, place := range places {
			if !t.holds(player, decision) {
				stage := &p.Stages[place.Stage]
				stage.Dense, stage.Sweeps, stage.Entries = nil, nil, nil
			}
		}
	}
	kept := make([]game.Block, len(p.Matchups))
	for _, stage := range p.Stages {
		for _, uses := range stage.Sweeps {
			kept[uses.Block] = p.Matchups[uses.Block]
		}
	}
	p.Matchups = kept
	debug.FreeOSMemory()
}

func (t *Team) holds(player, decision int) bool {
	owner := t.engine.Owner(player, decision)
	return owner < 0 || owner == t.link.Rank()
}

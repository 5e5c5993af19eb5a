package expand

import (
	"errors"

	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// OpeningDeal plays a game as far as each player's first private chance move, and returns those.
func OpeningDeal(job Job) (draws [2]vm.Draw, err error) {
	machine := job.Start()
	d := dealer{charge: machine.Charge, affords: machine.Affords}
	for dealt := value.Players(0); dealt != value.Both; {
		var stop vm.Stop
		if err := machine.Run(&stop); err != nil {
			return draws, err
		}
		if stop.Kind == vm.Signal {
			continue
		}
		if stop.Kind != vm.Chance || stop.Audience == 0 || stop.Audience == value.Both || stop.Audience == dealt {
			return draws, errors.New("the game does not open by dealing each player one hand")
		}
		_, outcomes, err := d.lottery(stop.Draw)
		if err != nil {
			return draws, err
		}
		for p := range draws {
			if stop.Audience.Has(p) {
				draws[p], dealt = stop.Draw, dealt|stop.Audience
			}
		}
		machine.Resolve(&stop, outcomes[0].value, outcomes[0].deckAfter(stop.Draw))
	}
	return draws, nil
}

package plan

import "slices"

// Step is one thing that a pass does in a stage. The engine interprets steps
// and the emitters print them, so their order is stated here and nowhere else.
type Step struct {
	Op Op
	// Index is a player in the steps of Pass, and a band in those of Side.Steps.
	Index int
}

// Op is the kind of a step.
type Op uint8

const (
	Descend  Op = iota // fill in a player's reaches, by Side.Steps
	Multiply           // find a player's losses against the opponent's reaches
	Ascend             // take the losses up to the ports, by Side.Steps

	Spread // copy the parents' reaches through a band's link
	Apply  // run the local rule on a band
	Gather // add a band's values to its parents through its link
)

func (op Op) String() string {
	return [...]string{"descend", "multiply", "ascend", "spread", "apply", "gather"}[op]
}

// Pass lists the steps of a pass in which some players play, and some learn from their losses.
func Pass(plays, learns [2]bool) (steps []Step) {
	for player := range plays {
		if plays[player] {
			steps = append(steps, Step{Descend, player})
		}
	}
	for player := range learns {
		if learns[player] {
			steps = append(steps, Step{Multiply, player}, Step{Ascend, player})
		}
	}
	return steps
}

// Steps spells out Descend or Ascend, band by band. An ascent is a descent backwards.
func (s *Side) Steps(direction Op) (steps []Step) {
	link := Spread
	if direction == Ascend {
		link = Gather
	}
	for i, band := range s.Bands {
		if band.Link != nil {
			steps = append(steps, Step{link, i})
		}
		if band.Actions > 1 {
			steps = append(steps, Step{Apply, i})
		}
	}
	if direction == Ascend {
		slices.Reverse(steps)
	}
	return steps
}

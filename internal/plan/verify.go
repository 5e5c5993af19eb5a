package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/efgc/efgc/kernel"
)

// Verify checks that the layout is the form's treeplexes: no two sequences share
// a position, and following an infoset's link or port leads to its parent sequence,
// which an earlier band holds.
func (p *Plan) Verify() error {
	for player := range p.Places {
		if err := p.verifyPlayer(player); err != nil {
			return fmt.Errorf("layout of player %d: %w", player+1, err)
		}
	}
	return nil
}

func (p *Plan) verifyPlayer(player int) error {
	treeplex := &p.Form.Players[player]
	trunk := &p.Stages[0].Sides[player]
	holder := make([]int, treeplex.Rows())
	type spot struct{ stage, position int32 }
	spots, taken := make([]spot, treeplex.Rows()), make([][]bool, len(p.Stages))
	for i, d := range treeplex.All() {
		place, band := p.Place(player, i), p.Band(player, i)
		side := &p.Stages[place.Stage].Sides[player]
		if band.Actions != d.Actions || int(place.Lane)+len(treeplex.Hands) > int(band.Lanes) {
			return fmt.Errorf("decision %d does not fit its band", i)
		}
		if taken[place.Stage] == nil {
			taken[place.Stage] = make([]bool, side.RowEnd/int32(len(treeplex.Hands))+1)
		}
		for action := range d.Actions {
			position := band.Row + action*band.Stride + place.Lane
			mark := &taken[place.Stage][int(position)/len(treeplex.Hands)]
			if *mark {
				return fmt.Errorf("decision %d overlaps another", i)
			}
			*mark, spots[d.First+action], holder[d.First+action] = true, spot{place.Stage, position}, i
		}
		parent := spot{place.Stage, band.Parent + place.Lane}
		if band.Link != nil {
			parent.position = follow(band.Link, parent.position)
		}
		if place.Stage != 0 && parent.position >= side.RowEnd {
			parent = spot{0, follow(side.Ports, parent.position)}
		}
		switch above := p.Place(player, holder[d.Parent]); {
		case d.Parent == 0 && parent.stage == 0 && trunk.RowEnd <= parent.position && parent.position < trunk.PortEnd:
		case d.Parent == 0 || parent != spots[d.Parent]:
			return fmt.Errorf("decision %d is not linked to its parent", i)
		case above.Stage == place.Stage && above.Band >= place.Band:
			return fmt.Errorf("decision %d comes before its parent", i)
		}
	}
	return nil
}

// follow returns a child's parent, or -1.
func follow(link []kernel.Run, child int32) int32 {
	at, _ := slices.BinarySearchFunc(link, child, func(run kernel.Run, child int32) int {
		return cmp.Compare(run.Child+run.Length-1, child)
	})
	if at == len(link) || link[at].Child > child {
		return -1
	}
	return link[at].Parent + child - link[at].Child
}

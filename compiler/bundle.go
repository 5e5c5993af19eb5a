package compiler

import (
	"cmp"

	"github.com/efgc/efgc/compiler/internal/partition"
	"github.com/efgc/efgc/internal/game"
)

// bundles is one player's treeplex as a forest of bundles. A bundle has as many
// lanes as its parent, unless that is the empty sequence, which has enough for any.
type bundles struct {
	forest
	lanes     []int32 // of each bundle
	rootLanes int32
	// members places each decision, and sequences each sequence.
	members, sequences []inLane
	// position is each row's place in its stage's vector, once that is laid out.
	position []int32
}

// inLane is a lane of a bundle or of a row.
type inLane struct{ index, lane int32 }

func (b *bundles) rowLanes(row int32) int32 {
	if row == 0 {
		return b.rootLanes
	}
	return b.lanes[b.owner[row]]
}

func (b *bundles) addBundle(parent, actions, lanes int32) int32 {
	b.lanes = append(b.lanes, lanes)
	b.rootLanes = max(b.rootLanes, lanes)
	return b.add(parent, actions)
}

func (c *compilation) bundle() error {
	var decisions [2]forest
	for p, treeplex := range c.form.Players {
		for _, d := range treeplex.Decisions {
			decisions[p].add(d.Parent, d.Actions)
		}
	}
	component := c.components(&decisions)
	for p := range c.players {
		b, treeplex := &c.players[p], &c.form.Players[p]
		hands := int32(len(treeplex.Hands))
		b.rootLanes, b.members = hands, make([]inLane, len(treeplex.Decisions))
		if c.factored() {
			for i, d := range treeplex.Decisions {
				b.members[i].index = b.addBundle(d.Parent, d.Actions, hands)
			}
		} else {
			decisions[p].findShapes(func(i, j int32) int { return cmp.Compare(component(p, i), component(p, j)) })
			b.discover(&decisions[p])
		}
		b.placeSequences(treeplex)
	}
	return nil
}

// components groups decisions that meet at terminals, directly or through others.
// Decisions under different public outcomes are in different groups, so sorting
// by group puts the outcomes in the same order for every hand.
func (c *compilation) components(decisions *[2]forest) func(player int, decision int32) int32 {
	second := int32(len(decisions[0].nodes))
	groups := partition.New(int(second) + len(decisions[1].nodes))
	for _, t := range c.form.Terminals {
		if t.Sequences[0] != 0 && t.Sequences[1] != 0 {
			groups.Join(decisions[0].owner[t.Sequences[0]], second+decisions[1].owner[t.Sequences[1]])
		}
	}
	return func(player int, decision int32) int32 { return groups.Find(int32(player)*second + decision) }
}

// discover bundles the first decisions that have one shape, and then whatever
// lies in the same place below each of them.
func (b *bundles) discover(decisions *forest) {
	var queue [][]int32
	open := func(parent int32, members []int32) {
		index := b.addBundle(parent, decisions.nodes[members[0]].actions, int32(len(members)))
		for lane, decision := range members {
			b.members[decision] = inLane{index, int32(lane)}
		}
		queue = append(queue, members)
	}
	for roots := decisions.children(0); len(roots) > 0; {
		alike := 1
		for alike < len(roots) && decisions.nodes[roots[alike]].shape == decisions.nodes[roots[0]].shape {
			alike++
		}
		open(0, roots[:alike])
		roots = roots[alike:]
	}
	for index := 0; index < len(queue); index++ {
		below := func(lane int, action int32) []int32 {
			return decisions.children(decisions.nodes[queue[index][lane]].first + action)
		}
		for action := range b.nodes[index].actions {
			for slot := range below(0, action) {
				members := make([]int32, len(queue[index]))
				for lane := range members {
					members[lane] = below(lane, action)[slot]
				}
				open(b.nodes[index].first+action, members)
			}
		}
	}
}

func (b *bundles) placeSequences(treeplex *game.Treeplex) {
	b.sequences = make([]inLane, treeplex.Rows())
	for i, d := range treeplex.Decisions {
		member := b.members[i]
		for action := range d.Actions {
			b.sequences[d.First+action] = inLane{b.nodes[member.index].first + action, member.lane}
		}
	}
}

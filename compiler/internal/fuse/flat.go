package fuse

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/efgc/efgc/internal/plan"
)

// flatGame is a plan's game with every infoset and every payoff listed.
type flatGame struct {
	players [2]treeplex
	entries []entry
}

// entry is a part of the payoff at two sequences.
type entry struct {
	sequences [2]int32
	value     float64
}

// treeplex numbers the sequences from the empty one, 0. Infosets come after their parents.
type treeplex struct {
	infosets []infoset
	// owner is each sequence's infoset, or -1, and below the infosets that it leads to.
	owner  []int32
	below  [][]int32
	forced []plan.Forced
}

type infoset struct {
	parent, first, actions int32
	// row, stride and weight index the plan's stored vectors.
	row, stride, weight int32
	place               plan.Place

	// size counts the sequences here and below. Two infosets have one
	// structure when the same structures lie below each action, and alike
	// outcomes when, moreover, each action wins and loses at as many places.
	size, structure int32
	outcomes        uint64
}

// spell returns nil for a game that is too large, or whose blocks are far shorter than their entries.
func spell(p *plan.Plan) *flatGame {
	var sequences, entries int64
	for _, stage := range p.Stages {
		sequences += int64(stage.Sides[0].RowEnd) + int64(stage.Sides[1].RowEnd)
	}
	if !p.Spellable() || sequences > mostSequences {
		return nil
	}
	for _, form := range p.Summary().Payoffs {
		entries += form.Entries
	}
	if entries > min(mostEntries, mostEntriesPerCycle*cyclesOf(p)) {
		return nil
	}
	g := &flatGame{entries: make([]entry, 0, entries)}
	at := [2][][]int32{g.players[0].read(p, 0), g.players[1].read(p, 1)}
	for stage := range p.Stages {
		for e := range p.Entries(stage) {
			g.entries = append(g.entries, entry{[2]int32{at[0][stage][e.Row], at[1][stage][e.Column]}, e.Value})
		}
	}
	for player := range g.players {
		g.players[player].classify(g.entries, player)
	}
	return g
}

// read lists a player's infosets, and returns the sequence at each position of each stage.
func (t *treeplex) read(p *plan.Plan, player int) (at [][]int32) {
	t.owner = []int32{-1}
	var rows, weights int32
	for stage := range p.Stages {
		side := &p.Stages[stage].Sides[player]
		here := make([]int32, side.Size)
		for _, run := range side.Ports {
			copy(here[run.Child:][:run.Length], at[0][run.Parent:])
		}
		for i, band := range side.Bands {
			for lane, position := range band.Parents {
				if band.Actions == 1 {
					here[band.Row+lane] = here[position]
					t.forced = append(t.forced, plan.Forced{Row: rows + band.Row + lane, Parent: t.index(here[position])})
					continue
				}
				t.infosets = append(t.infosets, infoset{
					parent: here[position], first: int32(len(t.owner)), actions: band.Actions,
					row: rows + band.Row + lane, stride: band.Stride, weight: weights + band.Weight + lane,
					place: plan.Place{Stage: int32(stage), Band: int32(i), Lane: lane},
				})
				for action := range band.Actions {
					here[band.Row+action*band.Stride+lane], t.owner = int32(len(t.owner)), append(t.owner, int32(len(t.infosets)-1))
				}
			}
		}
		at, rows, weights = append(at, here), rows+side.RowEnd, weights+side.Weights
	}
	return at
}

// index is a sequence's place in the plan's stored vectors, or -1 for the empty one.
func (t *treeplex) index(sequence int32) int32 {
	if sequence == 0 {
		return -1
	}
	set := &t.infosets[t.owner[sequence]]
	return set.row + (sequence-set.first)*set.stride
}

// classify works out the sizes, structures and outcomes, and sorts siblings by them.
func (t *treeplex) classify(entries []entry, player int) {
	signs := make([]uint64, len(t.owner))
	for _, e := range entries {
		signs[e.sequences[player]] += signCount(e.value)
	}
	t.below = make([][]int32, len(t.owner))
	structures := map[string]int32{}
	var key []byte
	for i := range slices.Backward(t.infosets) {
		set := &t.infosets[i]
		key, set.size = key[:0], set.actions
		for sequence := set.first; sequence < set.first+set.actions; sequence++ {
			slices.SortFunc(t.below[sequence], t.compare)
			set.outcomes = mix(set.outcomes, signs[sequence])
			for _, child := range t.below[sequence] {
				below := &t.infosets[child]
				key = binary.AppendUvarint(key, uint64(below.structure)+1)
				set.size, set.outcomes = set.size+below.size, mix(set.outcomes, below.outcomes)
			}
			key = append(key, 0)
		}
		if _, known := structures[string(key)]; !known {
			structures[string(key)] = int32(len(structures))
		}
		set.structure, t.below[set.parent] = structures[string(key)], append(t.below[set.parent], int32(i))
	}
}

func (t *treeplex) compare(i, j int32) int {
	a, b := &t.infosets[i], &t.infosets[j]
	return cmp.Or(cmp.Compare(a.structure, b.structure), cmp.Compare(a.outcomes, b.outcomes), cmp.Compare(i, j))
}

// signCount adds up to the number of gains in its high half, and of losses in its low one.
func signCount(payoff float64) uint64 {
	if payoff > 0 {
		return 1 << 32
	}
	return 1
}

// mix is a fixed hash. A collision can cost speed, and nothing else.
func mix(hash, x uint64) uint64 {
	hash = (hash + x + 1) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

func (g *flatGame) infosetsWithin(limit int32) (count int) {
	for _, t := range g.players {
		for _, set := range t.infosets {
			if set.size <= limit {
				count++
			}
		}
	}
	return count
}

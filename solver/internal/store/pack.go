package store

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/efgc/efgc/kernel"
)

// A vector is stored as a record for each decision, which opens with a byte:
// one of these tags, or a width of numbers with some of the flags.
const (
	unlistedTag = 0
	// copyTag is followed by how far back another decision is, and a map of hands.
	copyTag = 1
	// mapTag is followed by a new map of hands, and then by the record itself.
	mapTag = 3

	widthMask = 2 | 4 | 8
	// weightsFlag says that actions are played in proportion to the numbers.
	weightsFlag = 16
	// heldFlag says that the hands which cannot be held have no numbers.
	heldFlag = 32
	// mergedFlag is followed by a map from each hand to the one that has its numbers.
	mergedFlag = 64
)

// Contents is a vector to save, with what is known of it that saves room.
type Contents struct {
	Read Source
	// Weights, unless nil, gives numbers of fewer bits to which a strategy is mostly proportional.
	Weights Source
	// Symmetry may be nil.
	Symmetry Symmetry
}

// Symmetry is the ways in which a vector repeats itself.
type Symmetry interface {
	// Of returns the first decision with the same numbers, and the hand there for each hand here, or nil for itself.
	Of(player, decision int) (first int, hands []int32)
	// Permutations lists those of a player's hands that may leave a decision's numbers as they are.
	Permutations(player int) [][]int32
}

// packer writes one player's part of a vector.
type packer struct {
	*encoder
	Contents
	ix     *Index
	player int
	// strategy lets it drop what only a run would need.
	strategy     bool
	permutations [][]int32
	maps         map[string]int

	row, weights, check, kept []float64
	leaders, columns          []int32
}

func (e *encoder) vector(ix *Index, contents Contents, strategy bool) {
	for player := range 2 {
		p := packer{encoder: e, Contents: contents, ix: ix, player: player, strategy: strategy, maps: map[string]int{}}
		if contents.Symmetry != nil {
			p.permutations = contents.Symmetry.Permutations(player)
		}
		t := &ix.Form.Players[player]
		for decision, d := range t.All() {
			p.record(decision, int(d.Actions), t.Absent(d))
			e.flushIfFull()
		}
	}
}

func (p *packer) record(decision, actions int, absent []int32) {
	if p.Symmetry != nil {
		if first, hands := p.Symmetry.Of(p.player, decision); first != decision {
			number := p.mapNumber(hands)
			p.counts(copyTag, decision-first, number)
			return
		}
	}
	hands, flags := p.ix.Hands(p.player), 0
	p.row = resize(p.row, actions*hands)
	p.Read(p.player, decision, p.row)
	row := p.row
	if !p.strategy {
		absent = nil
	} else if len(absent) > 0 {
		flags |= heldFlag
	}
	p.columns = storedColumns(p.columns, hands, absent, nil)
	if p.Weights != nil && p.weigh(decision, absent) {
		row, flags = p.weights, flags|weightsFlag
	}
	leaders := p.findLeaders(row, absent)
	if leaders != nil {
		p.columns, flags = storedColumns(p.columns, hands, absent, leaders), flags|mergedFlag
	}
	kept := p.keep(row)
	if !slices.ContainsFunc(kept, func(x float64) bool { return !math.IsNaN(x) }) && len(kept) > 0 {
		p.count(unlistedTag)
		return
	}
	number := p.mapNumber(leaders)
	width, exponent := narrowest(kept)
	if p.count(flags | width); leaders != nil {
		p.count(number)
	}
	p.numbers(kept, width, exponent)
}

// weigh reads a decision's weights, and reports whether they are short and give its strategy exactly.
func (p *packer) weigh(decision int, absent []int32) bool {
	hands := len(p.columns)
	p.weights = resize(p.weights, len(p.row))
	p.Weights(p.player, decision, p.weights)
	for hand, column := range p.columns {
		sum := 0.0
		for i := hand; i < len(p.row); i += hands {
			sum += p.weights[i]
		}
		for i := hand; i < len(p.row) && (column < 0 || sum <= kernel.LeastMass); i += hands {
			p.weights[i] = 0
		}
	}
	if !isFloat32(p.weights) {
		return false
	}
	p.check = append(p.check[:0], p.weights...)
	proportion(p.check, hands)
	for _, hand := range absent {
		for i := int(hand); i < len(p.row); i += hands {
			p.check[i] = p.row[i]
		}
	}
	return slices.Equal(p.check, p.row)
}

// findLeaders maps each hand to the first to which a permutation that changes nothing takes it, or returns nil.
func (p *packer) findLeaders(row []float64, absent []int32) (leaders []int32) {
	for _, permutation := range p.permutations {
		if !p.unchanged(row, permutation) {
			continue
		}
		if leaders == nil {
			p.leaders = resize(p.leaders, len(permutation))
			leaders = p.leaders
			for hand := range leaders {
				leaders[hand] = int32(hand)
			}
		}
		for hand, image := range permutation {
			leaders[hand] = min(leaders[hand], image)
		}
	}
	for hand, leader := range leaders {
		leaders[hand] = leaders[leader]
	}
	return leaders
}

func (p *packer) unchanged(row []float64, permutation []int32) bool {
	moved := false
	for hand, image := range permutation {
		if (p.columns[hand] < 0) != (p.columns[image] < 0) {
			return false
		}
		for i := 0; i < len(row) && p.columns[hand] >= 0; i += len(permutation) {
			if math.Float64bits(row[i+hand]) != math.Float64bits(row[i+int(image)]) {
				return false
			}
		}
		moved = moved || int(image) != hand
	}
	return moved
}

// storedColumns gives each hand its place among those that have numbers, or -1.
func storedColumns(columns []int32, hands int, absent, leaders []int32) []int32 {
	columns, next := resize(columns, hands), int32(0)
	for hand := range int32(hands) {
		switch {
		case len(absent) > 0 && absent[0] == hand:
			columns[hand], absent = -1, absent[1:]
		case leaders != nil && leaders[hand] < hand:
			columns[hand] = columns[leaders[hand]]
		default:
			columns[hand], next = next, next+1
		}
	}
	return columns
}

// keep lists the numbers of the stored columns.
func (p *packer) keep(row []float64) []float64 {
	p.kept = p.kept[:0]
	for ; len(row) > 0; row = row[len(p.columns):] {
		next := int32(0)
		for hand, column := range p.columns {
			if column == next {
				p.kept, next = append(p.kept, row[hand]), next+1
			}
		}
	}
	return p.kept
}

// mapNumber numbers the maps of hands from 1, and writes one that is new. Nil is 0.
func (p *packer) mapNumber(hands []int32) int {
	if hands == nil {
		return 0
	}
	var list encoder
	list.pending = make([]byte, 0, 2*len(hands)+binary.MaxVarintLen32)
	list.hands(hands)
	if p.maps[string(list.pending)] == 0 {
		p.maps[string(list.pending)] = len(p.maps) + 1
		p.pending = append(append(p.pending, mapTag), list.pending...)
	}
	return p.maps[string(list.pending)]
}

package fuse

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/efgc/efgc/compiler/internal/partition"
	"github.com/efgc/efgc/internal/plan"
)

// Shape is subgames with the same infosets, whose payoffs have the same signs.
type Shape struct {
	Sides [2]Side

	instances []subgame
	entries   int // of all the instances
}

// Side is one player's part of a shape. Its flow has a row for each sequence,
// port by port, and then one for each port.
type Side struct {
	Sequences, Ports int
	// Subtrees covers the ports in order.
	Subtrees []Subtree
	Losses   Program
}

// Subtree is what lies below each of some ports, which are often the player's hands.
type Subtree struct {
	Ports, Sequences int
	Infosets         []Infoset
	// Paid marks the sequences that have a payoff below any of these ports, and then the port itself.
	Paid []bool
}

// Infoset is one of a subtree's. They are listed from the top down.
type Infoset struct {
	// Parent and First count the subtree's sequences. The parent is -1 if it is the port.
	Parent, First, Actions int
	// Example is one such infoset of the plan.
	Example plan.Place
}

// subgame lists infosets and ports in the order of its shape.
type subgame struct {
	infosets [2][]int32
	ports    [2][]port
	// entries are numbered as the rows of the shape's flows are.
	entries []entry
}

// port is a sequence of the top, and the subgame's infosets just below it.
type port struct {
	sequence  int32
	roots     []int32
	structure string
	outcomes  uint64
}

// A shape is worth a routine when it fills half of the lanes, and can have one when it is not huge.
const fewestInstances, mostActions, mostShapeEntries = 4, 8, 1 << 15

// shapes groups the subgames that lie below the infosets of more than a size.
func (g *flatGame) shapes(limit int32) (shapes []*Shape) {
	known := map[string]*Shape{}
	rows := [2][]int32{make([]int32, len(g.players[0].owner)), make([]int32, len(g.players[1].owner))}
	for _, s := range g.subgames(limit) {
		if len(s.entries) > mostShapeEntries {
			continue
		}
		key := g.arrange(&s, limit, rows)
		if known[key] == nil {
			known[key] = new(Shape)
			shapes = append(shapes, known[key])
		}
		known[key].instances, known[key].entries = append(known[key].instances, s), known[key].entries+len(s.entries)
	}
	return slices.DeleteFunc(shapes, func(s *Shape) bool { return len(s.instances) < fewestInstances || !s.describe(g) })
}

func (t *treeplex) within(sequence, limit int32) bool {
	return sequence != 0 && t.infosets[t.owner[sequence]].size <= limit
}

// subgames gives each one's entries and infosets as the game numbers them.
func (g *flatGame) subgames(limit int32) (subgames []subgame) {
	offsets := [2]int32{0, int32(len(g.players[0].infosets))}
	tied := partition.New(int(offsets[1]) + len(g.players[1].infosets))
	// members has each sequence's infoset in the partition, or -1 if it is in the top.
	var members [2][]int32
	for player := range g.players {
		t := &g.players[player]
		members[player] = slices.Repeat([]int32{-1}, len(t.owner))
		for sequence, owner := range t.owner {
			if t.within(int32(sequence), limit) {
				members[player][sequence] = offsets[player] + owner
				if above := members[player][t.infosets[owner].parent]; above >= 0 {
					tied.Join(above, offsets[player]+owner)
				}
			}
		}
	}
	for _, e := range g.entries {
		if a, b := members[0][e.sequences[0]], members[1][e.sequences[1]]; a >= 0 && b >= 0 {
			tied.Join(a, b)
		}
	}
	numbers := make([]int, len(tied))
	for player, t := range g.players {
		for i, set := range t.infosets {
			if member := members[player][set.first]; member >= 0 {
				if numbers[member] = numbers[tied.Find(member)]; tied.Find(member) == member {
					numbers[member], subgames = len(subgames), append(subgames, subgame{})
				}
				subgames[numbers[member]].infosets[player] = append(subgames[numbers[member]].infosets[player], int32(i))
			}
		}
	}
	for _, e := range g.entries {
		if member := max(members[0][e.sequences[0]], members[1][e.sequences[1]]); member >= 0 {
			subgames[numbers[member]].entries = append(subgames[numbers[member]].entries, e)
		}
	}
	return subgames
}

// arrange puts a subgame in the order of its shape, and returns what names that. It overwrites rows.
func (g *flatGame) arrange(s *subgame, limit int32, rows [2][]int32) string {
	var key []byte
	for player := range g.players {
		t := &g.players[player]
		s.ports[player], s.infosets[player] = t.portsOf(s, player, limit), s.infosets[player][:0]
		next := int32(0)
		var visit func(infosets []int32)
		visit = func(infosets []int32) {
			for _, i := range infosets {
				set := &t.infosets[i]
				s.infosets[player] = append(s.infosets[player], i)
				for action := range set.actions {
					rows[player][set.first+action], next = next, next+1
				}
				for action := range set.actions {
					visit(t.below[set.first+action])
				}
			}
		}
		for _, p := range s.ports[player] {
			visit(p.roots)
			key = append(append(key, p.structure...), 0)
		}
		for i, p := range s.ports[player] {
			rows[player][p.sequence] = next + int32(i)
		}
		key = binary.AppendUvarint(key, uint64(len(s.ports[player])))
	}
	var signs uint64
	for i := range s.entries {
		e := &s.entries[i]
		e.sequences = [2]int32{rows[0][e.sequences[0]], rows[1][e.sequences[1]]}
		signs += mix(mix(uint64(e.sequences[0]), signCount(e.value)), uint64(e.sequences[1]))
	}
	return string(binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(key, uint32(len(s.ports[0]))), signs))
}

// portsOf lists the top's sequences that a subgame hangs from or has payoffs at.
func (t *treeplex) portsOf(s *subgame, player int, limit int32) (ports []port) {
	places := map[int32]int{}
	at := func(sequence int32) *port {
		if _, known := places[sequence]; !known {
			places[sequence], ports = len(ports), append(ports, port{sequence: sequence})
		}
		return &ports[places[sequence]]
	}
	for _, i := range s.infosets[player] {
		if parent := t.infosets[i].parent; !t.within(parent, limit) {
			p := at(parent)
			p.roots = append(p.roots, i)
		}
	}
	for _, e := range s.entries {
		if !t.within(e.sequences[player], limit) {
			at(e.sequences[player]).outcomes += signCount(e.value)
		}
	}
	for i := range ports {
		p := &ports[i]
		slices.SortFunc(p.roots, t.compare)
		var structure []byte
		for _, root := range p.roots {
			structure = binary.AppendUvarint(structure, uint64(t.infosets[root].structure)+1)
			p.outcomes = mix(p.outcomes, t.infosets[root].outcomes)
		}
		p.structure = string(structure)
	}
	slices.SortFunc(ports, func(a, b port) int {
		return cmp.Or(cmp.Compare(a.structure, b.structure), cmp.Compare(a.outcomes, b.outcomes), cmp.Compare(a.sequence, b.sequence))
	})
	return ports
}

// describe fills in the sides, and reports whether routines can be written for them.
func (s *Shape) describe(g *flatGame) bool {
	first := &s.instances[0]
	for player := range s.Sides {
		side, t := &s.Sides[player], &g.players[player]
		if slices.ContainsFunc(first.infosets[player], func(i int32) bool { return t.infosets[i].actions > mostActions }) {
			return false
		}
		for i, p := range first.ports[player] {
			if i == 0 || p.structure != first.ports[player][i-1].structure {
				side.Subtrees = append(side.Subtrees, Subtree{})
				side.Subtrees[len(side.Subtrees)-1].add(t, p.roots, -1)
			}
			subtree := &side.Subtrees[len(side.Subtrees)-1]
			subtree.Ports, side.Ports, side.Sequences = subtree.Ports+1, side.Ports+1, side.Sequences+subtree.Sequences
		}
	}
	matrix := s.matrix()
	for player := range s.Sides {
		side := &s.Sides[player]
		side.Losses = shorten(lossRows(matrix, player, side.Sequences+side.Ports))
		side.markPaid()
	}
	return true
}

func (s *Subtree) add(t *treeplex, infosets []int32, parent int) {
	for _, i := range infosets {
		set, first := &t.infosets[i], s.Sequences
		s.Infosets = append(s.Infosets, Infoset{parent, first, int(set.actions), set.place})
		s.Sequences += int(set.actions)
		for action := range set.actions {
			s.add(t, t.below[set.first+action], first+int(action))
		}
	}
}

// markPaid also has the program set to zero what a routine will read although this port has no payoff there.
func (s *Side) markPaid() {
	paid := make([]bool, s.Sequences+s.Ports)
	for _, line := range s.Losses.Lines {
		paid[line.Row] = true
	}
	row, port := 0, s.Sequences
	for i := range s.Subtrees {
		subtree := &s.Subtrees[i]
		subtree.Paid = make([]bool, subtree.Sequences+1)
		for at := range subtree.Ports * subtree.Sequences {
			subtree.Paid[at%subtree.Sequences] = subtree.Paid[at%subtree.Sequences] || paid[row+at]
		}
		for at := range subtree.Ports * subtree.Sequences {
			if subtree.Paid[at%subtree.Sequences] && !paid[row+at] {
				s.Losses.Lines = append(s.Losses.Lines, Line{Row: row + at, From: -1})
			}
		}
		subtree.Paid[subtree.Sequences] = slices.Contains(paid[port:][:subtree.Ports], true)
		row, port = row+subtree.Ports*subtree.Sequences, port+subtree.Ports
	}
}

// tables says where each instance's numbers lie, given the position of each sequence of the top.
func (s *Shape) tables(g *flatGame, positions [2][]int32) plan.Shape {
	shape := plan.Shape{Instances: len(s.instances)}
	across := func(number func(*subgame) int32) (row []int32) {
		for i := range s.instances {
			row = append(row, number(&s.instances[i]))
		}
		return row
	}
	for player, side := range s.Sides {
		t, tables := &g.players[player], &shape.Sides[player]
		for i, example := range s.instances[0].infosets[player] {
			set := func(in *subgame) *infoset { return &t.infosets[in.infosets[player][i]] }
			tables.Weights = append(tables.Weights, across(func(in *subgame) int32 { return set(in).weight }))
			for action := range t.infosets[example].actions {
				tables.Rows = append(tables.Rows, across(func(in *subgame) int32 { return t.index(set(in).first + action) }))
			}
		}
		for i, p := range s.instances[0].ports[player] {
			tables.Ports = append(tables.Ports, across(func(in *subgame) int32 { return positions[player][in.ports[player][i].sequence] }))
			if len(p.roots) > 0 {
				tables.Parents = append(tables.Parents, i)
			}
			if slices.ContainsFunc(side.Losses.Lines, func(l Line) bool { return l.Row == side.Sequences+i }) {
				tables.Paid = append(tables.Paid, i)
			}
		}
		tables.Coefficients = side.Losses.coefficients
	}
	return shape
}

// Instances counts the subgames.
func (s *Shape) Instances() int { return len(s.instances) }

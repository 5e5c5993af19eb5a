package compiler

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// forest is one player's decisions or bundles. A row is an action of a node,
// and row 0 is the empty sequence. Nodes come after their parents.
type forest struct {
	nodes []node
	// owner is each row's node, or -1 for row 0.
	owner []int32
	// The nodes below row r are below[start[r]:start[r+1]], once shapes are found.
	below, start []int32
}

type node struct {
	parent, first, actions int32 // rows
	// Two nodes have one shape when they have as many actions, and below each
	// action the same shapes. Height is the length of the longest descent.
	shape, height int32
	stage         int32
}

func (f *forest) add(parent, actions int32) int32 {
	if len(f.owner) == 0 {
		f.owner = []int32{-1}
	}
	index := int32(len(f.nodes))
	f.nodes = append(f.nodes, node{parent: parent, first: int32(len(f.owner)), actions: actions})
	for range actions {
		f.owner = append(f.owner, index)
	}
	return index
}

func (f *forest) rows() int { return max(len(f.owner), 1) }

// stageOf is the stage that holds a row.
func (f *forest) stageOf(row int32) int32 {
	if row == 0 {
		return trunk
	}
	return f.nodes[f.owner[row]].stage
}

// children lists the nodes below a row that are in its stage, in order of shape.
func (f *forest) children(row int32) []int32 { return f.below[f.start[row]:f.start[row+1]] }

// findShapes looks no further than each node's stage. Siblings of one shape
// are put in the order that tieBreak gives.
func (f *forest) findShapes(tieBreak func(a, b int32) int) {
	f.index()
	sortBelow := func(row int32) {
		slices.SortStableFunc(f.children(row), func(a, b int32) int {
			return cmp.Or(cmp.Compare(f.nodes[a].shape, f.nodes[b].shape), tieBreak(a, b))
		})
	}
	shapes := map[string]int32{}
	var key []byte
	for i := range slices.Backward(f.nodes) {
		n := &f.nodes[i]
		key, n.height = key[:0], 0
		for row := n.first; row < n.first+n.actions; row++ {
			sortBelow(row)
			for _, child := range f.children(row) {
				key = binary.AppendUvarint(key, uint64(f.nodes[child].shape)+1)
				n.height = max(n.height, f.nodes[child].height+1)
			}
			key = append(key, 0)
		}
		shape, known := shapes[string(key)]
		if !known {
			shape = int32(len(shapes))
			shapes[string(key)] = shape
		}
		n.shape = shape
	}
	sortBelow(0)
}

func (f *forest) index() {
	f.start = make([]int32, f.rows()+1)
	for _, n := range f.nodes {
		if n.stage == f.stageOf(n.parent) {
			f.start[n.parent+1]++
		}
	}
	for row := range f.rows() {
		f.start[row+1] += f.start[row]
	}
	f.below = make([]int32, f.start[f.rows()])
	next := slices.Clone(f.start)
	for i, n := range f.nodes {
		if n.stage == f.stageOf(n.parent) {
			f.below[next[n.parent]] = int32(i)
			next[n.parent]++
		}
	}
}

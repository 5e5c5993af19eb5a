package emit

import (
	"slices"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/codegen/simd"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

const (
	// mostTrunkSequences bounds the code for a trunk.
	mostTrunkSequences = 48
	// Past mostTrunkLanes a rule waits for the caches, and the kernel, which takes a few rows at a time, misses them less.
	mostTrunkLanes = 200
)

// trunkTree is a side whose bands are one subtree in each lane, as a betting round's are in each hand.
type trunkTree struct {
	fuse.Subtree
	side *plan.Side
	// sequences numbers the start of each row, with -1 for the root.
	sequences map[int32]int
}

// asTree returns nil unless every band has the same lanes, and its parents in one of the others' rows or the root.
func asTree(side *plan.Side) *trunkTree {
	t, sequences := &trunkTree{side: side}, map[int32]int{side.RowEnd: -1}
	for i, band := range side.Bands {
		parent, aligned := sequences[band.Parent]
		if !aligned || band.Link != nil || band.Lanes != side.Bands[0].Lanes || band.Actions > mostUnrolled {
			return nil
		}
		t.Infosets = append(t.Infosets, fuse.Infoset{Parent: parent, First: t.Sequences, Actions: int(band.Actions), Example: plan.Place{Band: int32(i)}})
		for action := range band.Actions {
			sequences[band.Row+action*band.Stride], t.Sequences = t.Sequences, t.Sequences+1
		}
	}
	if t.Paid, t.sequences = slices.Repeat([]bool{true}, t.Sequences), sequences; len(t.Infosets) == 0 {
		return nil
	}
	return t
}

// asSmallTree is asTree for routines that work on the plan's own layout.
func asSmallTree(side *plan.Side) *trunkTree {
	if t := asTree(side); t != nil && t.Sequences <= mostTrunkSequences && side.Bands[0].Lanes <= mostTrunkLanes {
		return t
	}
	return nil
}

// trunkRule gives the bits that the kernel would, band by band.
func trunkRule(r routine, v variant, trunk *trunkTree, words *words) {
	w, t := newTreeWriter(r, v, []fuse.Subtree{trunk.Subtree}), tree{Subtree: &trunk.Subtree, about: words.about(&trunk.Subtree)}
	for _, band := range trunk.side.Bands {
		t.weights = append(t.weights, int(band.Weight)*r.Size)
		for action := range band.Actions {
			t.rows = append(t.rows, int(band.Row+action*band.Stride)*r.Size)
		}
	}
	root, remaining := simd.At(w.pointers[codelet.Flow], int(trunk.side.RowEnd)*r.Size), r.Integer(int(trunk.side.Bands[0].Lanes))
	again := r.Here("lanes")
	if r.Lanes() > kernel.Pad {
		w.live = r.FirstLanes(remaining)
	}
	if value := w.walk(t, w.load(root)); !v.Descent {
		w.store(root, value)
	}
	w.advance(r.Bytes, r.Bytes)
	r.Advance(remaining, -r.Lanes())
	r.JumpIfNumber(remaining, simd.More, 0, again)
}

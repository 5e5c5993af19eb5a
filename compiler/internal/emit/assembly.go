package emit

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/codegen/simd"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// routine is a function of kernel.Operands, on the abstract vector.
type routine struct {
	*simd.Function
	operands simd.Int
}

func newRoutine(file *simd.File, name string) routine {
	f := file.Function(name, "o *kernel.Operands[T]", "")
	return routine{f, f.Word("o")}
}

// operand loads a field. Each is a word, whatever machine the compiler runs on.
func (r routine) operand(name string) simd.Int {
	field, _ := reflect.TypeFor[kernel.Operands[float64]]().FieldByName(name)
	return r.LoadWord(simd.At(r.operands, 8*field.Index[0]))
}

// eachGroup runs body on every group of subgames.
func (r routine) eachGroup(body func()) {
	groups := r.operand("Groups")
	again := r.Here("group")
	body()
	r.Advance(groups, -1)
	r.JumpIfNumber(groups, simd.NotEqual, 0, again)
}

// variant is a rule, perhaps with the extrapolation of the losses before it.
type variant struct {
	codelet.Rule
	extrapolates bool
}

func (v variant) name() string {
	if v.extrapolates {
		return "Extrapolated" + v.Name
	}
	return v.Name
}

// treeWriter applies a rule to every infoset of a subtree. Reaches on the way
// down, and losses on the way up, go from one infoset to the next in registers.
type treeWriter struct {
	routine
	variant
	rule     codelet.VectorWriter
	programs map[int]codelet.Program // by number of actions
	pointers [codelet.Arrays]simd.Int
	last     simd.Int
	// live masks off the lanes past a trunk's rows, which are padded to eight.
	live simd.Mask
}

// tree is a subtree, and the bytes from the pointers to each sequence and to each weight.
type tree struct {
	*fuse.Subtree
	rows, weights []int
	about         func(infoset int) string
}

func newTreeWriter(r routine, v variant, subtrees []fuse.Subtree) *treeWriter {
	w := &treeWriter{routine: r, variant: v, programs: map[int]codelet.Program{}}
	var programs []codelet.Program
	for _, subtree := range subtrees {
		for _, set := range subtree.Infosets {
			if w.programs[set.Actions] == nil {
				w.programs[set.Actions] = v.Build(set.Actions, codelet.TargetOf(r.Target))
				programs = append(programs, w.programs[set.Actions])
			}
		}
	}
	for array := range codelet.Arrays {
		uses := func(p codelet.Program) bool { return p.Uses(array) }
		if name, _ := array.Fields(); array == codelet.Flow || array != codelet.Parent && slices.ContainsFunc(programs, uses) {
			w.pointers[array] = r.operand(name)
		}
	}
	if v.extrapolates {
		w.last = r.operand("Last")
	}
	w.rule = codelet.VectorWriter{Function: r.Function, Parameter: func(index int) simd.Vector {
		return r.Broadcast(simd.At(r.operand("Parameters"), index*r.Size))
	}}
	w.rule.Prepare(programs...)
	return w
}

func (w *treeWriter) load(at simd.Address) simd.Vector {
	if w.live != 0 {
		return w.LoadWhere(w.live, at)
	}
	return w.Load(at)
}

func (w *treeWriter) store(at simd.Address, x simd.Vector) {
	if w.live != 0 {
		w.StoreWhere(w.live, at, x)
	} else {
		w.Store(at, x)
	}
}

// walk takes the flow at the port, and returns what it has become.
func (w *treeWriter) walk(t tree, port simd.Vector) simd.Vector {
	flows := map[int]simd.Vector{-1: port}
	flow := func(sequence int) simd.Vector {
		if flows[sequence] == 0 {
			flows[sequence] = w.loss(t, sequence)
		}
		return flows[sequence]
	}
	for _, i := range inOrder(t.Subtree, w.Descent) {
		set := t.Infosets[i]
		address := func(array codelet.Array, a codelet.Action) simd.Address {
			if array == codelet.Weight {
				return simd.At(w.pointers[array], t.weights[i])
			}
			return simd.At(w.pointers[array], t.rows[set.First+int(a)])
		}
		w.rule.Read = func(array codelet.Array, a codelet.Action) simd.Vector {
			if sequence, isFlow := sequenceOf(set, array, a); isFlow {
				return flow(sequence)
			}
			return w.load(address(array, a))
		}
		w.rule.Write = func(array codelet.Array, a codelet.Action, x simd.Vector) {
			sequence, isFlow := sequenceOf(set, array, a)
			if isFlow {
				flows[sequence] = x
			}
			if !isFlow || w.Descent && t.Paid[sequence] {
				w.store(address(array, a), x)
			}
		}
		w.Comment(t.about(i))
		w.rule.Run(w.programs[set.Actions])
	}
	return flows[-1]
}

// inOrder lists a subtree's infosets as plan.Side.Steps does a side's bands: an ascent is a descent backwards.
func inOrder(subtree *fuse.Subtree, descent bool) (infosets []int) {
	side, direction := plan.Side{}, plan.Ascend
	for _, set := range subtree.Infosets {
		side.Bands = append(side.Bands, plan.Band{Band: kernel.Band{Actions: int32(set.Actions)}})
	}
	if descent {
		direction = plan.Descend
	}
	for _, step := range side.Steps(direction) {
		infosets = append(infosets, step.Index)
	}
	return infosets
}

// sequenceOf says which of a subtree's flows a rule means, if any.
func sequenceOf(set fuse.Infoset, array codelet.Array, a codelet.Action) (sequence int, isFlow bool) {
	if array == codelet.Parent {
		return set.Parent, true
	}
	return set.First + int(a), array == codelet.Flow
}

// loss reads a sequence's own loss, before the values of the infosets below it.
func (w *treeWriter) loss(t tree, sequence int) simd.Vector {
	loss := w.Constant(0)
	if t.Paid[sequence] {
		loss = w.load(simd.At(w.pointers[codelet.Flow], t.rows[sequence]))
	}
	if !w.extrapolates {
		return loss
	}
	last := simd.At(w.last, t.rows[sequence])
	change := w.Sub(loss, w.load(last))
	w.store(last, loss)
	return w.Add(loss, change)
}

// prefetch asks for the rows of a later subtree. An ascent reads each subtree's backwards, which hides their order from the processor.
func (w *treeWriter) prefetch(bytes int) {
	const cacheLine, ahead = 64, 2048
	for _, pointer := range []simd.Int{w.pointers[codelet.State], w.last} {
		for at := 0; pointer != 0 && at < bytes; at += cacheLine {
			w.Prefetch(simd.At(pointer, bytes+ahead+at))
		}
	}
}

// advance moves the pointers on by some bytes of rows, and of weights.
func (w *treeWriter) advance(rows, weights int) {
	for array, pointer := range append(w.pointers[:], w.last) {
		if pointer != 0 && codelet.Array(array) == codelet.Weight && weights != 0 {
			w.Advance(pointer, weights)
		} else if pointer != 0 && rows != 0 {
			w.Advance(pointer, rows)
		}
	}
}

func multiples(count, step int) (offsets []int) {
	for i := range count {
		offsets = append(offsets, i*step)
	}
	return offsets
}

// shapeRule writes a rule for one side of a shape, with a loop over the ports that have one subtree.
// Streaming says that the state is too large for the nearer caches.
func shapeRule(r routine, v variant, side *fuse.Side, words *words, streaming bool) {
	w := newTreeWriter(r, v, side.Subtrees)
	var top, ports, places simd.Int
	if v.Descent {
		top, places = r.operand("Top"), r.operand("Places")
		ports = r.Pointer(simd.At(w.pointers[codelet.Flow], side.Sequences*r.Bytes))
	} else {
		ports = r.operand("Ports")
	}
	r.eachGroup(func() {
		for i := range side.Subtrees {
			subtree := &side.Subtrees[i]
			t := tree{subtree, multiples(subtree.Sequences, r.Bytes), multiples(len(subtree.Infosets), r.Bytes), words.about(subtree)}
			r.Times("port", subtree.Ports, func() {
				if v.Descent {
					reach := r.Gather(top, simd.At(places, 0))
					if r.Advance(places, 4*r.Lanes()); subtree.Paid[subtree.Sequences] {
						r.Store(simd.At(ports, 0), reach)
					}
					w.walk(t, reach)
				} else if subtree.Sequences > 0 {
					r.Store(simd.At(ports, 0), w.walk(t, r.Constant(0)))
				}
				r.Advance(ports, r.Bytes)
				if streaming && !v.Descent {
					w.prefetch(subtree.Sequences * r.Bytes)
				}
				w.advance(subtree.Sequences*r.Bytes, len(subtree.Infosets)*r.Bytes)
			})
		}
		r.Advance(w.pointers[codelet.Flow], side.Ports*r.Bytes)
		if v.Descent {
			r.Advance(ports, side.Sequences*r.Bytes)
		}
	})
}

// shapeLosses writes a side's program.
func shapeLosses(r routine, side, opponent *fuse.Side) {
	flow, reaches, ports, table := r.operand("Flow"), r.operand("Opponent"), r.operand("Ports"), r.operand("Coefficients")
	r.eachGroup(func() {
		r.Comment(fmt.Sprintf("%d payoffs in %d operations", side.Losses.Entries, side.Losses.Operations()))
		read := map[simd.Address]simd.Vector{}
		row := func(array simd.Int, index int) simd.Vector {
			if at := simd.At(array, index*r.Bytes); read[at] == 0 {
				read[at] = r.Unchanging(at)
			}
			return read[simd.At(array, index*r.Bytes)]
		}
		// addMultiple takes no value for a sum of zero.
		addMultiple := func(sum simd.Vector, c fuse.Coefficient, x simd.Vector) simd.Vector {
			by := r.Constant(c.Size)
			if c.Size == 0 {
				by = row(table, c.Index)
			}
			switch {
			case sum == 0 && c.IsOne():
				return x
			case sum == 0 && c.Negative:
				return r.MulSub(by, x, r.Constant(0))
			case sum == 0:
				return r.Mul(by, x)
			case c.Size == 1 && c.Negative:
				return r.Sub(sum, x)
			case c.Size == 1:
				return r.Add(sum, x)
			case c.Negative:
				return r.MulSub(by, x, sum)
			}
			return r.MulAdd(by, x, sum)
		}
		losses := map[int]simd.Vector{}
		for _, line := range side.Losses.Lines {
			var sum simd.Vector
			if line.From >= 0 {
				sum = addMultiple(0, line.Ratio, losses[line.From])
			}
			for _, term := range line.Terms {
				sum = addMultiple(sum, term.Coefficient, row(reaches, term.Column))
			}
			if sum == 0 {
				sum = r.Constant(0)
			}
			if losses[line.Row] = sum; line.Row < side.Sequences {
				r.Store(simd.At(flow, line.Row*r.Bytes), sum)
			} else {
				r.Store(simd.At(ports, (line.Row-side.Sequences)*r.Bytes), sum)
			}
		}
		r.Advance(flow, (side.Sequences+side.Ports)*r.Bytes)
		r.Advance(reaches, (opponent.Sequences+opponent.Ports)*r.Bytes)
		r.Advance(ports, side.Ports*r.Bytes)
		r.Advance(table, side.Losses.Coefficients()*r.Bytes)
	})
}

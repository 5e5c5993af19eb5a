package kernelgen

import (
	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/codegen/simd"
)

func (g *generator) rules() jen.Dict {
	return jen.Dict{jen.Id("rules"): ruleTable(g.Float(), func(rule codelet.Rule, actions int) jen.Code {
		f := g.Function(variantName(rule, actions), "f *Frame[T], b *Band", "")
		w := &ruleWriter{
			Function: f, program: rule.Build(actions, codelet.TargetOf(g.Target)), descent: rule.Descent, actions: actions,
			frameLayout: g.layoutOf("Frame"), bandLayout: g.layoutOf("Band"), frame: f.Word("f"), band: f.Word("b"),
		}
		w.write()
		return jen.Id(f.Name)
	})}
}

// ruleWriter applies a program to a band, one vector of infosets at a time.
type ruleWriter struct {
	*simd.Function
	program codelet.Program
	descent bool
	actions int

	frameLayout, bandLayout layout
	frame, band             simd.Int

	pointers [codelet.Arrays]simd.Int // at the current lanes of the first action
	stride   simd.Int                 // bytes between actions
	span     simd.Int                 // three strides, or all of them in a loop
	offset   simd.Int                 // of the action in a loop
	// live masks off lanes past the band. Rows are padded to eight lanes, so
	// only vectors of sixteen need it.
	live simd.Mask
}

func (w *ruleWriter) inFrame(name string) simd.Address { return w.frameLayout.field(w.frame, name) }

func (w *ruleWriter) inBand(name string) simd.Address { return w.bandLayout.field(w.band, name) }

func (w *ruleWriter) write() {
	w.locate()
	body := codelet.VectorWriter{
		Function: w.Function, Read: w.read, Write: w.store, EachAction: w.eachAction,
		Parameter: func(index int) simd.Vector { return w.Broadcast(w.inFrame(codelet.ParameterField(index))) },
		Uniform:   func() simd.Vector { return w.Div(w.Constant(1), w.BroadcastInt32(w.inBand("Actions"))) },
	}
	body.Prepare(w.program)
	remaining := w.LoadInt32(w.inBand("Lanes"))
	again := w.Here("lanes")
	if w.Lanes() > panelRows {
		w.live = w.FirstLanes(remaining)
	}
	w.prefetch()
	body.Run(w.program)
	for _, pointer := range w.pointers {
		if pointer != 0 {
			w.Advance(pointer, w.Bytes)
		}
	}
	w.Advance(remaining, -w.Lanes())
	w.JumpIfNumber(remaining, simd.More, 0, again)
}

func (w *ruleWriter) locate() {
	for array := range codelet.Arrays {
		if w.program.Uses(array) {
			vector, start := array.Fields()
			w.pointers[array] = w.Pointer(w.Element(w.LoadWord(w.inFrame(vector)), w.LoadInt32(w.inBand(start))))
		}
	}
	w.stride = w.InBytes(w.LoadInt32(w.inBand("Stride")))
	if w.actions == codelet.AnyActions {
		w.span = w.Product(w.LoadInt32(w.inBand("Actions")), w.stride)
	} else if w.actions > 3 {
		w.span = w.Pointer(simd.Address{Base: w.stride, Index: w.stride, Scale: 2})
	}
}

// lookAhead is the bytes between a band's entries and those that it prefetches.
const lookAhead = 8192

// prefetch asks for the stored numbers of the bands that come next, which lie
// after this one on the way down and before it on the way up. Rows are too
// short for the processor to see that by itself.
func (w *ruleWriter) prefetch() {
	cached, ahead := w.NewLabel("cached"), lookAhead
	if !w.descent {
		ahead = -lookAhead
	}
	fetch := func(action codelet.Action, arrays ...codelet.Array) {
		for _, array := range arrays {
			if w.pointers[array] != 0 {
				w.Prefetch(w.address(array, action).Plus(ahead))
			}
		}
	}
	stored := []codelet.Array{codelet.State, codelet.Aux, codelet.Steps, codelet.Moves}
	w.JumpIfNumber(w.LoadByte(w.inFrame("Streaming")), simd.Equal, 0, cached)
	fetch(0, codelet.Weight)
	if w.actions == codelet.AnyActions {
		w.eachAction(func() { fetch(codelet.Looping, stored...) })
	}
	for action := range codelet.Action(w.actions) {
		fetch(action, stored...)
	}
	w.Place(cached)
}

func (w *ruleWriter) eachAction(body func()) {
	w.offset = w.Integer(0)
	again := w.Here("actions")
	body()
	w.AdvanceBy(w.offset, w.stride)
	w.JumpIf(w.offset, simd.Less, w.span, again)
}

func (w *ruleWriter) address(array codelet.Array, action codelet.Action) simd.Address {
	address := simd.At(w.pointers[array], 0)
	switch action {
	case codelet.Looping:
		address.Index, address.Scale = w.offset, 1
	case 1, 2:
		address.Index, address.Scale = w.stride, int(action)
	case 3:
		address.Index, address.Scale = w.span, 1
	}
	return address
}

func (w *ruleWriter) read(array codelet.Array, action codelet.Action) simd.Vector {
	if w.live != 0 {
		return w.LoadWhere(w.live, w.address(array, action))
	}
	return w.Load(w.address(array, action))
}

func (w *ruleWriter) store(array codelet.Array, action codelet.Action, x simd.Vector) {
	if w.live != 0 {
		w.StoreWhere(w.live, w.address(array, action), x)
	} else {
		w.Store(w.address(array, action), x)
	}
}

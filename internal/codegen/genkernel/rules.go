package main

import (
	"math/bits"

	"github.com/dave/jennifer/jen"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/efgc/efgc/internal/codegen/codelet"
)

// Offsets in kernel.Frame and kernel.Band.
const (
	frameFlow, frameState, frameAux, frameWeights, frameSteps, frameMoves = 0, 24, 48, 72, 96, 120
	frameStreaming, frameParameters                                       = 152, 160

	bandActions, bandLanes, bandStride, bandRow, bandParent, bandWeight = 0, 4, 8, 12, 16, 20
)

const compareGreater = operand.U8(0x1e) // quiet, and false for a NaN

func (a *assembler) rules() jen.Dict {
	return jen.Dict{jen.Id("rules"): ruleTable(a.float(), func(rule codelet.Rule, actions int) jen.Code {
		name := a.function(variantName(rule, actions), parameter{"f", "*Frame[T]"}, parameter{"b", "*Band"})
		w := &ruleWriter{assembler: a, descent: rule.Descent, program: rule.Build(actions, a.target)}
		w.writeFunction(actions)
		return name
	})}
}

// ruleWriter applies a program to a band, one vector of infosets at a time.
type ruleWriter struct {
	*assembler
	program codelet.Program
	descent bool

	pointers map[codelet.Array]reg.Register // at the current lanes of the first action
	stride   reg.Register                   // bytes between actions
	span     reg.Register                   // three strides, or all of them in a loop
	offset   reg.Register                   // of the action in a loop
	// live masks off lanes past the band. Rows are padded to eight lanes, so
	// only vectors of sixteen need it.
	live reg.Register

	values map[codelet.Value]operand.Op // registers, and constants in memory
	zeros  map[codelet.Value]bool
	// spent holds the values of a loop body that have one use, which may overwrite them.
	spent    map[codelet.Value]bool
	compared [2]codelet.Value // the latest comparison, whose result is mask
	mask     reg.Register
}

func (w *ruleWriter) writeFunction(actions int) {
	w.values, w.zeros, w.spent = map[codelet.Value]operand.Op{}, map[codelet.Value]bool{}, map[codelet.Value]bool{}
	frame, band := w.word("f"), w.word("b")
	w.locate(frame, band, actions)
	w.broadcastInvariants(frame, band)
	remaining := w.int32At(band, bandLanes)
	again := w.here("lanes")
	if w.lanes() > 8 {
		count, ones := w.GP64(), w.GP64()
		w.MOVQ(operand.U32(w.lanes()), count)
		w.CMPQ(remaining, count)
		w.CMOVQLT(remaining, count)
		w.MOVQ(operand.I32(-1), ones)
		w.BZHIQ(count, ones, ones)
		w.live = w.K()
		w.KMOVW(ones.As32(), w.live)
	}
	w.prefetch(frame, actions)
	w.block(w.program)
	for array := range codelet.Weight + 1 {
		if pointer := w.pointers[array]; pointer != nil {
			w.ADDQ(operand.U8(w.bytes), pointer)
		}
	}
	w.SUBQ(operand.U8(w.lanes()), remaining)
	w.JG(again)
	w.finish()
}

// lookAhead is the bytes between a band's entries and those that it prefetches.
const lookAhead = 8192

// prefetch asks for the stored numbers of the bands that come next, which lie
// after this one on the way down and before it on the way up. Rows are too
// short for the processor to see that by itself.
func (w *ruleWriter) prefetch(frame reg.Register, actions int) {
	cached, ahead := w.newLabel("cached"), lookAhead
	if !w.descent {
		ahead = -lookAhead
	}
	fetch := func(action codelet.Action, arrays ...codelet.Array) {
		for _, array := range arrays {
			if w.pointers[array] != nil {
				w.PREFETCHT0(w.address(codelet.Op{Array: array, Action: action}).Offset(ahead))
			}
		}
	}
	w.CMPB(at(frame, frameStreaming), operand.U8(0))
	w.JE(cached)
	fetch(0, codelet.Weight)
	if actions == codelet.AnyActions {
		w.eachAction(func() { fetch(codelet.Looping, codelet.State, codelet.Aux, codelet.Steps, codelet.Moves) })
	} else {
		for action := range codelet.Action(actions) {
			fetch(action, codelet.State, codelet.Aux, codelet.Steps, codelet.Moves)
		}
	}
	w.Label(string(cached))
}

func (w *ruleWriter) eachAction(body func()) {
	w.offset, w.compared = w.GP64(), [2]codelet.Value{}
	w.MOVQ(operand.U32(0), w.offset)
	again := w.here("actions")
	body()
	w.ADDQ(w.stride, w.offset)
	w.CMPQ(w.offset, w.span)
	w.JL(again)
}

func (w *ruleWriter) locate(frame, band reg.Register, actions int) {
	w.pointers = map[codelet.Array]reg.Register{}
	for array, fields := range [][2]int{
		codelet.Flow: {frameFlow, bandRow}, codelet.State: {frameState, bandRow}, codelet.Aux: {frameAux, bandRow},
		codelet.Steps: {frameSteps, bandRow}, codelet.Moves: {frameMoves, bandRow},
		codelet.Parent: {frameFlow, bandParent}, codelet.Weight: {frameWeights, bandWeight},
	} {
		if w.program.Uses(codelet.Array(array)) {
			pointer := w.bytesAt(band, fields[1])
			w.ADDQ(at(frame, fields[0]), pointer)
			w.pointers[codelet.Array(array)] = pointer
		}
	}
	w.stride = w.bytesAt(band, bandStride)
	if actions == codelet.AnyActions {
		w.span = w.int32At(band, bandActions)
		w.IMULQ(w.stride, w.span)
	} else if actions > 3 {
		w.span = w.GP64()
		w.LEAQ(operand.Mem{Base: w.stride, Index: w.stride, Scale: 2}, w.span)
	}
}

// bytesAt loads a count of elements as a count of bytes.
func (a *assembler) bytesAt(base reg.Register, offset int) reg.Register {
	r := a.int32At(base, offset)
	a.SHLQ(operand.U8(bits.TrailingZeros(uint(a.size))), r)
	return r
}

// broadcastInvariants computes what is the same in every lane.
func (w *ruleWriter) broadcastInvariants(frame, band reg.Register) {
	var zero reg.Register
	w.program.Walk(func(op codelet.Op) {
		switch {
		case op.Code == codelet.Constant && op.Number == codelet.Number{}:
			if zero == nil {
				zero = w.zero()
			}
			w.values[op.Result], w.zeros[op.Result] = zero, true
		case op.Code == codelet.Constant:
			w.values[op.Result] = w.constant(op.Number)
		case op.Code == codelet.Parameter:
			w.values[op.Result] = w.compute("VBROADCASTS#", at(frame, frameParameters+int(op.Action)*w.size))
		case op.Code == codelet.Uniform:
			count := w.compute("VPBROADCASTD", at(band, bandActions))
			if w.precision == single {
				w.VCVTDQ2PS(count, count)
			} else if w.isa == avx512 {
				w.VCVTDQ2PD(count.AsY(), count)
			} else {
				w.VCVTDQ2PD(count.AsX(), count)
			}
			w.values[op.Result] = w.compute("VDIVP#", count, w.compute("VMOVUP#", w.constant(codelet.Number{Double: 1, Single: 1})))
		}
	})
}

func (w *ruleWriter) address(op codelet.Op) operand.Mem {
	address := operand.Mem{Base: w.pointers[op.Array]}
	switch op.Action {
	case codelet.Looping:
		address.Index, address.Scale = w.offset, 1
	case 1, 2:
		address.Index, address.Scale = w.stride, uint8(op.Action)
	case 3:
		address.Index, address.Scale = w.span, 1
	}
	return address
}

func (w *ruleWriter) block(ops codelet.Program) {
	uses := map[codelet.Value]int{}
	w.program.Walk(func(op codelet.Op) {
		for _, arg := range op.Args {
			uses[arg]++
		}
	})
	local := map[codelet.Value]bool{}
	for _, op := range ops {
		for _, arg := range op.Args {
			w.spent[arg] = local[arg] && uses[arg] == 1
		}
		if result := w.write(op); result != nil {
			w.values[op.Result], local[op.Result] = result, true
		}
	}
	w.compared = [2]codelet.Value{}
}

// register returns a value in a register.
func (w *ruleWriter) register(v codelet.Value) operand.Op {
	if operand.IsMem(w.values[v]) {
		return w.compute("VMOVUP#", w.values[v])
	}
	return w.values[v]
}

var binaryInstructions = map[codelet.Code]string{
	codelet.Add: "VADDP#", codelet.Sub: "VSUBP#", codelet.Mul: "VMULP#", codelet.Div: "VDIVP#",
	codelet.Max: "VMAXP#", codelet.Min: "VMINP#", codelet.AddBits: "VPADD@", codelet.SubBits: "VPSUB@",
}

// write emits an operation and returns the register of its result, if that is new.
func (w *ruleWriter) write(op codelet.Op) operand.Op {
	if name, ok := binaryInstructions[op.Code]; ok {
		return w.compute(name, w.values[op.Args[1]], w.register(op.Args[0]))
	}
	mantissa := operand.U8(map[precision]int{double: 52, single: 23}[w.precision])
	switch op.Code {
	case codelet.Load:
		if w.live == nil {
			return w.compute("VMOVUP#", w.address(op))
		}
		result := w.vector()
		w.VMOVUPS_Z(w.address(op), w.live, result)
		return result
	case codelet.Store:
		if w.live == nil {
			w.op("VMOVUP#", w.register(op.Args[0]), w.address(op))
		} else {
			w.VMOVUPS(w.register(op.Args[0]), w.live, w.address(op))
		}
	case codelet.Declare:
		return w.compute("VMOVUP#", w.values[op.Args[0]])
	case codelet.Assign:
		w.op("VMOVUP#", w.values[op.Args[1]], w.values[op.Args[0]])
		if w.compared[0] == op.Args[0] || w.compared[1] == op.Args[0] {
			w.compared = [2]codelet.Value{}
		}
	case codelet.MulAdd:
		return w.fused("VFMADD", op.Args)
	case codelet.MulSub:
		return w.fused("VFNMADD", op.Args)
	case codelet.IfGreater:
		return w.choose(op.Args)
	case codelet.ToExponent:
		return w.compute("VPSLL@", mantissa, w.register(op.Args[0]))
	case codelet.FromExponent:
		return w.compute("VPSRL@", mantissa, w.register(op.Args[0]))
	case codelet.EachAction:
		w.eachAction(func() { w.block(op.Body) })
	case codelet.Repeat:
		w.repeat(op)
	}
	return nil
}

func (w *ruleWriter) fused(family string, args []codelet.Value) operand.Op {
	x, y, z := args[0], args[1], args[2]
	if w.spent[y] {
		x, y = y, x
	}
	if w.spent[x] && !w.spent[z] {
		w.op(family+"213P#", w.values[z], w.register(y), w.values[x])
		return w.values[x]
	}
	sum := w.values[z]
	if !w.spent[z] {
		sum = w.compute("VMOVUP#", sum)
	}
	w.op(family+"231P#", w.values[y], w.register(x), sum)
	return sum
}

func (w *ruleWriter) greater(x, y codelet.Value) reg.Register {
	if w.compared != [2]codelet.Value{x, y} {
		w.compared, w.mask = [2]codelet.Value{x, y}, w.vector()
		if w.isa == avx512 {
			w.mask = w.K()
		}
		w.op("VCMPP#", compareGreater, w.values[y], w.register(x), w.mask)
	}
	return w.mask
}

func (w *ruleWriter) choose(args []codelet.Value) operand.Op {
	mask, then, otherwise := w.greater(args[0], args[1]), args[2], args[3]
	switch {
	case w.isa == avx512:
		return w.compute("VBLENDMP#", w.values[then], w.register(otherwise), mask)
	case w.zeros[otherwise]:
		return w.compute("VANDP#", w.values[then], mask)
	case w.zeros[then]:
		return w.compute("VANDNP#", w.values[otherwise], mask)
	}
	// A comparison sets every bit of a lane, so this serves both precisions.
	result := w.vector()
	w.VBLENDVPS(mask, w.values[then], w.register(otherwise), result)
	return result
}

func (w *ruleWriter) repeat(op codelet.Op) {
	w.compared = [2]codelet.Value{}
	again := w.here("repeat")
	w.block(op.Body)
	mask, lanes := w.greater(op.Args[0], op.Args[1]), w.GP32()
	if w.isa == avx512 {
		w.KMOVW(mask, lanes)
	} else {
		w.VMOVMSKPS(mask, lanes)
	}
	w.TESTL(lanes, lanes)
	w.JNZ(again)
}

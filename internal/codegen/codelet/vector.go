package codelet

import (
	"fmt"

	"github.com/efgc/efgc/internal/codegen/simd"
)

// TargetOf is the kind of program that a vector machine needs.
func TargetOf(t simd.Target) Target {
	if t.Size == 4 {
		return VectorSingle
	}
	return VectorDouble
}

// VectorWriter writes programs on the abstract vector machine, one infoset a lane.
type VectorWriter struct {
	*simd.Function
	Read  func(Array, Action) simd.Vector
	Write func(Array, Action, simd.Vector)
	// Parameter is called once for each index, by Prepare.
	Parameter func(index int) simd.Vector
	// Only programs for AnyActions need these two.
	Uniform    func() simd.Vector
	EachAction func(body func())

	constants  map[float64]simd.Vector
	parameters map[Action]simd.Vector
	uniform    simd.Vector
	values     map[Value]simd.Vector
	compared   [2]simd.Vector // the latest comparison, whose result is mask
	mask       simd.Mask
}

// heldConstants is how many constants keep a register each, where there are about 32.
const heldConstants = 12

// Prepare computes what is the same in every lane. Call it before the loop over lanes.
func (w *VectorWriter) Prepare(programs ...Program) {
	w.constants, w.parameters = map[float64]simd.Vector{}, map[Action]simd.Vector{}
	for _, program := range programs {
		program.Walk(func(op Op) {
			switch x := w.number(op.Number); {
			case op.Code == Constant && w.constants[x] == 0 && (x == 0 || w.Registers > 16 && len(w.constants) < heldConstants):
				w.constants[x] = w.Copy(w.Constant(x))
			case op.Code == Parameter && w.parameters[op.Action] == 0:
				w.parameters[op.Action] = w.Parameter(int(op.Action))
			case op.Code == Uniform && w.uniform == 0:
				w.uniform = w.Uniform()
			}
		})
	}
}

func (w *VectorWriter) number(n Number) float64 {
	if w.Size == 4 {
		return n.Single
	}
	return n.Double
}

// Run writes one application of a program that was prepared.
func (w *VectorWriter) Run(program Program) {
	w.values = map[Value]simd.Vector{}
	w.block(program)
}

func (w *VectorWriter) block(ops []Op) {
	w.compared = [2]simd.Vector{}
	for _, op := range ops {
		var args [4]simd.Vector
		for i, arg := range op.Args {
			args[i] = w.values[arg]
		}
		w.values[op.Result] = w.write(op, args[0], args[1], args[2], args[3])
	}
	w.compared = [2]simd.Vector{}
}

var binaryMethods = map[Code]func(*simd.Function, simd.Vector, simd.Vector) simd.Vector{
	Add: (*simd.Function).Add, Sub: (*simd.Function).Sub, Mul: (*simd.Function).Mul, Div: (*simd.Function).Div,
	Max: (*simd.Function).Max, Min: (*simd.Function).Min, AddBits: (*simd.Function).AddBits, SubBits: (*simd.Function).SubBits,
}

func (w *VectorWriter) write(op Op, a, b, c, d simd.Vector) simd.Vector {
	if op.Code == Add && a == w.Constant(0) {
		return b
	}
	if method, ok := binaryMethods[op.Code]; ok {
		return method(w.Function, a, b)
	}
	switch mantissa := int(w.number(Number{doubleMantissa, singleMantissa})); op.Code {
	case Constant:
		if held := w.constants[w.number(op.Number)]; held != 0 {
			return held
		}
		return w.Constant(w.number(op.Number))
	case Parameter:
		return w.parameters[op.Action]
	case Uniform:
		return w.uniform
	case Load:
		return w.Read(op.Array, op.Action)
	case Store:
		w.Write(op.Array, op.Action, a)
	case Declare:
		return w.Copy(a)
	case Assign:
		if w.Set(a, b); w.compared[0] == a || w.compared[1] == a {
			w.compared = [2]simd.Vector{}
		}
	case MulAdd:
		return w.MulAdd(a, b, c)
	case MulSub:
		return w.MulSub(a, b, c)
	case IfGreater:
		return w.Select(w.greater(a, b), w.plainZero(c), w.plainZero(d))
	case ToExponent:
		return w.ShiftLeft(a, mantissa)
	case FromExponent:
		return w.ShiftRight(a, mantissa)
	case EachAction:
		w.EachAction(func() { w.block(op.Body) })
	case Repeat:
		again := w.Here("repeat")
		w.block(op.Body)
		w.JumpIfAny(w.Greater(w.values[op.Args[0]], w.values[op.Args[1]]), again)
	default:
		panic(fmt.Sprintf("codelet: operation %d has no vector form", op.Code))
	}
	return 0
}

// plainZero lets Select see a zero, where that spares it a blend.
func (w *VectorWriter) plainZero(v simd.Vector) simd.Vector {
	if v == w.constants[0] && w.ISA != simd.AVX512 {
		return w.Constant(0)
	}
	return v
}

func (w *VectorWriter) greater(x, y simd.Vector) simd.Mask {
	if w.compared != [2]simd.Vector{x, y} {
		w.compared, w.mask = [2]simd.Vector{x, y}, w.Greater(x, y)
	}
	return w.mask
}

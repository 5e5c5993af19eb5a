package codelet

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"
)

// GoPrinter prints a Scalar program as the Go statements for one infoset.
type GoPrinter struct {
	// Float is the element type: "float64", or a type parameter.
	Float string
	// Element is an array's entry. Under Looping, the action is the variable a.
	Element   func(Array, Action) *jen.Statement
	Parameter func(index int) *jen.Statement
	// ByPrecision is a constant that differs between the precisions.
	ByPrecision func(Number) *jen.Statement
	// Branch takes a maximum or minimum with an if statement. The built-in
	// functions mind NaNs and signed zeros, at eight instructions each on
	// amd64, but are the faster where the branch is hard to predict.
	Branch bool
	// Reserved lists the names around the statements, which they must not hide.
	Reserved []string
}

// term is an expression that has not been given a variable.
type term struct {
	code    *jen.Statement
	binding int  // how tightly it binds, to spare parentheses
	untyped bool // a literal
}

const (
	bindsAsSum = iota
	bindsAsProduct
	bindsAsAtom
)

type goWriter struct {
	GoPrinter
	uses       map[Value]int
	terms      map[Value]term
	pending    []Value // terms that read memory or variables, and await their one use
	taken      map[string]int
	statements []jen.Code
	lastIf     ifStatement
}

type ifStatement struct {
	compared  [2]Value
	result    Value // the first that it chooses
	body      []jen.Code
	statement jen.Code
}

// Print returns the statements. A loop over actions runs to the variable actions.
func (p GoPrinter) Print(program Program) []jen.Code {
	w := &goWriter{GoPrinter: p, uses: map[Value]int{}, terms: map[Value]term{}, taken: map[string]int{}}
	for _, name := range p.Reserved {
		w.taken[name] = 1
	}
	program.Walk(func(op Op) {
		for _, arg := range op.Args {
			w.uses[arg]++
		}
	})
	return w.block(program, nil)
}

func (w *goWriter) block(ops []Op, last func()) []jen.Code {
	outer := w.statements
	w.statements, w.lastIf = nil, ifStatement{}
	for _, op := range ops {
		w.write(op)
	}
	if last != nil {
		last()
	}
	inner := w.statements
	w.statements = outer
	return inner
}

func (w *goWriter) write(op Op) {
	switch op.Code {
	case Constant:
		if op.Number.Double == op.Number.Single {
			w.terms[op.Result] = term{jen.Lit(op.Number.Double), bindsAsAtom, true}
		} else {
			w.terms[op.Result] = term{code: w.ByPrecision(op.Number), binding: bindsAsAtom}
		}
	case Parameter:
		w.terms[op.Result] = term{code: w.Parameter(int(op.Action)), binding: bindsAsAtom}
	case Store:
		w.effect(w.Element(op.Array, op.Action).Op("=").Add(w.use(op.Args[0], bindsAsSum)))
	case Assign:
		w.effect(w.use(op.Args[0], bindsAsAtom).Op("=").Add(w.use(op.Args[1], bindsAsSum)))
	case Declare:
		w.declare(op.Result, op.Name, w.typed(op.Args[0]))
	case IfGreater:
		w.choose(op)
	case Max, Min:
		if w.Branch {
			w.extremeByBranch(op)
		} else {
			w.define(op, w.expression(op))
		}
	case EachAction:
		w.settle()
		w.effect(jen.For(jen.Id("a").Op(":=").Range().Id("actions")).Block(w.block(op.Body, nil)...))
	case Repeat:
		w.settle()
		body := w.block(op.Body, func() { w.effect(jen.Id("again").Op("=").Add(w.greater(op))) })
		w.effect(jen.For(jen.Id("again").Op(":=").True(), jen.Id("again"), jen.Empty()).Block(body...))
	default:
		w.define(op, w.expression(op))
	}
}

// choose writes an if statement, or joins the one just written if it has the same test.
func (w *goWriter) choose(op Op) {
	compared := [2]Value{op.Args[0], op.Args[1]}
	test, then := w.greater(op), w.use(op.Args[2], bindsAsSum)
	open := w.lastIf
	if last := len(w.statements) - 1; open.compared == compared && w.statements[last] == open.statement &&
		!slices.Contains(op.Args, open.result) {
		w.statements = w.statements[:last]
	} else {
		open = ifStatement{compared: compared, result: op.Result}
	}
	open.body = append(open.body, jen.Id(w.declare(op.Result, op.Name, w.typed(op.Args[3]))).Op("=").Add(then))
	open.statement = jen.If(test).Block(open.body...)
	w.statements, w.lastIf = append(w.statements, open.statement), open
}

func (w *goWriter) extremeByBranch(op Op) {
	other := w.use(op.Args[1], bindsAsSum)
	if !w.terms[op.Args[1]].untyped && w.uses[op.Args[1]] == 1 {
		other = jen.Id(w.declare(op.Args[1], "", other))
	}
	name := w.declare(op.Result, op.Name, w.typed(op.Args[0]))
	beaten := jen.Id(name).Op(map[Code]string{Max: "<", Min: ">"}[op.Code]).Add(other)
	w.statements = append(w.statements, jen.If(beaten).Block(jen.Id(name).Op("=").Add(other)))
}

func (w *goWriter) greater(op Op) *jen.Statement {
	return w.use(op.Args[0], bindsAsSum).Op(">").Add(w.use(op.Args[1], bindsAsSum))
}

func (w *goWriter) expression(op Op) term {
	// The right operand binds tighter, so that the order of rounding is kept.
	infix := func(symbol string, binding int) term {
		return term{code: w.use(op.Args[0], binding).Op(symbol).Add(w.use(op.Args[1], binding+1)), binding: binding}
	}
	atom := func(code *jen.Statement) term { return term{code: code, binding: bindsAsAtom} }
	bits := func(arg int) *jen.Statement {
		return jen.Qual("math", "Float64bits").Call(w.use(op.Args[arg], bindsAsSum))
	}
	fromBits := func(code *jen.Statement) term { return atom(jen.Qual("math", "Float64frombits").Call(code)) }
	switch op.Code {
	case Load:
		return atom(w.Element(op.Array, op.Action))
	case Uniform:
		return term{code: jen.Lit(1).Op("/").Id(w.Float).Call(jen.Id("actions")), binding: bindsAsProduct}
	case Add:
		return infix("+", bindsAsSum)
	case Sub:
		return infix("-", bindsAsSum)
	case Mul:
		return infix("*", bindsAsProduct)
	case Div:
		return infix("/", bindsAsProduct)
	case MulAdd, MulSub:
		symbol := map[Code]string{MulAdd: "+", MulSub: "-"}[op.Code]
		return term{code: w.use(op.Args[2], bindsAsSum).Op(symbol).Add(infix("*", bindsAsProduct).code), binding: bindsAsSum}
	case Max:
		return atom(jen.Max(w.use(op.Args[0], bindsAsSum), w.use(op.Args[1], bindsAsSum)))
	case Min:
		return atom(jen.Min(w.use(op.Args[0], bindsAsSum), w.use(op.Args[1], bindsAsSum)))
	case Exp, Log:
		return atom(jen.Id(w.Float).Call(jen.Id(functionNames[op.Code]).Call(jen.Float64().Call(w.use(op.Args[0], bindsAsSum)))))
	case AddBits:
		return fromBits(bits(0).Op("+").Add(bits(1)))
	case SubBits:
		return fromBits(bits(0).Op("-").Add(bits(1)))
	case ToExponent:
		return fromBits(bits(0).Op("<<").Lit(doubleMantissa))
	case FromExponent:
		return fromBits(bits(0).Op(">>").Lit(doubleMantissa))
	}
	panic(fmt.Sprintf("codelet: operation %d has no scalar form", op.Code))
}

func (w *goWriter) define(op Op, t term) {
	if op.Name != "" || w.uses[op.Result] > 1 {
		w.declare(op.Result, op.Name, t.code)
		return
	}
	w.terms[op.Result] = t
	w.pending = append(w.pending, op.Result)
}

func (w *goWriter) declare(v Value, name string, value *jen.Statement) string {
	if name == "" {
		name = "t"
	}
	if w.taken[name]++; w.taken[name] > 1 {
		name = fmt.Sprint(name, w.taken[name])
	}
	w.statements = append(w.statements, jen.Id(name).Op(":=").Add(value))
	w.terms[v] = term{code: jen.Id(name), binding: bindsAsAtom}
	return name
}

func (w *goWriter) use(v Value, binding int) *jen.Statement {
	w.pending = slices.DeleteFunc(w.pending, func(p Value) bool { return p == v })
	if t := w.terms[v]; t.binding < binding {
		return jen.Parens(t.code)
	}
	return jen.Add(w.terms[v].code)
}

func (w *goWriter) typed(v Value) *jen.Statement {
	if w.terms[v].untyped && w.Float != "float64" {
		return jen.Id(w.Float).Call(w.use(v, bindsAsSum))
	}
	return w.use(v, bindsAsSum)
}

// settle evaluates the pending terms before a statement changes what they read.
func (w *goWriter) settle() {
	for _, v := range w.pending {
		w.declare(v, "", w.terms[v].code)
	}
	w.pending = nil
}

func (w *goWriter) effect(statement *jen.Statement) {
	w.settle()
	w.statements = append(w.statements, statement)
}

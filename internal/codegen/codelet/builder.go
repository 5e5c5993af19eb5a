package codelet

// builder records a rule's operations.
type builder struct {
	actions int
	target  Target
	ops     []Op
	values  Value
}

// Target is what a back end needs from a program.
type Target uint8

const (
	// Scalar programs keep Exp and Log, and serve both precisions.
	Scalar Target = iota
	// The vector programs spell exp and log out to their precision.
	VectorDouble
	VectorSingle
)

// row gives a value for each action.
type row func(Action) Value

func (b *builder) emit(op Op) Value {
	b.values++
	op.Result = b.values
	b.ops = append(b.ops, op)
	return op.Result
}

func (b *builder) apply(code Code, args ...Value) Value { return b.emit(Op{Code: code, Args: args}) }

func (b *builder) number(n Number) Value      { return b.emit(Op{Code: Constant, Number: n}) }
func (b *builder) constant(x float64) Value   { return b.number(Number{x, x}) }
func (b *builder) add(x, y Value) Value       { return b.apply(Add, x, y) }
func (b *builder) sub(x, y Value) Value       { return b.apply(Sub, x, y) }
func (b *builder) mul(x, y Value) Value       { return b.apply(Mul, x, y) }
func (b *builder) div(x, y Value) Value       { return b.apply(Div, x, y) }
func (b *builder) max(x, y Value) Value       { return b.apply(Max, x, y) }
func (b *builder) min(x, y Value) Value       { return b.apply(Min, x, y) }
func (b *builder) mulAdd(x, y, z Value) Value { return b.apply(MulAdd, x, y, z) }
func (b *builder) mulSub(x, y, z Value) Value { return b.apply(MulSub, x, y, z) }
func (b *builder) positive(x Value) Value     { return b.max(x, b.constant(0)) }

func (b *builder) ifGreater(x, y, then, otherwise Value) Value {
	return b.apply(IfGreater, x, y, then, otherwise)
}

func (b *builder) parameter(index int, name string) Value {
	return b.emit(Op{Code: Parameter, Action: Action(index), Name: name})
}

// named labels a value for the reader of generated Go.
func (b *builder) named(name string, v Value) Value {
	for i := range b.ops {
		if b.ops[i].Result == v {
			b.ops[i].Name = name
		}
	}
	return v
}

// uniform is the probability of an action under the uniform strategy.
func (b *builder) uniform() Value {
	if b.actions == AnyActions {
		return b.emit(Op{Code: Uniform})
	}
	return b.constant(1 / float64(b.actions))
}

func (b *builder) load(array Array, a Action) Value {
	return b.emit(Op{Code: Load, Array: array, Action: a})
}

func (b *builder) store(array Array, a Action, v Value) Value {
	b.ops = append(b.ops, Op{Code: Store, Array: array, Action: a, Args: []Value{v}})
	return v
}

// loads reads an array afresh at each use.
func (b *builder) loads(array Array) row {
	return func(a Action) Value { return b.load(array, a) }
}

func (b *builder) assign(variable, v Value) {
	b.ops = append(b.ops, Op{Code: Assign, Args: []Value{variable, v}})
}

func (b *builder) nest(body func()) []Op {
	outer := b.ops
	b.ops = nil
	body()
	inner := b.ops
	b.ops = outer
	return inner
}

func (b *builder) each(body func(Action)) {
	if b.actions == AnyActions {
		loop := b.nest(func() { body(Looping) })
		b.ops = append(b.ops, Op{Code: EachAction, Body: loop})
		return
	}
	for a := range Action(b.actions) {
		body(a)
	}
}

// repeat runs body until the first value that it returns exceeds the second in no lane.
func (b *builder) repeat(body func() (Value, Value)) {
	var x, y Value
	loop := b.nest(func() { x, y = body() })
	b.ops = append(b.ops, Op{Code: Repeat, Body: loop, Args: []Value{x, y}})
}

// fold combines the actions. When they are unrolled, step gets no value at first.
func (b *builder) fold(name string, identity Number, step func(soFar Value, a Action) Value) Value {
	var result Value
	if b.actions == AnyActions {
		result = b.apply(Declare, b.number(identity))
		b.each(func(a Action) { b.assign(result, step(result, a)) })
	} else {
		b.each(func(a Action) { result = step(result, a) })
	}
	return b.named(name, result)
}

func (b *builder) reduce(name string, code Code, identity Number, r row) Value {
	return b.fold(name, identity, func(soFar Value, a Action) Value {
		if soFar == 0 {
			return r(a)
		}
		return b.apply(code, soFar, r(a))
	})
}

func (b *builder) sum(name string, r row) Value { return b.reduce(name, Add, Number{}, r) }

func (b *builder) largest(name string, r row) Value { return b.reduce(name, Max, huge.negated(), r) }

func (b *builder) least(name string, r row) Value { return b.reduce(name, Min, huge, r) }

// sumOfProducts adds up the products of the pairs that factors gives.
func (b *builder) sumOfProducts(name string, factors func(Action) (Value, Value)) Value {
	return b.fold(name, Number{}, func(soFar Value, a Action) Value {
		x, y := factors(a)
		if soFar == 0 {
			return b.mul(x, y)
		}
		return b.mulAdd(x, y, soFar)
	})
}

// runningSum adds up products, where one loop over the actions serves several sums.
type runningSum struct {
	*builder
	total Value
}

func (b *builder) newSum(name string) *runningSum {
	if b.actions == AnyActions {
		return &runningSum{b, b.named(name, b.apply(Declare, b.constant(0)))}
	}
	return &runningSum{builder: b}
}

func (s *runningSum) add(x, y Value) {
	switch {
	case s.actions == AnyActions:
		s.assign(s.total, s.mulAdd(x, y, s.total))
	case s.total == 0:
		s.total = s.mul(x, y)
	default:
		s.total = s.mulAdd(x, y, s.total)
	}
}

func (b *builder) dot(name string, x, y row) Value {
	return b.sumOfProducts(name, func(a Action) (Value, Value) { return x(a), y(a) })
}

// keep computes a row once when the actions are unrolled, and at each use
// otherwise, so r must not read an entry that is overwritten before its use.
func (b *builder) keep(name string, r row) row {
	if b.actions == AnyActions {
		return func(a Action) Value { return b.named(name, r(a)) }
	}
	var kept []Value
	b.each(func(a Action) { kept = append(kept, b.named(name+string(rune('A'+a)), r(a))) })
	return func(a Action) Value { return kept[a] }
}

// stash is keep for a row that must not be recomputed. It may overwrite spare.
func (b *builder) stash(name string, spare Array, r row) row {
	if b.actions != AnyActions {
		return b.keep(name, r)
	}
	b.each(func(a Action) { b.store(spare, a, r(a)) })
	return b.loads(spare)
}

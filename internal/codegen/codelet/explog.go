package codelet

import "math"

var logFaint = Number{math.Log(Faint.Double), math.Log(Faint.Single)}

// Function is a program from Flow's first entry to the same, in float64. A Scalar program calls it by name.
type Function struct {
	Name, Doc string
	Program
}

// Functions spells out Exp and Log as the vector programs do.
func Functions() []Function {
	build := func(function func(*builder, Value) Value) Program {
		b := &builder{actions: 1, target: VectorDouble}
		b.store(Flow, 0, function(b, b.load(Flow, 0)))
		return b.ops
	}
	return []Function{
		{functionNames[Exp], "is eˣ, for an x that is neither positive nor far below zero.", build((*builder).seriesExp)},
		{functionNames[Log], "is the natural logarithm of an x of at least 1.", build((*builder).log)},
	}
}

var functionNames = map[Code]string{Exp: "seriesExp", Log: "seriesLog"}

// exp is zero where it would be below Faint.
func (b *builder) exp(x Value) Value {
	if b.target == Scalar {
		return b.ifGreater(x, b.number(logFaint), b.apply(Exp, x), b.constant(0))
	}
	return b.ifGreater(x, b.number(logFaint), b.seriesExp(b.max(x, b.number(logFaint))), b.constant(0))
}

// seriesExp writes x as n·ln 2 + r with |r| ≤ ½ ln 2, sums the series for eʳ, and
// adds n to its exponent.
func (b *builder) seriesExp(x Value) Value {
	// Adding this rounds to a whole number and leaves it in the lowest bits.
	rounder := Number{0x1.8p52, 0x1.8p23}
	// n times the head of ln 2 is exact in both precisions.
	const ln2Head = 0x1.62e4p-1
	rounded := b.named("rounded", b.mulAdd(x, b.constant(math.Log2E), b.number(rounder)))
	n := b.named("n", b.sub(rounded, b.number(rounder)))
	r := b.named("r", b.mulSub(n, b.constant(math.Ln2-ln2Head), b.mulSub(n, b.constant(ln2Head), x)))
	series := b.polynomial(r, b.byPrecision(12, 6), func(k int) float64 { return 1 / math.Gamma(float64(k+1)) })
	return b.apply(AddBits, series, b.apply(ToExponent, rounded))
}

// log writes x as 2ⁿ·m with √½ ≤ m < √2, and ln m as 2·atanh((m−1)/(m+1)). It needs x ≥ 1.
func (b *builder) log(x Value) Value {
	if b.target == Scalar {
		return b.apply(Log, x)
	}
	// This number's lowest bit is worth 1, which turns an integer into a float.
	whole := Number{0x1p52, 0x1p23}
	exponent := b.apply(FromExponent, b.apply(SubBits, x, b.constant(math.Sqrt2/2)))
	m := b.apply(SubBits, x, b.apply(ToExponent, exponent))
	n := b.sub(b.apply(AddBits, exponent, b.number(whole)), b.number(whole))
	s := b.div(b.sub(m, b.constant(1)), b.add(m, b.constant(1)))
	series := b.polynomial(b.mul(s, s), b.byPrecision(9, 4), func(k int) float64 { return 2 / float64(2*k+1) })
	return b.mulAdd(n, b.constant(math.Ln2), b.mul(s, series))
}

// polynomial sums the even and the odd terms apart, which halves the wait for
// its result. The constant comes last, so that only one sum rounds at its size.
func (b *builder) polynomial(x Value, degree int, coefficient func(int) float64) Value {
	square := b.named("square", b.mul(x, x))
	var sums [2]Value
	for k := degree; k > 0; k-- {
		if sum := &sums[k%2]; *sum == 0 {
			*sum = b.constant(coefficient(k))
		} else {
			*sum = b.mulAdd(*sum, square, b.constant(coefficient(k)))
		}
	}
	even, odd := b.named("even", sums[0]), b.named("odd", sums[1])
	return b.named("series", b.mulAdd(b.mulAdd(even, x, odd), x, b.constant(coefficient(0))))
}

func (b *builder) byPrecision(double, single int) int {
	if b.target == VectorSingle {
		return single
	}
	return double
}

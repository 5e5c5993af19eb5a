package codelet

import "math"

var logFaint = Number{math.Log(Faint.Double), math.Log(Faint.Single)}

// exp writes x as n·ln 2 + r with |r| ≤ ½ ln 2, sums the series for eʳ, and
// adds n to its exponent. A result below Faint is zero.
func (b *builder) exp(x Value) Value {
	if b.target == Scalar {
		return b.ifGreater(x, b.number(logFaint), b.apply(Exp, x), b.constant(0))
	}
	// Adding this rounds to a whole number and leaves it in the lowest bits.
	rounder := Number{0x1.8p52, 0x1.8p23}
	// n times the head of ln 2 is exact in both precisions.
	const ln2Head = 0x1.62e4p-1
	clamped := b.max(x, b.number(logFaint))
	rounded := b.mulAdd(clamped, b.constant(math.Log2E), b.number(rounder))
	n := b.sub(rounded, b.number(rounder))
	r := b.mulSub(n, b.constant(math.Ln2-ln2Head), b.mulSub(n, b.constant(ln2Head), clamped))
	series := b.polynomial(r, b.byPrecision(12, 6), func(k int) float64 { return 1 / math.Gamma(float64(k+1)) })
	return b.ifGreater(x, b.number(logFaint), b.apply(AddBits, series, b.apply(ToExponent, rounded)), b.constant(0))
}

// log writes x as 2ⁿ·m with √½ ≤ m < √2, and ln m as 2·atanh((m−1)/(m+1)). It needs x ≥ 1.
func (b *builder) log(x Value) Value {
	if b.target == Scalar {
		// On amd64 each math.Log waits for the one before, and this does not.
		return b.apply(Log1p, b.sub(x, b.constant(1)))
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

func (b *builder) polynomial(x Value, degree int, coefficient func(int) float64) Value {
	result := b.constant(coefficient(degree))
	for k := degree - 1; k >= 0; k-- {
		result = b.mulAdd(result, x, b.constant(coefficient(k)))
	}
	return result
}

func (b *builder) byPrecision(double, single int) int {
	if b.target == VectorSingle {
		return single
	}
	return double
}

package value

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// A number is a fraction in lowest terms, with a numerator of 63 bits and a
// denominator of 32, or else a finite float. A fraction that outgrows this
// becomes a float. A whole number that does is an overflow, because a count
// that was rounded in silence would give a wrong game.

var (
	errOverflow = errors.New("overflow: the result is too large to hold")
	errDivision = errors.New("division by zero")
)

// OfInt returns a whole number.
func OfInt(n int64) Value { return Value{tag: wholeTag, num: n} }

const wholeTag = uint64(Number) | 1<<denShift

// Small returns two values that are whole numbers whose product cannot overflow.
func Small(a, b Value) (x, y int64, ok bool) {
	return a.num, b.num, a.tag == wholeTag && b.tag == wholeTag && a.num == int64(int32(a.num)) && b.num == int64(int32(b.num))
}

// OfFloat returns a number that may have been rounded.
func OfFloat(x float64) (Value, error) {
	switch {
	case math.IsNaN(x):
		return Value{}, errors.New("the result is not a real number")
	case math.IsInf(x, 0):
		return Value{}, errOverflow
	case x == 0:
		x = 0 // not −0
	}
	return Value{tag: uint64(Number), num: int64(math.Float64bits(x))}, nil
}

// ParseNumber reads a decimal number, exactly if it can.
func ParseNumber(text string) (Value, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && n != math.MinInt64 {
		return OfInt(n), nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return Value{}, errors.New("overflow: this number is too large to hold")
	}
	// Only a short text of a middling size can be exact, and others are slow to try.
	if len(text) < 50 && math.Abs(x) > 1e-10 && math.Abs(x) < 1e19 {
		if r, ok := new(big.Rat).SetString(text); ok && r.Num().BitLen() < 64 && r.Denom().BitLen() <= 32 {
			return fraction(r.Num().Int64(), r.Denom().Int64()), nil
		}
	}
	if x == 0 {
		return OfInt(0), nil
	}
	return OfFloat(x)
}

// Float returns the nearest float to a Number.
func (v Value) Float() float64 {
	switch v.den() {
	case 1:
		return float64(v.num)
	case 0:
		return math.Float64frombits(uint64(v.num))
	}
	return float64(v.num) / float64(v.den())
}

// Int returns a value that is a whole number.
func (v Value) Int() (n int64, whole bool) {
	if v.Kind() != Number || v.den() != 0 {
		return v.num, v.den() == 1
	}
	x := v.Float()
	return int64(x), x == math.Trunc(x) && math.Abs(x) < 1<<62
}

// fraction reduces num/den, for den > 0.
func fraction(num, den int64) Value {
	divisor := den
	for rest := max(num, -num); rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	num, den = num/divisor, den/divisor
	if den > math.MaxUint32 {
		v, _ := OfFloat(float64(num) / float64(den))
		return v
	}
	return Value{tag: uint64(Number) | uint64(den)<<denShift, num: num}
}

// exact is whole-number arithmetic that remembers whether it overflowed.
type exact struct{ failed bool }

func (e *exact) mul(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	e.failed = e.failed || high != 0 || low > math.MaxInt64
	return a * b
}

func (e *exact) add(a, b int64) int64 {
	sum := a + b
	e.failed = e.failed || (sum > a) != (b > 0) || sum == math.MinInt64
	return sum
}

// result is num/den if that is exact, and otherwise the rounded result of the same operation.
func (e *exact) result(a, b Value, num, den int64, rounded float64) (Value, error) {
	switch {
	case e.failed && a.den() == 1 && b.den() == 1:
		return Value{}, errOverflow
	case e.failed || a.den() == 0 || b.den() == 0:
		return OfFloat(rounded)
	case den == 1:
		return OfInt(num), nil
	case den < 0:
		return fraction(-num, -den), nil
	}
	return fraction(num, den), nil
}

// Add returns a + b.
func Add(a, b Value) (Value, error) {
	var e exact
	p, q := a.den(), b.den()
	return e.result(a, b, e.add(e.mul(a.num, q), e.mul(b.num, p)), e.mul(p, q), a.Float()+b.Float())
}

// Negate returns −a.
func Negate(a Value) Value {
	if a.den() == 0 {
		a, _ = OfFloat(-a.Float())
	} else {
		a.num = -a.num
	}
	return a
}

// Subtract returns a − b.
func Subtract(a, b Value) (Value, error) { return Add(a, Negate(b)) }

// Multiply returns a × b.
func Multiply(a, b Value) (Value, error) {
	var e exact
	return e.result(a, b, e.mul(a.num, b.num), e.mul(a.den(), b.den()), a.Float()*b.Float())
}

// Divide returns a / b.
func Divide(a, b Value) (Value, error) {
	if b.num == 0 {
		return Value{}, errDivision
	}
	var e exact
	return e.result(a, b, e.mul(a.num, b.den()), e.mul(a.den(), b.num), a.Float()/b.Float())
}

// Floor rounds down.
func Floor(a Value) (Value, error) {
	if a.den() == 0 {
		a, _ = OfFloat(math.Floor(a.Float()))
		if n, fits := a.Int(); fits {
			return OfInt(n), nil
		}
		return a, nil
	}
	n := a.num / a.den()
	if a.num%a.den() < 0 {
		n--
	}
	return OfInt(n), nil
}

// Modulo returns the remainder of whole numbers, with the sign of b.
func Modulo(a, b Value) (Value, error) {
	x, wholeA := a.Int()
	y, wholeB := b.Int()
	switch {
	case !wholeA || !wholeB:
		return Value{}, fmt.Errorf("%% needs whole numbers, not %s and %s", a, b)
	case y == 0:
		return Value{}, errDivision
	}
	rest := x % y
	if rest != 0 && (rest < 0) != (y < 0) {
		rest += y
	}
	return OfInt(rest), nil
}

// Power returns a to the power b, exactly for a small whole b.
func Power(a, b Value) (Value, error) {
	const mostFactors = 64
	n, whole := b.Int()
	switch {
	case a.num == 0 && b.Float() < 0:
		return Value{}, errDivision
	case whole && n > mostFactors && a.den() == 1 && max(a.num, -a.num) > 1:
		return Value{}, errOverflow
	case !whole || max(n, -n) > mostFactors:
		return OfFloat(math.Pow(a.Float(), b.Float()))
	}
	step, power := Multiply, OfInt(1)
	if n < 0 {
		step = Divide
	}
	var err error
	for i := max(n, -n); i > 0 && err == nil; i-- {
		power, err = step(power, a)
	}
	return power, err
}

func compareNumbers(a, b Value) int {
	if a.den() == b.den() && a.den() != 0 {
		return cmp.Compare(a.num, b.num)
	}
	order := cmp.Compare(a.Float(), b.Float())
	if order != 0 || a.den() == 0 || b.den() == 0 {
		return order
	}
	return big.NewRat(a.num, a.den()).Cmp(big.NewRat(b.num, b.den()))
}

// numberText writes 3, 0.25 and 1/3: a decimal if one is exact, else a fraction.
func numberText(v Value) string {
	if n, whole := v.Int(); whole {
		return strconv.FormatInt(n, 10)
	}
	if v.den() == 0 {
		return strconv.FormatFloat(v.Float(), 'g', -1, 64)
	}
	r := big.NewRat(v.num, v.den())
	if digits, ends := r.FloatPrec(); ends {
		return r.FloatString(digits)
	}
	return r.String()
}

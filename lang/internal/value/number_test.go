package value

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// Arithmetic is exact, or rounded to the precision of its operands, or an overflow of whole numbers.
func TestArithmeticAgainstBigFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pick := func() (Value, *big.Rat) {
		num, den := random.Int64()>>random.IntN(63)*int64(1-2*random.IntN(2)), int64(1)
		if random.IntN(2) == 0 {
			den += int64(random.Uint32() >> (1 + random.IntN(31)))
		}
		return fraction(num, den), big.NewRat(num, den)
	}
	operations := []struct {
		ours   func(a, b Value) (Value, error)
		theirs func(z, a, b *big.Rat) *big.Rat
	}{{Add, (*big.Rat).Add}, {Subtract, (*big.Rat).Sub}, {Multiply, (*big.Rat).Mul}, {Divide, (*big.Rat).Quo}}
	exact := 0
	for i := range 20_000 {
		a, x := pick()
		b, y := pick()
		if got, _ := Compare(a, b); got != x.Cmp(y) {
			t.Fatalf("Compare(%v, %v) = %d", a, b, got)
		}
		if y.Sign() == 0 {
			continue
		}
		got, err := operations[i%4].ours(a, b)
		want := operations[i%4].theirs(new(big.Rat), x, y)
		rounded, _ := want.Float64()
		var right bool
		switch {
		case err != nil:
			right = errors.Is(err, errOverflow) && want.IsInt() && want.Num().BitLen() > 63
		case got.den() == 0:
			right = math.Abs(got.Float()-rounded) <= 1e-15*max(math.Abs(rounded), math.Abs(a.Float()), math.Abs(b.Float()))
		default:
			right = got.num == want.Num().Int64() && got.den() == want.Denom().Int64()
			exact++
		}
		if !right {
			t.Fatalf("operation %d on %v and %v gave %v, %v; want %v", i%4, a, b, got, err, want)
		}
	}
	if exact < 5000 {
		t.Errorf("only %d results were exact", exact)
	}
}

func TestSetTellsValuesApart(t *testing.T) {
	half, _ := Divide(OfInt(1), OfInt(2))
	values := []Value{Nothing, OfBool(false), OfPlayer(0), OfCard(0), OfString("0"), OfList(nil), OfList([]Value{OfInt(0)}), half}
	for n := range int64(20) {
		// The larger ones have the same float, and so the same hash.
		values = append(values, OfInt(n), OfInt(1<<62+n))
	}
	var set Numbering
	for round := range 2 {
		for i, v := range values {
			if number, added := set.Add(v); number != i || added != (round == 0) {
				t.Fatalf("Add(%v) = %d, %v in round %d", v, number, added, round)
			}
		}
	}
	if rounded, _ := OfFloat(0.5); set.Find(rounded) != set.Find(half) {
		t.Error("0.5 is not found as 1/2")
	}
}

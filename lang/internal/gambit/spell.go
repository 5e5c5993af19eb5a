package gambit

import (
	"math"
	"math/big"
	"slices"
	"strconv"
)

// Gambit computes exactly: probabilities must add up to 1 and payoffs to a
// constant, as they are written. OpenSpiel reads any decimal, but only
// fractions of two int32s. The spellings here satisfy both.

// maxDenominator bounds the fractions that are sought behind a float64. Above
// it, nearly every float64 is some fraction by accident.
const maxDenominator = 1 << 24

// smallFraction returns the simplest fraction within a relative tolerance of
// x, or nil. It tries the convergents of x's continued fraction.
func smallFraction(x, tolerance float64) *big.Rat {
	size := math.Abs(x)
	p, q, lastP, lastQ := 1.0, 0.0, 0.0, 1.0
	for rest := size; ; {
		whole := math.Floor(rest)
		p, q, lastP, lastQ = whole*p+lastP, whole*q+lastQ, p, q
		if !(p <= math.MaxInt32 && q <= maxDenominator) {
			return nil
		}
		if math.Abs(p/q-size) <= tolerance*size {
			return big.NewRat(int64(math.Copysign(p, x)), int64(q))
		}
		rest = 1 / (rest - whole)
	}
}

// decimal returns the shortest decimal that reads back as x.
func decimal(x float64) *big.Rat { return exact(strconv.FormatFloat(x, 'e', -1, 64)) }

// simplest returns a small fraction that reads back as x, or else a decimal.
func simplest(x float64) *big.Rat {
	if fraction := smallFraction(x, 0); fraction != nil {
		return fraction
	}
	return decimal(x)
}

// spell writes x exactly, or reports that the two readers share no way to.
func spell(x *big.Rat) (word string, ok bool) {
	if x.Num().BitLen() < 32 && x.Denom().Cmp(big.NewInt(maxDenominator)) <= 0 {
		return x.RatString(), true
	}
	digits, finite := x.FloatPrec()
	return x.FloatString(digits), finite
}

// spellProbabilities writes numbers that add up to exactly 1.
func spellProbabilities(probabilities []float64) []string {
	values := exactFractions(probabilities)
	if values == nil {
		// The likeliest outcome takes up the rounding, which it feels least.
		likeliest := slices.Index(probabilities, slices.Max(probabilities))
		rest := big.NewRat(1, 1)
		for i, p := range probabilities {
			if i != likeliest {
				values = append(values, decimal(p))
				rest.Sub(rest, values[len(values)-1])
			}
		}
		values = slices.Insert(values, likeliest, rest)
	}
	words := make([]string, len(values))
	for i, value := range values {
		words[i], _ = spell(value)
	}
	return words
}

// exactFractions returns small fractions that add up to 1, or nil. They may be
// a few roundings off the probabilities, which come from dividing weights.
func exactFractions(probabilities []float64) []*big.Rat {
	var fractions []*big.Rat
	sum := new(big.Rat)
	for _, p := range probabilities {
		fraction := smallFraction(p, 2*epsilon)
		if fraction == nil || sum.Add(sum, fraction).Denom().BitLen() > maxExactBits {
			return nil
		}
		fractions = append(fractions, fraction)
	}
	if sum.Cmp(big.NewRat(1, 1)) != 0 {
		return nil
	}
	return fractions
}

// spellPayoffs writes both players' payoffs for each of the first player's.
func spellPayoffs(first []float64, sum float64) []string {
	if pairs := spellPairs(first, sum, simplest); pairs != nil {
		return pairs
	}
	// A third less a long decimal has no spelling, but decimals always have one.
	return spellPairs(first, sum, decimal)
}

func spellPairs(first []float64, sum float64, value func(float64) *big.Rat) []string {
	pairs := make([]string, len(first))
	total := value(sum)
	for i, x := range first {
		payoff := value(x)
		mine, _ := spell(payoff)
		theirs, ok := spell(payoff.Sub(total, payoff))
		if !ok {
			return nil
		}
		pairs[i] = mine + ", " + theirs
	}
	return pairs
}

package gambit

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Exact arithmetic is slower than linear, so the size of a number is bounded,
// far above what a float64 can tell apart.
const (
	maxNumberBytes    = 4000
	maxExponentDigits = 3
	maxExactBits      = 4096
)

var (
	errNotNumber  = errors.New("is not a number")
	errTooLarge   = errors.New("is too large to compute with")
	errTooLong    = errors.New("has too many digits")
	errZeroDivide = errors.New("divides by zero")
)

// parseNumber returns the float64 nearest to a decimal or a fraction.
func parseNumber(word string) (float64, error) {
	if len(word) > maxNumberBytes {
		return 0, errTooLong
	}
	if top, bottom, ok := strings.Cut(word, "/"); ok {
		return parseFraction(top, bottom)
	}
	// ParseFloat would also take "nan", "inf" and hexadecimal.
	exponent := ""
	for i, c := range []byte(word) {
		if c == 'e' || c == 'E' {
			exponent = unsigned(word[i+1:])
		} else if !isDigit(c) && c != '.' && c != '-' && c != '+' {
			return 0, errNotNumber
		}
	}
	x, err := strconv.ParseFloat(word, 64)
	switch {
	case math.IsInf(x, 0):
		return 0, errTooLarge
	case err != nil:
		return 0, errNotNumber
	case len(exponent) > maxExponentDigits:
		return 0, errTooLong
	}
	return x, nil
}

func parseFraction(top, bottom string) (float64, error) {
	if !allDigits(unsigned(top)) || !allDigits(bottom) {
		return 0, errNotNumber
	}
	if strings.TrimLeft(bottom, "0") == "" {
		return 0, errZeroDivide
	}
	const exactDigits = 15
	if len(top) <= exactDigits && len(bottom) <= exactDigits {
		numerator, _ := strconv.ParseInt(top, 10, 64)
		denominator, _ := strconv.ParseInt(bottom, 10, 64)
		return float64(numerator) / float64(denominator), nil
	}
	x, _ := exact(top + "/" + bottom).Float64()
	if math.IsInf(x, 0) {
		return 0, errTooLarge
	}
	return x, nil
}

// exact returns the value of a word that is known to be a number.
func exact(word string) *big.Rat {
	// In a fraction, SetString would take a leading zero to mean octal.
	top, bottom, isFraction := strings.Cut(word, "/")
	value, _ := new(big.Rat).SetString(top)
	if isFraction {
		value.Quo(value, exact(bottom))
	}
	return value
}

// addUpToOne reports whether numbers, whose sum as float64s is given, make exactly 1.
func addUpToOne(words []string, approximate float64) bool {
	if math.Abs(approximate-1) > float64(len(words))*epsilon {
		return false
	}
	sum := new(big.Rat)
	for _, word := range words {
		if sum.Add(sum, exact(word)).Denom().BitLen() > maxExactBits {
			return true // as nearly as float64 can tell
		}
	}
	return sum.IsInt()
}

// epsilon is the distance from 1 to the next float64.
const epsilon = 0x1p-52

func unsigned(word string) string {
	if word != "" && (word[0] == '-' || word[0] == '+') {
		return word[1:]
	}
	return word
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func allDigits(word string) bool {
	for _, c := range []byte(word) {
		if !isDigit(c) {
			return false
		}
	}
	return word != ""
}

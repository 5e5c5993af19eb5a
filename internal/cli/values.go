package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// The values of flags. In solver.Options zero means the default, so these
// refuse a zero or an empty word that was typed; the rest is checked there.

// Word is a name or a path.
type Word string

func (w *Word) UnmarshalText(text []byte) error {
	if *w = Word(text); *w == "" {
		return errors.New("the value is empty")
	}
	return nil
}

func positive(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "_", ""), 64)
	return x, err == nil && x > 0 && !math.IsInf(x, 0)
}

func expected(what string, text []byte) error { return fmt.Errorf("expected %s, not %q", what, text) }

// Count is a positive whole number, such as 10000 or 1e4.
type Count int64

func (c *Count) UnmarshalText(text []byte) error {
	x, ok := positive(string(text))
	if !ok || x != math.Trunc(x) || x > 1<<62 {
		return expected("a positive whole number", text)
	}
	*c = Count(x)
	return nil
}

type integer int

func (i *integer) UnmarshalText(text []byte) error {
	n, err := strconv.Atoi(string(text))
	if *i = integer(n); err != nil {
		return expected("a whole number", text)
	}
	return nil
}

// Size is a number of bytes. K, M, G and T are powers of 1024, however they are spelled.
type Size int64

func (s *Size) UnmarshalText(text []byte) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(string(text)), "b"), "i")
	unit := 1.0
	for power, letter := range []string{"k", "m", "g", "t"} {
		if rest, ok := strings.CutSuffix(number, letter); ok {
			number, unit = rest, math.Pow(1024, float64(power+1))
			break
		}
	}
	x, ok := positive(number)
	if x *= unit; !ok || x < 1 || x > 1<<62 {
		return expected("a size such as 500MiB or 8GiB", text)
	}
	*s = Size(x)
	return nil
}

// duration takes a bare number for seconds.
type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if _, bare := positive(string(text)); bare {
		parsed, err = time.ParseDuration(string(text) + "s")
	}
	if *d = duration(parsed); err != nil || parsed <= 0 {
		return expected("a positive duration such as 30s or 2h", text)
	}
	return nil
}

type gap struct{ number, percent float64 }

func (g *gap) UnmarshalText(text []byte) error {
	number, isPercent := strings.CutSuffix(string(text), "%")
	x, ok := positive(number)
	switch {
	case !ok:
		return expected("a positive number such as 1e-6, or a percentage such as 0.1%", text)
	case isPercent:
		*g = gap{percent: x}
	default:
		*g = gap{number: x}
	}
	return nil
}

type eta struct {
	number float64
	rule   string
}

func (e *eta) UnmarshalText(text []byte) error {
	switch x, ok := positive(string(text)); {
	case ok:
		*e = eta{number: x}
	case string(text) == "auto", string(text) == "theory":
		*e = eta{rule: string(text)}
	default:
		return expected("a positive number, auto or theory", text)
	}
	return nil
}

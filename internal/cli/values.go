package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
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

// Choice is one of some names, in any case.
type Choice string

var (
	spelledPlus = regexp.MustCompile(`[-_ ]?plus$`)
	spelledAVX  = regexp.MustCompile(`^avx[-_ ]`)
)

func (c *Choice) UnmarshalText(text []byte) error {
	name := spelledPlus.ReplaceAllString(strings.ToLower(strings.TrimSpace(string(text))), "+")
	return (*Word)(c).UnmarshalText([]byte(spelledAVX.ReplaceAllString(name, "avx")))
}

var (
	separator = regexp.MustCompile(`[,'’\pZ]`)
	// grouped is digits in thousands, or in lakhs.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}(` + separator.String() + `\d{2,3})*` + separator.String() + `\d{3}(\.\d*)?$`)
)

// positive reads a number. A comma that cannot be between thousands is a decimal point.
func positive(text string) (float64, bool) {
	text = strings.ReplaceAll(strings.TrimSpace(text), "_", "")
	if grouped.MatchString(text) {
		text = separator.ReplaceAllString(text, "")
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return x, err == nil && x > 0 && !math.IsInf(x, 0)
}

// scaled reads a number that may end in k, m, g or t, for the first four powers of base.
func scaled(text string, base float64) (float64, bool) {
	for power, letter := range []string{"k", "m", "g", "t"} {
		if number, ok := strings.CutSuffix(text, letter); ok {
			x, ok := positive(number)
			return math.Round(x * math.Pow(base, float64(power+1))), ok
		}
	}
	return positive(text)
}

func expected(what string, text []byte) error { return fmt.Errorf("expected %s, not %q", what, text) }

// Count is a positive whole number, such as 10000, 10,000, 10k or 1e4.
type Count int64

func (c *Count) UnmarshalText(text []byte) error {
	x, ok := scaled(strings.ToLower(string(text)), 1000)
	if !ok || x < 1 || x != math.Trunc(x) || x > 1<<62 {
		return expected("a positive whole number", text)
	}
	*c = Count(x)
	return nil
}

// bits is a precision, such as 32 or float32.
type bits int

var floatPrefix = regexp.MustCompile(`(?i)^(float|fp|f)`)

func (b *bits) UnmarshalText(text []byte) error {
	var count Count
	if count.UnmarshalText(floatPrefix.ReplaceAll(text, nil)) != nil {
		return expected("a number of bits, such as 32", text)
	}
	*b = bits(count)
	return nil
}

// onOrOff is "on", "off", or empty.
type onOrOff string

func (o *onOrOff) UnmarshalText(text []byte) error {
	switch strings.ToLower(strings.TrimSpace(string(text))) {
	case "on", "true":
		*o = "on"
	case "off", "false":
		*o = "off"
	default:
		return expected("on or off", text)
	}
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
	x, ok := scaled(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(string(text)), "b"), "i"), 1024)
	if !ok || x < 1 || x > 1<<62 {
		return expected("a size such as 500MiB or 8GiB", text)
	}
	*s = Size(x)
	return nil
}

// duration is written as 90, 1m30s, 1.5min, 2 hours or 1:30:00. A bare number is seconds.
type duration time.Duration

var (
	durationTerm  = regexp.MustCompile(`^\s*(\d*[.,]?\d+|\d+\.)\s*(\pL+)`)
	durationClock = regexp.MustCompile(`^(\d+):([0-5]\d):([0-5]\d)$`)
	durationWords = map[string]time.Duration{
		"ms": time.Millisecond, "msec": time.Millisecond, "millisecond": time.Millisecond,
		"s": time.Second, "sec": time.Second, "second": time.Second,
		"m": time.Minute, "min": time.Minute, "minute": time.Minute,
		"h": time.Hour, "hr": time.Hour, "hour": time.Hour,
		"d": 24 * time.Hour, "day": 24 * time.Hour,
	}
)

func (d *duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil {
		parsed = spelledDuration(strings.ToLower(strings.TrimSpace(string(text))))
	}
	if *d = duration(parsed); parsed <= 0 {
		return expected("a positive duration such as 30s, 5min or 1:30:00", text)
	}
	return nil
}

// spelledDuration returns 0 for what is no duration, or too long a one.
func spelledDuration(text string) time.Duration {
	total := 0.0
	if seconds, bare := positive(text); bare {
		text, total = "", seconds*float64(time.Second)
	}
	for text = durationClock.ReplaceAllString(text, "${1}h${2}m${3}s"); text != ""; {
		term := durationTerm.FindStringSubmatch(text)
		if term == nil {
			return 0
		}
		length := cmp.Or(durationWords[term[2]], durationWords[strings.TrimSuffix(term[2], "s")])
		if length == 0 {
			return 0
		}
		count, _ := positive(term[1])
		text, total = text[len(term[0]):], total+count*float64(length)
	}
	if total >= math.MaxInt64 {
		return 0
	}
	return time.Duration(math.Round(total))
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

// amount is a positive number.
type amount float64

func (a *amount) UnmarshalText(text []byte) error {
	x, ok := positive(string(text))
	if *a = amount(x); !ok {
		return expected("a positive number", text)
	}
	return nil
}

type eta struct {
	number float64
	rule   string
}

func (e *eta) UnmarshalText(text []byte) error {
	rule := strings.ToLower(string(text))
	switch x, ok := positive(string(text)); {
	case ok:
		*e = eta{number: x}
	case rule == "auto", rule == "theory":
		*e = eta{rule: rule}
	default:
		return expected("a positive number, auto or theory", text)
	}
	return nil
}

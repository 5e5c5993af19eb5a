package matrix

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// notation is the mark before a number's decimals. The other of the two may group its thousands.
type notation byte

const (
	point notation = '.'
	comma notation = ','
)

var (
	dressing = strings.NewReplacer("−", "-", "–", "-", "$", "", "€", "", "£", "", "¥", "")
	grouped  = map[notation]*regexp.Regexp{
		point: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([,'’\pZ]\d{3})+(\.\d*)?$`),
		comma: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([.'’\pZ]\d{3})+(,\d*)?$`),
	}
)

// number reads a cell as a spreadsheet may show it: 1,234.5, −2, (2), $3, 50% or 1/3.
func (n notation) number(cell string) (x float64, ok bool) {
	if x, ok = n.plain(cell); ok {
		return x, true
	}
	cell = strings.TrimSpace(dressing.Replace(width.Fold.String(strings.TrimPrefix(cell, "'"))))
	sign, divisor := 1.0, 1.0
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' && !strings.Contains(cell, "-") {
		cell, sign = cell[1:len(cell)-1], -1
	}
	if number, found := strings.CutSuffix(cell, "%"); found {
		cell, divisor = number, 100
	} else if top, bottom, found := strings.Cut(cell, "/"); found {
		cell = top
		divisor, _ = n.plain(strings.TrimSpace(bottom))
	}
	if cell = strings.TrimSpace(cell); grouped[n].MatchString(cell) {
		cell = strings.Map(func(r rune) rune {
			if r == rune(n) || r == '-' || '0' <= r && r <= '9' {
				return r
			}
			return -1
		}, cell)
	}
	x, ok = n.plain(cell)
	x = sign * x / divisor
	return x, ok && !math.IsInf(x, 0) && !math.IsNaN(x)
}

func (n notation) plain(cell string) (x float64, ok bool) {
	// ParseFloat would also take "nan", "inf" and hexadecimal.
	for _, c := range []byte(cell) {
		if (c < '0' || c > '9') && c != byte(n) && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	if n == comma {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil
}

// failedNumber matches what programs write for a number that they could not work out, and pairs of payoffs.
var failedNumber = regexp.MustCompile(`(?i)^([-+]?(nan|inf|infinity)|[-+]?[\d.]+(e\+?\d+|/0)|#[A-Z/0]+[!?]|#?N/A|NA|null|#{3,}|\(?[-+]?[\d.]+\s*[,;]\s*[-+]?[\d.]+\)?)$`)

// isName reports whether a cell cannot have been meant as a payoff.
func isName(cell string) bool {
	_, withPoint := point.number(cell)
	_, withComma := comma.number(cell)
	return cell != "" && !withPoint && !withComma && !failedNumber.MatchString(cell)
}

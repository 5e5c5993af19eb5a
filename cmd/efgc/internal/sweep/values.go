// Package sweep lists the combinations of parameters that efgc sweep solves
// (values.go), and keeps their results in a table that a later run can go on from (table.go).
package sweep

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Axis is a parameter and the values that it takes.
type Axis struct {
	Name   string
	Values []string
}

// mostRows is far more than anyone would wait for, and few enough to list.
const mostRows = 1_000_000

var span = regexp.MustCompile(`^(-?\d+)\s*\.\.\s*(-?\d+)$`)

// Values splits a list at the commas outside brackets and quotes, and spells out spans such as 3..13.
func Values(list string) (values []string, err error) {
	for _, item := range splitList(list) {
		ends := span.FindStringSubmatch(item)
		if ends == nil {
			values = append(values, item)
			continue
		}
		first, errFirst := strconv.ParseInt(ends[1], 10, 32)
		last, errLast := strconv.ParseInt(ends[2], 10, 32)
		if errFirst != nil || errLast != nil || last-first >= mostRows {
			return nil, fmt.Errorf("%s has more than %d values", item, mostRows)
		} else if first > last {
			return nil, fmt.Errorf("%s is empty; put the smaller number first", item)
		}
		for n := first; n <= last; n++ {
			values = append(values, strconv.FormatInt(n, 10))
		}
	}
	return values, nil
}

func splitList(list string) (items []string) {
	depth, quoted, escaped := 0, false, false
	for item := range strings.FieldsFuncSeq(list, func(r rune) bool {
		switch {
		case r == '"' && !escaped:
			quoted = !quoted
		case !quoted && (r == '[' || r == '(' || r == '{'):
			depth++
		case !quoted && (r == ']' || r == ')' || r == '}'):
			depth--
		}
		escaped = quoted && r == '\\' && !escaped
		return r == ',' && depth == 0 && !quoted
	}) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// Combinations gives each axis one of its distinct values, in every way. The last axis changes fastest.
func Combinations(axes []Axis) ([][]string, error) {
	combinations := [][]string{nil}
	for _, axis := range axes {
		if len(combinations)*len(axis.Values) > mostRows {
			return nil, fmt.Errorf("there are more than %d combinations", mostRows)
		}
		met := map[string]bool{}
		distinct := slices.DeleteFunc(slices.Clone(axis.Values), func(value string) bool {
			repeated := met[value]
			met[value] = true
			return repeated
		})
		var longer [][]string
		for _, combination := range combinations {
			for _, value := range distinct {
				longer = append(longer, append(slices.Clip(combination), value))
			}
		}
		combinations = longer
	}
	return combinations, nil
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9.+-]+`)

// FileName joins a combination's values. If they would not all show in a file's name, a checksum tells it from others.
func FileName(values []string) string {
	const longest = 40
	parts, whole := make([]string, len(values)), true
	for i, value := range values {
		parts[i] = strings.Trim(unsafeInName.ReplaceAllString(value, "+"), "+.")
		parts[i] = parts[i][:min(len(parts[i]), longest)]
		whole = whole && parts[i] == value
	}
	if !whole {
		parts = append(parts, fmt.Sprintf("%08x", crc32.ChecksumIEEE(fmt.Appendf(nil, "%q", values))))
	}
	return strings.Join(parts, "_")
}

package report

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/efgc/efgc/internal/system/text"
)

// Point is one measurement of a run.
type Point struct {
	Iterations float64 `json:"iterations"`
	Seconds    float64 `json:"seconds"`
	Gap        float64 `json:"gap"`
}

// ParseTrace reads the CSV that --trace writes. Its name appears in errors.
func ParseTrace(name string, data []byte) ([]Point, error) {
	decoded, _, err := text.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	rows := csv.NewReader(strings.NewReader(decoded))
	header, _ := rows.Read()
	var columns []int
	for _, heading := range []string{"iterations", "seconds", "gap"} {
		if columns = append(columns, slices.Index(header, heading)); slices.Contains(columns, -1) {
			return nil, fmt.Errorf("%s: it has no column %q, so it is not a trace; efgc solve --trace writes one", name, heading)
		}
	}
	var trace []Point
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return trace, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		var numbers [3]float64
		for i, column := range columns {
			x, err := strconv.ParseFloat(strings.TrimSpace(row[column]), 64)
			if numbers[i] = x; err != nil || !(x >= 0) || math.IsInf(x, 0) {
				line, _ := rows.FieldPos(column)
				return nil, fmt.Errorf("%s:%d: %s must be a number, 0 or more, not %q", name, line, header[column], row[column])
			}
		}
		trace = append(trace, Point{numbers[0], numbers[1], numbers[2]})
	}
}

// thin drops the points that a logarithmic axis could not tell from the one before.
func thin(trace []Point) []Point {
	const leastRatio = 1.005
	kept := []Point{}
	for i, point := range trace {
		if i == 0 || i == len(trace)-1 || point.Iterations >= leastRatio*kept[len(kept)-1].Iterations {
			kept = append(kept, point)
		}
	}
	return kept
}

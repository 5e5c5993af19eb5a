package compare

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/solver"
)

func comparison(title string, gaps ...float64) *Comparison {
	result := &solver.Result{Eta: 0.5, Stop: solver.ReachedIterations}
	for i, gap := range gaps {
		result.Trace = append(result.Trace, solver.Status{
			Evaluation: solver.Evaluation{Gap: gap, Value: -1}, Iterations: int64(i + 1), Regrets: [2]float64{gap, -2},
		})
	}
	c := &Comparison{Title: title, Regret: true}
	c.Add("--algo omd", result)
	return c
}

func written(t *testing.T, write func(io.Writer) error) *bytes.Buffer {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return &b
}

// texts parses a plot's SVG, and returns its labels.
func texts(t *testing.T, p Plot) []string {
	t.Helper()
	var svg struct {
		Level  []string `xml:"g>text"`
		Turned []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(written(t, p.WriteSVG).Bytes(), &svg); err != nil {
		t.Fatal(err)
	}
	return append(svg.Level, svg.Turned...)
}

func TestCSVGuardsNamesButNotNumbers(t *testing.T) {
	rows, err := csv.NewReader(written(t, comparison(`=SUM("a",1)`, 3, 0.25).WriteCSV)).ReadAll()
	want := []string{`'=SUM("a",1)`, "'--algo omd", "0.5", "2", "0", "0.25", "-1", "-1.75"}
	if err != nil || len(rows) != 3 || rows[0][7] != "regret_sum" || !slices.Equal(rows[2], want) {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	for name, want := range map[string]string{
		`</text><script>&"$x^2$`: `</text><script>&"$x^2$`,
		"игра 遊び":                "игра 遊び",
		"a\x00\uffff\xff\nb":     "a\ufffd\ufffd\ufffd\ufffdb",
	} {
		if got := texts(t, Plot{comparison(name, 1, 0.1), Iterations, Gap}); !slices.Contains(got, want) {
			t.Errorf("%q is not among %q", want, got)
		}
	}
	if title := texts(t, Plot{comparison(strings.Repeat("long ", 1e5), 1), Iterations, Gap})[0]; len(title) > 200 || !strings.HasSuffix(title, "…") {
		t.Errorf("a long title became %.300q", title)
	}
}

func TestAnyTraceCanBePlotted(t *testing.T) {
	for _, gaps := range [][]float64{{1}, {0}, {3, 3}, {1, 1e-17, 0}, {1e280, 1e-280}, {2e-9, 3e-9}} {
		for _, axes := range [][2]Measure{{Iterations, Gap}, {Seconds, RegretSum}} {
			p := Plot{comparison("game", gaps...), axes[0], axes[1]}
			// The title, the legend, and each axis's name and two numbers.
			if labels := texts(t, p); len(labels) < 8 || strings.Contains(written(t, p.WriteSVG).String(), "NaN") {
				t.Errorf("%v: the labels are %q", gaps, labels)
			}
		}
	}
	if _, err := png.Decode(written(t, Plot{comparison("game", 1, 0), Iterations, Gap}.WritePNG)); err != nil {
		t.Error(err)
	}
}

func TestTicksSayTheirValues(t *testing.T) {
	var labels []string
	for _, tick := range append(ticks(0.009, 0.6), ticks(math.Pow10(-13), 20)...) {
		if tick.label != "" {
			labels = append(labels, tick.label)
		}
	}
	if got, want := strings.Join(labels, " "), "1e-2 2e-2 5e-2 0.1 0.2 0.5 1e-12 1e-10 1e-8 1e-6 1e-4 1e-2 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

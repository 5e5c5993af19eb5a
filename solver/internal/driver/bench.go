package driver

import (
	"fmt"
	"io"
	"strings"

	"github.com/efgc/efgc/solver/internal/engine"
)

// Bench times an iteration and its parts on the named kernel, in Go's benchmark format.
func (s *Spec) Bench(w io.Writer, name string) error {
	config := s.Config
	config.Kernel = name
	timings, err := engine.Bench(s.Plan, config)
	if err != nil {
		return err
	}
	var peakFlops, peakBytes float64
	for _, t := range timings {
		if strings.HasPrefix(t.Name, "Peak") {
			peakFlops, peakBytes = max(peakFlops, t.Flops/t.Seconds), max(peakBytes, t.Bytes/t.Seconds)
		}
	}
	for _, t := range timings {
		fmt.Fprintf(w, "%-44s\t%9d\t%12.1f ns/op", "Benchmark"+t.Name+"/kernel="+name, t.Runs, 1e9*t.Seconds)
		writeRate(w, t.Flops/t.Seconds, peakFlops, "GFLOP/s", "%peak-FLOP/s")
		writeRate(w, t.Bytes/t.Seconds, peakBytes, "GB/s", "%peak-B/s")
		fmt.Fprintln(w)
	}
	return nil
}

func writeRate(w io.Writer, rate, peak float64, suffix, percentSuffix string) {
	if rate > 0 && peak > 0 {
		fmt.Fprintf(w, "\t%7.2f %s\t%5.1f %s", rate/1e9, suffix, 100*rate/peak, percentSuffix)
	}
}

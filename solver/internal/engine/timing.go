package engine

import "time"

// Timing is the measured cost of one part of a solver.
type Timing struct {
	Name string
	Runs int
	// Seconds, Flops and Bytes are for one run. The last two are zero when not counted.
	Seconds, Flops, Bytes float64
}

func (t *Timing) count(flops, bytes int) {
	t.Flops, t.Bytes = t.Flops+float64(flops), t.Bytes+float64(bytes)
}

// A sample is short, so that on a busy machine some go undisturbed. Only a very slow part gets the fewest.
const (
	sampleTime, samplingTime, longestSampling = time.Millisecond, 100 * time.Millisecond, 3 * time.Second
	fewestSamples, enoughSamples              = 3, 15
)

func timeRuns(name string, run func(n int)) Timing {
	return fastestSample(name, func(n int) time.Duration {
		start := time.Now()
		run(n)
		return time.Since(start)
	})
}

// fastestSample warms up while it finds how many runs make a sample. Other work
// on the machine can only slow a sample down, so the fastest is nearest the truth.
func fastestSample(name string, sample func(runs int) time.Duration) Timing {
	runs := 1
	isLong := func() bool { return sample(runs) >= sampleTime }
	// The first long sample may only be a cold one.
	for seemsLong := isLong(); !seemsLong || !isLong(); seemsLong = isLong() {
		runs *= 2
	}
	samples, spent, fastest := 0, time.Duration(0), time.Duration(0)
	for ; samples < fewestSamples || spent < samplingTime || samples < enoughSamples && spent < longestSampling; samples++ {
		elapsed := sample(runs)
		if spent += elapsed; samples == 0 || elapsed < fastest {
			fastest = elapsed
		}
	}
	return Timing{Name: name, Runs: runs * samples, Seconds: fastest.Seconds() / float64(runs)}
}

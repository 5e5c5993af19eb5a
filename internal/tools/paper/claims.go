package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/efgc/efgc/internal/compare"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/solver"
)

// The lengths of the runs.
const (
	shallowIterations = 2000
	tunedIterations   = 5000
	longIterations    = 10_000
	fitIterations     = 20_000
)

// scores has a gap or a regret for those methods that a claim is about.
type scores struct{ oomd, oftrl, cfrPlus, cfr float64 }

// findings are the figures that bear on the claims.
type findings struct {
	infosets, sequences [2]int // of Leduc
	shallowGaps         map[string]scores
	// The fits are of CFR+ on Smallmatrix, averaging the strategies from before and from after each update.
	fit, lateFit line
	leducGaps    scores
	regrets      map[string]scores
	// tunedGaps are on Leduc, of CFR+ and each of tunedMethods, by label.
	tunedGaps map[string]float64
}

func (l lab) measure() (f findings) {
	f.infosets, f.sequences = shipped("leduc").Size()
	f.shallowGaps = map[string]scores{}
	for _, game := range []string{"smallmatrix", "kuhn"} {
		gap := func(m method) float64 { return l.solve(game, m, shallowIterations).Gap }
		f.shallowGaps[game] = scores{
			oomd: gap(lastIterate("oomd", game)), oftrl: gap(lastIterate("oftrl", game)), cfrPlus: gap(cfrPlus),
		}
	}
	f.fit, f.lateFit = fitPower(l.gapsOfCFRPlus(false)), fitPower(l.gapsOfCFRPlus(true))
	f.leducGaps.oftrl, f.leducGaps.cfrPlus = l.solve("leduc", oftrl("leduc"), longIterations).Gap, l.solve("leduc", cfrPlus, longIterations).Gap
	f.regrets = map[string]scores{}
	for game := range steps {
		regret := func(m method) float64 { return compare.RegretSum.Of(l.solve(game, m, longIterations).Status) }
		f.regrets[game] = scores{oftrl: regret(oftrl(game)), cfrPlus: regret(cfrPlus), cfr: regret(cfr)}
	}
	f.tunedGaps = map[string]float64{}
	for _, m := range append([]method{cfrPlus}, tunedMethods...) {
		f.tunedGaps[m.label] = l.solve("leduc", m, tunedIterations).Gap
	}
	return f
}

// gapsOfCFRPlus plays Smallmatrix with two learners, so that it can keep a linear
// average of its own: of the strategies played, or if late of those that follow them.
func (l lab) gapsOfCFRPlus(late bool) []float64 {
	choice := reference.Treeplex{Infosets: []reference.Infoset{{First: 1, Actions: 2}}}
	matrix := reference.Game{Players: [2]reference.Treeplex{choice, choice}, Entries: []reference.Entry{
		{Sequences: [2]int{1, 1}, Value: 5}, {Sequences: [2]int{1, 2}, Value: -1}, {Sequences: [2]int{2, 2}, Value: 1},
	}}
	var learners [2]*solver.Learner
	for p := range learners {
		learners[p] = must(shipped("smallmatrix").NewLearner(p+1, solver.Options{Algorithm: "cfr+", Kernel: l.kernel}))
	}
	average, gaps := matrix.Uniform(), make([]float64, fitIterations)
	for t := range gaps {
		for p, learner := range learners {
			x := learner.Next()
			if check(learner.Observe(matrix.Loss(p, learners[1-p].Next()), nil)); late {
				x = learner.Next()
			}
			for i := range x {
				average[p][i] += (x[i] - average[p][i]) * 2 / float64(t+2)
			}
		}
		gaps[t] = matrix.Gap(average)
	}
	return gaps
}

// line is ln gap ≈ slope × ln T + intercept, with its coefficient of determination.
type line struct{ slope, intercept, determination float64 }

func (l line) String() string {
	return fmt.Sprintf("ln gap ≈ %.4f ln T %+.4f with R² = %.2f", l.slope, l.intercept, l.determination)
}

// fitPower is least squares on the gaps after 1, 2, … iterations.
func fitPower(gaps []float64) line {
	var x, y, xx, xy, yy float64 // means
	n := float64(len(gaps))
	for t, gap := range gaps {
		u, v := math.Log(float64(t+1)), math.Log(gap)
		x, y, xx, xy, yy = x+u/n, y+v/n, xx+u*u/n, xy+u*v/n, yy+v*v/n
	}
	slope := (xy - x*y) / (xx - x*x)
	return line{slope, y - slope*x, slope * (xy - x*y) / (yy - y*y)}
}

type claim struct {
	text, measured string
	holds          bool
}

func (f findings) claims() []claim {
	all := []claim{{
		"Leduc has 390 infosets and 911 sequences a player.", fmt.Sprintf("%v infosets and %v sequences", f.infosets, f.sequences),
		f.infosets == [2]int{390, 390} && f.sequences == [2]int{911, 911},
	}}
	for _, game := range []string{"smallmatrix", "kuhn"} {
		gaps := f.shallowGaps[game]
		all = append(all, claim{
			fmt.Sprintf("On %s at η = %v, the last iterates of OOMD and OFTRL beat CFR+ by many orders of magnitude.", game, steps[game]),
			fmt.Sprintf("OOMD %.1e, OFTRL %.1e and CFR+ %.1e at T = %d", gaps.oomd, gaps.oftrl, gaps.cfrPlus, shallowIterations),
			max(gaps.oomd, gaps.oftrl) < 1e-6*gaps.cfrPlus,
		})
	}
	all = append(all, claim{
		"CFR+ on smallmatrix has ln gap ≈ -0.7375 ln T -2.1349 for T ≤ 20000.",
		fmt.Sprintf("%v; averaging from after each update, %v", f.fit, f.lateFit),
		math.Abs(f.lateFit.slope+0.7375) < 0.005 && math.Abs(f.lateFit.intercept+2.1349) < 0.005,
	}, claim{
		"That fit has an R² of about 0.96.", fmt.Sprintf("%.2f, or %.2f", f.fit.determination, f.lateFit.determination),
		math.Abs(max(f.fit.determination, f.lateFit.determination)-0.96) < 0.02,
	}, claim{
		"On leduc at η = 200, OFTRL loses to CFR+ on the gap.",
		fmt.Sprintf("OFTRL %.1e and CFR+ %.1e at T = %d", f.leducGaps.oftrl, f.leducGaps.cfrPlus, longIterations),
		f.leducGaps.oftrl > f.leducGaps.cfrPlus,
	})
	for _, game := range []string{"smallmatrix", "kuhn", "leduc"} {
		r := f.regrets[game]
		all = append(all, claim{
			fmt.Sprintf("On %s, OFTRL has the lowest sum of regrets.", game),
			fmt.Sprintf("OFTRL %.1f, CFR+ %.1f and CFR %.1f at T = %d", r.oftrl, r.cfrPlus, r.cfr, longIterations),
			r.oftrl < min(r.cfrPlus, r.cfr),
		})
	}
	return append(all, f.tunedClaim())
}

func (f findings) tunedClaim() claim {
	var gaps []string
	for _, m := range append([]method{cfrPlus}, tunedMethods...) {
		gaps = append(gaps, fmt.Sprintf("%s %.2e", m.label, f.tunedGaps[m.label]))
	}
	return claim{
		"Ours, not the paper's: with scaled weights, restarts and the automatic step, OMD beats CFR+ on leduc.",
		fmt.Sprintf("%s at T = %d", strings.Join(gaps, "; "), tunedIterations),
		f.tunedGaps["OMD"] < f.tunedGaps[cfrPlus.label],
	}
}

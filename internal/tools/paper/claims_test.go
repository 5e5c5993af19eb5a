package main

import (
	"math"
	"strings"
	"testing"

	"github.com/efgc/efgc/kernel"
)

// The figures come from an independent scalar solver. Each is held to the digits
// given for it, or more loosely where the run is known to amplify rounding.
func TestFindings(t *testing.T) {
	for _, name := range kernel.Available() {
		t.Run(name, func(t *testing.T) {
			f := lab{name}.measure()
			small, kuhn := f.shallowGaps["smallmatrix"], f.shallowGaps["kuhn"]
			for what, c := range map[string]struct{ got, want, within float64 }{
				"Smallmatrix, OOMD's gap":      {small.oomd, 1.8e-14, 3e-14},
				"Smallmatrix, OFTRL's gap":     {small.oftrl, 4.3e-14, 3e-14},
				"Smallmatrix, CFR+'s gap":      {small.cfrPlus, 3.5e-4, 0.05e-4},
				"Kuhn, OOMD's gap":             {kuhn.oomd, 5.2e-12, 0.05e-12},
				"Kuhn, OFTRL's gap":            {kuhn.oftrl, 2.5e-11, 0.05e-11},
				"Kuhn, CFR+'s gap":             {kuhn.cfrPlus, 8.7e-5, 0.05e-5},
				"the slope":                    {f.fit.slope, -0.7458, 0.00005},
				"the intercept":                {f.fit.intercept, -2.064, 0.0005},
				"R²":                           {f.fit.determination, 0.90, 0.005},
				"the late average's slope":     {f.lateFit.slope, -0.7383, 0.00005},
				"the late average's intercept": {f.lateFit.intercept, -2.134, 0.0005},
				"Leduc, OFTRL's gap":           {f.leducGaps.oftrl, 5.5e-4, 0.5e-4},
				"Leduc, CFR+'s gap":            {f.leducGaps.cfrPlus, 9.3e-6, 0.05e-6},
				"Leduc, OFTRL's regret":        {f.regrets["leduc"].oftrl, 5.5, 0.5},
				"Leduc, CFR+'s regret":         {f.regrets["leduc"].cfrPlus, 12.1, 0.05},
				"Leduc, CFR's regret":          {f.regrets["leduc"].cfr, 51.8, 2.5},
				"Kuhn, OFTRL's regret":         {f.regrets["kuhn"].oftrl, 2.7, 0.05},
				"Kuhn, CFR+'s regret":          {f.regrets["kuhn"].cfrPlus, 5.4, 0.05},
				"Kuhn, CFR's regret":           {f.regrets["kuhn"].cfr, 12.5, 0.05},
				"Smallmatrix, OFTRL's regret":  {f.regrets["smallmatrix"].oftrl, 4.5, 0.05},
				"Smallmatrix, CFR+'s regret":   {f.regrets["smallmatrix"].cfrPlus, 23.7, 0.05},
				"Smallmatrix, CFR's regret":    {f.regrets["smallmatrix"].cfr, 146.7, 0.05},
				"Leduc, tuned OMD's gap":       {f.tunedGaps["OMD"], 2.0e-5, 0.05e-5},
				"Leduc, tuned OOMD's gap":      {f.tunedGaps["OOMD"], 1.3e-4, 0.05e-4},
			} {
				if !(math.Abs(c.got-c.want) <= c.within) {
					t.Errorf("%s is %v, want %v ± %v", what, c.got, c.want, c.within)
				}
			}
			for _, c := range f.claims() {
				if c.holds == strings.Contains(c.text, "R²") {
					t.Errorf("%q holds: %v, with %s", c.text, c.holds, c.measured)
				}
			}
			for _, label := range []string{"OMD", "OMD, entropy", "OFTRL"} {
				if got, rival := f.tunedGaps[label], f.tunedGaps[cfrPlus.label]; !(got < rival) {
					t.Errorf("on Leduc, tuned %s has a gap of %v, and CFR+ of %v", label, got, rival)
				}
			}
		})
	}
}

// Sums of losses that were not re-centred would have drifted to about 1e-12.
func TestOFTRLStaysAtMachinePrecision(t *testing.T) {
	for _, name := range kernel.Available() {
		for _, game := range []string{"smallmatrix", "kuhn"} {
			if gap := (lab{name}).solve(game, lastIterate("oftrl", game), fitIterations).Gap; !(gap < 1e-13) {
				t.Errorf("%s, %s: the gap is %v", game, name, gap)
			}
		}
	}
}

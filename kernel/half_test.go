package kernel

import (
	"math"
	"slices"
	"testing"
)

func onEveryHalves(t *testing.T, test func(*testing.T, Halves)) {
	onEverySet(t, func(*testing.T, *Set[float64]) {}, func(t *testing.T, set *Set[float32]) { test(t, set.Halves()) })
}

func TestEveryHalfComesBack(t *testing.T) {
	var all []Half
	for h := range Half(infiniteHalf) {
		all = append(all, h, h|0x8000)
	}
	onEveryHalves(t, func(t *testing.T, halves Halves) {
		wide, back := make([]float32, len(all)), make([]Half, len(all))
		halves.Widen(wide, all, &Conversion{Scale: 4})
		for i, h := range all {
			exponent, fraction := int(h>>10&31), int(h&1023)
			if want := math.Ldexp(float64((fraction+1024*min(exponent, 1))*(1-2*(i%2))), max(exponent, 1)-23); float64(wide[i]) != want {
				t.Fatalf("%#x widens to %v, want %v", h, wide[i], want)
			}
		}
		for _, dither := range []uint32{0, 1<<DitherBits - 1} {
			if largest := halves.Narrow(back, wide, &Conversion{Scale: 0.25, Dither: dither}); largest != 4*65504 || !slices.Equal(back, all) {
				t.Errorf("with a dither of %d, the largest is %v or some halves have changed", dither, largest)
			}
		}
	})
}

func TestDitherRoundsWithoutBias(t *testing.T) {
	random := seeded(1)
	wide := numbers[float32](random, 512, -1, 1)
	for i := range wide {
		wide[i] = float32(math.Ldexp(float64(wide[i]), 15-i%48))
	}
	wide[0], wide[1] = float32(math.Inf(-1)), 70_000
	onEveryHalves(t, func(t *testing.T, halves Halves) {
		got, want, sums := make([]Half, len(wide)), make([]Half, len(wide)), make([]float64, len(wide))
		const step = 64
		for dither := uint32(step / 2); dither < 1<<DitherBits; dither += step {
			halves.Narrow(got, wide, &Conversion{Scale: 1, Dither: dither})
			if narrowHalvesGo(want, wide, &Conversion{Scale: 1, Dither: dither}); !slices.Equal(got, want) {
				t.Fatalf("a dither of %d rounds otherwise than in plain Go", dither)
			}
			for i, h := range got {
				sums[i] += float64(h.Float()) * step / (1 << DitherBits)
			}
		}
		if !math.IsInf(sums[0], -1) || !math.IsInf(sums[1], 1) {
			t.Errorf("what is too large became %v", sums[:2])
		}
		for i, x := range wide[2:] {
			if size := math.Abs(float64(x)); math.Abs(sums[i+2]-float64(x)) > size*0x1p-17 && (size >= leastNormalHalf || math.Abs(sums[i+2]-float64(x)) > 0x1p-24) {
				t.Fatalf("%v is rounded to %v on average", x, sums[i+2])
			}
		}
	})
}

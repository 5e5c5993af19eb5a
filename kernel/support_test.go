package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// onEverySet runs a test on each Set that the CPU has.
func onEverySet(t *testing.T, double func(*testing.T, *Set[float64]), single func(*testing.T, *Set[float32])) {
	for _, name := range Available() {
		t.Run(name+"/float64", func(t *testing.T) { double(t, choose[float64](t, name)) })
		t.Run(name+"/float32", func(t *testing.T) { single(t, choose[float32](t, name)) })
	}
}

func choose[T Float](t testing.TB, name string) *Set[T] {
	t.Helper()
	set, err := Choose[T](name)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// guarded is a vector between NaNs, which poison what reads them and show what writes them.
type guarded[T Float] struct {
	whole []T
	inner []T
}

const guardLength = 40

// guard copies numbers to an address that the seed misaligns.
func guard[T Float](numbers []T, seed int) guarded[T] {
	before := guardLength + seed%5
	whole := slices.Repeat([]T{T(math.NaN())}, before+len(numbers)+guardLength)
	copy(whole[before:], numbers)
	return guarded[T]{whole, whole[before : before+len(numbers) : before+len(numbers)]}
}

func (g guarded[T]) check(t *testing.T, what string, want []T) {
	t.Helper()
	before := len(g.whole) - guardLength - len(g.inner)
	for _, x := range slices.Concat(g.whole[:before], g.whole[before+len(g.inner):]) {
		if !math.IsNaN(float64(x)) {
			t.Fatalf("%s: a write went outside the vector", what)
		}
	}
	tolerance := float64(byPrecision[T](1e-13, 4e-5))
	for i, x := range want {
		if !(math.Abs(float64(g.inner[i]-x)) <= tolerance*max(1, math.Abs(float64(x)))) {
			t.Fatalf("%s: entry %d is %v, want %v", what, i, g.inner[i], x)
		}
	}
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

// numbers lie between low and high, and a fifth of them are zero.
func numbers[T Float](random *rand.Rand, length int, low, high float64) []T {
	v := make([]T, length)
	for i := range v {
		if random.IntN(5) > 0 {
			v[i] = T(low + (high-low)*random.Float64())
		}
	}
	return v
}

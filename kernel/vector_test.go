package kernel

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestLinksFollowTheirRuns(t *testing.T) { onEverySet(t, testLinks[float64], testLinks[float32]) }

func testLinks[T Float](t *testing.T, set *Set[T]) {
	for longest := 1; longest <= 35; longest++ {
		random := seeded(longest)
		runs, next := []Run{{Child: 1, Parent: 2, Length: int32(longest)}}, int32(1+longest)
		for range longest % 7 {
			runs = append(runs, Run{Child: next, Parent: random.Int32N(20), Length: 1 + random.Int32N(int32(longest))})
			next += runs[len(runs)-1].Length + int32(longest/20)
		}
		children, parents := numbers[T](random, int(next), -1, 1), numbers[T](random, 20+longest, -1, 1)
		copied, summed := slices.Clone(children), slices.Clone(parents)
		for _, run := range runs {
			for i := range run.Length {
				copied[run.Child+i] = parents[run.Parent+i]
				summed[run.Parent+i] += children[run.Child+i]
			}
		}
		down, up, link := guard(children, longest), guard(parents, longest), set.NewLink(runs)
		link.Down(down.inner, guard(parents, 0).inner)
		link.Up(guard(children, 0).inner, up.inner)
		down.check(t, fmt.Sprint("down ", runs), copied)
		up.check(t, fmt.Sprint("up ", runs), summed)
	}
}

func TestWholeVectorPrimitives(t *testing.T) {
	onEverySet(t, testVectors[float64], testVectors[float32])
}

func testVectors[T Float](t *testing.T, set *Set[T]) {
	for length := 0; length <= 5*Pad; length += Pad {
		random := seeded(length)
		loss, next, last := numbers[T](random, length, -1, 1), numbers[T](random, length, -1, 1), numbers[T](random, length, -1, 1)
		gotLoss, gotLast, wide := guard(loss, length), guard(last, length), guard(make([]float64, length), length)
		set.Extrapolate(gotLoss.inner, guard(next, 0).inner, gotLast.inner)
		copy(wide.inner, set.Wide(guard(next, 0).inner, wide.inner))
		widened := make([]float64, length)
		for i := range loss {
			loss[i], widened[i] = loss[i]+next[i]-last[i], float64(next[i])
		}
		gotLoss.check(t, "the extrapolated loss", loss)
		gotLast.check(t, "the last prediction", next)
		wide.check(t, "the widened vector", widened)
	}
	for length := range 140 {
		v := guard(slices.Repeat([]T{T(math.Copysign(0, -1))}, length), length).inner
		if !set.AllZero(v) {
			t.Fatalf("%d zeros are not all zero", length)
		}
		for i := range v {
			if v[i] = 1e-30; set.AllZero(v) {
				t.Fatalf("entry %d of %d was missed", i, length)
			}
			v[i] = 0
		}
	}
}

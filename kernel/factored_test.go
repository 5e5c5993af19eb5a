package kernel

import (
	"slices"
	"testing"
)

func TestRowRoutinesMatchTheirPlainTwins(t *testing.T) {
	onEverySet(t, testRowRoutines[float64], testRowRoutines[float32])
}

func testRowRoutines[T Float](t *testing.T, set *Set[T]) {
	const rows, height = 5, Pad
	mask := fullThenEmpty[T]()
	for length := 1; length < 80; length++ {
		random, stride := seeded(length), Padded(length)+Pad
		var ends, items, positions, classes []int32
		for range rows {
			for range 1 + random.IntN(4) {
				items, positions = append(items, random.Int32N(rows)), append(positions, random.Int32N(200))
			}
			ends = append(ends, int32(len(items)))
		}
		for range Padded(length) {
			classes = append(classes, random.Int32N(rows))
		}
		matrix, vector, tall := numbers[T](random, height*stride, -1, 1), numbers[T](random, 200+stride, -1, 1), numbers[T](random, rows*height, -1, 1)

		// compare runs a routine both ways on copies of its output. Past the length, a matrix's rows may hold anything.
		compare := func(name string, output []T, isMatrix bool, run func(routines *rowRoutines[T], output []T)) {
			got, want, plain := guard(output, length), slices.Clone(output), plainRowRoutines[T]()
			run(&set.rowRoutines, got.inner)
			run(&plain, want)
			for i := range want {
				if isMatrix && i%stride >= length {
					want[i] = got.inner[i]
				}
			}
			got.check(t, name, want)
		}
		compare("sumRows", matrix, true, func(r *rowRoutines[T], sums []T) { r.sumRows(sums, stride, vector, ends, positions, length) })
		compare("addToRows", vector, false, func(r *rowRoutines[T], v []T) { r.addToRows(matrix, stride, v, ends, positions, length, mask) })
		compare("combineRows", matrix, true, func(r *rowRoutines[T], sums []T) { r.combineRows(sums, stride, matrix, ends, items, vector, length) })
		compare("addColumns", tall, false, func(r *rowRoutines[T], sums []T) { r.addColumns(matrix, stride, sums, height, classes) })
		compare("copyColumns", matrix, true, func(r *rowRoutines[T], wide []T) { r.copyColumns(wide, stride, tall, height, classes) })
	}
}

package intern

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNumbersAreThoseOfAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table Table
	for round := range 3 {
		numbers := map[string]int32{}
		for range 5000 {
			list := make([]int32, random.IntN(5))
			for i := range list {
				list[i] = random.Int32N(7) - 3
			}
			want, known := numbers[fmt.Sprint(list)]
			if !known {
				want = int32(len(numbers))
				numbers[fmt.Sprint(list)] = want
			}
			if got, added := table.Add(list); got != want || added == known || !slices.Equal(table.List(got), list) {
				t.Fatalf("%v has number %d (new: %v), want %d (new: %v)", list, got, added, want, !known)
			}
		}
		table.Reset(100 * round)
	}
}

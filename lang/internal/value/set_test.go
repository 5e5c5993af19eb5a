package value

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// someItems has repeats, and often only the numbers that fit a mask.
func someItems(r *rand.Rand) []Value {
	two, _ := OfFloat(2)
	pool := []Value{OfInt(0), OfInt(1), OfInt(2), two, OfInt(63), OfInt(64), OfInt(-1), OfString("a"), OfPlayer(1), OfCard(2), OfCard(9),
		OfList([]Value{OfInt(1)}), OfSet([]Value{OfInt(1)}), OfSet([]Value{OfString("a")}), OfSet(nil)}
	pool = pool[:[]int{5, 6, len(pool)}[r.IntN(3)]]
	items := make([]Value, r.IntN(7))
	for i := range items {
		items[i] = pool[r.IntN(len(pool))]
	}
	return items
}

func checkSame(t *testing.T, got, want Value) {
	t.Helper()
	if !Equal(got, want) || Hash(0, got) != Hash(0, want) || Collate(got, want) != 0 || got.Text() != want.Text() {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestSetsFollowTheirMembers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		x, y := someItems(r), someItems(r)
		a, b := OfSet(x), OfSet(y)
		inY := func(v Value) bool { return IndexOf(y, v) >= 0 }
		checkSame(t, Combine(a, b, Union), OfSet(slices.Concat(y, x)))
		checkSame(t, Combine(a, b, Difference), OfSet(slices.DeleteFunc(slices.Clone(x), inY)))
		checkSame(t, Combine(a, b, Intersection), OfSet(slices.DeleteFunc(slices.Clone(x), func(v Value) bool { return !inY(v) })))
		members := slices.SortedFunc(slices.Values(Distinct(x)), Collate)
		checkSame(t, a.Listed(), OfList(members))
		for _, item := range slices.Concat(x, y) {
			if i := a.Find(item); i != IndexOf(members, item) || i >= 0 && !Equal(a.At(i), item) {
				t.Fatalf("%v is at %d in %v", item, i, a)
			}
		}
		if same := Equal(a.Listed(), b.Listed()); Equal(a, b) != same || a.Len() != len(members) {
			t.Fatalf("%v, of %d members, and %v: equal is %v", a, a.Len(), b, !same)
		}
	}
}

func TestMapsForgetTheOrderOfArrival(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	empty, _ := OfMap(nil)
	for range 1000 {
		keys, built := someItems(r), empty
		var entries []Value
		for _, key := range keys {
			built = built.Put(key, Nothing).Put(key, OfString(key.String()))
			entries = append([]Value{key, OfString(key.String())}, entries...)
		}
		whole, err := OfMap(entries)
		if err != nil {
			t.Fatal(err)
		}
		checkSame(t, built, whole)
		taken := OfSet(someItems(r))
		less := whole.Less(taken)
		for _, key := range keys {
			if item, found := less.Get(key); found != (taken.Find(key) < 0) || found && item.Text() != key.String() {
				t.Fatalf("%v less %v has %v for %v", whole, taken, item, key)
			}
		}
	}
}

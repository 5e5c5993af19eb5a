package builtin

import (
	"testing"

	"github.com/efgc/efgc/lang/internal/value"
)

// samples has values of every kind, and at the edges of the quick paths.
func samples() values {
	huge, _ := value.OfFloat(1e300)
	all := values{value.Nothing, value.OfBool(true), value.OfString(""), value.OfString("As"), value.OfPlayer(1), value.OfCard(3), half, huge, value.Negate(huge)}
	for _, n := range []int64{-1 << 31, -1, 0, 1, 2, 1<<31 - 1, 1 << 31, 1<<63 - 1, 1 - 1<<63} {
		all = append(all, value.OfInt(n))
	}
	keyed, _ := value.OfMap(all[8:14])
	all = append(all, keyed, value.OfSet(nil), value.OfSet(all[11:14]), value.OfSet(all[12:13]), value.OfSet(all[3:13]))
	return append(all, value.OfList(nil), value.OfList(all[10:14]), value.OfList(values{value.OfList(all[:2])}), value.OfList(playingCards().Items()[:5]))
}

// On any arguments that it admits, a function does not panic, has the type
// that it promises, and agrees with its quick path.
func TestFunctionsKeepTheirPromises(t *testing.T) {
	for _, f := range table {
		for _, a := range samples() {
			for _, b := range samples() {
				for _, args := range []values{{a}, {a, b}} {
					if f.Takes(len(args)) {
						checkCall(t, f, args)
					}
				}
			}
		}
	}
}

func checkCall(t *testing.T, f *Func, args values) {
	cost, err := f.Admit(args)
	var result value.Value
	if err == nil && cost < 1e6 {
		if result, err = f.Run(args); err == nil {
			types := []Type{TypeOf(args[0]), TypeOf(args[len(args)-1])}[:len(args)]
			if !f.Result(types).Holds(result) {
				t.Errorf("%s%v = %v, which is not %v", f.Name, args, result, f.Result(types))
			}
		}
	}
	if f.Quick == nil {
		return
	}
	if quick, ok := f.Quick(args[0], args[len(args)-1]); ok && (err != nil || !value.Equal(quick, result)) {
		t.Errorf("%s%v = %v, %v, but the quick path gives %v", f.Name, args, result, err, quick)
	}
}

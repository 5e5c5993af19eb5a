package builtin

import (
	"slices"

	"github.com/efgc/efgc/lang/internal/value"
)

var setFuncs = []*Func{
	{Name: "set", Params: kinds{Collection}, Result: func(a []Type) Type { return SetOf(a[0].Member()) },
		Run: total(func(a values) value.Value { return value.OfSet(a[0].Members()) })},
	{Name: "is_subset", Params: kinds{set, set}, Result: is(boolean), Run: total(func(a values) value.Value { return isSubset(a[0], a[1]) }),
		Quick: func(a, b value.Value) (value.Value, bool) {
			if !a.IsMask() || !b.IsMask() {
				return a, false
			}
			return isSubset(a, b), true
		}},
	{Name: "keys", Params: kinds{mapping}, Result: is(set), Run: total(func(a values) value.Value { return a[0].Keys() }), Cost: free},
	{Name: "values", Params: kinds{mapping}, Result: sameList, Run: total(func(a values) value.Value { return a[0].Values() }), Cost: free},
	{Name: "get", Params: kinds{mapping, anything, anything}, Result: func(a []Type) Type { return Union(a[0].Item(), a[2]) },
		Run: total(get), Cost: func(a values) float64 { return float64(a[1].Size()) }},
}

// These make what is written in braces, and have no name in the language.
var (
	// MakeSet takes the members.
	MakeSet = &Func{Name: "a set", Params: kinds{anything}, Variadic: true, Run: total(value.OfSet)}
	// MakeMap takes a list in which keys and values alternate.
	MakeMap = &Func{Name: "a map", Params: kinds{list}, Run: func(a values) (value.Value, error) { return value.OfMap(a[0].Items()) }}
)

func isSubset(part, whole value.Value) value.Value { return value.OfBool(part.Less(whole).Len() == 0) }

func get(args values) value.Value {
	if item, found := args[0].Get(args[1]); found {
		return item
	}
	return args[2]
}

// alsoOnSets lets functions of a list take a set, as the list of its members.
func alsoOnSets(funcs ...*Func) []*Func {
	for _, f := range funcs {
		onList := f.Run
		f.Params[0] |= set
		f.Run = func(args values) (value.Value, error) {
			if args[0].Kind() == set {
				args = slices.Concat(values{args[0].Listed()}, args[1:])
			}
			return onList(args)
		}
	}
	return funcs
}

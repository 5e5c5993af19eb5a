package builtin

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

const addable = number | list | set | value.String

var operators = []*Func{
	{Name: "+", Params: kinds{addable, addable}, Alike: true, Shallow: true, Result: common(addable), Run: binary(add), Quick: quickAdd},
	ofNumbersOrSets("-", value.Subtract, value.Difference, quickSubtract),
	ofNumbersOrSets("*", value.Multiply, value.Intersection, quickMultiply),
	arithmetic("/", value.Divide),
	arithmetic("%", value.Modulo),
	arithmetic("^", value.Power),
	{Name: "unary -", Params: kinds{number}, Result: is(number), Run: total(func(a values) value.Value { return value.Negate(a[0]) })},
	{Name: "not", Params: kinds{boolean}, Result: is(boolean), Run: total(func(a values) value.Value { return value.OfBool(!a[0].True()) })},
	equality("==", true),
	equality("!=", false),
	inequality("<", func(order int) bool { return order < 0 }),
	inequality("<=", func(order int) bool { return order <= 0 }),
	inequality(">", func(order int) bool { return order > 0 }),
	inequality(">=", func(order int) bool { return order >= 0 }),
	membership("in", true),
	membership("not in", false),
	{Name: "..", Params: kinds{number, number}, Result: isListOf(number), Run: binary(span),
		Cost: func(a values) float64 { return newItemCost * max(0, a[1].Float()-a[0].Float()) }},
	{Name: "times", Params: kinds{list, number}, Shallow: true, Result: sameList, Run: binary(times),
		Cost: func(a values) float64 { return newItemCost * float64(len(a[0].Items())) * max(0, a[1].Float()) }},
	{Name: "[]", Params: kinds{list | mapping, anything}, Shallow: true, Result: anItem, Run: binary(index),
		Cost: func(a values) float64 { return float64(a[1].Size()) }, Quick: quickIndex},
}

// These carry out parts of statements, and have no name in the language.
var (
	// Replace takes a list or a map, a path of indices into it, and the new item for that place.
	Replace = &Func{Name: "[]", Params: kinds{list | mapping, anything}, Variadic: true, Shallow: true, Run: replace,
		Cost: func(a values) float64 { return float64(a[0].Len()) }}
	// Unpack returns a list if it has the given length.
	Unpack = &Func{Name: "a pattern in brackets", Params: kinds{list, number}, Shallow: true, Run: binary(unpack), Cost: free}
	// Truth returns its argument.
	Truth = &Func{Name: "a condition", Params: kinds{boolean}, Run: total(func(a values) value.Value { return a[0] }), Quick: quickTruth}
	// Label joins texts with spaces.
	Label = &Func{Name: "a move", Params: kinds{anything}, Variadic: true, Run: total(func(a values) value.Value { return joinTexts(a, " ") })}
	// Gain is the first player's payoff when a player wins an amount.
	Gain = &Func{Name: "a payoff", Params: kinds{value.Player, number}, Run: total(gain)}
)

func arithmetic(name string, f func(a, b value.Value) (value.Value, error)) *Func {
	return &Func{Name: name, Params: kinds{number, number}, Result: is(number), Run: binary(f)}
}

func ofNumbersOrSets(name string, f func(a, b value.Value) (value.Value, error), keep value.Region, quick func(a, b value.Value) (value.Value, bool)) *Func {
	run := func(a values) (value.Value, error) {
		if a[0].Kind() == set {
			return value.Combine(a[0], a[1], keep), nil
		}
		return f(a[0], a[1])
	}
	return &Func{Name: name, Params: kinds{number | set, number | set}, Alike: true, Result: common(number | set), Run: run, Quick: quick}
}

func equality(name string, equal bool) *Func {
	return &Func{
		Name: name, Params: kinds{anything, anything}, Result: is(boolean),
		Run:     total(func(a values) value.Value { return value.OfBool(value.Equal(a[0], a[1]) == equal) }),
		Verdict: func(order int) value.Value { return value.OfBool((order == 0) == equal) },
		Quick: func(a, b value.Value) (value.Value, bool) {
			if a.Owners()|b.Owners() != 0 || min(a.Size(), b.Size()) > quickSize {
				return a, false
			}
			return value.OfBool(value.Equal(a, b) == equal), true
		},
	}
}

func inequality(name string, holds func(order int) bool) *Func {
	return comparison(name, boolean, func(order int) value.Value { return value.OfBool(holds(order)) })
}

func comparison(name string, result value.Kind, verdict func(order int) value.Value) *Func {
	verdicts := [3]value.Value{verdict(-1), verdict(0), verdict(1)}
	return &Func{
		Name: name, Params: kinds{ordered, ordered}, Alike: true, Result: is(result), Verdict: verdict,
		Run: func(a values) (value.Value, error) {
			order, err := value.Compare(a[0], a[1])
			return verdict(order), err
		},
		Quick: func(a, b value.Value) (value.Value, bool) {
			x, y, ok := value.Small(a, b)
			return verdicts[1+cmp.Compare(x, y)], ok
		},
	}
}

func membership(name string, member bool) *Func {
	return &Func{
		Name: name, Params: kinds{anything, Collection}, Result: is(boolean),
		Run: total(func(a values) value.Value { return value.OfBool((a[1].Find(a[0]) >= 0) == member) }),
		Quick: func(item, of value.Value) (value.Value, bool) {
			if !of.IsMask() || item.Owners() != 0 {
				return item, false
			}
			return value.OfBool((of.Find(item) >= 0) == member), true
		},
	}
}

// common is the result of an operator that gives the kind of both its operands.
func common(kinds value.Kind) func([]Type) Type {
	return func(args []Type) Type {
		if result := Union(args...).within(args[0].Kinds & args[1].Kinds & kinds); result.Kinds != 0 {
			return result
		}
		return Unknown
	}
}

func add(a, b value.Value) (value.Value, error) {
	switch a.Kind() {
	case list:
		return value.OfList(slices.Concat(a.Items(), b.Items())), nil
	case set:
		return value.Combine(a, b, value.Union), nil
	case value.String:
		return value.OfString(a.Text() + b.Text()), nil
	}
	return value.Add(a, b)
}

func span(from, to value.Value) (value.Value, error) {
	first, wholeFirst := from.Int()
	last, wholeLast := to.Int()
	if !wholeFirst || !wholeLast {
		return value.Value{}, fmt.Errorf(".. needs whole numbers, not %s and %s", from, to)
	}
	if last < first {
		return value.OfList(nil), nil
	}
	items := make(values, last-first+1)
	for i := range items {
		items[i] = value.OfInt(first + int64(i))
	}
	return value.OfList(items), nil
}

func times(of, count value.Value) (value.Value, error) {
	n, err := natural(count, "the number of copies")
	items := make(values, 0, n*len(of.Items()))
	for _, item := range of.Items() {
		for range n {
			items = append(items, item)
		}
	}
	return value.OfList(items), err
}

// place returns the position in a list that an index names.
func place(of, index value.Value) (int, error) {
	if of.Kind() != list {
		return 0, fmt.Errorf("indexing needs a list or a map, not %s", of.Brief())
	}
	i, whole := index.Int()
	if index.Kind() == value.Player {
		i, whole = int64(index.Index()), true
	}
	switch length := len(of.Items()); {
	case !whole:
		return 0, fmt.Errorf("an index must be a whole number or a player, not %s", index.Brief())
	case i < 0 || i >= int64(length):
		return 0, fmt.Errorf("there is no index %s in a list of %s; the first has index 0", index, diag.Count(length, "item"))
	}
	return int(i), nil
}

func index(of, index value.Value) (value.Value, error) {
	if of.Kind() == mapping {
		item, found := of.Get(index)
		if !found {
			return of, fmt.Errorf("there is no key %s in %s; get(map, key, default) allows for that", index.Brief(), of.Brief())
		}
		return item, nil
	}
	i, err := place(of, index)
	if err != nil {
		return value.Value{}, err
	}
	return of.Items()[i], nil
}

func replace(args values) (value.Value, error) {
	return replaceAt(args[0], args[1:len(args)-1], args[len(args)-1])
}

func replaceAt(of value.Value, path values, item value.Value) (value.Value, error) {
	if len(path) == 0 {
		return item, nil
	}
	if of.Kind() == mapping {
		return replaceKey(of, path, item)
	}
	i, err := place(of, path[0])
	if err != nil {
		return value.Value{}, err
	}
	items := slices.Clone(of.Items())
	items[i], err = replaceAt(items[i], path[1:], item)
	return value.OfList(items), err
}

// replaceKey is replaceAt for a map, to which the last step of a path may add a key.
func replaceKey(of value.Value, path values, item value.Value) (value.Value, error) {
	if len(path) > 1 {
		inner, err := index(of, path[0])
		if err != nil {
			return inner, err
		}
		if item, err = replaceAt(inner, path[1:], item); err != nil {
			return item, err
		}
	}
	return of.Put(path[0], item), nil
}

// PassesMap reports whether a path of indices leads through a map.
func PassesMap(of value.Value, path values) bool {
	for _, step := range path {
		inner, err := index(of, step)
		if of.Kind() == mapping || err != nil {
			return of.Kind() == mapping
		}
		of = inner
	}
	return false
}

func unpack(of, length value.Value) (value.Value, error) {
	if n, _ := length.Int(); int(n) != len(of.Items()) {
		return of, fmt.Errorf("the pattern needs a list of %s, not %s", diag.Count(int(n), "item"), of.Brief())
	}
	return of, nil
}

func gain(args values) value.Value {
	if args[0].Index() == 0 {
		return args[1]
	}
	return value.Negate(args[1])
}

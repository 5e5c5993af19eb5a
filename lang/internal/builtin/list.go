package builtin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/efgc/efgc/lang/internal/value"
)

var listFuncs = append(alsoOnSets(listReaders...),
	&Func{Name: "len", Params: kinds{Collection}, Shallow: true, Result: is(number), Cost: free,
		Run: total(func(a values) value.Value { return ofLength(a[0].Len()) })},
	&Func{Name: "remove", Params: kinds{Collection, anything}, Result: sameCollection,
		Run: func(a values) (value.Value, error) { return remove(a[0], a[1:]) }},
	&Func{Name: "without", Params: kinds{Collection, list | set}, Result: sameCollection,
		Run:  func(a values) (value.Value, error) { return remove(a[0], a[1].Members()) },
		Cost: func(a values) float64 { return float64(a[0].Size()) * float64(1+a[1].Len()) }},
	selections("subsets", false),
	selections("arrangements", true),
)

// listReaders treat a set as they do the list of its members.
var listReaders = []*Func{
	{Name: "last", Params: kinds{list}, Shallow: true, Result: anItem, Run: unary(last), Cost: free},
	{Name: "take", Params: kinds{list, number}, Shallow: true, Result: sameList, Run: cut(func(v values, n int) values { return v[:n] })},
	{Name: "drop", Params: kinds{list, number}, Shallow: true, Result: sameList, Run: cut(func(v values, n int) values { return v[n:] })},
	{Name: "reverse", Params: kinds{list}, Shallow: true, Result: sameList, Run: rearrange(slices.Reverse[values])},
	{Name: "sort", Params: kinds{list}, Result: sameList, Run: rearrange(func(v values) { slices.SortStableFunc(v, value.Collate) })},
	{Name: "distinct", Params: kinds{list}, Result: sameList,
		Run: total(func(a values) value.Value { return value.OfList(value.Distinct(a[0].Items())) })},
	{Name: "flatten", Params: kinds{list}, Result: func(a []Type) Type { return ListOf(a[0].Item().Item()) }, Run: unary(flatten)},
	{Name: "sum", Params: kinds{list}, Result: is(number), Run: unary(sum)},
	quantifier("any", true),
	quantifier("all", false),
	{Name: "count", Params: kinds{list, anything}, Result: is(number), Run: total(count)},
	{Name: "index_of", Params: kinds{list, anything}, Result: is(number), Run: binary(indexOf)},
}

func last(of value.Value) (value.Value, error) {
	if len(of.Items()) == 0 {
		return of, errors.New("an empty list has no last item")
	}
	return of.Items()[len(of.Items())-1], nil
}

func cut(part func(items values, n int) values) func(values) (value.Value, error) {
	return func(args values) (value.Value, error) {
		n, err := natural(args[1], "the number of items")
		return value.OfList(part(args[0].Items(), min(n, len(args[0].Items())))), err
	}
}

func rearrange(inPlace func(values)) func(values) (value.Value, error) {
	return total(func(args values) value.Value {
		items := slices.Clone(args[0].Items())
		inPlace(items)
		return value.OfList(items)
	})
}

func flatten(of value.Value) (value.Value, error) {
	if err := allOf(list|set, of, "flatten"); err != nil {
		return of, err
	}
	var items values
	for _, inner := range of.Items() {
		items = append(items, inner.Members()...)
	}
	return value.OfList(items), nil
}

func sum(of value.Value) (value.Value, error) {
	sum, err := value.OfInt(0), allOf(number, of, "sum")
	for i := 0; err == nil && i < len(of.Items()); i++ {
		sum, err = value.Add(sum, of.Items()[i])
	}
	return sum, err
}

// quantifier makes any or all, whose result is decisive if one item is.
func quantifier(name string, decisive bool) *Func {
	return &Func{Name: name, Params: kinds{list}, Result: is(boolean), Run: func(a values) (value.Value, error) {
		found := value.IndexOf(a[0].Items(), value.OfBool(decisive)) >= 0
		return value.OfBool(found == decisive), allOf(boolean, a[0], name)
	}}
}

func count(args values) value.Value {
	n := 0
	for _, item := range args[0].Items() {
		if value.Equal(item, args[1]) {
			n++
		}
	}
	return ofLength(n)
}

func absent(item, of value.Value) error {
	hint := ""
	if of.Len() > 0 {
		hint = CardHint(item.Kind() | of.At(0).Kind())
	}
	return fmt.Errorf("%s is not in %s%s", item.Brief(), of.Brief(), hint)
}

func indexOf(of, item value.Value) (value.Value, error) {
	i := value.IndexOf(of.Items(), item)
	if i < 0 {
		return of, absent(item, of)
	}
	return ofLength(i), nil
}

func remove(of value.Value, taken values) (value.Value, error) {
	if of.Kind() != list {
		if i := slices.IndexFunc(taken, func(item value.Value) bool { return of.Find(item) < 0 }); i >= 0 {
			return of, absent(taken[i], of)
		}
		return of.Less(value.OfSet(taken)), nil
	}
	left, missing := value.Remove(of.Items(), taken...)
	switch {
	case missing < 0:
		return value.OfList(left), nil
	case value.IndexOf(of.Items(), taken[missing]) < 0:
		return of, absent(taken[missing], of)
	}
	const advice = "to leave out whichever are there, write [x for x in list if x not in others]"
	return of, fmt.Errorf("%s is taken out more often than it is in %s; %s", taken[missing].Brief(), of.Brief(), advice)
}

// selections makes a function that lists the ways to take some items of a
// list, either in the list's order or in every order. The subsets of a set are sets.
func selections(name string, anyOrder bool) *Func {
	cost := func(args values) float64 {
		n, k := float64(args[0].Len()), args[1].Float()
		if k > n || k < 0 {
			return 0
		}
		ways := 1.0
		for i := 1.0; i <= k; i++ {
			if ways *= n - k + i; !anyOrder {
				ways /= i
			}
		}
		return newItemCost * ways * (k + 1)
	}
	run := func(args values) (value.Value, error) {
		k, err := natural(args[1], "the number of items")
		if err != nil || k > args[0].Len() {
			return value.OfList(nil), err
		}
		ways := selectFrom(args[0].Members(), make(values, 0, k), anyOrder, nil)
		for i := 0; i < len(ways) && args[0].Kind() == set && !anyOrder; i++ {
			ways[i] = value.OfSet(ways[i].Items())
		}
		return value.OfList(ways), nil
	}
	result := func(args []Type) Type {
		if anyOrder {
			return ListOf(sameList(args))
		}
		return ListOf(args[0].within(list | set))
	}
	return &Func{Name: name, Params: kinds{list | set, number}, Shallow: true, Result: result, Run: run, Cost: cost}
}

// selectFrom appends to out each way to fill chosen, up to its capacity, from the items.
func selectFrom(items, chosen values, anyOrder bool, out values) values {
	wanted := cap(chosen) - len(chosen)
	switch {
	case wanted == 0:
		return append(out, value.OfList(slices.Clone(chosen)))
	case wanted == len(items) && !anyOrder:
		return append(out, value.OfList(slices.Concat(chosen, items)))
	}
	for i, item := range items {
		rest := items[i+1:]
		if anyOrder && wanted > 1 {
			rest = slices.Concat(items[:i], rest)
		}
		if len(rest) >= wanted-1 {
			out = selectFrom(rest, append(chosen, item), anyOrder, out)
		}
	}
	return out
}

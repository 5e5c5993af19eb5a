// Package builtin defines the language's operators and standard functions.
//
// Each is described once, by a Func: the checker reads its signature, and the
// machine holds the actual arguments to the same signature before running it.
package builtin

import (
	"fmt"
	"slices"
	"strings"

	"github.com/efgc/efgc/lang/internal/value"
)

// Func is an operator or a function without effects.
type Func struct {
	Name   string
	Params []value.Kind
	// Variadic lets the last parameter repeat.
	Variadic bool
	// Alike asks for two arguments of one kind.
	Alike  bool
	Result func(args []Type) Type
	Run    func(args []value.Value) (value.Value, error)
	// Quick, if set, is tried before Admit and Run, on the first and last
	// arguments. It gives the same result in the commonest case, or declines.
	Quick func(a, b value.Value) (result value.Value, ok bool)
	// Cost bounds the work and the items made, before any is. Without it,
	// the cost is the size of the arguments.
	Cost func(args []value.Value) float64
	// Shallow says that Run moves the items of lists about without reading
	// them, so they may be Hidden.
	Shallow bool
	// Verdict is set for a comparison: it gives the result from the operands' order alone.
	Verdict func(order int) value.Value
}

var table = map[string]*Func{}

// Names lists the functions that are called by name, in alphabetical order.
var Names []string

func init() {
	for _, f := range slices.Concat(numberFuncs, listFuncs, setFuncs, cardFuncs) {
		table[f.Name], Names = f, append(Names, f.Name)
	}
	slices.Sort(Names)
	for _, f := range operators {
		table[f.Name] = f
	}
}

// Lookup returns the function or operator with a name, or nil.
func Lookup(name string) *Func { return table[name] }

// Constants are the names that every game starts with.
var Constants = map[string]value.Value{
	"p1":            value.OfPlayer(0),
	"p2":            value.OfPlayer(1),
	"playing_cards": playingCards(),
}

// Takes reports whether the function can have n arguments.
func (f *Func) Takes(n int) bool { return n == len(f.Params) || f.Variadic && n > len(f.Params) }

// Param is what the function takes as its i-th argument.
func (f *Func) Param(i int) value.Kind { return f.Params[min(i, len(f.Params)-1)] }

// Mismatch says that the i-th argument is of the wrong kind.
func (f *Func) Mismatch(i int, got string) error {
	hint := ""
	switch {
	case f.Verdict != nil && got == set.String():
		hint = "; write is_subset(part, whole), or compare the sizes, with len"
	case f.Param(i)&ordered == ordered && got == value.Card.String():
		hint = "; compare rank(card)"
	case f.Param(i)&^set == ordered:
		hint = "; to put other things in order, compare their places in a list, with index_of"
	case f.Name == "*" && got == list.String():
		hint = "; to repeat items, write list times n"
	case f.Name == "-" && got == list.String():
		hint = "; to take items out of a list, write without(list, items)"
	case f.Name == "[]" && got == set.String():
		hint = "; sort(members) is a list"
	}
	return fmt.Errorf("%s needs %v, not %s%s", f.Title(), f.Param(i), got, hint)
}

// Unlike says that the two arguments of an Alike function differ in kind.
func (f *Func) Unlike(a, b string) error {
	hint := ""
	switch {
	case f.Name == "+" && a == list.String():
		hint = "; to add one item, put it in brackets"
	case a == set.String() || strings.HasPrefix(a, "{"):
		hint = "; put one member in braces, or make a set of a list with set(list)"
	}
	return fmt.Errorf("%s cannot combine %s with %s%s", f.Title(), a, b, hint)
}

// Title names the function in a message.
func (f *Func) Title() string {
	if f.Name == "[]" {
		return "indexing"
	}
	return f.Name
}

// Admit checks the kinds of the arguments, and returns the cost of running on them.
func (f *Func) Admit(args []value.Value) (cost float64, err error) {
	var size int64
	for i, arg := range args {
		if arg.Kind()&(f.Param(i)|value.Hidden) == 0 {
			return 0, f.Mismatch(i, arg.Brief())
		}
		size += arg.Size()
	}
	if f.Alike && args[0].Kind() != args[1].Kind() {
		return 0, f.Unlike(args[0].Brief(), args[1].Brief())
	}
	if f.Cost != nil {
		return f.Cost(args), nil
	}
	return float64(size), nil
}

// Short names keep the tables readable.
const (
	anything = value.Any
	boolean  = value.Bool
	number   = value.Number
	list     = value.List
	set      = value.Set
	mapping  = value.Map
	ordered  = number | list
)

// Collection is the kinds that have members: a list's items, a set's, or a map's keys.
const Collection = list | set | mapping

type (
	kinds  = []value.Kind
	values = []value.Value
)

// newItemCost is the cost of making an item from nothing, which takes memory as well as time.
const newItemCost = 8

func free(values) float64 { return 0 }

func unary(f func(value.Value) (value.Value, error)) func(values) (value.Value, error) {
	return func(args values) (value.Value, error) { return f(args[0]) }
}

func binary(f func(a, b value.Value) (value.Value, error)) func(values) (value.Value, error) {
	return func(args values) (value.Value, error) { return f(args[0], args[1]) }
}

// total adapts a function that cannot fail.
func total(f func(values) value.Value) func(values) (value.Value, error) {
	return func(args values) (value.Value, error) { return f(args), nil }
}

func ofLength(n int) value.Value { return value.OfInt(int64(n)) }

// natural returns a whole number that is not negative.
func natural(v value.Value, what string) (int, error) {
	n, whole := v.Int()
	if !whole || n < 0 {
		return 0, fmt.Errorf("%s must be a whole number, 0 or more, not %s", what, v.Brief())
	}
	return int(n), nil
}

// allOf checks the kind of every item of a list.
func allOf(kind value.Kind, v value.Value, name string) error {
	for _, item := range v.Items() {
		if item.Kind()&kind == 0 {
			return fmt.Errorf("%s needs each item to be %v, not %s", name, kind, item.Brief())
		}
	}
	return nil
}

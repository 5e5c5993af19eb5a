package builtin

import "github.com/efgc/efgc/lang/internal/value"

// Type is what is known of a value before the game is played.
type Type struct {
	// Kinds are those that the value can have.
	Kinds value.Kind
	item  *Type
}

// Unknown is the type of a value that could be anything.
var Unknown = Type{Kinds: value.Any}

// ListOf is the type of a list of such items.
func ListOf(item Type) Type { return Type{Kinds: value.List, item: &item} }

// Item is the type of a list's items.
func (t Type) Item() Type {
	if t.item == nil {
		return Unknown
	}
	return *t.item
}

// Union is the type of a value that has one of several types.
func Union(types ...Type) Type {
	if len(types) == 0 {
		return Unknown
	}
	union := types[0]
	for _, t := range types[1:] {
		if union.Kinds |= t.Kinds; union.item == nil || t.item == nil {
			union.item = nil
		} else if union.item != t.item {
			union.item = ListOf(Union(*union.item, *t.item)).item
		}
	}
	return union
}

// TypeOf is the narrowest type of a value.
func TypeOf(v value.Value) Type {
	if v.Kind() != value.List {
		return Type{Kinds: v.Kind()}
	}
	var items []Type
	for _, item := range v.Items() {
		items = append(items, TypeOf(item))
	}
	return ListOf(Union(items...))
}

// Holds reports whether a value has the type.
func (t Type) Holds(v value.Value) bool {
	if v.Kind()&t.Kinds == 0 {
		return false
	}
	for i := 0; v.Kind() == value.List && i < len(v.Items()); i++ {
		if !t.Item().Holds(v.Items()[i]) {
			return false
		}
	}
	return true
}

func (t Type) String() string {
	if t.Kinds == value.List && t.Item().Kinds != value.Any {
		return "a list in which each item is " + t.Item().String()
	}
	return t.Kinds.String()
}

// The results of built-in functions.

func is(kind value.Kind) func([]Type) Type {
	return func([]Type) Type { return Type{Kinds: kind} }
}

func isListOf(kind value.Kind) func([]Type) Type {
	return func([]Type) Type { return ListOf(Type{Kinds: kind}) }
}

func sameList(args []Type) Type    { return ListOf(args[0].Item()) }
func listOfLists(args []Type) Type { return ListOf(sameList(args)) }
func anItem(args []Type) Type      { return args[0].Item() }

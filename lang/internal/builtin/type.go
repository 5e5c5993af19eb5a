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

// SetOf is the type of a set of such members.
func SetOf(member Type) Type { return Type{Kinds: value.Set, item: &member} }

// MapOf is the type of a map with such values, under keys of any type.
func MapOf(item Type) Type { return Type{Kinds: value.Map, item: &item} }

// Member is the type of what "in" finds: a list's items, a set's members or a map's keys.
func (t Type) Member() Type {
	if t.Kinds&value.Map != 0 {
		return Unknown
	}
	return t.Item()
}

func (t Type) within(kinds value.Kind) Type { return Type{t.Kinds & kinds, t.item} }

// contents are the values whose type is the Item of a value's own.
func contents(v value.Value) []value.Value {
	switch v.Kind() {
	case value.List, value.Set:
		return v.Members()
	case value.Map:
		return v.Values().Items()
	}
	return nil
}

// Item is the type of a list's items, a set's members or a map's values.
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
	if v.Kind()&Collection == 0 {
		return Type{Kinds: v.Kind()}
	}
	var items []Type
	for _, item := range contents(v) {
		items = append(items, TypeOf(item))
	}
	item := Union(items...)
	return Type{v.Kind(), &item}
}

// Holds reports whether a value has the type.
func (t Type) Holds(v value.Value) bool {
	if v.Kind()&t.Kinds == 0 {
		return false
	}
	for _, item := range contents(v) {
		if !t.Item().Holds(item) {
			return false
		}
	}
	return true
}

func (t Type) String() string {
	parts := map[value.Kind]string{value.List: "item", value.Set: "member", value.Map: "value"}
	if part := parts[t.Kinds]; part != "" && t.Item().Kinds != value.Any {
		return t.Kinds.String() + " in which each " + part + " is " + t.Item().String()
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

func sameList(args []Type) Type       { return ListOf(args[0].Item()) }
func sameCollection(args []Type) Type { return args[0].within(Collection) }
func anItem(args []Type) Type         { return args[0].Item() }

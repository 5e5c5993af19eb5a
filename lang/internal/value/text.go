package value

import (
	"slices"
	"strconv"
	"strings"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/lang/internal/diag"
)

// OfCard returns a playing card.
func OfCard(c cards.Card) Value { return Value{tag: uint64(Card), num: int64(c)} }

// Card is the playing card that a Card holds.
func (v Value) Card() cards.Card { return cards.Card(v.num) }

// Text is a value as a player sees it: "K", "1/3", "AsKh", "(1,2),(1,3)", "{1,2}".
// Stored strategies are keyed by these texts, so they must never change.
func (v Value) Text() string {
	switch {
	case v.Kind() == String:
		return v.ref.text
	case v.Kind()&(Set|Map) != 0:
		return v.braced(",", ":", Value.innerText)
	case v.Kind() != List:
		return v.String()
	case len(v.Items()) == 0:
		return "()"
	}
	separator := ""
	if slices.ContainsFunc(v.Items(), func(item Value) bool { return item.Kind() != Card }) {
		separator = ","
	}
	return join(v.Items(), separator, Value.innerText)
}

// innerText is the Text of a value inside another.
func (v Value) innerText() string {
	if v.Kind() == List && len(v.Items()) > 0 {
		return "(" + v.Text() + ")"
	}
	return v.Text()
}

// braced writes a Set or a Map.
func (v Value) braced(comma, colon string, text func(Value) string) string {
	switch {
	case v.Kind() == Set:
		return "{" + join(v.Members(), comma, text) + "}"
	case v.Len() == 0:
		return "{:}"
	}
	return "{" + join(v.Members(), comma, func(key Value) string {
		item, _ := v.Get(key)
		return text(key) + colon + text(item)
	}) + "}"
}

// String is a value as the language writes it.
func (v Value) String() string {
	switch v.Kind() {
	case Bool:
		return strconv.FormatBool(v.True())
	case Number:
		return numberText(v)
	case String:
		return strconv.Quote(v.ref.text)
	case Player:
		return "p" + strconv.Itoa(v.Index()+1)
	case Card:
		return v.Card().String()
	case List:
		return "[" + join(v.Items(), ", ", Value.String) + "]"
	case Set, Map:
		return v.braced(", ", ": ", Value.String)
	}
	return v.Kind().String()
}

// Brief is String, cut short enough for a message.
func (v Value) Brief() string { return diag.Shorten(v.String(), 60) }

func join(items []Value, separator string, text func(Value) string) string {
	var b strings.Builder
	for i, item := range items {
		if i > 0 {
			b.WriteString(separator)
		}
		b.WriteString(text(item))
	}
	return b.String()
}

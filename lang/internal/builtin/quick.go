package builtin

import "github.com/efgc/efgc/lang/internal/value"

// quickSize is the size up to which comparing values costs about one step.
const quickSize = 8

func quickAdd(a, b value.Value) (value.Value, bool) {
	if x, y, ok := value.Small(a, b); ok {
		return value.OfInt(x + y), true
	}
	return quickCombine(a, b, value.Union)
}

func quickSubtract(a, b value.Value) (value.Value, bool) {
	if x, y, ok := value.Small(a, b); ok {
		return value.OfInt(x - y), true
	}
	return quickCombine(a, b, value.Difference)
}

func quickMultiply(a, b value.Value) (value.Value, bool) {
	if x, y, ok := value.Small(a, b); ok {
		return value.OfInt(x * y), true
	}
	return quickCombine(a, b, value.Intersection)
}

func quickCombine(a, b value.Value, keep value.Region) (value.Value, bool) {
	if !a.IsMask() || !b.IsMask() {
		return a, false
	}
	return value.Combine(a, b, keep), true
}

func quickIndex(of, index value.Value) (value.Value, bool) {
	_, _, whole := value.Small(index, index)
	if i := index.Index(); of.Kind() == list && (whole || index.Kind() == value.Player) && 0 <= i && i < len(of.Items()) {
		return of.Items()[i], true
	}
	if of.Kind() == mapping && whole {
		return of.Get(index)
	}
	return of, false
}

func quickTruth(a, _ value.Value) (value.Value, bool) { return a, a.Kind() == boolean }

func quickOther(a, _ value.Value) (value.Value, bool) {
	return value.OfPlayer(1 - a.Index()), a.Kind() == value.Player
}

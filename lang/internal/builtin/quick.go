package builtin

import "github.com/efgc/efgc/lang/internal/value"

// quickSize is the size up to which comparing values costs about one step.
const quickSize = 8

func quickAdd(a, b value.Value) (value.Value, bool) {
	x, y, ok := value.Small(a, b)
	return value.OfInt(x + y), ok
}

func quickSubtract(a, b value.Value) (value.Value, bool) {
	x, y, ok := value.Small(a, b)
	return value.OfInt(x - y), ok
}

func quickMultiply(a, b value.Value) (value.Value, bool) {
	x, y, ok := value.Small(a, b)
	return value.OfInt(x * y), ok
}

func quickIndex(of, index value.Value) (value.Value, bool) {
	_, _, whole := value.Small(index, index)
	if i := index.Index(); of.Kind() == list && (whole || index.Kind() == value.Player) && 0 <= i && i < len(of.Items()) {
		return of.Items()[i], true
	}
	return of, false
}

func quickTruth(a, _ value.Value) (value.Value, bool) { return a, a.Kind() == boolean }

func quickOther(a, _ value.Value) (value.Value, bool) {
	return value.OfPlayer(1 - a.Index()), a.Kind() == value.Player
}

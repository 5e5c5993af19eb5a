package builtin

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/efgc/efgc/lang/internal/value"
)

var numberFuncs = []*Func{
	comparison("compare", number, ofLength),
	extreme("min", -1),
	extreme("max", +1),
	ofNumber("abs", abs),
	ofNumber("sign", func(x value.Value) (value.Value, error) { return ofLength(cmp.Compare(x.Float(), 0)), nil }),
	ofNumber("floor", value.Floor),
	ofNumber("ceil", ceil),
	ofNumber("round", round),
	ofFloat("sqrt", math.Sqrt),
	ofFloat("exp", math.Exp),
	ofFloat("log", math.Log),
	{Name: "other", Params: kinds{value.Player}, Result: is(value.Player),
		Run: total(func(a values) value.Value { return value.OfPlayer(1 - a[0].Index()) }), Quick: quickOther},
	{Name: "text", Params: kinds{anything}, Variadic: true, Result: is(value.String),
		Run: total(func(a values) value.Value { return joinTexts(a, "") })},
}

func ofNumber(name string, f func(value.Value) (value.Value, error)) *Func {
	return &Func{Name: name, Params: kinds{number}, Result: is(number), Run: unary(f)}
}

func ofFloat(name string, f func(float64) float64) *Func {
	return ofNumber(name, func(x value.Value) (value.Value, error) {
		y, err := value.OfFloat(f(x.Float()))
		if err != nil {
			err = fmt.Errorf("%s(%s): %w", name, x, err)
		}
		return y, err
	})
}

// extreme makes min or max, which take several values or one list or set of them.
func extreme(name string, direction int) *Func {
	result := func(args []Type) Type {
		if len(args) == 1 {
			return args[0].Item()
		}
		return Union(args...)
	}
	run := func(items values) (value.Value, error) {
		if len(items) == 1 {
			if items[0].Kind() == number || items[0].Len() == 0 {
				return value.Value{}, fmt.Errorf("%s needs several values, or a list that is not empty, not %s", name, items[0].Brief())
			}
			items = items[0].Members()
		}
		best := items[0]
		for _, item := range items[1:] {
			order, err := value.Compare(item, best)
			if err != nil {
				return best, err
			}
			if order == direction {
				best = item
			}
		}
		return best, nil
	}
	return &Func{Name: name, Params: kinds{ordered | set}, Variadic: true, Result: result, Run: run}
}

func abs(x value.Value) (value.Value, error) {
	if x.Float() < 0 {
		x = value.Negate(x)
	}
	return x, nil
}

func ceil(x value.Value) (value.Value, error) {
	below, err := value.Floor(value.Negate(x))
	return value.Negate(below), err
}

var half, _ = value.Divide(value.OfInt(1), value.OfInt(2))

// round takes halves up.
func round(x value.Value) (value.Value, error) {
	if _, whole := x.Int(); whole {
		return value.Floor(x)
	}
	raised, err := value.Add(x, half)
	if err != nil {
		return raised, err
	}
	return value.Floor(raised)
}

func joinTexts(parts values, separator string) value.Value {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = part.Text()
	}
	return value.OfString(strings.Join(texts, separator))
}

package emit

import (
	"maps"
	"math"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/kernel"
)

// product writes the player's losses, −Ay or Aᵀx, and returns the function, or nil if there is no payoff.
func (w sideWriter) product() jen.Code {
	trunk, entries := &w.plan.Stages[0], slices.Collect(w.plan.Entries(0))
	if len(entries) == 0 {
		return nil
	}
	for i := range entries {
		entries[i].Value *= w.sign()
	}
	body := slices.Concat(w.zeros(entries), w.sums(entries))
	name := w.name("losses")
	w.file.Line().Commentf("%s works out player %d's losses, in units of %g, against the opponent's reaches.", name, w.player+1, w.plan.Divisor)
	w.file.Func().Id(name).Params(jen.List(jen.Id("flow"), jen.Id("opponent")).Index().Float64()).Block(append([]jen.Code{
		jen.List(jen.Id("loss"), jen.Id("reach")).Op(":=").
			List(asArray(w.Size, jen.Id("flow")), asArray(trunk.Sides[1-w.player].Size, jen.Id("opponent"))),
	}, body...)...)
	return jen.Id(name)
}

// zeros clears what no entry sets. It leaves the padding alone, which no rule makes anything but zero.
func (w sideWriter) zeros(entries []kernel.Entry) (statements []jen.Code) {
	unset := map[int32]bool{}
	for _, band := range w.Bands {
		for lane := range band.Lanes {
			unset[band.Parent+lane] = true
			for action := range band.Actions {
				unset[band.Row+action*band.Stride+lane] = true
			}
		}
	}
	for root := w.RowEnd; root < w.PortEnd; root++ {
		unset[root] = true
	}
	for _, e := range entries {
		if row, _ := w.own(e.Row, e.Column); e.Value != 0 {
			delete(unset, row)
		}
	}
	for _, row := range slices.Sorted(maps.Keys(unset)) {
		statements = append(statements, jen.Id("loss").Add(w.index(w.player, row)).Op("=").Lit(0))
	}
	return statements
}

func (w sideWriter) sign() float64 { return float64(2*w.player - 1) }

// own orders the first and second players' numbers as the player's and the opponent's.
func (w sideWriter) own(first, second int32) (int32, int32) {
	if w.player == 0 {
		return first, second
	}
	return second, first
}

// sums writes one statement for each of the player's rows.
func (w sideWriter) sums(entries []kernel.Entry) (statements []jen.Code) {
	rows := map[int32][]kernel.Entry{}
	for _, e := range entries {
		if e.Row, e.Column = w.own(e.Row, e.Column); e.Value != 0 {
			rows[e.Row] = append(rows[e.Row], e)
		}
	}
	for _, row := range slices.Sorted(maps.Keys(rows)) {
		statements = append(statements, jen.Id("loss").Add(w.index(w.player, row)).Op("=").Add(w.combination(rows[row])))
	}
	return statements
}

// combination multiplies once for each size of coefficient.
func (w sideWriter) combination(entries []kernel.Entry) *jen.Statement {
	bySize := map[float64][]kernel.Entry{}
	for _, e := range entries {
		bySize[math.Abs(e.Value)] = append(bySize[math.Abs(e.Value)], e)
	}
	sum := jen.Null()
	for i, size := range slices.Sorted(maps.Keys(bySize)) {
		group := bySize[size]
		reaches := jen.Id("reach").Add(w.index(1-w.player, group[0].Column))
		for _, e := range group[1:] {
			reaches.Op(map[bool]string{true: "+", false: "-"}[e.Value == group[0].Value]).Id("reach").Add(w.index(1-w.player, e.Column))
		}
		if len(group) > 1 {
			reaches = jen.Parens(reaches)
		}
		if i > 0 {
			sum.Op("+")
		}
		sum.Lit(group[0].Value).Op("*").Add(reaches)
	}
	return sum
}

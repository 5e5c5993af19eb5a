package emit

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// mostTerms bounds the entries and uses that a product spells out.
const mostTerms = 1500

// product writes the player's losses, −Ay or Aᵀx, and returns the function, or
// nil if it would be too long. Each dense block that has many uses becomes a
// function, and the other entries are written one by one.
func (w sideWriter) product() jen.Code {
	trunk := &w.plan.Stages[0]
	terms := len(trunk.Entries)
	for _, uses := range trunk.Dense {
		terms += len(uses.At) + len(w.plan.Matrices[uses.Block].Entries)
	}
	if terms == 0 || terms > mostTerms || len(trunk.Sweeps) > 0 {
		return nil
	}
	var body []jen.Code
	entries := slices.Clone(trunk.Entries)
	for _, uses := range trunk.Dense {
		matrix := w.plan.Matrices[uses.Block]
		if len(uses.At)*len(matrix.Entries) > smallBlockTerms {
			body = append(body, w.blockUses(uses, matrix)...)
			continue
		}
		for _, use := range uses.At {
			entries = append(entries, spell(matrix, use)...)
		}
	}
	for i := range entries {
		entries[i].Value *= w.sign()
	}
	// The single entries go first, so that they need not read the zeros back.
	body = slices.Concat(w.zeros(entries), w.sums(entries, "=", nil), body)
	name := w.name("losses")
	w.file.Line().Commentf("%s works out player %d's losses, in units of %g, against the opponent's reaches.", name, w.player+1, w.plan.Divisor)
	w.file.Func().Id(name).Params(jen.List(jen.Id("flow"), jen.Id("opponent")).Index().Float64()).Block(append([]jen.Code{
		jen.List(jen.Id("loss"), jen.Id("reach")).Op(":=").
			List(asArray(w.Size, jen.Id("flow")), asArray(trunk.Sides[1-w.player].Size, jen.Id("opponent"))),
	}, body...)...)
	return jen.Id(name)
}

// zeros clears what no single entry sets. A tiny game spells that out, and
// leaves the padding alone, which no rule makes anything but zero.
func (w sideWriter) zeros(entries []kernel.Entry) (statements []jen.Code) {
	if !w.tiny {
		return []jen.Code{jen.Op("*").Id("loss").Op("=").Index(jen.Lit(int(w.Size))).Float64().Values()}
	}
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
		statements = append(statements, jen.Id("loss").Index(jen.Lit(int(row))).Op("=").Lit(0))
	}
	return statements
}

// smallBlockTerms is where a block's own function starts to pay.
const smallBlockTerms = 64

func (w sideWriter) sign() float64 { return float64(2*w.player - 1) }

// own orders the first and second players' numbers as the player's and the opponent's.
func (w sideWriter) own(first, second int32) (int32, int32) {
	if w.player == 0 {
		return first, second
	}
	return second, first
}

func spell(matrix plan.Matrix, use kernel.Use) (entries []kernel.Entry) {
	for at, value := range matrix.Entries {
		entries = append(entries, kernel.Entry{
			Row: use.Row + int32(at)/matrix.Width, Column: use.Column + int32(at)%matrix.Width, Value: use.Scale * value,
		})
	}
	return entries
}

// blockUses writes the function for a block, and returns the calls of it.
func (w sideWriter) blockUses(uses plan.Uses, matrix plan.Matrix) (calls []jen.Code) {
	name := fmt.Sprint(w.name("add"), "Block", uses.Block)
	height, width := w.own(matrix.Height, matrix.Width)
	w.file.Line().Commentf("%s serves the %d terminals whose payoffs are multiples of one block.", name, len(uses.At))
	w.file.Func().Id(name).Params(jen.Id("loss").Add(arrayType(height)), jen.Id("reach").Add(arrayType(width)), jen.Id("scale").Float64()).
		Block(w.sums(spell(matrix, kernel.Use{Scale: 1}), "+=", jen.Id("scale"))...)
	for _, use := range uses.At {
		row, column := w.own(use.Row, use.Column)
		calls = append(calls, jen.Id(name).Call(
			asArray(height, jen.Id("loss").Index(jen.Lit(int(row)).Op(":"))),
			asArray(width, jen.Id("reach").Index(jen.Lit(int(column)).Op(":"))),
			jen.Lit(w.sign()*use.Scale)))
	}
	return calls
}

// sums writes one statement for each of the player's rows.
func (w sideWriter) sums(entries []kernel.Entry, assignment string, scale jen.Code) (statements []jen.Code) {
	rows := map[int32][]kernel.Entry{}
	for _, e := range entries {
		if e.Row, e.Column = w.own(e.Row, e.Column); e.Value != 0 {
			rows[e.Row] = append(rows[e.Row], e)
		}
	}
	for _, row := range slices.Sorted(maps.Keys(rows)) {
		sum := combination(rows[row])
		if scale != nil {
			sum = jen.Add(scale).Op("*").Parens(sum)
		}
		statements = append(statements, jen.Id("loss").Index(jen.Lit(int(row))).Op(assignment).Add(sum))
	}
	return statements
}

// combination multiplies once for each size of coefficient.
func combination(entries []kernel.Entry) *jen.Statement {
	bySize := map[float64][]kernel.Entry{}
	for _, e := range entries {
		bySize[math.Abs(e.Value)] = append(bySize[math.Abs(e.Value)], e)
	}
	sum := jen.Null()
	for i, size := range slices.Sorted(maps.Keys(bySize)) {
		group := bySize[size]
		reaches := jen.Id("reach").Index(jen.Lit(int(group[0].Column)))
		for _, e := range group[1:] {
			reaches.Op(map[bool]string{true: "+", false: "-"}[e.Value == group[0].Value]).Id("reach").Index(jen.Lit(int(e.Column)))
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

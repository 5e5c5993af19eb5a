package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// ruleFunction collects the arrays and parameters that a function's statements use.
type ruleFunction struct {
	sideWriter
	declared map[string]bool
	prologue []jen.Code
}

func (r *ruleFunction) local(name string, value jen.Code) *jen.Statement {
	if !r.declared[name] {
		r.declared[name] = true
		r.prologue = append(r.prologue, jen.Id(name).Op(":=").Add(value))
	}
	return jen.Id(name)
}

func (r *ruleFunction) array(array codelet.Array) *jen.Statement {
	switch array {
	case codelet.State:
		return r.local("state", asArray(r.RowEnd, jen.Id("f").Dot("State")))
	case codelet.Aux:
		return r.local("aux", asArray(r.RowEnd, jen.Id("f").Dot("Aux")))
	case codelet.Weight:
		return r.local("weights", asArray(r.Weights, jen.Id("f").Dot("Weights")))
	}
	return r.local("flow", asArray(r.Size, jen.Id("f").Dot("Flow")))
}

// infoset writes a rule for one infoset, whose first action, parent and weight are at the given indices.
func (r *ruleFunction) infoset(rule codelet.Rule, band *kernel.Band, index func(offset int32) jen.Code, parent jen.Code) []jen.Code {
	return codelet.GoPrinter{
		Float: "float64", Branch: r.tiny,
		Element: func(array codelet.Array, a codelet.Action) *jen.Statement {
			switch array {
			case codelet.Parent:
				return r.array(array).Index(parent)
			case codelet.Weight:
				return r.array(array).Index(index(band.Weight))
			}
			return r.array(array).Index(index(band.Row + int32(a)*band.Stride))
		},
		Parameter: func(i int) *jen.Statement {
			field := string(rune('A' + i))
			return r.local("param"+field, jen.Id("f").Dot(field))
		},
		ByPrecision: func(n codelet.Number) *jen.Statement { return jen.Lit(n.Double) },
	}.Print(rule.Build(int(band.Actions), codelet.Scalar))
}

// ruleFunctions writes a function a rule, and returns the table of them.
func (w sideWriter) ruleFunctions(write func(*ruleFunction, codelet.Rule) []jen.Code) jen.Dict {
	table := jen.Dict{}
	for _, rule := range scalarRules(w.tiny) {
		r := &ruleFunction{sideWriter: w, declared: map[string]bool{}}
		body, name := write(r, rule), w.name(rule.Name)
		w.file.Line().Comment(name + " " + rule.Doc)
		w.file.Func().Id(name).Params(jen.Id("f").Add(frameType())).Block(append(r.prologue, body...)...)
		table[jen.Qual(kernelPath, rule.Name)] = jen.Id(name)
	}
	return table
}

// loopedRules writes a loop over the lanes of each band.
func (w sideWriter) loopedRules() jen.Dict {
	return w.ruleFunctions(func(r *ruleFunction, rule codelet.Rule) []jen.Code {
		return w.throughBands(rule.Descent, func() jen.Code { return r.array(codelet.Flow) }, func(_ int, band *kernel.Band) jen.Code {
			lane := func(offset int32) jen.Code { return jen.Lit(int(offset)).Op("+").Id("i") }
			return jen.For(jen.Id("i").Op(":=").Range().Lit(int(band.Lanes))).Block(r.infoset(rule, band, lane, lane(band.Parent))...)
		})
	})
}

// unrolledRules writes out every infoset, each straight from or to its parent.
func (w sideWriter) unrolledRules() jen.Dict {
	return w.ruleFunctions(func(r *ruleFunction, rule codelet.Rule) (body []jen.Code) {
		for _, step := range w.steps(rule.Descent) {
			i, band := step.Index, &w.Bands[step.Index]
			if step.Op != plan.Apply && band.Actions > 1 {
				continue // the rule reads its parent in place
			}
			for lane, parent := range band.Parents {
				at := func(offset int32) jen.Code { return jen.Lit(int(offset + lane)) }
				flow := func(index jen.Code) *jen.Statement { return r.array(codelet.Flow).Index(index) }
				body = append(body, jen.Line().Add(comment(w.describe(i, lane))))
				switch {
				case band.Actions > 1:
					body = append(body, jen.Block(r.infoset(rule, &band.Band, at, jen.Lit(int(parent)))...))
				case rule.Descent:
					body = append(body, flow(at(band.Row)).Op("=").Add(flow(jen.Lit(int(parent)))))
				default:
					body = append(body, flow(jen.Lit(int(parent))).Op("+=").Add(flow(at(band.Row))))
				}
			}
		}
		return body
	})
}

// extrapolation writes OFTRL's prediction in scalars, since a vector cannot
// load what scalars have just stored without a stall.
func (w sideWriter) extrapolation() jen.Code {
	if w.RowEnd == 0 {
		return nil
	}
	name := w.name("extrapolate")
	body := []jen.Code{jen.List(jen.Id("loss"), jen.Id("last")).Op(":=").List(asArray(w.RowEnd, jen.Id("flow")), asArray(w.RowEnd, jen.Id("prediction")))}
	for _, band := range w.Bands {
		for action := range band.Actions {
			for lane := range band.Lanes {
				at := jen.Lit(int(band.Row + action*band.Stride + lane))
				loss, last := jen.Id("loss").Index(at), jen.Id("last").Index(at)
				body = append(body, jen.List(loss, last).Op("=").List(jen.Add(loss).Op("+").Parens(jen.Add(loss).Op("-").Add(last)), loss))
			}
		}
	}
	w.file.Line().Comment(name + " swaps the last prediction for the next, which is the loss itself.")
	w.file.Func().Id(name).Params(jen.List(jen.Id("flow"), jen.Id("prediction")).Index().Float64()).Block(body...)
	return jen.Id(name)
}

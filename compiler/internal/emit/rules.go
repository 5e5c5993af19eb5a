package emit

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// arrayNames are what generated rules call their operands.
var arrayNames = []string{"flow", "reaches", "losses", "state", "aux", "steps", "moves", "weights", "last", "parameters"}

// ruleFunction collects the arrays and parameters that a function's statements use.
type ruleFunction struct {
	sideWriter
	locals
	flops int
}

func (r *ruleFunction) array(array codelet.Array) *jen.Statement {
	field, _ := array.Fields()
	length := r.RowEnd
	switch field {
	case "Flow":
		length = r.Size
	case "Weights":
		length = r.Weights
	}
	return r.local(lowerFirst(field), asArray(length, jen.Id("f").Dot(field)))
}

func (r *ruleFunction) element(array codelet.Array, position int32) *jen.Statement {
	return r.array(array).Add(r.index(r.player, position))
}

// infoset writes a rule for one lane of a band, straight from or to its parent.
func (r *ruleFunction) infoset(rule codelet.Rule, band *kernel.Band, lane, parent int32) []jen.Code {
	program := rule.Build(int(band.Actions), codelet.Scalar)
	flops, _ := program.Work()
	r.flops += flops
	return codelet.GoPrinter{
		Float: "float64", Branch: true, Reserved: arrayNames,
		Element: func(array codelet.Array, a codelet.Action) *jen.Statement {
			switch array {
			case codelet.Parent:
				return r.element(array, parent)
			case codelet.Weight:
				return r.array(array).Index(jen.Lit(int(band.Weight + lane)))
			}
			return r.element(array, band.Row+int32(a)*band.Stride+lane)
		},
		Parameter: func(i int) *jen.Statement {
			return r.local("param"+codelet.ParameterField(i), jen.Id("f").Dot(codelet.ParameterField(i)))
		},
		ByPrecision: func(n codelet.Number) *jen.Statement { return jen.Lit(n.Double) },
	}.Print(program)
}

// unroll writes out every infoset.
func (r *ruleFunction) unroll(rule codelet.Rule) (body []jen.Code) {
	for _, step := range r.Steps(map[bool]plan.Op{true: plan.Descend, false: plan.Ascend}[rule.Descent]) {
		band := &r.Bands[step.Index]
		if step.Op != plan.Apply && band.Actions > 1 {
			continue // the rule reads its parent in place
		}
		for lane, parent := range band.Parents {
			body = append(body, jen.Line().Add(comment(r.words.describe(plan.Place{Band: int32(step.Index), Lane: lane}))))
			switch {
			case band.Actions > 1:
				body = append(body, jen.Block(r.infoset(rule, &band.Band, lane, parent)...))
			case rule.Descent:
				body = append(body, r.element(codelet.Flow, band.Row+lane).Op("=").Add(r.element(codelet.Flow, parent)))
			default:
				body = append(body, r.element(codelet.Flow, parent).Op("+=").Add(r.element(codelet.Flow, band.Row+lane)))
			}
		}
	}
	return body
}

// rules writes a function for each rule, and returns the table of them.
func (w sideWriter) rules() jen.Dict {
	table := jen.Dict{}
	for _, rule := range tinyRules() {
		r := &ruleFunction{sideWriter: w}
		body, name := r.unroll(rule), w.name(rule.Name)
		w.file.Line().Comment(name + " " + rule.Doc).Line().Add(course(rule, r.flops))
		w.file.Func().Id(name).Params(jen.Id("f").Add(frameType())).Block(append(r.prologue, body...)...)
		table[jen.Qual(kernelPath, rule.Name)] = jen.Id(name)
	}
	return table
}

// course ends the comment on a function that applies a rule.
func course(rule codelet.Rule, flops int) *jen.Statement {
	return comment(fmt.Sprintf("It goes from the %s, in %d operations.", map[bool]string{true: "top down", false: "bottom up"}[rule.Descent], flops))
}

// extrapolation writes OFTRL's prediction in scalars, since a vector cannot
// load what scalars have just stored without a stall.
func (w sideWriter) extrapolation() jen.Code {
	name := w.name("extrapolate")
	body := []jen.Code{jen.List(jen.Id("loss"), jen.Id("last")).Op(":=").List(asArray(w.RowEnd, jen.Id("flow")), asArray(w.RowEnd, jen.Id("prediction")))}
	for _, band := range w.Bands {
		for lane := range band.Lanes {
			for action := range band.Actions {
				at := w.index(w.player, band.Row+action*band.Stride+lane)
				body = append(body, extrapolated(jen.Id("loss").Add(at), jen.Id("last").Add(at)))
			}
		}
	}
	w.file.Line().Comment(name + " swaps the last prediction for the next, which is the loss itself.")
	w.file.Func().Id(name).Params(jen.List(jen.Id("flow"), jen.Id("prediction")).Index().Float64()).Block(body...)
	return jen.Id(name)
}

package kernelgen

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/codelet"
)

// variants are the numbers of actions for which each rule is generated, in
// the order of the kernel's tables.
func variants() []int {
	actions := []int{codelet.AnyActions}
	for n := 2; n <= codelet.MostUnrolled; n++ {
		actions = append(actions, n)
	}
	return actions
}

func variantName(rule codelet.Rule, actions int) string {
	name := strings.ToLower(rule.Name[:1]) + rule.Name[1:]
	if actions == codelet.AnyActions {
		return name + "N"
	}
	return fmt.Sprint(name, actions)
}

// ruleTable is a composite literal of each rule's variants.
func ruleTable(float string, function func(codelet.Rule, int) jen.Code) *jen.Statement {
	table := jen.Dict{}
	for _, rule := range codelet.Rules {
		var row []jen.Code
		for _, actions := range variants() {
			row = append(row, function(rule, actions))
		}
		table[jen.Id(rule.Name)] = jen.Values(row...)
	}
	return jen.Id("ruleTable").Types(jen.Id(float)).Values(table)
}

// plainRules writes the names of the rules and their plain Go forms.
func plainRules() *jen.File {
	file := newGoFile()
	file.Const().DefsFunc(func(g *jen.Group) {
		weighted, stepped := 0, 0
		for i, rule := range codelet.Rules {
			program := rule.Build(codelet.AnyActions, codelet.Scalar)
			if program.Uses(codelet.Weight) {
				weighted |= 1 << i
			}
			if program.Uses(codelet.Steps) || program.Uses(codelet.Moves) {
				stepped |= 1 << i
			}
			g.Comment(rule.Name + " " + rule.Doc)
			g.Id(rule.Name).Id("Rule").Op("=").Lit(i)
		}
		g.Line().Comment("LeastMass is the sum at or below which PlayAverage plays uniformly in float64.")
		g.Id("LeastMass").Op("=").Lit(codelet.Tiny.Double)
		g.Line().Id("ruleCount").Op("=").Lit(len(codelet.Rules))
		g.Id("mostUnrolled").Op("=").Lit(codelet.MostUnrolled)
		g.Id("weightedRules").Uint64().Op("=").Id(fmt.Sprintf("%#b", weighted))
		g.Id("steppedRules").Uint64().Op("=").Id(fmt.Sprintf("%#b", stepped))
	})
	file.Var().Id("ruleWork").Op("=").Index(jen.Id("ruleCount")).Index(jen.Id("mostUnrolled").Op("+").Lit(1)).Id("work").Values(workTable())
	generic := jen.Id("T").Id("Float")
	file.Func().Id("plainRules").Types(generic).Params().Id("ruleTable").Types(jen.Id("T")).Block(
		jen.Return(ruleTable("T", func(rule codelet.Rule, actions int) jen.Code {
			return jen.Id(variantName(rule, actions)).Types(jen.Id("T"))
		})))
	for _, rule := range codelet.Rules {
		for _, actions := range variants() {
			file.Line().Func().Id(variantName(rule, actions)).Types(generic).Add(ruleParameters("T")).
				Block(plainRule(rule.Build(actions, codelet.Scalar), actions)...)
		}
	}
	for _, function := range codelet.Functions() {
		body := codelet.GoPrinter{
			Float:       "float64",
			Element:     func(codelet.Array, codelet.Action) *jen.Statement { return jen.Id("x") },
			ByPrecision: func(n codelet.Number) *jen.Statement { return jen.Lit(n.Double) },
		}.Print(function.Program)
		file.Line().Comment(function.Name + " " + function.Doc)
		file.Func().Id(function.Name).Params(jen.Id("x").Float64()).Float64().Block(append(body, jen.Return(jen.Id("x")))...)
	}
	return file
}

func workTable() jen.Dict {
	table := jen.Dict{}
	for _, rule := range codelet.Rules {
		row := jen.Dict{}
		for _, actions := range variants()[1:] {
			flops, accesses := rule.Build(actions, codelet.VectorDouble).Work()
			row[jen.Lit(actions)] = jen.Values(jen.Lit(flops), jen.Lit(accesses))
		}
		table[jen.Id(rule.Name)] = jen.Values(row)
	}
	return table
}

func ruleParameters(float string) *jen.Statement {
	return jen.Params(jen.Id("f").Op("*").Id("Frame").Types(jen.Id(float)), jen.Id("b").Op("*").Id("Band"))
}

// plainRule loops over a band's lanes. Each unrolled row is sliced to the
// number of lanes beforehand, which removes the bounds checks.
func plainRule(program codelet.Program, actions int) []jen.Code {
	body := []jen.Code{jen.List(jen.Id("lanes"), jen.Id("stride")).Op(":=").
		List(jen.Int().Call(jen.Id("b").Dot("Lanes")), jen.Int().Call(jen.Id("b").Dot("Stride")))}
	if actions == codelet.AnyActions {
		body = append(body, jen.Id("actions").Op(":=").Int().Call(jen.Id("b").Dot("Actions")))
	}
	declared := map[string]bool{}
	local := func(name string, value *jen.Statement) *jen.Statement {
		if !declared[name] {
			declared[name] = true
			body = append(body, jen.Id(name).Op(":=").Add(value))
		}
		return jen.Id(name)
	}
	from := func(field, offset string) *jen.Statement {
		return jen.Id("f").Dot(field).Index(jen.Id("b").Dot(offset).Op(":"))
	}
	lanes := jen.Index(jen.Op(":").Id("lanes"))
	printer := codelet.GoPrinter{
		Float: "T",
		Element: func(array codelet.Array, a codelet.Action) *jen.Statement {
			switch array {
			case codelet.Held:
				return jen.Id("held").Index(jen.Id("i").Op("&").Lit(stageLanes - 1)).Index(jen.Lit(int(a)))
			case codelet.Parent:
				return local("parents", from("Flow", "Parent").Add(lanes)).Index(jen.Id("i"))
			case codelet.Weight:
				return local("weights", from("Weights", "Weight").Add(lanes)).Index(jen.Id("i"))
			}
			field, _ := array.Fields()
			name := strings.ToLower(field)
			if a == codelet.Looping {
				return local(name, from(field, "Row")).Index(jen.Id("a").Op("*").Id("stride").Op("+").Id("i"))
			}
			row := from(field, "Row").Index(jen.Lit(int(a)).Op("*").Id("stride").Op(":")).Add(lanes)
			return local(name+string(rune('A'+a)), row).Index(jen.Id("i"))
		},
		Parameter: func(index int) *jen.Statement {
			field := codelet.ParameterField(index)
			return local("param"+field, jen.Id("f").Dot(field))
		},
		ByPrecision: func(n codelet.Number) *jen.Statement {
			return jen.Id("byPrecision").Types(jen.Id("T")).Call(jen.Lit(n.Double), jen.Lit(n.Single))
		},
	}
	stages, held := program.Stages()
	if held == 0 {
		lane := printer.Print(program)
		return append(body, jen.For(jen.Id("i").Op(":=").Range().Id("lanes")).Block(lane...))
	}
	loops := []jen.Code{jen.Id("end").Op(":=").Min(jen.Id("first").Op("+").Lit(stageLanes), jen.Id("lanes"))}
	for _, stage := range stages {
		loops = append(loops, jen.For(jen.Id("i").Op(":=").Id("first"), jen.Id("i").Op("<").Id("end"), jen.Id("i").Op("++")).Block(printer.Print(stage)...))
	}
	return append(body, jen.Var().Id("held").Index(jen.Lit(stageLanes)).Index(jen.Lit(held)).Id("T"),
		jen.For(jen.Id("first").Op(":=").Lit(0), jen.Id("first").Op("<").Id("lanes"), jen.Id("first").Op("+=").Lit(stageLanes)).Block(loops...))
}

// stageLanes is how many infosets go through a stage of a program together. It is a power of two.
const stageLanes = 8

package emit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/codegen/simd"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// fusedWriter writes a game's routines: for the subgames of its fusion, and for a trunk that is one subtree for each hand.
type fusedWriter struct {
	fusion *fuse.Result // or nil
	shapes []*fuse.Shape
	trunks [2]*trunkTree
	swept  *[2]sweptSide // or nil
	words  [2]*words
}

func newFusedWriter(p *plan.Plan, fusion *fuse.Result) *fusedWriter {
	w := &fusedWriter{fusion: fusion}
	for player := range w.trunks {
		w.words[player], w.trunks[player] = newWords(p, player), asSmallTree(&p.Stages[0].Sides[player])
		if fusion == nil {
			continue
		}
		w.shapes, w.trunks[player] = fusion.Shapes, asSmallTree(&fusion.Top.Stages[0].Sides[player])
		if t := w.trunks[player]; t != nil {
			for i, band := range t.side.Bands {
				t.Infosets[i].Example = fusion.Origins[player][band.Weight]
			}
		}
	}
	if fusion == nil {
		if w.swept = asSwept(p); w.swept != nil {
			w.trunks = [2]*trunkTree{}
		}
	}
	return w
}

// iterationRules leaves out the rules that run once in many iterations, and those that spend their time in exp and log.
func iterationRules() []codelet.Rule {
	return rulesOf(kernel.PlayRegrets, kernel.PlayClipped, kernel.PlayStored, kernel.MatchRegrets, kernel.MatchClipped,
		kernel.ClipStored, kernel.MatchPredicted, kernel.EuclideanProx, kernel.EuclideanLeader, kernel.AdaptiveProx)
}

func rulesOf(numbers ...kernel.Rule) (rules []codelet.Rule) {
	for _, number := range numbers {
		rules = append(rules, codelet.Rules[number])
	}
	return rules
}

// allVariants adds the one rule that comes after an extrapolation, in OFTRL, and
// the energy of adaptive steps, which is cheaper than to copy its operands back.
func allVariants() (variants []variant) {
	for _, rule := range append(iterationRules(), rulesOf(kernel.SumEnergy)...) {
		if variants = append(variants, variant{Rule: rule}); rule.Name == "EuclideanLeader" {
			variants = append(variants, variant{rule, true})
		}
	}
	return variants
}

func lowerFirst(name string) string { return strings.ToLower(name[:1]) + name[1:] }

// sideName tells the sides of the shapes apart, as in Shape1P2.
func sideName(shape, player int) string { return fmt.Sprint("Shape", shape+1, "P", player+1) }

// structureOf is alike for sides that can share their rules.
func structureOf(side *fuse.Side) (key string) {
	for _, subtree := range side.Subtrees {
		key += fmt.Sprint(subtree.Ports, subtree.Paid)
		for _, set := range subtree.Infosets {
			key += fmt.Sprint(" ", set.Parent, set.Actions, ";")
		}
	}
	return key
}

// backEnd writes a routine, and returns its name in Go.
type backEnd struct {
	kernel, float string
	lanes         int
	rule          func(shape, player int, v variant) string
	losses        func(shape, player int) string
	// These are nil to leave the trunk, and the top's products, to the kernel.
	trunk func(player int, v variant) string
	top   func(player int) jen.Dict
	swept func(b *backEnd, player int) jen.Dict
}

func (b *backEnd) generic(name string) *jen.Statement {
	return jen.Qual(kernelPath, name).Types(jen.Id(b.float))
}

// ruleRoutines writes a routine for each variant, and returns the fields of a kernel.RuleRoutines.
func (b *backEnd) ruleRoutines(variants []variant, write func(variant) string) jen.Dict {
	rules, fields := map[string]jen.Dict{}, jen.Dict{}
	for _, v := range variants {
		field := map[bool]string{false: "Rules", true: "Extrapolating"}[v.extrapolates]
		if rules[field] == nil {
			rules[field] = jen.Dict{}
			fields[jen.Id(field)] = b.generic("ByRule").Values(rules[field])
		}
		rules[field][jen.Qual(kernelPath, v.Name)] = jen.Id(write(v))
	}
	return fields
}

// trunkVariants extrapolate only in a top that has the whole game's losses.
func (w *fusedWriter) trunkVariants() []variant {
	return slices.DeleteFunc(allVariants(), func(v variant) bool { return v.extrapolates && (w.fusion == nil || len(w.shapes) > 0) })
}

// table writes every routine, and returns the kernel.Fused of them.
func (w *fusedWriter) table(b backEnd) jen.Code {
	fields := jen.Dict{jen.Id("Kernel"): jen.Lit(b.kernel), jen.Id("Lanes"): jen.Lit(b.lanes)}
	if w.swept != nil {
		fields[jen.Id("Swept")] = jen.Op("&").Index(jen.Lit(2)).Add(b.generic("SweptRoutines")).Values(jen.Values(b.swept(&b, 0)), jen.Values(b.swept(&b, 1)))
		return b.generic("Fused").Values(fields)
	}
	var trunks, tops, shapes []jen.Code
	for player := range w.trunks {
		trunk, top := jen.Dict{}, jen.Dict{}
		if w.trunks[player] != nil && b.trunk != nil {
			trunk = b.ruleRoutines(w.trunkVariants(), func(v variant) string { return b.trunk(player, v) })
		}
		if w.fusion != nil && b.top != nil {
			top = b.top(player)
		}
		trunks, tops = append(trunks, jen.Values(trunk)), append(tops, jen.Values(top))
	}
	byStructure := map[string]jen.Code{}
	for i, shape := range w.shapes {
		var sides []jen.Code
		for player := range shape.Sides {
			key := structureOf(&shape.Sides[player])
			if byStructure[key] == nil {
				byStructure[key] = b.generic("RuleRoutines").Values(b.ruleRoutines(allVariants(), func(v variant) string { return b.rule(i, player, v) }))
			}
			sides = append(sides, jen.Values(jen.Dict{jen.Id("RuleRoutines"): byStructure[key], jen.Id("Losses"): jen.Id(b.losses(i, player))}))
		}
		shapes = append(shapes, jen.Values(sides...))
	}
	fields[jen.Id("Trunk")] = jen.Index(jen.Lit(2)).Add(b.generic("RuleRoutines")).Values(trunks...)
	fields[jen.Id("Top")] = jen.Index(jen.Lit(2)).Add(b.generic("TopRoutines")).Values(tops...)
	fields[jen.Id("Shapes")] = jen.Index().Index(jen.Lit(2)).Add(b.generic("ShapeRoutines")).Values(shapes...)
	return b.generic("Fused").Values(fields)
}

// registration names a table, and adds it to the package's passes.
func registration(name, float string, table jen.Code) *jen.Statement {
	list := jen.Id("passes").Dot("F" + float[1:])
	return jen.Line().Var().Id(name).Op("=").Add(table).Line().
		Line().Func().Id("init").Params().Block(jen.Add(list).Op("=").Append(list, jen.Id(name)))
}

// written adds a routine to a file, and returns its symbol.
func written(file *simd.File, name string, write func(routine)) string {
	r := newRoutine(file, lowerFirst(name))
	write(r)
	return r.Name
}

// assembly returns the text for one target, and the Go that declares its routines.
func (w *fusedWriter) assembly(target simd.Target) ([]byte, jen.Code, error) {
	file := simd.NewFile(target)
	stubs := registration(target.Symbol("routines"), target.Float(), w.table(backEnd{
		kernel: target.Name, float: target.Float(), lanes: target.Lanes(),
		rule: func(shape, player int, v variant) string {
			return written(file, v.name()+sideName(shape, player), func(r routine) { shapeRule(r, v, &w.shapes[shape].Sides[player], w.words[player], false) })
		},
		losses: func(shape, player int) string {
			sides := &w.shapes[shape].Sides
			return written(file, "losses"+sideName(shape, player), func(r routine) { shapeLosses(r, &sides[player], &sides[1-player]) })
		},
		trunk: func(player int, v variant) string {
			return written(file, fmt.Sprint(v.name(), "TrunkP", player+1), func(r routine) { trunkRule(r, v, w.trunks[player], w.words[player]) })
		},
		top: func(player int) jen.Dict {
			routines := jen.Dict{}
			if programs, name := w.fusion.TopLosses, fmt.Sprint("lossesTopP", player+1); programs != nil {
				routines[jen.Id("Losses")] = jen.Id(topLosses(file, name, w.fusion, player))
			}
			payoffs, values := w.fusion.Returns(player, target.Lanes())
			for i, entries := range [][]kernel.Entry{payoffs, values} {
				if field := []string{"Payoffs", "Values"}[i]; 0 < len(entries) && len(entries) <= mostSpelledReturns {
					routines[jen.Id(field)] = jen.Id(written(file, fmt.Sprint(field, "TopP", player+1), func(r routine) { topReturns(r, entries) }))
				}
			}
			return routines
		},
		swept: func(b *backEnd, player int) jen.Dict { return w.sweptRoutines(b, file, player) },
	}))
	stubs.Line()
	for _, f := range file.Functions() {
		stubs.Line().Func().Id(f.Name + f.Signature)
	}
	source, err := file.Source(generatedMark)
	return source, stubs, err
}

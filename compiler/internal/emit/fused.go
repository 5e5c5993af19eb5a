package emit

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/codegen/simd"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// fusedWriter writes a game's routines: for the subgames of its fusion, and for a trunk that is one subtree.
type fusedWriter struct {
	fusion *fuse.Result // or nil
	shapes []*fuse.Shape
	trunks [2]*trunkTree
	words  [2]*words
}

func newFusedWriter(p *plan.Plan, fusion *fuse.Result) *fusedWriter {
	w := &fusedWriter{fusion: fusion}
	for player := range w.trunks {
		w.words[player], w.trunks[player] = newWords(p, player), asTree(&p.Stages[0].Sides[player])
		if fusion == nil {
			continue
		}
		w.shapes, w.trunks[player] = fusion.Shapes, asTree(&fusion.Top.Stages[0].Sides[player])
		if t := w.trunks[player]; t != nil {
			for i, band := range t.side.Bands {
				t.Infosets[i].Example = fusion.Origins[player][band.Weight]
			}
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

// shapeVariants adds the one rule that comes after an extrapolation, in OFTRL, and
// the energy of adaptive steps, which is cheaper than to copy its operands back.
func shapeVariants() (variants []variant) {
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
}

// table writes every routine, and returns the kernel.Fused of them.
func (w *fusedWriter) table(b backEnd) jen.Code {
	generic := func(name string) *jen.Statement { return jen.Qual(kernelPath, name).Types(jen.Id(b.float)) }
	ruleMap := func(rules jen.Dict) jen.Code {
		return jen.Map(jen.Qual(kernelPath, "Rule")).Add(generic("Routine")).Values(rules)
	}
	var trunks, tops, shapes []jen.Code
	for player, trunk := range w.trunks {
		rules := jen.Dict{}
		for _, rule := range iterationRules() {
			if trunk != nil && b.trunk != nil {
				rules[jen.Qual(kernelPath, rule.Name)] = jen.Id(b.trunk(player, variant{Rule: rule}))
			}
		}
		top := jen.Dict{}
		if w.fusion != nil && b.top != nil {
			top = b.top(player)
		}
		trunks, tops = append(trunks, jen.Values(rules)), append(tops, jen.Values(top))
	}
	written := map[string]map[bool]jen.Dict{}
	for i, shape := range w.shapes {
		var sides []jen.Code
		for player := range shape.Sides {
			key := structureOf(&shape.Sides[player])
			if written[key] == nil {
				written[key] = map[bool]jen.Dict{false: {}, true: {}}
				for _, v := range shapeVariants() {
					written[key][v.extrapolates][jen.Qual(kernelPath, v.Name)] = jen.Id(b.rule(i, player, v))
				}
			}
			sides = append(sides, jen.Values(jen.Dict{
				jen.Id("Rules"): ruleMap(written[key][false]), jen.Id("Extrapolating"): ruleMap(written[key][true]),
				jen.Id("Losses"): jen.Id(b.losses(i, player)),
			}))
		}
		shapes = append(shapes, jen.Values(sides...))
	}
	return generic("Fused").Values(jen.Dict{
		jen.Id("Kernel"): jen.Lit(b.kernel), jen.Id("Lanes"): jen.Lit(b.lanes),
		jen.Id("Trunk"):  jen.Index(jen.Lit(2)).Map(jen.Qual(kernelPath, "Rule")).Add(generic("Routine")).Values(trunks...),
		jen.Id("Top"):    jen.Index(jen.Lit(2)).Add(generic("TopRoutines")).Values(tops...),
		jen.Id("Shapes"): jen.Index().Index(jen.Lit(2)).Add(generic("ShapeRoutines")).Values(shapes...),
	})
}

// register has a file's init add a table to the package's passes.
func register(file *jen.File, float string, table jen.Code) {
	list := jen.Id("passes").Dot("F" + float[1:])
	file.Line().Func().Id("init").Params().Block(jen.Add(list).Op("=").Append(list, table))
}

// assembly returns the text for one target, and declares its routines in a file of stubs.
func (w *fusedWriter) assembly(target simd.Target, stubs *jen.File) ([]byte, error) {
	file := simd.NewFile(target)
	written := func(name string, write func(routine)) string {
		r := newRoutine(file, lowerFirst(name))
		write(r)
		return r.Name
	}
	register(stubs, target.Float(), w.table(backEnd{
		kernel: target.Name, float: target.Float(), lanes: target.Lanes(),
		rule: func(shape, player int, v variant) string {
			return written(v.name()+sideName(shape, player), func(r routine) { shapeRule(r, v, &w.shapes[shape].Sides[player], w.words[player]) })
		},
		losses: func(shape, player int) string {
			sides := &w.shapes[shape].Sides
			return written("losses"+sideName(shape, player), func(r routine) { shapeLosses(r, &sides[player], &sides[1-player]) })
		},
		trunk: func(player int, v variant) string {
			return written(fmt.Sprint(v.name(), "TrunkP", player+1), func(r routine) { trunkRule(r, v, w.trunks[player], w.words[player]) })
		},
		top: func(player int) jen.Dict {
			routines := jen.Dict{}
			if programs, name := w.fusion.TopLosses, fmt.Sprint("lossesTopP", player+1); programs != nil && target.ISA == simd.AVX512 {
				routines[jen.Id("Losses")] = jen.Id(simd.Target{ISA: simd.AVX2, Size: target.Size}.Symbol(name))
			} else if programs != nil {
				size := int(w.fusion.Top.Stages[0].Sides[player].Size)
				routines[jen.Id("Losses")] = jen.Id(written(name, func(r routine) { topLosses(r, &programs[player], size) }))
			}
			payoffs, values := w.fusion.Returns(player, target.Lanes())
			for i, entries := range [][]kernel.Entry{payoffs, values} {
				if field := []string{"Payoffs", "Values"}[i]; 0 < len(entries) && len(entries) <= mostSpelledReturns {
					routines[jen.Id(field)] = jen.Id(written(fmt.Sprint(field, "TopP", player+1), func(r routine) { topReturns(r, entries) }))
				}
			}
			return routines
		},
	}))
	stubs.Line()
	for _, f := range file.Functions() {
		stubs.Func().Id(f.Name + f.Signature)
	}
	return file.Source(generatedMark)
}

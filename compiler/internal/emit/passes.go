package emit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// These bound the code, and so the time that Go takes to compile it.
const (
	// tinySequences is where vectors start to beat unrolled scalars, for both players together.
	tinySequences = 48
	// smallCycles is where the tables' overhead stops mattering.
	smallCycles = 40_000
	// smallActions counts the actions of a player's bands, and smallLinks the lanes of its links.
	smallActions, smallLinks = 24, 600
	// mostUnrolled is the most actions of one infoset: a sorting network grows with their square.
	mostUnrolled = 8
)

// scalarRules leaves out the rules that run once, and those that spend their time in exp and log.
func scalarRules(tiny bool) []codelet.Rule {
	names := []string{"PlayRegrets", "PlayClipped", "PlayStored", "MatchRegrets", "MatchClipped", "EuclideanProx", "EuclideanLeader"}
	if tiny {
		names = append(names, "ClipStored", "MatchPredicted", "PlayAverage", "BestResponse")
	}
	return slices.DeleteFunc(slices.Clone(codelet.Rules), func(r codelet.Rule) bool { return !slices.Contains(names, r.Name) })
}

// sideWriter writes the code for one player's part of the trunk.
type sideWriter struct {
	*plan.Side
	file   *jen.File
	plan   *plan.Plan
	player int
	tiny   bool
}

func passesFile(p *plan.Plan, name string) *jen.File {
	file, trunk := newFile(name), &p.Stages[0]
	sequences, widest, small := 0, int32(0), trunk.Cycles <= smallCycles && len(p.Stages) == 1
	for _, side := range trunk.Sides {
		actions, linked := 0, 0
		for _, band := range side.Bands {
			sequences, actions = sequences+int(band.Actions*band.Lanes), actions+int(band.Actions)
			widest = max(widest, band.Actions)
			if band.Link != nil {
				linked += int(band.Lanes)
			}
		}
		small = small && actions <= smallActions && linked <= smallLinks
	}
	small = small && widest <= mostUnrolled
	tiny := len(p.Stages) == 1 && widest <= mostUnrolled && sequences <= tinySequences

	var plain, vector []jen.Code
	declaration := file.Var().Id("passes").Op("=").Qual(kernelPath, "Passes")
	for player := range trunk.Sides {
		w := sideWriter{Side: &trunk.Sides[player], file: file, plan: p, player: player, tiny: tiny}
		switch {
		case tiny:
			plain = append(plain, w.playerPasses(w.unrolledRules(), w.product(), w.extrapolation()))
		case small:
			w.links()
			plain = append(plain, w.playerPasses(w.loopedRules(), w.product(), nil))
			vector = append(vector, w.playerPasses(w.vectorRules(), nil, nil))
		}
	}
	fields := jen.Dict{}
	declare := func(name string, players []jen.Code) jen.Code {
		file.Line().Var().Id(name).Op("=").Index(jen.Lit(2)).Qual(kernelPath, "PlayerPasses").Values(players...)
		return jen.Id(name)
	}
	if tiny {
		unrolled := declare("unrolled", plain)
		fields = jen.Dict{jen.Id("Plain"): unrolled, jen.Id("Vector"): unrolled}
	} else if small {
		fields = jen.Dict{jen.Id("Plain"): declare("plain", plain), jen.Id("Vector"): declare("vector", vector)}
	}
	declaration.Values(fields)
	return file
}

func (w sideWriter) playerPasses(rules jen.Dict, product, extrapolation jen.Code) jen.Code {
	fields := jen.Dict{jen.Id("Rules"): jen.Map(jen.Qual(kernelPath, "Rule")).Func().Params(frameType()).Values(rules)}
	if product != nil {
		fields[jen.Id("Product")] = product
	}
	if extrapolation != nil {
		fields[jen.Id("Extrapolate")] = extrapolation
	}
	return jen.Values(fields)
}

func frameType() *jen.Statement { return jen.Op("*").Qual(kernelPath, "Frame").Types(jen.Float64()) }

func arrayType(length int32) *jen.Statement {
	return jen.Op("*").Index(jen.Lit(int(length))).Float64()
}

// asArray views the start of a slice as an array, which needs no bounds checks.
func asArray(length int32, slice jen.Code) *jen.Statement {
	return jen.Parens(arrayType(length)).Call(slice)
}

func (w sideWriter) name(word string) string {
	return fmt.Sprint(strings.ToLower(word[:1]), word[1:], "P", w.player+1)
}

// steps spells out a descent, or else an ascent.
func (w sideWriter) steps(descent bool) []plan.Step {
	if descent {
		return w.Steps(plan.Descend)
	}
	return w.Steps(plan.Ascend)
}

// describe names a lane of a band in the game's words.
func (w sideWriter) describe(band int, lane int32) string {
	form, treeplex := w.plan.Form, &w.plan.Form.Players[w.player]
	for i, place := range w.plan.Places[w.player] {
		if hand := int(lane - place.Lane); int(place.Band) == band && 0 <= hand && hand < len(treeplex.Hands) {
			d := treeplex.Decisions[i]
			return printable(form.Words.Phrase(d.History, treeplex.Hands[hand].Label) + ": " + strings.Join(form.Words.ActionLists[d.ActionList], ", "))
		}
	}
	return ""
}

func (w sideWriter) describeBand(band int) jen.Code {
	return comment(fmt.Sprintf("%d infosets like %s", w.Bands[band].Lanes, w.describe(band, 0)))
}

// throughBands prints each step: a call for a link, and the given work for a band.
func (w sideWriter) throughBands(descent bool, flow func() jen.Code, work func(int, *kernel.Band) jen.Code) (body []jen.Code) {
	described := -1
	for _, step := range w.steps(descent) {
		if step.Index != described {
			body, described = append(body, jen.Line().Add(w.describeBand(step.Index))), step.Index
		}
		if step.Op == plan.Apply {
			body = append(body, work(step.Index, &w.Bands[step.Index].Band))
		} else {
			body = append(body, jen.Id(w.linkName(descent, step.Index)).Call(flow()))
		}
	}
	return body
}

// vectorRules writes one descent and one ascent, which serve every rule.
func (w sideWriter) vectorRules() jen.Dict {
	bands := w.name("bands")
	w.file.Line().Var().Id(bands).Op("=").Qual(kernelPath, "NewBands").CallFunc(func(g *jen.Group) {
		for _, b := range w.Bands {
			g.Line().Qual(kernelPath, "Band").Id(fmt.Sprintf("{Actions: %d, Lanes: %d, Stride: %d, Row: %d, Parent: %d, Weight: %d}",
				b.Actions, b.Lanes, b.Stride, b.Row, b.Parent, b.Weight))
		}
		g.Line()
	})
	names := map[bool]string{true: w.name("descend"), false: w.name("ascend")}
	for _, descent := range []bool{true, false} {
		body := w.throughBands(descent, func() jen.Code { return asArray(w.Size, jen.Id("f").Dot("Flow")) }, func(i int, _ *kernel.Band) jen.Code {
			return jen.Id("pass").Dot("Apply").Call(jen.Lit(i))
		})
		if slices.ContainsFunc(w.Bands, func(b plan.Band) bool { return b.Actions > 1 }) {
			body = slices.Insert(body, 0, jen.Code(jen.Id("pass").Op(":=").Id("f").Dot("Begin").Call(jen.Id("rule"), jen.Id(bands))))
		}
		w.file.Line().Commentf("%s runs a rule over player %d's treeplex on the vector kernel.", names[descent], w.player+1)
		w.file.Func().Id(names[descent]).Params(jen.Id("f").Add(frameType()), jen.Id("rule").Qual(kernelPath, "Rule")).Block(body...)
	}
	rules := jen.Dict{}
	for _, rule := range codelet.Rules {
		rules[jen.Qual(kernelPath, rule.Name)] = jen.Func().Params(jen.Id("f").Add(frameType())).
			Values(jen.Id(names[rule.Descent]).Call(jen.Id("f"), jen.Qual(kernelPath, rule.Name)))
	}
	return rules
}

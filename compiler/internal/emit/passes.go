package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

const (
	// tinySequences is where vectors start to beat unrolled scalars, for both players together.
	tinySequences = 48
	// fewestLanes is the hands with which vectors beat them even so.
	fewestLanes = 3
	// mostUnrolled is the most actions of one infoset: a sorting network grows with their square.
	mostUnrolled = 8
)

func isTiny(p *plan.Plan) bool {
	sequences := 0
	for _, side := range p.Stages[0].Sides {
		for _, band := range side.Bands {
			if sequences += int(band.Actions) * int(band.Lanes); band.Actions > mostUnrolled {
				return false
			}
		}
	}
	return p.Spellable() && len(p.Stages) == 1 && sequences <= tinySequences
}

// outrunsScalars asks of a tiny game that routines do all of an iteration, with enough hands in their lanes.
func outrunsScalars(fusion *fuse.Result) bool {
	sides := &fusion.Top.Stages[0].Sides
	fills := func(side *plan.Side) bool { return asSmallTree(side) != nil && side.Bands[0].Lanes >= fewestLanes }
	return len(fusion.Shapes) == 0 && fusion.TopLosses != nil && fills(&sides[0]) && fills(&sides[1])
}

// tinyRules adds those that check the gap.
func tinyRules() []codelet.Rule {
	return append(iterationRules(), rulesOf(kernel.PlayAverage, kernel.BestResponse)...)
}

// sideWriter writes one player's part of a tiny game, infoset by infoset.
type sideWriter struct {
	*plan.Side
	file   *jen.File
	plan   *plan.Plan
	player int
	words  *words
	// names has the constants for each player's sequences, by position.
	names [2]map[int32]string
}

// unroll writes a tiny game in scalars, and returns its kernel.PlayerPasses.
func unroll(p *plan.Plan, file *jen.File) jen.Code {
	var writers [2]sideWriter
	var names [2]map[int32]string
	for player := range writers {
		writers[player] = sideWriter{Side: &p.Stages[0].Sides[player], file: file, plan: p, player: player, words: newWords(p, player)}
		names[player] = writers[player].declareSequences()
	}
	var players []jen.Code
	for _, w := range writers {
		w.names = names
		fields := jen.Dict{jen.Id("Rules"): jen.Map(jen.Qual(kernelPath, "Rule")).Func().Params(frameType()).Values(w.rules())}
		if product := w.product(); product != nil {
			fields[jen.Id("Product")] = product
		}
		if w.RowEnd > 0 {
			fields[jen.Id("Extrapolate")] = w.extrapolation()
		}
		players = append(players, jen.Values(fields))
	}
	return jen.Index(jen.Lit(2)).Qual(kernelPath, "PlayerPasses").Values(players...)
}

// declareSequences names each position by what the player has seen and then does.
func (w sideWriter) declareSequences() map[int32]string {
	names, taken, prefix := map[int32]string{}, namer{}, fmt.Sprint("p", w.player+1)
	var constants []jen.Code
	declare := func(position int32, words ...string) {
		if names[position] == "" {
			names[position] = taken.name(prefix, words...)
			constants = append(constants, jen.Id(names[position]).Op("=").Lit(int(position)))
		}
	}
	for i, band := range w.Bands {
		for lane, parent := range band.Parents {
			seen, _, actions := w.words.at(plan.Place{Band: int32(i), Lane: lane})
			var words []string
			for _, event := range seen {
				words = append(words, event.Text)
			}
			declare(parent, "Root")
			for action := range band.Actions {
				declare(band.Row+action*band.Stride+lane, slices.Concat(words, actions[min(int(action), len(actions)):][:min(1, len(actions))])...)
			}
		}
	}
	if len(constants) > 0 {
		w.file.Line().Commentf("Where player %d's sequences lie, named by what the player has seen and then does.", w.player+1)
		w.file.Const().Defs(constants...)
	}
	return names
}

// index is a position in a player's vectors, by name if it has one.
func (w sideWriter) index(player int, position int32) *jen.Statement {
	if name := w.names[player][position]; name != "" {
		return jen.Index(jen.Id(name))
	}
	return jen.Index(jen.Lit(int(position)))
}

func frameType() *jen.Statement { return jen.Op("*").Qual(kernelPath, "Frame").Types(jen.Float64()) }

func arrayType(length int32) *jen.Statement {
	return jen.Op("*").Index(jen.Lit(int(length))).Float64()
}

// asArray views the start of a slice as an array, which needs no bounds checks.
func asArray(length int32, slice jen.Code) *jen.Statement {
	return jen.Parens(arrayType(length)).Call(slice)
}

func (w sideWriter) name(word string) string { return fmt.Sprint(lowerFirst(word), "P", w.player+1) }

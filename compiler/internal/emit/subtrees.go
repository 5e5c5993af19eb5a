package emit

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/codegen/codelet"
)

// plainWriter writes the shapes in Go, one subgame at a time: a struct for each
// subtree, with a field for each sequence, and a function for each rule on it.
// The plain Go kernel runs them, and the assembly does the same in each lane.
type plainWriter struct {
	*fusedWriter
	file     *jen.File
	subtrees map[*fuse.Subtree]*plainSubtree
}

type plainSubtree struct {
	*fuse.Subtree
	words *words
	// name is that of its struct, and field that of its array in the side's.
	name, field string
	sequences   []string
}

func (w *fusedWriter) plain(file *jen.File) {
	p := &plainWriter{w, file, map[*fuse.Subtree]*plainSubtree{}}
	for i, shape := range w.shapes {
		for player := range shape.Sides {
			p.declareSide(i, player)
		}
	}
	declareViews(file)
	file.Add(registration("plainRoutines", "float64", w.table(backEnd{kernel: "go", float: "float64", lanes: 1, rule: p.rule, losses: p.losses})))
}

// declareViews gives kernel.Operands their types.
func declareViews(file *jen.File) {
	pointer := func(to jen.Code) jen.Code { return jen.Id("(*S)").Call(jen.Qual("unsafe", "Pointer").Call(to)) }
	declare := func(doc, signature string, result jen.Code) {
		file.Line().Comment(doc).Line().Func().Id(signature).Block(jen.Return(result))
	}
	declare("operandAs views an operand as some structs.", "operandAs[S any](start *float64, count int) []S",
		jen.Qual("unsafe", "Slice").Call(pointer(jen.Id("start")), jen.Id("count")))
	declare("numbersAs views the start of some numbers as one struct.", "numbersAs[S any](numbers []float64) *S", pointer(jen.Id("&numbers[0]")))
	declare("reachInTop reads one of the top's reaches.", "reachInTop(top *float64, place int32) float64", jen.Qual("unsafe", "Slice").Id("(top, place+1)[place]"))
}

func (p *plainWriter) declareSide(shape, player int) {
	side, name := &p.shapes[shape].Sides[player], lowerFirst(sideName(shape, player))
	var arrays []jen.Code
	for i := range side.Subtrees {
		if subtree := &side.Subtrees[i]; subtree.Sequences > 0 {
			t := &plainSubtree{Subtree: subtree, words: p.words[player], field: fmt.Sprint("Tree", len(arrays)+1)}
			t.name, t.sequences = name+t.field, t.words.sequenceNames(subtree)
			p.subtrees[subtree], arrays = t, append(arrays, jen.Id(t.field).Index(jen.Lit(subtree.Ports)).Id(t.name))
			p.file.Line().Commentf("%s has a number for each of player %d's sequences below one port.", t.name, player+1)
			p.file.Type().Id(t.name).StructFunc(func(g *jen.Group) {
				for i, set := range t.Infosets {
					g.Add(comment(t.words.about(subtree)(i)))
					g.Id(strings.Join(t.sequences[set.First:][:set.Actions], ", ")).Float64()
				}
			})
		}
	}
	p.file.Line().Commentf("%s is player %d's reaches or losses in one of the %d subgames of shape %d.", name, player+1, p.shapes[shape].Instances(), shape+1)
	p.file.Type().Id(name).Struct(append(arrays, jen.Id("Ports").Index(jen.Lit(side.Ports)).Float64())...)
}

func operand(name string) *jen.Statement { return jen.Id("o").Dot(name) }

func view(element jen.Code, name string, count jen.Code) *jen.Statement {
	return jen.Id("operandAs").Types(element).Call(operand(name), count)
}

func (p *plainWriter) routine(name, doc string, body ...jen.Code) string {
	p.file.Line().Comment(name + " " + doc)
	p.file.Func().Id(name).Params(jen.Id("o").Op("*").Qual(kernelPath, "Operands").Types(jen.Float64())).Block(body...)
	return name
}

// rule writes a function for each of a side's subtrees, and a routine that calls them.
func (p *plainWriter) rule(shape, player int, v variant) string {
	side, flowType := &p.shapes[shape].Sides[player], jen.Id(lowerFirst(sideName(shape, player)))
	var body []jen.Code
	used := &locals{}
	flow := used.local("flow", view(flowType, "Flow", operand("Groups"))).Index(jen.Id("g"))
	stored := func(array string, length, start, step int) *jen.Statement {
		whole := used.local(lowerFirst(array), view(jen.Index(jen.Lit(length)).Float64(), array, operand("Groups")))
		return whole.Index(jen.Id("g")).Index(offset(start, step).Op(":"))
	}
	infosets := 0
	for _, subtree := range side.Subtrees {
		infosets += subtree.Ports * len(subtree.Infosets)
	}
	row, weight, port := 0, 0, 0
	for i := range side.Subtrees {
		subtree := &side.Subtrees[i]
		t, atPort := p.subtrees[subtree], jen.Add(flow).Dot("Ports").Index(offset(port, 1))
		var statements []jen.Code
		if v.Descent {
			places := used.local("places", jen.Qual("unsafe", "Slice").Call(operand("Places"), operand("Groups").Op("*").Lit(side.Ports)))
			place := places.Index(jen.Id("g").Op("*").Lit(side.Ports).Op("+").Add(offset(port, 1)))
			statements = append(statements, jen.Add(atPort).Op("=").Id("reachInTop").Call(operand("Top"), place))
		}
		if t != nil {
			arguments := []jen.Code{jen.Op("&").Add(flow).Dot(t.field).Index(jen.Id("i"))}
			name, arrays := p.subtreeRule(t, v)
			for _, array := range arrays {
				switch array {
				case "Parameters":
					arguments = append(arguments, operand(array))
				case "Weights":
					arguments = append(arguments, asArray(int32(len(t.Infosets)), stored(array, infosets, weight, len(t.Infosets))))
				default:
					arguments = append(arguments, jen.Id("numbersAs").Types(jen.Id(t.name)).Call(stored(array, side.Sequences, row, t.Sequences)))
				}
			}
			if v.Descent {
				statements = append(statements, jen.Id(name).Call(append([]jen.Code{atPort}, arguments...)...))
			} else {
				values := used.local("values", view(jen.Index(jen.Lit(side.Ports)).Float64(), "Ports", operand("Groups")))
				statements = append(statements, values.Index(jen.Id("g")).Index(offset(port, 1)).Op("=").Id(name).Call(arguments...))
			}
		}
		if len(statements) > 0 {
			body = append(body, jen.For(jen.Id("i").Op(":=").Range().Lit(subtree.Ports)).Block(statements...))
		}
		row, weight, port = row+subtree.Ports*subtree.Sequences, weight+subtree.Ports*len(subtree.Infosets), port+subtree.Ports
	}
	name, doc := lowerFirst(v.name())+sideName(shape, player), "goes through the subgames, and each port of each."
	if len(body) == 0 {
		return p.routine(name, "has no infoset to work on.")
	}
	return p.routine(name, doc, append(used.prologue, jen.For(jen.Id("g").Op(":=").Range().Add(operand("Groups"))).Block(body...))...)
}

// offset is start + step×i.
func offset(start, step int) *jen.Statement {
	sum := jen.Id("i")
	if step != 1 {
		sum = jen.Lit(step).Op("*").Id("i")
	}
	if start != 0 {
		sum.Op("+").Lit(start)
	}
	return sum
}

// subtreeRule returns its function's name, and the operands that it takes after the flow.
func (p *plainWriter) subtreeRule(t *plainSubtree, v variant) (name string, arrays []string) {
	used := &locals{}
	array := func(name string) *jen.Statement {
		if !used.declared[name] {
			arrays = append(arrays, name)
		}
		used.local(name, jen.Null())
		return jen.Id(lowerFirst(name))
	}
	flow, port := "losses", "portValue"
	var body []jen.Code
	if v.Descent {
		flow, port = "reaches", "portReach"
	} else {
		// A copy, since a second rule may need the same losses.
		body = append(body, jen.Id(flow).Op(":=").Id(t.name).Values(jen.DictFunc(func(d jen.Dict) {
			for sequence, field := range t.sequences {
				if t.Paid[sequence] {
					d[jen.Id(field)] = jen.Id("paid").Dot(field)
				}
			}
		})))
	}
	for _, field := range t.sequences {
		if v.extrapolates {
			loss, last := jen.Id(flow).Dot(field), array("Last").Dot(field)
			body = append(body, extrapolated(loss, last))
		}
	}
	total := 0
	for _, i := range inOrder(t.Subtree, v.Descent) {
		set, program := t.Infosets[i], v.Build(t.Infosets[i].Actions, codelet.Scalar)
		flops, _ := program.Work()
		total += flops
		body = append(body, jen.Line().Add(comment(fmt.Sprintf("%s (%d operations)", t.words.about(t.Subtree)(i), flops))), jen.Block(codelet.GoPrinter{
			Float: "float64", Reserved: arrayNames,
			Element: func(a codelet.Array, action codelet.Action) *jen.Statement {
				operand, _ := a.Fields()
				switch sequence, isFlow := sequenceOf(set, a, action); {
				case sequence < 0:
					return jen.Id(port)
				case isFlow:
					return jen.Id(flow).Dot(t.sequences[sequence])
				case a == codelet.Weight:
					return array(operand).Index(jen.Lit(i))
				default:
					return array(operand).Dot(t.sequences[sequence])
				}
			},
			Parameter:   func(index int) *jen.Statement { return array("Parameters").Index(jen.Lit(index)) },
			ByPrecision: func(n codelet.Number) *jen.Statement { return jen.Lit(n.Double) },
		}.Print(program)...))
	}
	parameters, result := []jen.Code{jen.Id(port).Float64(), jen.Id(flow).Op("*").Id(t.name)}, jen.Null()
	if !v.Descent {
		parameters, result = []jen.Code{jen.Id("paid").Op("*").Id(t.name)}, jen.Params(jen.Id(port).Float64())
		body = append(body, jen.Return(jen.Id(port)))
	}
	for _, operand := range arrays {
		goType := map[string]jen.Code{"Parameters": arrayType(2), "Weights": arrayType(int32(len(t.Infosets)))}[operand]
		if goType == nil {
			goType = jen.Op("*").Id(t.name)
		}
		parameters = append(parameters, jen.Id(lowerFirst(operand)).Add(goType))
	}
	name = lowerFirst(v.name()) + strings.ToUpper(t.name[:1]) + t.name[1:]
	p.file.Line().Comment(name + " " + v.Doc).Line().Add(course(v.Rule, total))
	p.file.Func().Id(name).Params(parameters...).Add(result).Block(body...)
	return name, arrays
}

// extrapolated swaps the last prediction for the next, which is the loss itself.
func extrapolated(loss, last jen.Code) jen.Code {
	return jen.List(loss, last).Op("=").List(jen.Add(loss).Op("+").Parens(jen.Add(loss).Op("-").Add(last)), loss)
}

// row names one of the rows of a side's flow.
func (p *plainWriter) row(flow string, side *fuse.Side, row int) *jen.Statement {
	for i := range side.Subtrees {
		subtree := &side.Subtrees[i]
		if t := p.subtrees[subtree]; row < subtree.Ports*subtree.Sequences {
			return jen.Id(flow).Dot(t.field).Index(jen.Lit(row / t.Sequences)).Dot(t.sequences[row%t.Sequences])
		}
		row -= subtree.Ports * subtree.Sequences
	}
	return jen.Id(flow).Dot("Ports").Index(jen.Lit(row))
}

func (p *plainWriter) losses(shape, player int) string {
	side, opponent := &p.shapes[shape].Sides[player], &p.shapes[shape].Sides[1-player]
	used := &locals{}
	group := func(name, array string, element jen.Code) {
		used.local(name, jen.Op("&").Add(view(element, array, operand("Groups"))).Index(jen.Id("g")))
	}
	loss := func(row int) *jen.Statement {
		if row >= side.Sequences {
			group("atPorts", "Ports", jen.Index(jen.Lit(side.Ports)).Float64())
			return jen.Id("atPorts").Index(jen.Lit(row - side.Sequences))
		}
		group("loss", "Flow", jen.Id(lowerFirst(sideName(shape, player))))
		return p.row("loss", side, row)
	}
	var body []jen.Code
	for _, line := range side.Losses.Lines {
		sum, terms := jen.Null(), 0
		add := func(c fuse.Coefficient, x jen.Code) {
			if terms++; c.Negative || terms > 1 {
				sum.Op(map[bool]string{true: "-", false: "+"}[c.Negative])
			}
			if c.Size == 0 {
				group("size", "Coefficients", jen.Index(jen.Lit(side.Losses.Coefficients())).Float64())
				sum.Id("size").Index(jen.Lit(c.Index)).Op("*")
			} else if c.Size != 1 {
				sum.Lit(c.Size).Op("*")
			}
			sum.Add(x)
		}
		if line.From >= 0 {
			add(line.Ratio, loss(line.From))
		}
		for _, term := range line.Terms {
			group("reach", "Opponent", jen.Id(lowerFirst(sideName(shape, 1-player))))
			add(term.Coefficient, p.row("reach", opponent, term.Column))
		}
		if terms == 0 {
			sum.Lit(0)
		}
		body = append(body, loss(line.Row).Op("=").Add(sum))
	}
	name := "losses" + sideName(shape, player)
	if len(body) == 0 {
		return p.routine(name, "has no payoff to work out.")
	}
	doc := fmt.Sprintf("covers %d payoffs in %d operations, by starting a loss from one that is nearly the same.", side.Losses.Entries, side.Losses.Operations())
	return p.routine(name, doc, jen.For(jen.Id("g").Op(":=").Range().Add(operand("Groups"))).Block(append(used.prologue, body...)...))
}

// locals collects the declarations that a function's statements need.
type locals struct {
	declared map[string]bool
	prologue []jen.Code
}

func (l *locals) local(name string, value jen.Code) *jen.Statement {
	if l.declared == nil {
		l.declared = map[string]bool{}
	}
	if !l.declared[name] {
		l.declared[name], l.prologue = true, append(l.prologue, jen.Id(name).Op(":=").Add(value))
	}
	return jen.Id(name)
}

package expand

import (
	"math"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/intern"
	"github.com/efgc/efgc/lang/internal/value"
)

// grapher puts the states that were found in order, from the last in play to the
// first. It merges those with the same moves, events and successors, whatever their variables hold.
type grapher struct {
	*explorer
	graph game.Graph
	// numbers has, for each found state, one more than its number in the graph; or 0, or onLine.
	numbers []int32
	kept    intern.Table
	payoffs map[uint64]int32
	// branches remembers what the edges of alike states have in common.
	branches map[foundState]branching
	events   map[sight]int32
	line     []int
	depth    int
	stack    []int32
}

const onLine = -1

// branching is a state's Index, and the events on its edges.
type branching struct {
	index  int32
	events []int32
}

// loop is a line of play whose last moves return to the state that they left.
type loop struct {
	mistake
	moves int
}

// deepest bounds the recursion over a graph.
const deepest = 1 << 18

func (e *explorer) graph() (*game.Graph, error) {
	e.keys, e.batch, e.tasks = intern.Table{}, nil, nil
	g := &grapher{
		explorer: e, numbers: make([]int32, len(e.states)),
		payoffs: map[uint64]int32{}, branches: map[foundState]branching{}, events: map[sight]int32{},
	}
	for _, outcomes := range e.lotteries {
		probabilities := make([]float64, len(outcomes))
		for i, o := range outcomes {
			probabilities[i] = o.probability
		}
		g.graph.Lotteries = append(g.graph.Lotteries, probabilities)
	}
	g.graph.Edges = make([]game.Edge, 0, len(e.targets))
	if _, err := g.place(e.start); err != nil {
		return nil, err
	}
	graph := g.graph
	graph.Header, graph.Words = e.Header, e.Words
	if moves, edges := longestPlay(&graph); int64(moves)/movesPerNesting >= e.Limits.Nesting || edges > deepest {
		return nil, errTooDeep
	}
	return &graph, nil
}

// place returns a found state's number in the graph.
func (g *grapher) place(found int32) (int32, error) {
	switch number := g.numbers[found]; {
	case number > 0:
		return number - 1, nil
	case number < 0:
		return 0, &loop{mistake{g.line}, len(g.line) + int(number-onLine)}
	case g.depth == deepest:
		return 0, errTooDeep
	}
	state := g.states[found]
	b, err := g.branching(state)
	if err != nil {
		return 0, &mistake{g.line}
	}
	base, moves := len(g.stack), len(g.line)
	g.numbers[found], g.depth = onLine-int32(moves), g.depth+1
	g.stack = append(g.stack, int32(state.kind), int32(state.audience), b.index)
	for branch, target := range g.targets[state.first:state.end] {
		if state.kind != game.Shown {
			g.line = append(g.line[:moves], branch)
		}
		to, err := g.place(target)
		if err != nil {
			return 0, err
		}
		g.stack = append(g.stack, to, b.events[branch])
	}
	number, added := g.kept.Add(g.stack[base:])
	if added {
		first := int32(len(g.graph.Edges))
		for edge := g.stack[base+3:]; len(edge) > 0; edge = edge[2:] {
			g.graph.Edges = append(g.graph.Edges, game.Edge{To: edge[0], Event: edge[1]})
		}
		g.graph.States = append(g.graph.States, game.State{
			Kind: state.kind, Audience: uint8(state.audience), Index: b.index, First: first, End: int32(len(g.graph.Edges)),
		})
	}
	g.numbers[found], g.stack, g.line, g.depth = number+1, g.stack[:base], g.line[:moves], g.depth-1
	return number, nil
}

func (g *grapher) branching(state foundState) (b branching, err error) {
	state.first, state.end = 0, 0
	b, known := g.branches[state]
	if known {
		return b, nil
	}
	switch state.kind {
	case game.Leaf:
		b.index = g.payoff(g.values.Values[state.index].Float())
	case game.Shown:
		b.events = []int32{g.event(state.audience, game.Signal, g.values.Values[state.index])}
	case game.Chance:
		b.index = state.index
		for _, o := range g.lotteries[state.index] {
			b.events = append(b.events, g.event(state.audience, game.Signal, o.value))
		}
	default:
		labels := g.values.Values[state.index].Items()
		b.index, err = g.actionList(labels)
		for _, label := range labels {
			b.events = append(b.events, g.event(state.audience, game.Move1+game.EventKind(state.kind), label))
		}
	}
	g.branches[state] = b
	return b, err
}

func (g *grapher) payoff(x float64) int32 {
	number, known := g.payoffs[math.Float64bits(x)]
	if !known {
		number = int32(len(g.graph.Payoffs))
		g.payoffs[math.Float64bits(x)], g.graph.Payoffs = number, append(g.graph.Payoffs, x)
	}
	return number
}

// event keeps values that read alike apart, for the beliefs to judge.
func (g *grapher) event(audience value.Players, kind game.EventKind, v value.Value) int32 {
	if audience == 0 {
		return -1
	}
	seen, _ := g.sights.Add(v)
	s := sight{int32(seen), kind, audience != value.Both}
	number, known := g.events[s]
	if !known {
		number = int32(len(g.Events))
		g.events[s], g.Events = number, append(g.Events, game.Event{Kind: kind, Private: s.private, Text: v.Text()})
	}
	return number
}

// longestPlay counts the most moves in a play, and the most edges.
func longestPlay(g *game.Graph) (moves, edges int32) {
	longest := make([][2]int32, len(g.States))
	for s := range g.States {
		state, move := &g.States[s], int32(1)
		if state.Kind == game.Shown {
			move = 0
		}
		for _, edge := range g.Out(state) {
			longest[s] = [2]int32{max(longest[s][0], longest[edge.To][0]+move), max(longest[s][1], longest[edge.To][1]+1)}
		}
	}
	return longest[g.Start()][0], longest[g.Start()][1]
}

package game

// Graph is a game in which the plays that reach one state are merged. A state
// holds what the rest of the play depends on, and never what a player has seen.
type Graph struct {
	Header
	// Words has the events and the actions, but no histories. Two of its events
	// may read alike, which is a mistake if one player can see either at one point.
	Words Words
	// Every edge leads to an earlier state, and the last state is the start.
	States    []State
	Edges     []Edge
	Lotteries [][]float64
	Payoffs   []float64
}

// State is a point that plays can reach.
type State struct {
	Kind NodeKind
	// Audience has bit p set if player p sees the event on each edge.
	Audience uint8
	// Index is into Words.ActionLists, Lotteries or Payoffs.
	Index int32
	// The edges, one for each action or outcome, are those from First up to End.
	First, End int32
}

// Edge is an action, an outcome of chance, or something shown.
type Edge struct{ To, Event int32 }

// Start is the state at which every play begins.
func (g *Graph) Start() int32 { return int32(len(g.States) - 1) }

// Out returns a state's edges.
func (g *Graph) Out(s *State) []Edge { return g.Edges[s.First:s.End] }

// SeenBy reports whether a player sees which edge is taken.
func (s *State) SeenBy(player int) bool { return s.Audience>>player&1 != 0 }

// Probability is chance's part in taking one of a state's edges.
func (g *Graph) Probability(s *State, branch int) float64 {
	if s.Kind == Chance {
		return g.Lotteries[s.Index][branch]
	}
	return 1
}

// Plays counts the ways to reach each state.
func (g *Graph) Plays() []float64 {
	plays := make([]float64, len(g.States))
	plays[g.Start()] = 1
	for s := g.Start(); s >= 0; s-- {
		for _, edge := range g.Out(&g.States[s]) {
			plays[edge.To] += plays[s]
		}
	}
	return plays
}

// Nodes counts those of the tree of every play.
func (g *Graph) Nodes() float64 { return g.count(func(kind NodeKind) bool { return kind != Shown }) }

// Leaves counts the plays.
func (g *Graph) Leaves() float64 { return g.count(func(kind NodeKind) bool { return kind == Leaf }) }

func (g *Graph) count(wanted func(NodeKind) bool) (nodes float64) {
	for s, plays := range g.Plays() {
		if wanted(g.States[s].Kind) {
			nodes += plays
		}
	}
	return nodes
}

// Watch is told how far a stage of long work has come, and how many entries the
// stage keeps so far, from any goroutine. An error ends the work.
type Watch func(stage string, done, total, stored int64) error

// Merged is a graph with both players' beliefs. It stands for a payoff matrix
// with too many entries to list.
type Merged struct {
	*Graph
	Beliefs [2]Beliefs
	// Watch oversees the work of compiling it.
	Watch Watch
}

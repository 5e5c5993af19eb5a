package game

// Listed is Form with a decision for each infoset and a terminal for each leaf,
// in the order that Tree.Form gives them.
func (m *Merged) Listed() *Form {
	form := m.emptyForm()
	words := &form.Words
	for _, run := range words.Runs {
		for i := range History(run.Length) {
			words.Steps = append(words.Steps, Step{run.Before + i, run.Event})
		}
	}
	words.Runs, form.Blocks, form.Terminals = nil, []Block{{Dense: []float64{1}}}, make([]Terminal, 0, int(m.Leaves()))
	// firsts[p][h] is the first sequence of the decision after history h, or 0 until it is reached.
	firsts := [2][]int32{make([]int32, len(words.Steps)+1), make([]int32, len(words.Steps)+1)}
	l := lister{
		Merged: m,
		decide: func(p int, belief *Belief, lane, parent int32) int32 {
			history := belief.History + History(lane)
			if firsts[p][history] == 0 {
				firsts[p][history] = form.Players[p].Add(Decision{Infoset: Infoset{history, belief.ActionList}, Parent: parent, Actions: belief.Actions})
			}
			return firsts[p][history]
		},
		end: func(t Terminal) bool {
			form.Terminals = append(form.Terminals, t)
			return true
		},
	}
	l.listAll()
	return form
}

// terms yields a term for each leaf that pays something, on the sequences of Form.
func (m *Merged) terms(yield func(Term) bool) {
	l := lister{
		Merged: m,
		decide: func(_ int, belief *Belief, lane, _ int32) int32 { return belief.First + lane*belief.Actions },
		end:    func(t Terminal) bool { return t.Payoff == 0 || yield(Term{Sequences: t.Sequences, Value: t.Payoff}) },
	}
	l.listAll()
}

// lister walks every play of a graph.
type lister struct {
	*Merged
	// decide returns the first sequence of a player's decision, and end whether to go on after a leaf.
	decide func(player int, belief *Belief, lane, parent int32) int32
	end    func(Terminal) bool
}

func (l *lister) listAll() {
	l.list(l.Start(), [2]Lane{l.Beliefs[0].Start(), l.Beliefs[1].Start()}, [2]int32{}, 1)
}

func (l *lister) list(s int32, lanes [2]Lane, sequences [2]int32, chance float64) bool {
	state, first := &l.States[s], int32(0)
	switch p := state.Kind; p {
	case Leaf:
		return l.end(Terminal{Sequences: sequences, Payoff: chance * l.Payoffs[state.Index]})
	case Player1, Player2:
		first = l.decide(int(p), &l.Beliefs[p][lanes[p].Belief], lanes[p].Lane, sequences[p])
	}
	for branch, edge := range l.Out(state) {
		next := lanes
		for p := range next {
			if state.SeenBy(p) {
				next[p] = l.Beliefs[p].Follow(lanes[p], edge.Event)
			}
		}
		if first != 0 {
			sequences[state.Kind] = first + int32(branch)
		}
		if !l.list(edge.To, next, sequences, chance*l.Probability(state, branch)) {
			return false
		}
	}
	return true
}

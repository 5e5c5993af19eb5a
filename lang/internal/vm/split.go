package vm

import (
	"errors"
	"slices"

	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

// Obstacle is a place where a game cannot be played for all hands at once. It
// is not a mistake in the game.
type Obstacle struct {
	Pos    diag.Pos
	Reason string
}

func (o *Obstacle) Error() string { return o.Reason }

func (m *Machine) obstacle(reason string) error { return &Obstacle{m.pos(), reason} }

// hiding is a machine's state for working with Hidden values.
type hiding struct {
	terms *Terms // nil until a hand is dealt
	// Leak is set when something is shown, or not, according to a private
	// hand. That stands in the way of any later decision. The caller clears it.
	Leak    *Obstacle
	splits  int // since the last stop, or in the outermost call being traced
	tracing int // calls
}

// mostSplits bounds the Hidden conditions between two stops, since ways that
// do not merge double the work, and a loop on one never ends.
const mostSplits = 500

// goal is a place at which the two ways from a Hidden condition might merge.
type goal struct {
	pc    int32
	depth int // of calls
}

// ended stands for the index of a goal when a way has reached its payoff.
const ended = -1

// advance is execute, and also deals with Hidden conditions and calls.
func (m *Machine) advance(goals []goal) (instruction, error) {
	for {
		in, err := m.execute(goals)
		switch {
		case err != nil:
			return in, err
		case in.op == opCall:
			err = m.trace(m.routines[in.a])
		case in.op == opShow && len(goals) > 0:
			m.popN(2)
			m.Leak = &Obstacle{m.pos(), "what is shown depends on a private hand"}
		case in.op == opBranch:
			var reached int
			if reached, err = m.split(in, goals); err == nil && reached == ended {
				return instruction{op: opEnd}, nil
			} else if err == nil && reached < len(goals) {
				return instruction{op: opHalt, a: int32(reached)}, nil
			}
		default:
			return in, nil
		}
		if err != nil {
			return in, err
		}
	}
}

// way is one of the two ways from a Hidden condition.
type way struct {
	State
	reached int // the index of a goal, or ended
}

// split follows both ways from a Hidden condition to the nearest goal at which
// they can merge, and returns its index, which may be past the caller's goals.
func (m *Machine) split(in instruction, goals []goal) (reached int, err error) {
	pos, condition := m.pos(), m.pop()
	if m.splits++; m.splits > mostSplits {
		return 0, &Obstacle{pos, "too many conditions in a row depend on a private hand"}
	}
	goals = m.appendGoals(slices.Clip(goals), in)
	var ways [2]way
	for i := range ways {
		ways[i].Copy(&m.State)
		ways[i].reached = len(goals)
	}
	ways[1].pc = in.a
	for level := len(goals); level > ended; level-- {
		for i := range ways {
			if ways[i].reached == level {
				if err := m.follow(&ways[i], goals[:level], pos); err != nil {
					return 0, err
				}
			}
		}
		if ways[0].reached == ways[1].reached && ways[0].reached == ended {
			m.Copy(&ways[0].State)
			payoff, err := m.merge(condition, m.pop(), ways[1].pop(), pos)
			m.push(payoff)
			return ended, err
		}
		if ways[0].reached == ways[1].reached && len(ways[0].stack) == len(ways[1].stack) && slices.Equal(ways[0].calls, ways[1].calls) {
			return ways[0].reached, m.mergeStates(condition, &ways, pos)
		}
	}
	panic("vm: a way without goals did not end")
}

// appendGoals adds the places where the ways from a branch might meet, nearest last.
func (m *Machine) appendGoals(goals []goal, branch instruction) []goal {
	depth := len(m.calls)
	goals = append(goals, goal{m.calls[depth-1].pc, depth - 1})
	for _, r := range slices.Backward(m.regions) {
		if r.start < m.pc && m.pc < r.end {
			goals = append(goals, goal{r.end, depth}, goal{r.start, depth})
		}
	}
	return append(goals, goal{branch.b, depth})
}

// follow takes a way to one of the goals, or to its payoff.
func (m *Machine) follow(w *way, goals []goal, from diag.Pos) error {
	m.State, w.State = w.State, m.State
	defer func() { m.State, w.State = w.State, m.State }()
	// This goal is never reached. It tells advance that it is on a way.
	if len(goals) == 0 {
		goals = []goal{{pc: -1}}
	}
	var obstacle *Obstacle
	switch in, err := m.advance(goals); {
	case errors.As(err, &obstacle):
		return err
	case err != nil:
		// No hand need take this way, so only listing them all can tell.
		return &Obstacle{m.pos(), "this fails if some private hand leads here: " + err.Error()}
	case in.op == opHalt:
		w.reached = int(in.a)
	case in.op == opEnd:
		w.reached = ended
	case in.op == opChoose:
		return &Obstacle{from, privateMoves}
	default:
		return &Obstacle{from, "the course of play depends on a private hand"}
	}
	return nil
}

func (m *Machine) mergeStates(condition value.Value, ways *[2]way, pos diag.Pos) (err error) {
	m.Copy(&ways[0].State)
	for i := 0; i < len(m.stack) && err == nil; i++ {
		m.stack[i], err = m.merge(condition, m.stack[i], ways[1].stack[i], pos)
	}
	return err
}

// merge returns "if condition then a else b", keeping public what the two agree on.
func (m *Machine) merge(condition, a, b value.Value, pos diag.Pos) (merged value.Value, err error) {
	switch {
	case value.Equal(a, b) || b.Kind() == 0:
		return a, nil
	case a.Kind() == 0:
		return b, nil
	case a.Kind() != value.List || b.Kind() != value.List || len(a.Items()) != len(b.Items()):
		return m.terms.intern(term{kind: selected, args: []value.Value{condition, a, b}, pos: pos})
	}
	items := make([]value.Value, len(a.Items()))
	for i := 0; i < len(items) && err == nil; i++ {
		items[i], err = m.merge(condition, a.Items()[i], b.Items()[i], pos)
	}
	return value.OfList(items), err
}

func (m *Machine) ownersOfCall(r *routine) (owners value.Players) {
	for _, arg := range m.stack[len(m.stack)-r.params:] {
		owners |= arg.Owners()
	}
	for _, global := range r.reads {
		owners |= m.stack[global].Owners()
	}
	return owners
}

// trace calls a function on Hidden values. Running through it shows which
// hands the result really depends on, and how. Where that fails or shows
// nothing new, the result is a term that calls the function for each hand.
func (m *Machine) trace(r *routine) error {
	args := slices.Clone(m.stack[len(m.stack)-r.params:])
	for _, global := range r.reads {
		args = append(args, m.stack[global])
	}
	opaque, err := m.terms.intern(term{kind: called, routine: r, args: args, pos: m.pos()})
	if err != nil {
		return err
	}
	t := m.terms.of(opaque)
	if t.traced.Kind() == 0 {
		t.traced = opaque
		result, ok := m.runThrough(r)
		if _, ranked := m.terms.Ranked(result); ok && (result.Kind() != value.Hidden || holders(opaque) == value.Both || ranked) {
			t.traced = result
		}
	}
	m.popN(r.params)
	m.push(t.traced)
	return nil
}

// runThrough tries a call, and leaves the state as it was.
func (m *Machine) runThrough(r *routine) (result value.Value, ok bool) {
	if m.tracing++; m.tracing == 1 {
		defer func(splits int) { m.splits = splits }(m.splits)
		m.splits = 0
	}
	var before State
	before.Copy(&m.State)
	defer func() { m.Copy(&before); m.tracing-- }()
	if m.call(r) != nil {
		return result, false
	}
	if in, err := m.advance([]goal{{before.pc, len(before.calls)}}); err != nil || in.op != opHalt {
		return result, false
	}
	return m.pop(), true
}

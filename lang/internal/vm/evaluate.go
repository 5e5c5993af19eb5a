package vm

import (
	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/value"
)

// evaluation is the state for working terms out.
type evaluation struct {
	machine *Machine // runs functions on plain values
	hands   [2][]value.Value
	draws   [][]value.Value
	// stamps[owners] changes whenever one of those players' hands does, or the board.
	stamps [2 * value.Board]int64
	args   []value.Value // a stack of the arguments being worked out
	// During Tabulate, the second player's terms are kept for each hand.
	columns map[*term][]value.Value
	column  int
}

// Tabulate works out a value for pairs of hands, row by row. It skips the
// pairs that are not wanted, and stops at the first error that visit returns.
func (ts *Terms) Tabulate(v value.Value, hands [2][][]value.Value, wanted func(i, j int) bool, visit func(i, j int, v value.Value, err error) error) error {
	ts.columns = map[*term][]value.Value{}
	defer func() { ts.columns = nil }()
	for i, first := range hands[0] {
		ts.Hold(0, first)
		for j, second := range hands[1] {
			if !wanted(i, j) {
				continue
			}
			ts.Hold(1, second)
			ts.column = j
			result, err := ts.Evaluate(v)
			if err := visit(i, j, result, err); err != nil {
				return err
			}
		}
	}
	return nil
}

// inColumn works out a term of the second player's, once for each hand.
func (ts *Terms) inColumn(t *term) (v value.Value, err error) {
	known := ts.columns[t]
	if ts.column >= len(known) {
		known = append(known, make([]value.Value, ts.column+1-len(known))...)
		ts.columns[t] = known
	}
	if known[ts.column].Kind() == 0 {
		known[ts.column], err = ts.work(t)
	}
	return known[ts.column], err
}

// Hold says which items are in a player's hand, for Evaluate.
func (ts *Terms) Hold(player int, items []value.Value) {
	ts.hands[player] = items
	ts.change(value.Only(player))
}

func (ts *Terms) change(owner value.Players) {
	for owners := range ts.stamps {
		if value.Players(owners)&owner != 0 {
			ts.stamps[owners]++
		}
	}
}

// Evaluate works out a value for the hands that are held.
func (ts *Terms) Evaluate(v value.Value) (result value.Value, err error) {
	if v.Owners() == 0 {
		return v, nil
	}
	if v.Kind() == value.List {
		items := make([]value.Value, len(v.Items()))
		for i := 0; i < len(items) && err == nil; i++ {
			items[i], err = ts.Evaluate(v.Items()[i])
		}
		return value.OfList(items), err
	}
	t := ts.of(v)
	if ts.columns != nil && v.Owners() == value.Only(1) {
		return ts.inColumn(t)
	}
	if stamp := ts.stamps[v.Owners()]; t.stamp != stamp {
		if t.memo, err = ts.work(t); err == nil {
			t.stamp = stamp
		}
	}
	return t.memo, err
}

func (ts *Terms) work(t *term) (value.Value, error) {
	switch t.kind {
	case held:
		return ts.hands[t.args[0].Index()][t.args[1].Index()], nil
	case drawn:
		return ts.draws[t.args[0].Index()][t.args[1].Index()], nil
	case selected:
		condition, err := ts.Evaluate(t.args[0])
		if err == nil {
			condition, err = ts.run(&term{kind: applied, f: builtin.Truth, pos: t.pos}, []value.Value{condition})
		}
		if err != nil {
			return condition, err
		}
		return ts.Evaluate(t.choose(condition))
	}
	base := len(ts.args)
	defer func() { ts.args = ts.args[:base] }()
	for _, arg := range t.args {
		v, err := ts.Evaluate(arg)
		if err != nil {
			return v, err
		}
		ts.args = append(ts.args, v)
	}
	return ts.run(t, ts.args[base:])
}

func (t *term) choose(condition value.Value) value.Value {
	if condition.True() {
		return t.args[1]
	}
	return t.args[2]
}

// run applies a term's function, or calls its routine, on plain arguments.
func (ts *Terms) run(t *term, args []value.Value) (value.Value, error) {
	m := ts.machine
	m.State, m.steps = State{stack: m.stack[:m.globals], calls: m.calls[:0]}, 0
	if t.kind == applied {
		if err := m.apply(t.f, args); err != nil {
			return value.Value{}, m.File.Wrap(t.pos, err)
		}
		return m.pop(), nil
	}
	r := t.routine
	for i, global := range r.reads {
		m.stack[global] = args[r.params+i]
	}
	m.stack = append(m.stack, args[:r.params]...)
	m.enter(r)
	if _, err := m.execute(nil); err != nil {
		return value.Value{}, m.fault(err)
	}
	return m.pop(), nil
}

// Contest is a payoff that depends on the hands only through the order of two values.
type Contest struct {
	// Sides[p] depends on the hand of player p, and not on the other's.
	Sides [2]value.Value
	// Ordered says that the sides are compared by size, and not only for equality.
	Ordered bool
	// Payoffs are those when the first side is less, equal and greater.
	Payoffs [3]float64
}

// Contest recognises a payoff as one, by working it out under each of the three orders.
func (ts *Terms) Contest(payoff value.Value) (c Contest, ok bool) {
	for i := range c.Payoffs {
		s := supposition{Terms: ts, Contest: &c, order: i - 1}
		v, ok := s.evaluate(payoff)
		if !ok || v.Kind() != value.Number {
			return c, false
		}
		c.Payoffs[i] = v.Float()
	}
	return c, true
}

// supposition works terms out from the order of the sides, which it finds as it goes.
type supposition struct {
	*Terms
	*Contest
	order  int
	visits int
}

func (s *supposition) evaluate(v value.Value) (result value.Value, ok bool) {
	const mostVisits = 10_000
	if s.visits++; holders(v) != value.Both || s.visits > mostVisits {
		return v, v.Owners() == 0
	}
	if v.Kind() == value.List {
		items, ok := s.evaluateAll(v.Items())
		return value.OfList(items), ok
	}
	t := s.of(v)
	if t.kind == selected {
		condition, ok := s.evaluate(t.args[0])
		if !ok || condition.Kind() != value.Bool {
			return condition, false
		}
		return s.evaluate(t.choose(condition))
	}
	if t.kind == applied && t.f.Verdict != nil && holders(t.args[0]) != value.Both && holders(t.args[1]) != value.Both {
		return s.verdict(t)
	}
	args, ok := s.evaluateAll(t.args)
	if !ok {
		return v, false
	}
	result, err := s.run(t, args)
	return result, err == nil
}

func (s *supposition) evaluateAll(list []value.Value) (results []value.Value, ok bool) {
	results = make([]value.Value, len(list))
	for i, v := range list {
		if results[i], ok = s.evaluate(v); !ok {
			return nil, false
		}
	}
	return results, true
}

// verdict is the result of comparing something of one player's with something of the other's.
func (s *supposition) verdict(t *term) (value.Value, bool) {
	sides, order := [2]value.Value(t.args), s.order
	if holders(sides[0]) != value.Only(0) {
		sides, order = [2]value.Value{sides[1], sides[0]}, -order
	}
	if s.Sides[0].Kind() == 0 {
		s.Sides = sides
	}
	s.Ordered = s.Ordered || t.f.Param(0) != value.Any
	return t.f.Verdict(order), value.Equal(s.Sides[0], sides[0]) && value.Equal(s.Sides[1], sides[1])
}

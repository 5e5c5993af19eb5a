package vm

import (
	"slices"

	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

type termKind uint8

const (
	held     termKind = iota // args are a player, and a place in that player's hand
	drawn                    // args are a public draw, and a place in its outcome
	applied                  // f(args)
	called                   // routine(args), with the globals that it reads at the end of args
	selected                 // if args[0] then args[1] else args[2]
)

// term says how to work out a Hidden value, given the hands.
type term struct {
	kind    termKind
	f       *builtin.Func
	routine *routine
	args    []value.Value
	pos     diag.Pos
	depth   int
	traced  value.Value // what a call was found to return

	// The last value worked out, and the stamp of the hands that it was for.
	memo  value.Value
	stamp int64
}

// Terms holds each distinct term once, so two Hidden values that were computed
// alike are equal, wherever in the game that was.
type Terms struct {
	list  []*term
	slots map[uint64]value.Value // by hash; a term whose hash is taken tries the next
	evaluation
}

// deepestTerm bounds the recursion that works a term out.
const deepestTerm = 2000

// Terms returns the machine's terms, and from then on lets it meet Hidden values.
func (m *Machine) Terms() *Terms {
	if m.terms == nil {
		m.terms = &Terms{slots: map[uint64]value.Value{}, evaluation: evaluation{machine: m.machine()}}
	}
	return m.terms
}

func (ts *Terms) of(hidden value.Value) *term { return ts.list[hidden.Index()] }

// Held stands for the item at a place in a player's hand.
func (ts *Terms) Held(player, place int) value.Value {
	v, _ := ts.intern(term{kind: held, args: []value.Value{value.OfPlayer(player), value.OfInt(int64(place))}})
	return v
}

// Without stands for a deck less some cards, of which some are Hidden.
func (ts *Terms) Without(deck value.Value, cards []value.Value) value.Value {
	v, _ := ts.intern(term{kind: applied, f: builtin.Lookup("without"), args: []value.Value{deck, value.OfList(cards)}})
	return v
}

func (ts *Terms) intern(t term) (value.Value, error) {
	slot := value.Hash(uint64(t.kind), t.args...)
	for ; ; slot++ {
		v, taken := ts.slots[slot]
		if !taken {
			break
		}
		if old := ts.of(v); old.kind == t.kind && old.f == t.f && old.routine == t.routine && slices.EqualFunc(old.args, t.args, value.Equal) {
			return v, nil
		}
	}
	fresh := &term{kind: t.kind, f: t.f, routine: t.routine, args: slices.Clone(t.args), pos: t.pos}
	args := value.OfList(fresh.args)
	if fresh.depth = ts.depth(args); fresh.depth > deepestTerm {
		return value.Value{}, &Obstacle{t.pos, "too long a calculation depends on a private hand"}
	}
	owners := args.Owners()
	switch t.kind {
	case held:
		owners = value.Only(t.args[0].Index())
	case drawn:
		owners = value.Board
	}
	v := value.OfHidden(len(ts.list), owners)
	ts.list, ts.slots[slot] = append(ts.list, fresh), v
	return v, nil
}

func (ts *Terms) depth(v value.Value) (depth int) {
	switch {
	case v.Owners() == 0:
		return 0
	case v.Kind() == value.Hidden:
		return ts.of(v).depth
	}
	for _, item := range v.Items() {
		depth = max(depth, ts.depth(item))
	}
	return depth + 1
}

// readsHidden reports whether running a function would look at a Hidden value.
func readsHidden(f *builtin.Func, args []value.Value) bool {
	if f == builtin.Weigh && args[0].Kind() == value.String {
		return false // a range weighs hands, whatever is left in the deck
	}
	if f == builtin.Replace {
		// The new item is only put in place, but every list on the way there is read.
		item := args[len(args)-1]
		args = args[:len(args)-1]
		if len(args) > 2 && args[0].Owners() != 0 || slices.ContainsFunc(args[1:], isPrivate) || isPrivate(item) && builtin.PassesMap(args[0], args[1:]) {
			return true
		}
	}
	if args[0].Kind() == value.Map && slices.ContainsFunc(args, isPrivate) {
		return true // a key is read through and through
	}
	for _, arg := range args {
		if arg.Kind() == value.Hidden || arg.Owners() != 0 && !f.Shallow {
			return true
		}
	}
	return false
}

func isPrivate(v value.Value) bool { return v.Owners() != 0 }

var (
	subtract = builtin.Lookup("-")
	sign     = builtin.Lookup("sign")
	compare  = builtin.Lookup("compare")
)

// pushTerm records an operation. A difference of which only the sign matters becomes a comparison.
func (m *Machine) pushTerm(t term) error {
	againstZero := t.f.Verdict != nil && value.Equal(t.args[1], value.OfInt(0))
	if (againstZero || t.f == sign) && t.args[0].Kind() == value.Hidden && m.terms.of(t.args[0]).f == subtract {
		if t.args = m.terms.of(t.args[0]).args; t.f == sign {
			t.f = compare
		}
	}
	v, err := m.terms.intern(t)
	m.push(v)
	return err
}

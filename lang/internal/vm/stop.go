package vm

import (
	"errors"
	"fmt"

	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

// StopKind says why a machine stopped.
type StopKind uint8

const (
	Decision StopKind = iota // resume with Choose
	Chance                   // resume with Resolve
	Signal                   // resume with Run alone
	Payoff                   // the play is over
)

// Stop is something that happens in a play.
type Stop struct {
	Kind StopKind
	Pos  diag.Pos
	// Audience sees the move, outcome or signal.
	Audience value.Players
	Player   int           // of a Decision
	Labels   []value.Value // of a Decision's moves, which are distinct
	Draw     Draw          // of a Chance
	Value    value.Value   // of a Signal, or the first player's Payoff
	arms     []arm         // of each move, unless they are a list's items
}

// arm is how to make a move of a "chooses".
type arm struct {
	address  int32
	bindings value.Value
}

// Draw describes a chance move. Each Value is as the game computed it, unchecked.
type Draw struct {
	// Count is how many items to take, or none for one that is not put in a list.
	Count  value.Value
	Source value.Value
	// FromDeck says that items are not put back.
	FromDeck bool
	// Weights is none, a range of hands, or a pair: a list of items, and one of their weights.
	Weights value.Value
	// Rival is the Weights of a second hand that will be dealt under one joint law with this.
	Rival value.Value
}

// signalCost keeps a loop of signals from filling memory before it passes the limit on steps.
const signalCost = 100

// Run plays on until the next stop, whose memory it reuses. An error is a
// *diag.Error or an *Obstacle.
func (m *Machine) Run(stop *Stop) error {
	m.splits = 0
	in, err := m.advance(nil)
	if err == nil {
		stop.Pos = m.pos()
		err = m.describe(in, stop)
	}
	if err != nil {
		return m.fault(err)
	}
	return nil
}

func (m *Machine) describe(in instruction, stop *Stop) (err error) {
	switch in.op {
	case opPick:
		if err := m.picks(m.pop(), stop); err != nil {
			return err
		}
		return m.decides(m.pop(), in.b == 1, stop)
	case opChoose:
		if err := m.chooses(m.above(in.a), stop); err != nil {
			return err
		}
		return m.decides(m.pop(), in.b == 1, stop)
	case opChance:
		args := m.popN(5)
		stop.Kind, stop.Draw = Chance, Draw{Count: args[0], Source: args[1].Listed(), FromDeck: in.b == 1, Weights: args[2], Rival: args[3]}
		stop.Audience, err = m.audience(args[4])
	case opShow:
		args := m.popN(2)
		stop.Kind, stop.Value = Signal, args[0]
		if stop.Audience, err = m.audience(args[1]); err == nil {
			err = m.Charge(signalCost)
		}
	default:
		stop.Kind, stop.Value = Payoff, m.pop()
	}
	return err
}

func (m *Machine) audience(viewers value.Value) (audience value.Players, err error) {
	if viewers.Owners() != 0 {
		return 0, m.obstacle("who sees this depends on a private hand")
	}
	for _, viewer := range viewers.Items() {
		if viewer.Kind() != value.Player {
			return 0, fmt.Errorf("only a player can see something, not %s", viewer.Brief())
		}
		audience |= value.Only(viewer.Index())
	}
	return audience, nil
}

const privateMoves = "the legal moves depend on a private hand"

func (m *Machine) picks(list value.Value, stop *Stop) error {
	switch {
	case list.Owners() != 0:
		return m.obstacle(privateMoves)
	case list.Kind()&(value.List|value.Set) == 0:
		return fmt.Errorf("picks needs a list or a set, not %s", list.Brief())
	}
	if err := m.Charge(moveCost * float64(list.Len())); err != nil {
		return err
	}
	if stop.Labels, stop.arms = list.Members(), stop.arms[:0]; list.Kind() == value.List {
		stop.Labels = value.Distinct(stop.Labels)
	}
	return nil
}

// moveCost is the work of listing a legal move.
const moveCost = 20

// chooses takes (label, address, bindings) for each move. Moves that agree in all three are one.
func (m *Machine) chooses(offers []value.Value, stop *Stop) error {
	labels := value.Numbering{Values: make([]value.Value, 0, len(offers)/3)}
	for stop.arms = stop.arms[:0]; len(offers) > 0; offers = offers[3:] {
		label, offered := offers[0], arm{int32(offers[1].Index()), offers[2]}
		if label.Owners()|offers[1].Owners()|offered.bindings.Owners() != 0 {
			return m.obstacle(privateMoves)
		}
		if i, added := labels.Add(label); added {
			stop.arms = append(stop.arms, offered)
		} else if old := stop.arms[i]; old.address != offered.address || !value.Equal(old.bindings, offered.bindings) {
			return SameName(label.Text())
		}
	}
	stop.Labels = labels.Values
	return nil
}

// SameName is the mistake of offering two moves that the player could not tell apart.
func SameName(label string) error {
	return fmt.Errorf("two different moves are both called %q", diag.Shorten(label, 60))
}

func (m *Machine) decides(player value.Value, secret bool, stop *Stop) error {
	switch {
	case player.Kind() == value.Hidden:
		return m.obstacle("who moves depends on a private hand")
	case player.Kind() != value.Player:
		return fmt.Errorf("only a player can move, not %s", player.Brief())
	case len(stop.Labels) == 0:
		return errors.New(m.players[player.Index()] + " has no legal move")
	}
	if stop.Kind, stop.Player, stop.Audience = Decision, player.Index(), value.Both; secret {
		stop.Audience = value.Only(stop.Player)
	}
	return nil
}

// Choose makes a move at a Decision.
func (m *Machine) Choose(stop *Stop, move int) {
	m.moved()
	if len(stop.arms) == 0 {
		m.push(stop.Labels[move])
		return
	}
	m.pc = stop.arms[move].address
	m.push(stop.arms[move].bindings)
}

// Resolve gives a Chance its outcome, and says what is left of a deck.
func (m *Machine) Resolve(stop *Stop, outcome, deck value.Value) {
	m.moved()
	if m.push(outcome); stop.Draw.FromDeck {
		m.push(deck)
	}
}

func (m *Machine) moved() { m.Work, m.steps = m.Work+m.steps, 0 }

package vm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

// State is a point in a play.
type State struct {
	pc    int32
	base  int32 // of the running routine's locals in the stack
	stack []value.Value
	calls []call
}

// call is the place to return to.
type call struct{ pc, base int32 }

// Copy makes a state the same as another, reusing its memory.
func (s *State) Copy(from *State) {
	s.pc, s.base = from.pc, from.base
	s.stack = append(s.stack[:0], from.stack...)
	s.calls = append(s.calls[:0], from.calls...)
}

func (s *State) push(v value.Value) { s.stack = append(s.stack, v) }

func (s *State) pop() value.Value { return s.popN(1)[0] }

// popN pops values, which stay valid until the next push.
func (s *State) popN(n int) []value.Value {
	top := s.stack[len(s.stack)-n:]
	s.stack = s.stack[:len(s.stack)-n]
	return top
}

// above pops the values above the mark in a local.
func (s *State) above(mark int32) []value.Value {
	return s.popN(len(s.stack) - s.stack[s.base+mark].Index())
}

// Game is a program with its parameters fixed, at the start of the play.
type Game struct {
	*Program
	Limits    limit.Limits
	Params    []game.Param
	Scale     game.Scale
	Warnings  []*diag.Error // that the game itself gives
	constants []value.Value
	start     State
}

// Settings gives a parameter's value from its name and default.
type Settings func(name string, standard value.Value) (value.Value, error)

// SetUp runs the declarations at the top level.
func (p *Program) SetUp(settings Settings, limits limit.Limits) (*Game, error) {
	g := &Game{Program: p, Limits: limits, constants: make([]value.Value, p.constants)}
	m := g.machine()
	m.enter(p.setup)
	for {
		in, err := m.execute(nil)
		switch {
		case err != nil:
			return nil, m.fault(err)
		case in.op == opSetting:
			name := p.literals[in.a].Text()
			standard := m.pop()
			v, err := settings(name, standard)
			if err != nil {
				return nil, err
			}
			m.push(v)
			g.Params = append(g.Params, game.Param{Name: name, Value: v.String(), IsDefault: value.Equal(v, standard)})
		case in.op == opWarn:
			g.Warnings = append(g.Warnings, m.File.Wrap(m.pos(), errors.New(m.pop().Text())))
		case in.op == opScale:
			size := m.pop()
			if size.Kind() != value.Number || size.Float() <= 0 {
				return nil, m.fault(fmt.Errorf("a scale must be a number above 0, not %s", size.Brief()))
			}
			g.Scale = game.Scale{Name: p.literals[in.a].Text(), Size: size.Float()}
		default:
			m.pop()
			m.pc = 0
			m.enter(p.play)
			g.start = m.State
			return g, nil
		}
	}
}

// Machine plays a game.
type Machine struct {
	State
	*Game
	// Work counts the steps of all the moves before the current one.
	Work  int64
	steps int64 // since the last move
	hiding
}

func (g *Game) machine() *Machine {
	return &Machine{Game: g, State: State{stack: make([]value.Value, g.globals)}}
}

// Start returns a machine at the start of the play.
func (g *Game) Start() *Machine {
	m := &Machine{Game: g}
	m.Copy(&g.start)
	return m
}

// enter calls a routine whose arguments are on the stack.
func (m *Machine) enter(r *routine) {
	m.calls = append(m.calls, call{m.pc, m.base})
	m.pc, m.base = r.entry, int32(len(m.stack)-r.params)
	m.stack = append(m.stack, make([]value.Value, r.locals-r.params)...)
}

// pos is the position of the instruction that was fetched last.
func (m *Machine) pos() diag.Pos { return m.positions[m.pc-1] }

// fault places an error at the current instruction, and says which calls led there.
func (m *Machine) fault(err error) error {
	var placed *diag.Error
	var obstacle *Obstacle
	if errors.As(err, &placed) || errors.As(err, &obstacle) {
		return err
	}
	const mostCalls = 3
	placed = m.File.Wrap(m.pos(), err)
	for _, c := range slices.Backward(m.calls[max(0, len(m.calls)-mostCalls):]) {
		if c.pc > 0 {
			placed.Notes = append(placed.Notes, fmt.Sprintf("called from line %d", m.File.Line(m.positions[c.pc-1])))
		}
	}
	placed.Notes = slices.Compact(placed.Notes)
	return placed
}

func (m *Machine) tooLong() error {
	what := fmt.Sprintf("more than %d steps of work pass without a move, as in an endless loop or a huge list", m.Limits.Steps)
	return &limit.Error{What: what, Flag: "--max-steps"}
}

func (m *Machine) tooDeep(what string) error {
	return &limit.Error{What: fmt.Sprintf("%s more than %d deep", what, m.Limits.Nesting), Flag: "--max-nesting"}
}

// Affords reports whether so many more steps fit before the next move. It counts none.
func (m *Machine) Affords(steps float64) bool {
	return float64(m.steps)+steps <= float64(m.Limits.Steps)
}

// Charge counts steps of work that are about to be done, and the memory that they may take.
func (m *Machine) Charge(steps float64) error {
	const bytesPerStep = 16
	if !m.Affords(steps) {
		return m.tooLong()
	}
	if steps*bytesPerStep > float64(m.Limits.Memory) {
		what := fmt.Sprintf("this could take %s of memory, and the limit is %s", limit.Bytes(steps*bytesPerStep), limit.Bytes(float64(m.Limits.Memory)))
		return &limit.Error{What: what, Flag: "--max-memory"}
	}
	m.steps += int64(steps)
	return nil
}

// pushMade pushes a new value, unless later work on it could hang or overflow the stack.
func (m *Machine) pushMade(v value.Value) error {
	switch {
	case v.Size() > m.Limits.Steps:
		return m.tooLong()
	case v.Depth() > m.Limits.Nesting:
		return m.tooDeep("lists nest")
	}
	m.push(v)
	return nil
}

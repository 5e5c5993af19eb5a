package vm

import (
	"fmt"
	"iter"
	"slices"

	"github.com/efgc/efgc/lang/internal/value"
)

// Pause is Run, but it halts just short of a decision or a chance move, and then
// reports true. It clears the variables that the play will not read again, so
// two paused states are equal if they differ in nothing else. Run resumes.
func (m *Machine) Pause(stop *Stop) (paused bool, err error) {
	in, err := m.execute(nil)
	if err == nil && (in.op == opPick || in.op == opChoose || in.op == opChance) {
		m.pc--
		m.clearDead()
		return true, nil
	}
	if err == nil {
		stop.Pos = m.pos()
		err = m.describe(in, stop)
	}
	if err != nil {
		return false, m.fault(err)
	}
	return false, nil
}

// frames yields where each running routine is, and has its locals, from the innermost out.
func (s *State) frames(yield func(call) bool) {
	if !yield(call{s.pc, s.base}) {
		return
	}
	for _, c := range slices.Backward(s.calls[1:]) {
		if !yield(c) {
			return
		}
	}
}

func (m *Machine) clearDead() {
	l := m.liveness()
	for frame := range m.frames {
		for i := range int(l.locals[frame.pc]) {
			if l.read[frame.pc].Bit(m.globals+i) == 0 {
				m.stack[int(frame.base)+i] = value.Value{}
			}
		}
	}
	for global := range m.globals {
		live := false
		for frame := range m.frames {
			if live = l.read[frame.pc].Bit(global) != 0; live || l.kept[frame.pc].Bit(global) == 0 {
				break
			}
		}
		if !live {
			m.stack[global] = value.Value{}
		}
	}
}

// Values returns the state's variables and operands.
func (s *State) Values() []value.Value { return s.stack }

// AppendPlace appends all of a state but its values. The first number is never negative.
func (s *State) AppendPlace(key []int32) []int32 {
	key = append(key, int32(len(s.calls)))
	for frame := range s.frames {
		key = append(key, frame.pc, frame.base)
	}
	return key
}

// Restore pauses the machine at a place that AppendPlace wrote. The rest of the
// key, which it returns, numbers the state's values.
func (m *Machine) Restore(key []int32, values []value.Value) (numbers []int32) {
	m.moved()
	m.pc, m.base, m.calls, m.stack = key[1], key[2], append(m.calls[:0], call{}), m.stack[:0]
	for frame := key[0] - 1; frame > 0; frame-- {
		m.calls = append(m.calls, call{key[1+2*frame], key[2+2*frame]})
	}
	numbers = key[1+2*key[0]:]
	for _, number := range numbers {
		m.push(values[number])
	}
	return numbers
}

// Variables yields the name and value of each variable that a paused machine will read.
// An operand, such as 4 * n in n = 4 * n + (roll 1..4), goes by its line.
func (m *Machine) Variables() iter.Seq2[string, value.Value] {
	return func(yield func(string, value.Value) bool) {
		tell := func(load opcode, from, slot int32, v value.Value) bool {
			name := m.nameOf(load, from, slot)
			return v.Kind() == 0 || name == "" || yield(name, v)
		}
		for global := range int32(m.globals) {
			if !tell(opLoadGlobal, 0, global, m.stack[global]) {
				return
			}
		}
		end := int32(len(m.stack))
		for frame := range m.frames {
			locals := m.liveness().locals[frame.pc]
			for local := range locals {
				if !tell(opLoad, frame.pc, local, m.stack[frame.base+local]) {
					return
				}
			}
			operands := value.OfList(slices.Clone(m.stack[frame.base+locals : end]))
			if end = frame.base; !yield(fmt.Sprintf("what line %d has worked out before its move", m.File.Line(m.positions[frame.pc])), operands) {
				return
			}
		}
	}
}

// nameOf finds the nearest load of a slot, first after an instruction and then
// before it, as in a loop. Blocks reuse slots, and some slots have no name.
func (p *Program) nameOf(load opcode, from, slot int32) string {
	loads := func(in instruction) bool { return in.op == load && in.a == slot }
	at := slices.IndexFunc(p.code[from:], loads)
	if at >= 0 {
		at += int(from)
	} else {
		for at = int(from); at > 0 && !loads(p.code[at]); at-- {
		}
	}
	if in := p.code[at]; in.b > 0 {
		return p.literals[in.b].Text()
	}
	return ""
}

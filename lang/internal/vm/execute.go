package vm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/value"
)

// execute runs instructions that need nothing from outside. It returns the
// first that does, with its operands still on the stack: a Stop, a branch on a
// Hidden condition, or a call of a function on Hidden values. On reaching one
// of the goals it returns opHalt, with the goal's index in a.
func (m *Machine) execute(goals []goal) (instruction, error) {
	for {
		for i := len(goals) - 1; i >= 0; i-- {
			if goals[i].pc == m.pc && goals[i].depth == len(m.calls) {
				return instruction{op: opHalt, a: int32(i)}, nil
			}
		}
		in := m.code[m.pc]
		m.pc++
		m.steps++
		var err error
		switch in.op {
		case opLiteral:
			m.push(m.literals[in.a])
		case opLoad:
			m.push(m.stack[m.base+in.a])
		case opStore:
			m.stack[m.base+in.a] = m.pop()
		case opLoadGlobal:
			err = m.pushSet(m.stack[in.a], in.b)
		case opStoreGlobal:
			m.stack[in.a] = m.pop()
		case opLoadConstant:
			err = m.pushSet(m.Game.constants[in.a], in.b)
		case opStoreConstant:
			m.Game.constants[in.a] = m.pop()
		case opPop:
			m.pop()
		case opList:
			err = m.pushMade(value.OfList(slices.Clone(m.popN(int(in.a)))))
		case opMark:
			m.stack[m.base+in.a] = value.OfInt(int64(len(m.stack)))
		case opCollect:
			if m.stack[m.base+in.a].Kind() == value.Hidden {
				return in, m.obstacle("the length of this list depends on a private hand")
			}
			err = m.pushMade(value.OfList(slices.Clone(m.above(in.a))))
		case opApply:
			f, args := m.funcs[in.a], m.popN(int(in.b))
			if f.Quick != nil {
				if result, ok := f.Quick(args[0], args[len(args)-1]); ok {
					m.push(result)
					continue
				}
			}
			err = m.apply(f, args)
		case opCall:
			r := m.routines[in.a]
			if r.pure && m.terms != nil && m.ownersOfCall(r) != 0 {
				return in, nil
			}
			err = m.call(r)
		case opReturn:
			result, back := m.pop(), m.calls[len(m.calls)-1]
			m.stack = append(m.stack[:m.base], result)
			m.pc, m.base, m.calls = back.pc, back.base, m.calls[:len(m.calls)-1]
		case opJump:
			// Every loop has a jump back, and every recursion a call.
			if in.a < m.pc && m.steps > m.Limits.Steps {
				return in, m.tooLong()
			}
			m.pc = in.a
		case opBranch:
			if m.stack[len(m.stack)-1].Kind() == value.Hidden {
				return in, nil
			}
			err = m.branch(m.pop(), in.a)
		case opNext:
			err = m.next(m.stack[m.base+in.b:], in.a)
		case opFail:
			err = errors.New(m.pop().Text())
		default:
			return in, nil
		}
		if err != nil {
			return in, err
		}
	}
}

// pushSet pushes the value of a name, which a function can reach before its declaration has run.
func (m *Machine) pushSet(v value.Value, name int32) error {
	if v.Kind() == 0 {
		return fmt.Errorf("%s is used before it is set: declare it earlier", m.literals[name].Text())
	}
	m.push(v)
	return nil
}

func (m *Machine) apply(f *builtin.Func, args []value.Value) error {
	if m.terms != nil && readsHidden(f, args) {
		return m.pushTerm(term{kind: applied, f: f, args: args, pos: m.pos()})
	}
	cost, err := f.Admit(args)
	if err == nil && cost > 0 {
		err = m.Charge(cost)
	}
	if err != nil {
		return err
	}
	result, err := f.Run(args)
	if err != nil {
		return err
	}
	return m.pushMade(result)
}

func (m *Machine) call(r *routine) error {
	switch {
	case int64(len(m.calls)) > m.Limits.Nesting:
		return m.tooDeep("as in an endless recursion, calls nest")
	case m.steps > m.Limits.Steps:
		return m.tooLong()
	}
	m.enter(r)
	return nil
}

func (m *Machine) branch(condition value.Value, otherwise int32) error {
	if condition.Kind() != value.Bool {
		return builtin.Truth.Mismatch(0, condition.Brief())
	}
	if !condition.True() {
		m.pc = otherwise
	}
	return nil
}

// next advances a loop, whose list and count begin the given locals.
func (m *Machine) next(locals []value.Value, done int32) error {
	switch list, i := locals[0], locals[1].Index(); {
	case list.Kind() == value.Hidden || locals[1].Kind() == value.Hidden:
		return m.obstacle("the turns of this loop depend on a private hand")
	case list.Kind()&builtin.Collection == 0:
		return fmt.Errorf("for ... in needs %v, not %s", builtin.Collection, list.Brief())
	case i == list.Len():
		m.pc = done
	default:
		locals[1] = value.OfInt(int64(i + 1))
		m.push(list.At(i))
	}
	return nil
}

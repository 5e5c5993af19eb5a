package vm

import (
	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/value"
)

func (l *lowerer) exprs(list []syntax.Expr) int {
	for _, e := range list {
		l.expr(e)
	}
	return len(list)
}

// optional pushes none for an expression that was left out.
func (l *lowerer) optional(pos diag.Pos, e syntax.Expr) {
	if e == nil {
		l.literal(pos, value.Nothing)
	} else {
		l.expr(e)
	}
}

func (l *lowerer) expr(e syntax.Expr) {
	pos := e.At()
	switch e := e.(type) {
	case *syntax.Literal:
		l.literal(pos, e.Value)
	case *syntax.Name:
		l.load(e)
	case *syntax.Collection:
		l.collection(e)
	case *syntax.Call:
		if args := l.exprs(e.Args); l.game.Callees[e] == nil {
			l.apply(pos, builtin.Lookup(e.Callee.Text), args)
		} else {
			l.emit(pos, opCall, l.numbers[l.game.Callees[e]], 0)
		}
	case *syntax.Operation:
		l.operation(e)
	case *syntax.Conditional:
		l.either(e.Condition, func() { l.expr(e.Then) }, func() { l.expr(e.Else) })
	case *syntax.Pick:
		l.expr(e.Player)
		l.expr(e.From)
		l.emit(pos, opPick, 0, flag(e.Secret))
	case *syntax.Chance:
		l.chance(e)
	}
}

func (l *lowerer) collection(e *syntax.Collection) {
	pos := e.At()
	switch {
	case e.Clauses != nil:
		mark := l.local()
		start := l.emit(pos, opMark, mark, 0)
		l.clauses(e.Clauses, func() { l.exprs(e.Items) })
		l.emit(pos, opCollect, mark, 0)
		if l.regions = append(l.regions, region{start, l.here()}); e.Kind == value.Set {
			l.apply(pos, builtin.Lookup("set"), 1)
		}
	case e.Kind != value.Set:
		l.emit(pos, opList, int32(l.exprs(e.Items)), 0)
	case len(e.Items) == 0:
		l.literal(pos, value.OfSet(nil))
	default:
		l.apply(pos, builtin.MakeSet, l.exprs(e.Items))
	}
	if e.Kind == value.Map {
		l.apply(pos, builtin.MakeMap, 1)
	}
}

func flag(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

func (l *lowerer) operation(e *syntax.Operation) {
	settled := func() { l.literal(e.At(), value.OfBool(e.Operator == "or")) }
	second := func() {
		l.expr(e.Operands[1])
		l.apply(e.Operands[1].At(), builtin.Truth, 1)
	}
	switch e.Operator {
	case "and":
		l.either(e.Operands[0], second, settled)
	case "or":
		l.either(e.Operands[0], settled, second)
	default:
		l.apply(e.At(), builtin.Lookup(e.Operator), l.exprs(e.Operands))
	}
}

// choice pushes the legal moves, and then holds the body of each arm. A body
// starts by restoring the names that its arm's clauses had bound for the move.
func (l *lowerer) choice(c *syntax.Choice, pos diag.Pos) {
	mark := l.local()
	l.emit(pos, opMark, mark, 0)
	addresses, bound := make([]int32, len(c.Arms)), make([][]*syntax.Name, len(c.Arms))
	for i, arm := range c.Arms {
		for _, clause := range arm.Clauses {
			bound[i] = appendNames(bound[i], clause.Pattern)
		}
		l.clauses(arm.Clauses, func() { addresses[i] = l.offer(arm.Label, bound[i]) })
	}
	choose := l.emit(pos, opChoose, mark, flag(c.Secret))
	var exits []int32
	bindings := l.local()
	for i, arm := range c.Arms {
		l.literals[addresses[i]] = value.OfInt(int64(l.here()))
		l.arms[choose] = append(l.arms[choose], l.here())
		l.emit(pos, opStore, bindings, 0)
		for k, name := range bound[i] {
			l.item(pos, bindings, k)
			l.store(name)
		}
		if arm.Body != nil {
			l.block(arm.Body)
		}
		exits = append(exits, l.emit(pos, opJump, 0, 0))
	}
	l.land(exits...)
}

// offer pushes one move, and returns the literal that is to hold the address of its body.
func (l *lowerer) offer(label *syntax.Label, bound []*syntax.Name) (address int32) {
	pos := label.At()
	if parts := l.exprs(label.Parts); parts > 1 {
		l.apply(pos, builtin.Label, parts)
	}
	address = l.literal(pos, value.Nothing)
	if len(bound) == 0 {
		l.literal(pos, value.Nothing)
		return address
	}
	for _, name := range bound {
		l.load(name)
	}
	l.emit(pos, opList, int32(len(bound)), 0)
	return address
}

func appendNames(names []*syntax.Name, p *syntax.Pattern) []*syntax.Name {
	if p == nil {
		return names
	}
	if p.Name != nil {
		return append(names, p.Name)
	}
	for _, part := range p.Parts {
		names = appendNames(names, part)
	}
	return names
}

// An audience on the stack is a list of the players who see.
var (
	everyone = value.OfList([]value.Value{value.OfPlayer(0), value.OfPlayer(1)})
	nobody   = value.OfList(nil)
)

func (l *lowerer) audience(pos diag.Pos, viewer syntax.Expr) {
	if viewer == nil {
		l.literal(pos, everyone)
		return
	}
	l.expr(viewer)
	l.emit(pos, opList, 1, 0)
}

// chance lowers a roll, draw or deal. One for each player is two chance moves,
// of which the first is told the weights of the second.
func (l *lowerer) chance(e *syntax.Chance) {
	pos, fromDeck := e.At(), e.Verb != "roll"
	l.optional(pos, e.Count)
	count := l.stash(pos)
	l.expr(e.From)
	source := l.stash(pos)
	weights, none := l.weights(e, source), l.local()
	l.literal(pos, value.Nothing)
	l.emit(pos, opStore, none, 0)
	move := func(weights, rival int32, audience func()) {
		if l.emit(pos, opLoad, count, 0); fromDeck {
			l.expr(e.From)
		} else {
			l.emit(pos, opLoad, source, 0)
		}
		l.emit(pos, opLoad, weights, 0)
		l.emit(pos, opLoad, rival, 0)
		audience()
		if l.emit(pos, opChance, 0, flag(fromDeck)); fromDeck {
			l.store(e.From.(*syntax.Name))
		}
	}
	only := func(p int) func() {
		return func() { l.literal(pos, value.OfList(everyone.Items()[p:p+1])) }
	}
	switch e.Audience {
	case syntax.EachPlayer:
		if fromDeck {
			move(weights[0], weights[1], only(0))
		} else {
			move(weights[0], none, only(0))
		}
		move(weights[1], none, only(1))
		l.emit(pos, opList, 2, 0)
	case syntax.Nobody:
		move(weights[0], none, func() { l.literal(pos, nobody) })
	default:
		l.audience(pos, e.Viewer)
		audience := l.stash(pos)
		move(weights[0], none, func() { l.emit(pos, opLoad, audience, 0) })
	}
}

// weights returns the locals that hold each player's weights, as Draw describes them.
func (l *lowerer) weights(e *syntax.Chance, source int32) (locals [2]int32) {
	pos := e.At()
	l.optional(pos, e.Weights)
	separate := e.Weights != nil && e.Verb == "deal"
	if separate {
		l.apply(e.Weights.At(), builtin.OneEach, 1)
	}
	given := l.stash(pos)
	if e.Weights == nil {
		return [2]int32{given, given}
	}
	for p := range locals {
		if separate {
			l.item(pos, given, p)
		} else {
			l.emit(pos, opLoad, given, 0)
		}
		l.emit(pos, opLoad, source, 0)
		l.apply(e.Weights.At(), builtin.Weigh, 2)
		locals[p] = l.stash(pos)
	}
	return locals
}

package vm

import (
	"strings"

	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/value"
)

func (l *lowerer) block(b *syntax.Block) {
	used := l.used
	for _, s := range b.Statements {
		l.statement(s)
	}
	l.used = used
}

func (l *lowerer) statement(s *syntax.Statement) {
	switch pos := s.At(); {
	case s.Define != nil:
		l.expr(s.Define.Value)
		l.bind(s.Define.Pattern)
	case s.Require != nil:
		l.require(s.Require, pos)
	case s.If != nil:
		l.branches(s.If.Branches)
	case s.For != nil:
		l.each(s.For.Pattern, s.For.List, func() { l.block(s.For.Body) })
	case s.While != nil:
		l.while(s.While, pos)
	case s.Jump == "continue":
		l.emit(pos, opJump, l.loops[len(l.loops)-1].top, 0)
	case s.Jump == "break":
		inner := l.loops[len(l.loops)-1]
		inner.breaks = append(inner.breaks, l.emit(pos, opJump, 0, 0))
	case s.Tie:
		l.literal(pos, value.OfInt(0))
		l.emit(pos, opEnd, 0, 0)
	case s.Return != nil:
		l.leave(pos, s.Return.Value)
	case s.Show != nil:
		l.expr(s.Show.Value)
		l.audience(pos, s.Show.Viewer)
		l.emit(pos, opShow, 0, 0)
	default:
		l.simple(s.Simple, pos)
	}
}

// unless evaluates a condition, and returns the branch that is taken if it is false.
func (l *lowerer) unless(condition syntax.Expr) int32 {
	l.expr(condition)
	return l.emit(condition.At(), opBranch, 0, 0)
}

// either runs one of two pieces of code.
func (l *lowerer) either(condition syntax.Expr, then, otherwise func()) {
	branch := l.unless(condition)
	then()
	skip := l.emit(condition.At(), opJump, 0, 0)
	l.land(branch)
	otherwise()
	l.land(skip)
	l.meet(branch)
}

func (l *lowerer) require(r *syntax.Require, pos diag.Pos) {
	l.either(r.Condition, func() {}, func() {
		if r.Message == nil {
			l.fail(pos, "this requirement is not met")
			return
		}
		l.expr(r.Message)
		l.emit(pos, opFail, 0, 0)
	})
}

func (l *lowerer) branches(branches []*syntax.Branch) {
	var tests, exits []int32
	for _, b := range branches {
		if b.Condition == nil {
			l.block(b.Body)
			break
		}
		tests = append(tests, l.unless(b.Condition))
		l.block(b.Body)
		exits = append(exits, l.emit(b.At(), opJump, 0, 0))
		l.land(tests[len(tests)-1])
	}
	l.land(exits...)
	l.meet(tests...)
}

// repeat lowers a loop, whose body may add to its breaks.
func (l *lowerer) repeat(pos diag.Pos, body func(*loop)) {
	inner := &loop{top: l.here()}
	l.loops = append(l.loops, inner)
	body(inner)
	l.loops = l.loops[:len(l.loops)-1]
	l.emit(pos, opJump, inner.top, 0)
	l.land(inner.breaks...)
	l.regions = append(l.regions, region{inner.top, l.here()})
}

func (l *lowerer) while(w *syntax.While, pos diag.Pos) {
	var tests []int32
	l.repeat(pos, func(inner *loop) {
		if w.Condition != nil {
			tests = []int32{l.unless(w.Condition)}
			inner.breaks = append(inner.breaks, tests...)
		}
		l.block(w.Body)
	})
	l.meet(tests...)
}

func (l *lowerer) each(pattern *syntax.Pattern, list syntax.Expr, body func()) {
	pos := list.At()
	l.expr(list)
	items := l.stash(pos)
	l.literal(pos, value.OfInt(0))
	l.stash(pos)
	l.repeat(pos, func(inner *loop) {
		inner.breaks = append(inner.breaks, l.emit(pos, opNext, 0, items))
		l.bind(pattern)
		body()
	})
}

// clauses runs body for each turn of some "for" and "if" clauses.
func (l *lowerer) clauses(clauses []*syntax.Clause, body func()) {
	if len(clauses) == 0 {
		body()
		return
	}
	rest := func() { l.clauses(clauses[1:], body) }
	if first := clauses[0]; first.Pattern != nil {
		l.each(first.Pattern, first.Expr, rest)
	} else {
		l.either(first.Expr, rest, func() {})
	}
}

func (l *lowerer) simple(s *syntax.Simple, pos diag.Pos) {
	if strings.HasSuffix(s.Verb, "=") {
		l.assign(s, pos)
		return
	}
	switch l.expr(s.Subject); {
	case s.Choice != nil:
		l.choice(s.Choice, pos)
	case s.Verb == "":
		l.emit(pos, opPop, 0, 0)
	default:
		l.expr(s.Object)
		if l.apply(pos, builtin.Gain, 2); s.Verb == "loses" {
			l.apply(pos, builtin.Lookup(syntax.Negate), 1)
		}
		l.emit(pos, opEnd, 0, 0)
	}
}

// assign evaluates the indices and the right side before it reads the
// variable, since they may call a procedure that changes it.
func (l *lowerer) assign(s *syntax.Simple, pos diag.Pos) {
	defer func(used int) { l.used = used }(l.used)
	root, indices := syntax.Target(s.Subject)
	name, operator := root.(*syntax.Name), strings.TrimSuffix(s.Verb, "=")
	var path []int32
	for _, index := range indices {
		l.expr(index)
		path = append(path, l.stash(pos))
	}
	l.expr(s.Object)
	operand := l.stash(pos)
	if len(path) > 0 {
		l.load(name)
		for _, index := range path {
			l.emit(pos, opLoad, index, 0)
		}
	}
	if operator != "" {
		l.load(name)
		for _, index := range path {
			l.emit(pos, opLoad, index, 0)
			l.apply(pos, builtin.Lookup(syntax.Index), 2)
		}
	}
	if l.emit(pos, opLoad, operand, 0); operator != "" {
		l.apply(pos, builtin.Lookup(operator), 2)
	}
	if len(path) > 0 {
		l.apply(pos, builtin.Replace, len(path)+2)
	}
	l.store(name)
}

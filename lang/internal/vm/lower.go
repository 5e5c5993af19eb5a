package vm

import (
	"slices"
	"sync"

	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/check"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/value"
)

type lowerer struct {
	*Program
	game    *check.Game
	slots   map[*check.Symbol]int32
	numbers map[*check.Routine]int32
	routine *routine // being lowered
	used    int      // of its locals, at this point
	loops   []*loop
}

// loop is a loop being lowered.
type loop struct {
	top    int32
	breaks []int32
}

// Lower translates a checked game.
func Lower(game *check.Game) *Program {
	l := &lowerer{
		Program: &Program{File: game.File, players: game.Players, arms: map[int32][]int32{}},
		game:    game, slots: map[*check.Symbol]int32{}, numbers: map[*check.Routine]int32{},
	}
	for i, r := range game.Routines {
		l.numbers[r] = int32(i)
	}
	l.emit(0, opHalt, 0, 0)
	l.setup = l.begin()
	for _, d := range game.Declarations {
		l.declaration(d)
	}
	l.literal(0, value.Nothing)
	l.emit(0, opReturn, 0, 0)
	for _, r := range game.Routines {
		l.routines = append(l.routines, l.body(r))
	}
	l.play = l.begin()
	l.block(game.Play)
	l.fail(game.Play.End.At(), "the play ends without a payoff: finish it with wins, loses or tie")
	l.liveness = sync.OnceValue(l.Program.findLiveness)
	return l.Program
}

func (l *lowerer) begin() *routine {
	l.routine, l.used = &routine{entry: l.here()}, 0
	return l.routine
}

func (l *lowerer) here() int32 { return int32(len(l.code)) }

// emit appends an instruction and returns its address.
func (l *lowerer) emit(pos diag.Pos, op opcode, a, b int32) int32 {
	l.code, l.positions = append(l.code, instruction{op, a, b}), append(l.positions, pos)
	return l.here() - 1
}

// land makes jumps go to the next instruction.
func (l *lowerer) land(jumps ...int32) {
	for _, jump := range jumps {
		l.code[jump].a = l.here()
	}
}

// meet says that both ways from some branches lead to the next instruction.
func (l *lowerer) meet(branches ...int32) {
	for _, branch := range branches {
		l.code[branch].b = l.here()
	}
}

func (l *lowerer) keep(v value.Value) int32 {
	l.literals = append(l.literals, v)
	return int32(len(l.literals) - 1)
}

// literal pushes a value and returns its place among the literals.
func (l *lowerer) literal(pos diag.Pos, v value.Value) int32 {
	return l.code[l.emit(pos, opLiteral, l.keep(v), 0)].a
}

func (l *lowerer) apply(pos diag.Pos, f *builtin.Func, args int) {
	i := slices.Index(l.funcs, f)
	if i < 0 {
		i, l.funcs = len(l.funcs), append(l.funcs, f)
	}
	l.emit(pos, opApply, int32(i), int32(args))
}

func (l *lowerer) fail(pos diag.Pos, message string) {
	l.literal(pos, value.OfString(message))
	l.emit(pos, opFail, 0, 0)
}

// local reserves a local until the end of the block.
func (l *lowerer) local() int32 {
	l.used++
	l.routine.locals = max(l.routine.locals, l.used)
	return int32(l.used - 1)
}

// stash pops a value into a new local.
func (l *lowerer) stash(pos diag.Pos) int32 { return l.code[l.emit(pos, opStore, l.local(), 0)].a }

func (l *lowerer) slot(s *check.Symbol) int32 {
	slot, known := l.slots[s]
	if known {
		return slot
	}
	switch s.Storage {
	case check.Constant:
		slot, l.constants = int32(l.constants), l.constants+1
	case check.Global:
		slot, l.globals = int32(l.globals), l.globals+1
	default:
		slot = l.local()
	}
	l.slots[s] = slot
	return slot
}

var (
	loads  = [...]opcode{check.Constant: opLoadConstant, check.Global: opLoadGlobal, check.Local: opLoad}
	stores = [...]opcode{check.Constant: opStoreConstant, check.Global: opStoreGlobal, check.Local: opStore}
)

func (l *lowerer) load(name *syntax.Name) {
	if s := l.game.Symbols[name]; s.Storage == check.Predeclared {
		l.literal(name.At(), s.Value)
	} else {
		l.emit(name.At(), loads[s.Storage], l.slot(s), l.keep(value.OfString(name.Text)))
	}
}

func (l *lowerer) store(name *syntax.Name) {
	s := l.game.Symbols[name]
	l.emit(name.At(), stores[s.Storage], l.slot(s), 0)
}

// bind pops a value into the names of a pattern.
func (l *lowerer) bind(p *syntax.Pattern) {
	if p.Name != nil {
		l.store(p.Name)
		return
	}
	l.literal(p.At(), value.OfInt(int64(len(p.Parts))))
	l.apply(p.At(), builtin.Unpack, 2)
	whole := l.stash(p.At())
	for i, part := range p.Parts {
		l.item(p.At(), whole, i)
		l.bind(part)
	}
}

// item pushes an item of the list in a local.
func (l *lowerer) item(pos diag.Pos, local int32, i int) {
	l.emit(pos, opLoad, local, 0)
	l.literal(pos, value.OfInt(int64(i)))
	l.apply(pos, builtin.Lookup(syntax.Index), 2)
}

func (l *lowerer) declaration(d *syntax.Declaration) {
	switch {
	case d.Param != nil:
		l.expr(d.Param.Default)
		l.emit(d.At(), opSetting, l.keep(value.OfString(d.Param.Name.Text)), 0)
		l.store(d.Param.Name)
	case d.Scale != nil:
		l.expr(d.Scale.Amount())
		l.emit(d.At(), opScale, l.keep(value.OfString(d.Scale.Name.Text)), 0)
	case d.Define != nil:
		l.expr(d.Define.Value)
		l.bind(d.Define.Pattern)
	case d.Require != nil:
		l.require(d.Require, d.At())
	case d.Warning != nil:
		l.warning(d.Warning, d.At())
	}
}

func (l *lowerer) warning(w *syntax.Warning, pos diag.Pos) {
	warn := func() {
		l.expr(w.Message)
		l.emit(pos, opWarn, 0, 0)
	}
	if w.Condition == nil {
		warn()
	} else {
		l.either(w.Condition, warn, func() {})
	}
}

func (l *lowerer) body(source *check.Routine) *routine {
	r := l.begin()
	r.params, r.pure = len(source.Params), source.IsFunc()
	for _, s := range source.Reads {
		r.reads = append(r.reads, l.slot(s))
	}
	for _, param := range source.Params {
		l.slot(l.game.Symbols[param])
	}
	if source.Result != nil {
		l.leave(source.Name.At(), source.Result)
		return r
	}
	if l.block(source.Body); r.pure {
		l.fail(source.Body.End.At(), source.Name.Text+" ends without returning a value")
	} else {
		l.leave(source.Body.End.At(), nil)
	}
	return r
}

func (l *lowerer) leave(pos diag.Pos, result syntax.Expr) {
	l.optional(pos, result)
	l.emit(pos, opReturn, 0, 0)
}

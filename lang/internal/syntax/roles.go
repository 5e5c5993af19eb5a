package syntax

import "github.com/efgc/efgc/lang/internal/diag"

// role is what the formatter must know of a token, and only the parser can tell.
type role uint8

const (
	hugsNext       role = 1 << iota // the minus of a negation
	hugsLast                        // the bracket of an index
	takesArguments                  // a name that a parenthesis may follow closely
	startsMove
	startsClause
	startsBody
)

type roles map[diag.Pos]role

func (r roles) declaration(d *Declaration) {
	switch {
	case d.Param != nil:
		r.exprs(d.Param.Default)
	case d.Scale != nil:
		r.exprs(d.Scale.Size)
	case d.Warning != nil:
		r.exprs(d.Warning.Message, d.Warning.Condition)
	case d.Routine != nil:
		r[d.Routine.Name.At()] |= takesArguments
		r.exprs(d.Routine.Result)
		r.block(d.Routine.Body)
	case d.Play != nil:
		r.block(d.Play)
	default:
		r.statement(&Statement{Define: d.Define, Require: d.Require})
	}
}

func (r roles) block(b *Block) {
	for i := 0; b != nil && i < len(b.Statements); i++ {
		r.statement(b.Statements[i])
	}
}

func (r roles) statement(s *Statement) {
	switch {
	case s.Define != nil:
		r.exprs(s.Define.Value)
	case s.Require != nil:
		r.exprs(s.Require.Condition, s.Require.Message)
	case s.If != nil:
		for _, b := range s.If.Branches {
			r.exprs(b.Condition)
			r.block(b.Body)
		}
	case s.For != nil:
		r.exprs(s.For.List)
		r.block(s.For.Body)
	case s.While != nil:
		r.exprs(s.While.Condition)
		r.block(s.While.Body)
	case s.Return != nil:
		r.exprs(s.Return.Value)
	case s.Show != nil:
		r.exprs(s.Show.Value, s.Show.Viewer)
	case s.Simple != nil:
		r.exprs(s.Simple.Subject, s.Simple.Object)
		for i := 0; s.Simple.Choice != nil && i < len(s.Simple.Choice.Arms); i++ {
			r.arm(s.Simple.Choice.Arms[i])
		}
	}
}

func (r roles) arm(arm *Arm) {
	r[arm.Label.At()] |= startsMove | takesArguments
	r.exprs(arm.Label.Parts...)
	for _, clause := range arm.Clauses {
		r[clause.At()] |= startsClause
		r.exprs(clause.Expr)
	}
	if arm.Body != nil {
		r[arm.Body.At()] |= startsBody
		r.block(arm.Body)
	}
}

func (r roles) exprs(list ...Expr) {
	for _, e := range list {
		switch e := e.(type) {
		case *Collection:
			r.exprs(e.Items...)
			for _, clause := range e.Clauses {
				r.exprs(clause.Expr)
			}
		case *Call:
			r[e.At()] |= takesArguments
			r.exprs(e.Args...)
		case *Operation:
			switch r.exprs(e.Operands...); e.Operator {
			case Negate:
				r[e.At()] |= hugsNext
			case Index:
				r[e.At()] |= hugsLast
			}
		case *Conditional:
			r.exprs(e.Condition, e.Then, e.Else)
		case *Pick:
			r.exprs(e.Player, e.From)
		case *Chance:
			r.exprs(e.Count, e.From, e.Weights, e.Viewer)
		}
	}
}

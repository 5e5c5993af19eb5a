package check

import (
	"strings"

	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/value"
)

func (c *checker) block(b *syntax.Block) {
	defer c.enter()()
	for _, s := range b.Statements {
		c.statement(s)
	}
}

func (c *checker) statement(s *syntax.Statement) {
	switch {
	case s.Define != nil:
		c.define(s.Define, Local)
	case s.Require != nil:
		c.require(s.Require)
	case s.If != nil:
		c.branches(s.If.Branches)
	case s.For != nil:
		defer c.enter()()
		c.clause(&syntax.Clause{Pattern: s.For.Pattern, Expr: s.For.List})
		c.loop(s.For.Body)
	case s.While != nil:
		c.optional(s.While.Condition, value.Bool, "a condition")
		c.loop(s.While.Body)
	case s.Jump != "" && c.loops == 0:
		c.errorf(s.At(), "%s is not inside a loop", s.Jump)
	case s.Tie:
		c.effect(s.At(), "end the game")
	case s.Return != nil:
		c.leave(s.Return, s.At())
	case s.Show != nil:
		c.effect(s.At(), "show anything")
		c.expr(s.Show.Value)
		c.optional(s.Show.Viewer, value.Player, "show ... to")
	case s.Simple != nil:
		c.simple(s.Simple, s.At())
	}
}

// effect reports something that happens where nothing may.
func (c *checker) effect(pos diag.Pos, what string) {
	if c.calm == "" {
		return
	}
	hint := ""
	if c.routine != nil && c.routine.IsFunc() {
		hint = "; make " + c.routine.Name.Text + " a proc"
	}
	c.errorf(pos, "%s cannot %s%s", c.calm, what, hint)
}

func (c *checker) define(d *syntax.Define, storage Storage) {
	kinds := value.Any
	if d.Keyword == "deck" {
		if kinds = value.List; d.Pattern.Name == nil {
			c.errorf(d.Pattern.At(), "a deck has one name")
		}
		cards := d.Value
		if copies, ok := cards.(*syntax.Operation); ok && copies.Operator == "times" {
			cards = copies.Operands[0]
		}
		c.refuseWrappedSpan(cards)
	}
	c.bind(d.Pattern, Symbol{Storage: storage, keyword: d.Keyword, typ: c.want(d.Value, kinds, "a deck")})
}

// bind declares the names in a pattern, as parts of a whole with the given symbol.
func (c *checker) bind(p *syntax.Pattern, whole Symbol) {
	if p.Name != nil {
		if whole.keyword == "var" {
			whole.typ = changeable(whole.typ)
		}
		c.declare(p.Name, &whole)
		return
	}
	if whole.typ.Kinds&value.List == 0 {
		c.errorf(p.At(), "%v", builtin.Unpack.Mismatch(0, whole.typ.Kinds.String()))
	}
	whole.typ = whole.typ.Item()
	for _, part := range p.Parts {
		c.bind(part, whole)
	}
}

func (c *checker) require(r *syntax.Require) {
	c.want(r.Condition, value.Bool, "require")
	c.optional(r.Message, value.String, "the message")
}

func (c *checker) branches(branches []*syntax.Branch) {
	for i, b := range branches {
		if i > 0 && branches[i-1].Condition == nil {
			c.errorf(b.At(), "nothing can follow the final else")
		}
		c.optional(b.Condition, value.Bool, "a condition")
		c.block(b.Body)
	}
}

func (c *checker) loop(body *syntax.Block) {
	c.loops++
	c.block(body)
	c.loops--
}

func (c *checker) leave(r *syntax.Return, pos diag.Pos) {
	switch {
	case c.routine == nil:
		c.errorf(pos, "play has nothing to return to: end the game with wins, loses or tie")
	case r.Value == nil && c.routine.IsFunc():
		c.errorf(pos, "a func must return a value")
	}
	c.optional(r.Value, value.Any, "")
}

func (c *checker) simple(s *syntax.Simple, pos diag.Pos) {
	switch {
	case s.Choice != nil:
		c.effect(pos, "make a move")
		c.want(s.Subject, value.Player, "chooses")
		if len(s.Choice.Arms) == 0 {
			c.errorf(pos, "there are no moves to choose from")
		}
		for _, arm := range s.Choice.Arms {
			c.arm(arm)
		}
	case s.Verb == "wins" || s.Verb == "loses":
		c.effect(pos, "end the game")
		c.want(s.Subject, value.Player, s.Verb)
		c.want(s.Object, value.Number, "a payoff")
	case s.Verb != "":
		c.assign(s, pos)
	default:
		reported := len(c.errs)
		if c.expr(s.Subject); len(c.errs) == reported && !c.acts(s.Subject) {
			c.errorf(pos, "this value is not used: give it a name with let, or assign it with =")
		}
	}
}

// acts reports whether an expression is worth evaluating for its effect alone.
func (c *checker) acts(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Pick, *syntax.Chance:
		return true
	case *syntax.Call:
		return c.Callees[e] != nil && !c.Callees[e].IsFunc()
	}
	return false
}

func (c *checker) arm(arm *syntax.Arm) {
	defer c.enter()()
	calm := c.calm
	c.calm = "the heading of a move"
	for _, clause := range arm.Clauses {
		c.clause(clause)
	}
	for _, part := range arm.Label.Parts {
		c.expr(part)
	}
	if c.calm = calm; arm.Body != nil {
		c.block(arm.Body)
	}
}

// clause declares a clause's names in the current scope.
func (c *checker) clause(clause *syntax.Clause) {
	if clause.Pattern == nil {
		c.want(clause.Expr, value.Bool, "a condition")
		return
	}
	c.bind(clause.Pattern, Symbol{Storage: Local, keyword: "for", typ: c.items(clause.Expr, builtin.Collection, "for ... in")})
}

var fixedBecause = map[string]string{
	"let":   "declare it with var, not let",
	"param": "it is a parameter of the game; copy it into a var",
	"for":   "the loop sets it",
	"":      "copy it into a var",
}

func (c *checker) assign(s *syntax.Simple, pos diag.Pos) {
	old, assigned := c.expr(s.Subject), c.expr(s.Object)
	if operator := strings.TrimSuffix(s.Verb, "="); operator != "" {
		assigned = c.apply(builtin.Lookup(operator), pos, []syntax.Expr{s.Subject, s.Object}, []builtin.Type{old, assigned})
	}
	root, indices := syntax.Target(s.Subject)
	name, named := root.(*syntax.Name)
	switch symbol := c.Symbols[name]; {
	case !named:
		c.errorf(pos, "only a variable, or an item of one, can be assigned")
	case symbol == nil:
	case fixedBecause[symbol.keyword] != "":
		c.errorf(pos, "%s cannot change: %s", name.Text, fixedBecause[symbol.keyword])
	case len(indices) == 0 && assigned.Kinds&(old.Kinds|value.None) == 0:
		c.errorf(s.Object.At(), "%s holds %v, not %v", name.Text, old.Kinds, assigned.Kinds)
	case symbol.Storage == Global:
		c.effect(pos, "change "+name.Text)
	}
}

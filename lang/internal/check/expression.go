package check

import (
	"maps"
	"slices"

	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/value"
)

// want checks an expression whose user needs one of the given kinds.
func (c *checker) want(e syntax.Expr, kinds value.Kind, user string) builtin.Type {
	t := c.expr(e)
	if t.Kinds&kinds == 0 {
		c.errorf(e.At(), "%s needs %v, not %v", user, kinds, t.Kinds)
		return builtin.Unknown
	}
	return t
}

// items checks a collection whose user takes members from it, and returns their type.
func (c *checker) items(e syntax.Expr, kinds value.Kind, user string) builtin.Type {
	t := c.want(e, kinds, user)
	if c.refuseWrappedSpan(e) {
		return builtin.Unknown
	}
	return t.Member()
}

func (c *checker) optional(e syntax.Expr, kinds value.Kind, user string) {
	if e != nil {
		c.want(e, kinds, user)
	}
}

func (c *checker) exprs(list []syntax.Expr) []builtin.Type {
	types := make([]builtin.Type, len(list))
	for i, e := range list {
		types[i] = c.expr(e)
	}
	return types
}

func (c *checker) expr(e syntax.Expr) builtin.Type {
	switch e := e.(type) {
	case *syntax.Literal:
		return builtin.TypeOf(e.Value)
	case *syntax.Name:
		if s := c.resolve(e); s != nil {
			return s.typ
		}
	case *syntax.Collection:
		return c.collection(e)
	case *syntax.Call:
		return c.call(e)
	case *syntax.Operation:
		return c.operation(e)
	case *syntax.Conditional:
		c.want(e.Condition, value.Bool, "a condition")
		return builtin.Union(c.expr(e.Then), c.expr(e.Else))
	case *syntax.Pick:
		c.effect(e.At(), "make a move")
		c.want(e.Player, value.Player, "picks")
		return c.items(e.From, value.List|value.Set, "picks")
	case *syntax.Chance:
		return c.chance(e)
	}
	return builtin.Unknown
}

func (c *checker) collection(e *syntax.Collection) builtin.Type {
	defer c.enter()()
	for _, clause := range e.Clauses {
		c.clause(clause)
	}
	types := c.exprs(e.Items)
	switch e.Kind {
	case value.List:
		return builtin.ListOf(builtin.Union(types...))
	case value.Set:
		if wrapsSpan(e) {
			c.errorf(e.At(), "a..b is a list, and braces make it the one member of a set: write set(a..b)")
		}
		return builtin.SetOf(builtin.Union(types...))
	}
	var values []builtin.Type
	for entry := range slices.Chunk(types, 2) {
		values = append(values, entry[1])
	}
	return builtin.MapOf(builtin.Union(values...))
}

// wrapsSpan reports whether a collection is written with a..b as its only item.
func wrapsSpan(e *syntax.Collection) bool {
	if len(e.Items) != 1 || e.Clauses != nil {
		return false
	}
	span, ok := e.Items[0].(*syntax.Operation)
	return ok && span.Operator == ".."
}

func (c *checker) operation(e *syntax.Operation) builtin.Type {
	if e.Operator == "and" || e.Operator == "or" {
		c.want(e.Operands[0], value.Bool, e.Operator)
		c.want(e.Operands[1], value.Bool, e.Operator)
		return builtin.Type{Kinds: value.Bool}
	}
	types := c.exprs(e.Operands)
	switch e.Operator {
	case "==", "!=":
		c.mayEqual(e.At(), types[0], types[1])
	case "in", syntax.NotIn:
		if !c.refuseWrappedSpan(e.Operands[1]) {
			c.mayEqual(e.At(), types[0], types[1].Member())
		}
	case syntax.Index:
		if places := value.Number | value.Player; types[0].Kinds == value.List && types[1].Kinds&places == 0 {
			c.errorf(e.Operands[1].At(), "indexing a list needs %v, not %v", places, types[1].Kinds)
		}
	}
	return c.apply(builtin.Lookup(e.Operator), e.At(), e.Operands, types)
}

// refuseWrappedSpan reports [1..6] as a mistake where items are to be taken from
// a list. It has one item, so the game would be valid but not the one meant.
func (c *checker) refuseWrappedSpan(e syntax.Expr) (refused bool) {
	list, ok := e.(*syntax.Collection)
	if refused = ok && list.Kind == value.List && wrapsSpan(list); refused {
		c.errorf(e.At(), "a..b is already a list, and brackets make it the one item of another: leave them out")
	}
	return refused
}

func (c *checker) mayEqual(pos diag.Pos, a, b builtin.Type) {
	if a.Kinds&b.Kinds == 0 && (a.Kinds|b.Kinds)&value.None == 0 {
		c.errorf(pos, "%v never equals %v%s", a.Kinds, b.Kinds, builtin.CardHint(a.Kinds|b.Kinds))
	}
}

// apply holds the arguments of a built-in function or operator to its signature.
func (c *checker) apply(f *builtin.Func, pos diag.Pos, args []syntax.Expr, types []builtin.Type) builtin.Type {
	for i, t := range types {
		if t.Kinds&f.Param(i) == 0 {
			c.errorf(args[i].At(), "%v", f.Mismatch(i, t.Kinds.String()))
			return builtin.Unknown
		}
	}
	if f.Alike && types[0].Kinds&types[1].Kinds == 0 {
		c.errorf(pos, "%v", f.Unlike(types[0].Kinds.String(), types[1].Kinds.String()))
		return builtin.Unknown
	}
	return f.Result(types)
}

// foreignFuncs say what to write in place of a function from elsewhere.
var foreignFuncs = map[string]string{
	"range":        "; the numbers from a to b are a..b",
	"append":       "; to add to a list, write list += [item]",
	"random":       "; for a chance move, write roll list",
	"shuffle":      "; declare a deck, and draw from it",
	"union":        "; the union of two sets is a + b",
	"intersection": "; the members that two sets share are a * b",
	"difference":   "; a set less the members of another is a - b",
	"list":         "; the list of a set's members is sort(members)",
	"map":          "; a map is written {key: value}, and {:} when it is empty",
	"dict":         "; a map is written {key: value}, and {:} when it is empty",
	"pow":          "; a power is written with ^",
}

func (c *checker) call(e *syntax.Call) builtin.Type {
	name, types := e.Callee.Text, c.exprs(e.Args)
	if r := c.routines[name]; r != nil {
		if c.Callees[e] = r; c.routine != nil {
			c.routine.calls = append(c.routine.calls, r)
		} else {
			c.entryCalls = append(c.entryCalls, r)
		}
		if !r.IsFunc() {
			c.effect(e.At(), "call the proc "+name)
		}
		if len(e.Args) != len(r.Params) {
			c.miscount(e, len(r.Params))
		}
		return builtin.Unknown
	}
	if !slices.Contains(builtin.Names, name) {
		hint := foreignFuncs[name]
		if hint == "" && len(c.errs) <= diag.MostErrors {
			hint = diag.Suggest(name, append(slices.Sorted(maps.Keys(c.routines)), builtin.Names...))
		}
		c.errorf(e.At(), "unknown function %s%s", name, hint)
	} else if f := builtin.Lookup(name); f.Takes(len(e.Args)) {
		return c.apply(f, e.At(), e.Args, types)
	} else {
		c.miscount(e, len(f.Params))
	}
	return builtin.Unknown
}

func (c *checker) miscount(e *syntax.Call, params int) {
	c.errorf(e.At(), "%s takes %s, not %d", e.Callee.Text, diag.Count(params, "argument"), len(e.Args))
}

func (c *checker) chance(e *syntax.Chance) builtin.Type {
	c.effect(e.At(), e.Verb)
	c.optional(e.Count, value.Number, "the number to "+e.Verb)
	c.optional(e.Viewer, value.Player, e.Verb+" ... for")
	if e.Verb == "deal" {
		c.optional(e.Weights, value.List, "a deal has weights for each player, so weighted")
	} else {
		c.optional(e.Weights, value.List|value.String, "weighted")
	}
	reported := len(c.errs)
	outcome := c.items(e.From, value.List|value.Set, e.Verb)
	if name, named := e.From.(*syntax.Name); e.Verb != "roll" && len(c.errs) == reported && (!named || c.Symbols[name].keyword != "deck") {
		c.errorf(e.From.At(), "%s takes cards out of a deck: declare one with deck, or use roll to choose from a list", e.Verb)
	}
	if e.Count != nil {
		outcome = builtin.ListOf(outcome)
	}
	if e.Audience == syntax.EachPlayer {
		outcome = builtin.ListOf(outcome)
	}
	return outcome
}

package check

import (
	"slices"

	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/value"
)

// exits are the ways in which control can leave a statement. One that ends the play on every way has none.
type exits uint8

const (
	goesOn exits = 1 << iota
	breaks
	continues
	returns
)

// reach finds the code that no play can get to, whatever the parameters are.
type reach struct {
	*Game
	// comesBack says of each routine that has been looked at whether it can return.
	comesBack map[*Routine]bool
	warnings  []*diag.Error
}

// unreachable describes the first dead statement of each block, and each routine that nothing calls.
func (c *checker) unreachable() []*diag.Error {
	r := &reach{Game: c.Game, comesBack: map[*Routine]bool{}}
	r.block(c.Play)
	called := map[*Routine]bool{}
	for pending := c.entryCalls; len(pending) > 0; pending = pending[1:] {
		if routine := pending[0]; !called[routine] {
			called[routine], pending = true, append(pending, routine.calls...)
		}
	}
	for _, routine := range c.Routines {
		if r.returns(routine); !called[routine] {
			r.warnf(routine.Name.At(), "no play calls %s", routine.Name.Text)
		}
	}
	slices.SortStableFunc(r.warnings, func(a, b *diag.Error) int { return int(a.Pos - b.Pos) })
	return r.warnings[:min(len(r.warnings), diag.MostErrors)]
}

func (r *reach) warnf(pos diag.Pos, format string, args ...any) {
	r.warnings = append(r.warnings, r.File.Errorf(pos, format, args...))
}

// returns takes a routine to come back from a call of its own.
func (r *reach) returns(routine *Routine) bool {
	if _, known := r.comesBack[routine]; !known {
		r.comesBack[routine] = true
		r.comesBack[routine] = r.block(routine.Body) != 0
	}
	return r.comesBack[routine]
}

func (r *reach) block(b *syntax.Block) exits {
	all := goesOn
	for i := 0; b != nil && i < len(b.Statements); i++ {
		if all&goesOn == 0 {
			r.dead(b.Statements[i-1], b.Statements[i])
			break
		}
		all = all&^goesOn | r.statement(b.Statements[i])
	}
	return all
}

func (r *reach) dead(before, s *syntax.Statement) {
	reason := "every way through the statement on line %d ends the play or leaves this block"
	switch {
	case pays(before) && pays(s):
		reason = "the payoff before it, on line %d, ends the play; give one payoff, and the other player gets the opposite"
	case pays(before):
		reason = "the payoff on line %d ends the play"
	case before.Jump != "" || before.Return != nil:
		reason = "the statement on line %d leaves this block"
	}
	r.warnf(s.At(), "no play reaches this: "+reason, r.File.Line(before.At()))
}

func pays(s *syntax.Statement) bool {
	return s.Tie || s.Simple != nil && (s.Simple.Verb == "wins" || s.Simple.Verb == "loses")
}

func (r *reach) statement(s *syntax.Statement) (all exits) {
	switch {
	case pays(s):
		return 0
	case s.Jump == "break":
		return breaks
	case s.Jump == "continue":
		return continues
	case s.Return != nil:
		return returns
	case s.For != nil:
		return goesOn | r.block(s.For.Body)&returns
	case s.While != nil:
		body := r.block(s.While.Body)
		if body&breaks == 0 && isAlways(s.While.Condition) {
			return body & returns
		}
		return goesOn | body&returns
	case s.If != nil:
		for _, b := range s.If.Branches {
			all |= r.block(b.Body)
		}
		if s.If.Branches[len(s.If.Branches)-1].Condition == nil {
			return all
		}
	case s.Simple != nil && s.Simple.Choice != nil:
		for _, arm := range s.Simple.Choice.Arms {
			all |= r.block(arm.Body)
		}
		return all
	case s.Simple != nil:
		if call, ok := s.Simple.Subject.(*syntax.Call); ok && r.Callees[call] != nil && !r.returns(r.Callees[call]) {
			return 0
		}
	}
	return all | goesOn
}

// isAlways reports whether a loop's condition is left out, or is the word true.
func isAlways(condition syntax.Expr) bool {
	literal, ok := condition.(*syntax.Literal)
	return condition == nil || ok && value.Equal(literal.Value, value.OfBool(true))
}

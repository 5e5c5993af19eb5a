package syntax

import (
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

// Expr is one of the pointer types below that embed a Span.
type Expr interface{ At() diag.Pos }

// Span records the token to which a message about an expression should point.
type Span struct{ Pos diag.Pos }

// At is the position of the operator, or else of the first token.
func (s Span) At() diag.Pos { return s.Pos }

// Literal is a number, a string, true, false or none.
type Literal struct {
	Span
	Value value.Value
}

// Name is a name, where it is declared or where it is used.
type Name struct {
	Span
	Text string
}

// Collection is a list, a set or a map that is written out. With Clauses, it
// has its Items once for each of their turns.
type Collection struct {
	Span
	Kind    value.Kind
	Items   []Expr // a map's keys and values alternate
	Clauses []*Clause
}

// Call calls a routine or a built-in function.
type Call struct {
	Span
	Callee *Name
	Args   []Expr
}

// Operation applies an operator, named as it is written or as below.
type Operation struct {
	Span
	Operator string
	Operands []Expr
}

// The operators that are not named by one token.
const (
	Index  = "[]"
	Negate = "unary -"
	NotIn  = "not in"
)

// Conditional is "if c then a else b".
type Conditional struct {
	Span
	Condition, Then, Else Expr
}

// Pick is a player's choice of an item.
type Pick struct {
	Span
	Player, From Expr
	Secret       bool
}

// Chance is a roll, a draw or a deal.
type Chance struct {
	Span
	Verb     string
	Count    Expr // nil for one item, which is then not put in a list
	From     Expr
	Weights  Expr // or nil
	Audience Audience
	Viewer   Expr // under OnePlayer
}

// Audience says who sees the outcome of a Chance.
type Audience uint8

const (
	Everyone Audience = iota
	Nobody
	OnePlayer
	// EachPlayer makes one outcome for each player, seen by that player alone.
	EachPlayer
)

// Pattern gives a value a Name, or takes a list apart.
type Pattern struct {
	Span
	Name  *Name
	Parts []*Pattern
}

// Clause is "for Pattern in Expr" or, without a Pattern, "if Expr".
type Clause struct {
	Span
	Pattern *Pattern
	Expr    Expr
}

// Label names a move. Its text is that of its parts, with spaces between.
type Label struct {
	Span
	Parts []Expr
}

// Title is a game's name, written as a word or a string.
type Title struct{ Text string }

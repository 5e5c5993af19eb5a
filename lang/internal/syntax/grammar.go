// Package syntax parses the game language and lays it out.
//
// The text is scanned whole, line breaks become semicolons, and brackets are
// checked for pairing and depth before the parser sees them. The tags in this
// file are the grammar of declarations and statements, which needs one token of
// lookahead, so a mistake is reported where it is. Expressions are parsed by
// precedence, in expression.go.
package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/efgc/efgc/lang/internal/diag"
)

// Place records where a declaration or statement begins.
type Place struct{ Pos lexer.Position }

// At is the position of the first token.
func (p Place) At() diag.Pos { return diag.Pos(p.Pos.Offset) }

// Declaration is one thing at the top level of a file. One field is set.
type Declaration struct {
	Place
	Game    *Title   `parser:"( 'game' @@"`
	Players []*Name  `parser:"| 'players' @@ ',' @@"`
	Param   *Param   `parser:"| 'param' @@"`
	Scale   *Scale   `parser:"| 'scale' @@"`
	Define  *Define  `parser:"| @@"`
	Require *Require `parser:"| @@"`
	Warning *Warning `parser:"| 'warn' @@"`
	Routine *Routine `parser:"| @@"`
	Play    *Block   `parser:"| 'play' @@ ) ';'"`
}

// Param declares a parameter.
type Param struct {
	Name    *Name `parser:"@@"`
	Default Expr  `parser:"'=' @@"`
}

// Scale names the quantity of which a gap can be a percentage.
type Scale struct {
	Name *Name `parser:"@@"`
	Size Expr  `parser:"( '=' @@ )?"`
}

// Amount is the size of the scale, which without one is the value of its name.
func (s *Scale) Amount() Expr {
	if s.Size == nil {
		return s.Name
	}
	return s.Size
}

// Warning is a message for the user, given only if a condition holds, where there is one.
type Warning struct {
	Message   Expr `parser:"@@"`
	Condition Expr `parser:"( 'if' @@ )?"`
}

// Routine is a function or a procedure. It has a Result or a Body.
type Routine struct {
	Keyword string  `parser:"@( 'func' | 'proc' )"`
	Name    *Name   `parser:"@@"`
	Params  []*Name `parser:"'(' ( ')' | @@ ( ',' @@ )* ')' )"`
	Result  Expr    `parser:"( '=' @@"`
	Body    *Block  `parser:"| @@ )"`
}

// Block is statements in braces.
type Block struct {
	Place
	Statements []*Statement `parser:"'{' ( @@ ';' )*"`
	End        Brace        `parser:"@@"`
}

// Brace is the end of a block.
type Brace struct {
	Place
	Text string `parser:"@'}'"`
}

// Statement is one step of a play. One field is set.
type Statement struct {
	Place
	Define  *Define  `parser:"  @@"`
	Require *Require `parser:"| @@"`
	If      *If      `parser:"| @@"`
	For     *For     `parser:"| @@"`
	While   *While   `parser:"| @@"`
	Jump    string   `parser:"| @( 'break' | 'continue' )"`
	Tie     bool     `parser:"| @'tie'"`
	Return  *Return  `parser:"| @@"`
	Show    *Show    `parser:"| @@"`
	Simple  *Simple  `parser:"| @@"`
}

// Define declares constants, variables or a deck.
type Define struct {
	Keyword string   `parser:"@( 'let' | 'var' | 'deck' )"`
	Pattern *Pattern `parser:"@@"`
	Value   Expr     `parser:"'=' @@"`
}

// Require stops the expansion with a message unless a condition holds.
type Require struct {
	Condition Expr `parser:"'require' @@"`
	Message   Expr `parser:"( 'else' @@ )?"`
}

// If runs the first branch whose condition holds. A final "else" has none.
type If struct {
	Branches []*Branch `parser:"(?= 'if') @@ ( 'else' @@ )*"`
}

// Branch is one part of an If.
type Branch struct {
	Place
	Condition Expr   `parser:"( 'if' @@ )?"`
	Body      *Block `parser:"@@"`
}

// For runs its body for each item of a list.
type For struct {
	Pattern *Pattern `parser:"'for' @@"`
	List    Expr     `parser:"'in' @@"`
	Body    *Block   `parser:"@@"`
}

// While repeats its body. "loop" is the form without a condition.
type While struct {
	Condition Expr   `parser:"( 'while' @@ | 'loop' )"`
	Body      *Block `parser:"@@"`
}

// Return leaves a routine.
type Return struct {
	Keyword string `parser:"@'return'"`
	Value   Expr   `parser:"( (?! ';') @@ )?"`
}

// Show lets both players, or the viewer alone, see a value.
type Show struct {
	Value  Expr `parser:"'show' @@"`
	Viewer Expr `parser:"( 'to' @@ )?"`
}

// Simple begins with an expression: an assignment, a payoff, a choice, or a
// call or move that stands alone.
type Simple struct {
	Subject Expr    `parser:"(?! '}') @@"`
	Verb    string  `parser:"( @( '=' | '+=' | '-=' | '*=' | '/=' | 'wins' | 'loses' )"`
	Object  Expr    `parser:"  @@"`
	Choice  *Choice `parser:"| @@ )?"`
}

// Choice lists the moves among which a player chooses.
type Choice struct {
	Secret bool   `parser:"'chooses' @'secretly'?"`
	Arms   []*Arm `parser:"'{' ( @@ ( ';' | ',' ) )* '}'"`
}

// Arm is one move, or one for each turn of its "for" clauses.
type Arm struct {
	Label   *Label    `parser:"@@"`
	Clauses []*Clause `parser:"@@*"`
	Body    *Block    `parser:"@@?"`
}

// Target splits the left side of an assignment, such as grid[r][c], into what
// is indexed and the indices.
func Target(e Expr) (root Expr, indices []Expr) {
	if op, ok := e.(*Operation); ok && op.Operator == Index {
		root, indices = Target(op.Operands[0])
		return root, append(indices, op.Operands[1])
	}
	return e, nil
}

package syntax

import "github.com/alecthomas/participle/v2/lexer"

// braces tells the braces of a set or a map from those of a block, since line
// breaks end statements only in a block. A brace begins a value exactly where an
// operand must come next, and no block can begin there.
type braces struct {
	open []enclosure
	last lexer.Token // not a comment or a line break
	// wantsOperand says that the last token was an operator, or a word that takes a value.
	wantsOperand bool
	// choosing says that the last tokens were "chooses" and perhaps "secretly".
	choosing bool
}

// enclosure is what an open bracket holds.
type enclosure uint8

const (
	statements enclosure = iota
	moves
	items   // in ( ) or [ ]
	members // of a set or a map
)

// classify gives a token its final type, which for a brace or a colon depends on what came before.
func (b *braces) classify(t lexer.Token) lexer.TokenType {
	if t.Type == spaceToken || t.Type == newlineToken || t.Type == commentToken {
		return t.Type
	}
	inner := statements
	if len(b.open) > 0 {
		inner = b.open[len(b.open)-1]
	}
	begins := inner <= moves && (oneOf(b.last, "", "{", ";", ",") || t.Pos.Line > b.last.Pos.Line && !continues(b.last, t))
	afterOperand := !b.wantsOperand && !begins
	switch {
	case t.Value == ":" && inner == members:
		t.Type = punctuationToken
	case t.Value == "{" && b.wantsOperand && !begins:
		t.Type, b.open = braceToken, append(b.open, members)
	case t.Value == "{" && b.choosing:
		b.open = append(b.open, moves)
	case t.Value == "{":
		b.open = append(b.open, statements)
	case opens(t):
		b.open = append(b.open, items)
	case closes(t) && len(b.open) > 0:
		if b.open = b.open[:len(b.open)-1]; inner == members && t.Value == "}" {
			t.Type = braceToken
		}
	}
	b.choosing = afterOperand && t.Value == "chooses" || b.choosing && t.Value == "secretly"
	b.wantsOperand = !(begins && inner == moves && t.Type == wordToken) && b.takesOperand(t, afterOperand)
	b.last = t
	return t.Type
}

func (b *braces) takesOperand(t lexer.Token, afterOperand bool) bool {
	switch {
	case t.Type == punctuationToken || t.Type == braceToken:
		return !closes(t)
	case t.Value == "else":
		return !closesBlock(b.last)
	}
	// The words of the second row can also be names.
	return oneOf(t, "and", "or", "not", "in", "if", "then", "while", "require", "return", "show", "roll", "draw", "deal") ||
		afterOperand && oneOf(t, "picks", "wins", "loses", "from", "times", "weighted", "to")
}

func opensBlock(t lexer.Token) bool  { return t.Value == "{" && t.Type != braceToken }
func closesBlock(t lexer.Token) bool { return t.Value == "}" && t.Type != braceToken }

package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/diag"
)

// Reserved are the words that cannot be names. Other words of the language,
// such as "from" and "wins", have their meaning only where no name could stand.
var Reserved = strings.Fields(`and break continue deal deck draw else false for if in let loop none not or
	require return roll show then tie true var while`)

func at(t lexer.Token) diag.Pos { return diag.Pos(t.Pos.Offset) }

func oneOf(t lexer.Token, values ...string) bool { return slices.Contains(values, t.Value) }

func opens(t lexer.Token) bool  { return oneOf(t, "(", "[", "{") }
func closes(t lexer.Token) bool { return oneOf(t, ")", "]", "}") }

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// checkBrackets makes sure that brackets pair up, and that nothing nests so
// deeply that the parser or a later stage could overflow the stack. Each
// operator in a row nests as a bracket does.
func checkBrackets(file *diag.File, tokens []lexer.Token, nesting int64) error {
	type bracket struct {
		lexer.Token
		depth int64
	}
	open := []bracket{{}}
	var depth int64
	for _, t := range tokens {
		inner := open[len(open)-1]
		switch {
		case opens(t):
			depth++
			open = append(open, bracket{t, depth})
		case closes(t) && len(open) == 1:
			return file.Errorf(at(t), "this %q closes nothing", t.Value)
		case closes(t) && t.Value != closers[inner.Value]:
			return file.Errorf(at(inner.Token), "this %q is not closed before the %q on line %d", inner.Value, t.Value, t.Pos.Line)
		case closesBlock(t):
			open = open[:len(open)-1]
			depth = open[len(open)-1].depth
		case closes(t):
			open, depth = open[:len(open)-1], inner.depth
		case oneOf(t, ",", ";"):
			depth = inner.depth
		case t.Type == punctuationToken || oneOf(t, "and", "or", "not", "if", "for", "times", "picks"):
			depth++
		}
		if depth > nesting {
			what := fmt.Sprintf("brackets, blocks and operators nest more than %d deep", nesting)
			return file.Wrap(at(t), &limit.Error{What: what, Flag: "--max-nesting"})
		}
	}
	if last := open[len(open)-1]; len(open) > 1 {
		return file.Errorf(at(last.Token), "this %q is never closed", last.Value)
	}
	return nil
}

// continues reports whether a statement runs on over a line break between two tokens.
func continues(before, after lexer.Token) bool {
	return before.Type == punctuationToken && !closes(before) && !oneOf(before, ";", "{", ",") ||
		oneOf(before, "and", "or", "not", "then", "else", "in") ||
		oneOf(after, "and", "or", "then", "else", "+", "-", "*", "/", "{")
}

// terminate drops comments and line breaks, and ends every statement with one
// ";". One that it adds keeps the type newlineToken.
func terminate(tokens []lexer.Token) []lexer.Token {
	out := make([]lexer.Token, 0, len(tokens)+1)
	var open []lexer.Token
	last := lexer.Token{Value: ";"}
	end := func() {
		if !oneOf(last, ";", "{", ",") {
			last.Pos.Advance(last.Value)
			last = lexer.Token{Type: newlineToken, Value: ";", Pos: last.Pos}
			out = append(out, last)
		}
	}
	for _, t := range tokens {
		if t.Type == commentToken || t.Type == newlineToken || t.Value == ";" && oneOf(last, ";", "{") {
			continue
		}
		inBlock := len(open) == 0 || opensBlock(open[len(open)-1])
		if closesBlock(t) || inBlock && t.Value != ";" && t.Pos.Line > last.Pos.Line && !continues(last, t) {
			end()
		}
		if opens(t) {
			open = append(open, t)
		} else if closes(t) && len(open) > 0 {
			open = open[:len(open)-1]
		}
		out, last = append(out, t), t
	}
	end()
	return out
}

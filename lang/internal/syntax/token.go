package syntax

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/efgc/efgc/internal/limit"
	"github.com/efgc/efgc/lang/internal/diag"
)

// The types of token, numbered as the lexer numbers its rules.
const (
	spaceToken lexer.TokenType = lexer.EOF - 1 - iota
	newlineToken
	commentToken
	wordToken
	numberToken
	stringToken
	punctuationToken
	strayToken
)

var lexicon = sync.OnceValue(func() lexer.Definition {
	return lexer.MustSimple([]lexer.SimpleRule{
		{Name: "Space", Pattern: `[\t\r\f\p{Zs}\x{200B}\x{FEFF}]+`},
		{Name: "Newline", Pattern: `\n`},
		{Name: "Comment", Pattern: `#[^\n]*`},
		{Name: "Word", Pattern: `[\pL_][\pL\pM\pN_]*`},
		{Name: "Number", Pattern: `(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`},
		{Name: "String", Pattern: `"(?:[^"\\\n]|\\.)*"`},
		{Name: "Punctuation", Pattern: `\.\.|[-+*/=!<>]=|[-+*/%^=<>()\[\]{},;]`},
		{Name: "Stray", Pattern: `&&|\|\||.`},
	})
})

// Reserved are the words that cannot be names. Other words of the language,
// such as "from" and "wins", have their meaning only where no name could stand.
var Reserved = strings.Fields(`and break continue deal deck draw else false for if in let loop none not or
	require return roll show then tie true var while`)

// strayHints say what to write in place of a habit from elsewhere.
var strayHints = map[string]string{
	"&&": "write and", "&": "write and", "||": "write or", "|": "write or", "!": "write not",
	"'": `strings take double quotes`, "“": `strings take straight quotes: "`, "”": `strings take straight quotes: "`,
	`"`: "this string does not end on its line", ":": "a block goes in braces", "−": "write -", "×": "write *",
}

// scan returns the tokens of a file, less the spaces.
func scan(file *diag.File) ([]lexer.Token, error) {
	source, err := lexicon().Lex(file.Path, strings.NewReader(file.Text))
	if err != nil {
		return nil, err
	}
	var tokens []lexer.Token
	var errs []*diag.Error
	for reported := 0; ; {
		t, err := source.Next()
		switch {
		case err != nil:
			return nil, err
		case t.EOF():
			return tokens, diag.Join(errs)
		case t.Type == spaceToken || t.Pos.Line == reported:
		case t.Type == strayToken:
			hint := strayHints[t.Value]
			if hint != "" {
				hint = ": " + hint
			}
			errs, reported = append(errs, file.Errorf(at(t), "unexpected %q%s", t.Value, hint)), t.Pos.Line
		case t.Value == "/" && strings.HasPrefix(file.Text[t.Pos.Offset:], "//"):
			errs, reported = append(errs, file.Errorf(at(t), `unexpected "//": a comment begins with #`)), t.Pos.Line
		default:
			tokens = append(tokens, t)
		}
	}
}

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
		case t.Value == "}":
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
	var open []string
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
		inBlock := len(open) == 0 || open[len(open)-1] == "{"
		if t.Value == "}" || inBlock && t.Value != ";" && t.Pos.Line > last.Pos.Line && !continues(last, t) {
			end()
		}
		if opens(t) {
			open = append(open, t.Value)
		} else if closes(t) && len(open) > 0 {
			open = open[:len(open)-1]
		}
		out, last = append(out, t), t
	}
	end()
	return out
}

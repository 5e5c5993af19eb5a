package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/efgc/efgc/lang/internal/diag"
)

// The types of token.
const (
	spaceToken lexer.TokenType = lexer.EOF - 1 - iota
	newlineToken
	commentToken
	wordToken
	numberToken
	stringToken
	punctuationToken
	braceToken // of a set or a map
	strayToken
)

// strayHints say what to write in place of a habit from elsewhere.
var strayHints = map[string]string{
	"&": "write and, or * for the members that two sets share", "|": "write or, or + for the union of two sets", "!": "write not",
	"'": `strings take double quotes`, "“": `strings take straight quotes: "`, "”": `strings take straight quotes: "`,
	`"`: "this string does not end on its line", "//": "a comment begins with #, and whole division is floor(a / b)",
	":": "a block goes in braces, and take and drop give part of a list",
	".": "a value has no fields or methods; to add to a list or a set, write list += [item] or set += {member}",
	"−": "write -", "×": "write *",
}

// scan returns the tokens of a file, less the spaces, or the first stray character of each line.
// The braces say what the file begins inside.
func scan(file *diag.File, braces braces) ([]lexer.Token, error) {
	var tokens []lexer.Token
	var errs []*diag.Error
	reported := 0
	for pos := (lexer.Position{Line: 1, Column: 1}); pos.Offset < len(file.Text); {
		kind, length := nextToken(file.Text[pos.Offset:])
		t := lexer.Token{Type: kind, Value: file.Text[pos.Offset:][:length], Pos: pos}
		pos.Advance(t.Value)
		t.Type = braces.classify(t)
		switch {
		case kind == spaceToken || t.Pos.Line == reported:
		case t.Type != strayToken:
			tokens = append(tokens, t)
		case strayHints[t.Value] != "":
			errs, reported = append(errs, file.Errorf(at(t), "unexpected %q: %s", t.Value, strayHints[t.Value])), t.Pos.Line
		default:
			errs, reported = append(errs, file.Errorf(at(t), "unexpected %q", t.Value)), t.Pos.Line
		}
	}
	return tokens, diag.Join(errs)
}

// nextToken measures the token at the start of a text. With participle's
// regular expressions, scanning took longer than expanding most games.
func nextToken(text string) (kind lexer.TokenType, length int) {
	switch r, size := utf8.DecodeRuneInString(text); {
	case r == '\n':
		return newlineToken, size
	case unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff':
		return spaceToken, size
	case r == '#':
		return commentToken, runLength(text, func(r rune) bool { return r != '\n' })
	case r == '_' || unicode.IsLetter(r):
		return wordToken, runLength(text, func(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.M, unicode.N) })
	case digits(text) > 0 || r == '.' && digits(text[1:]) > 0:
		return numberToken, numberLength(text)
	case r == '"' && stringLength(text) > 0:
		return stringToken, stringLength(text)
	case strings.HasPrefix(text, "//"):
		return strayToken, 2
	case strings.HasPrefix(text, "..") || strings.ContainsRune("+-*/=!<>", r) && strings.HasPrefix(text[1:], "="):
		return punctuationToken, 2
	case strings.ContainsRune("+-*/%^=<>()[]{},;", r):
		return punctuationToken, size
	default:
		return strayToken, size
	}
}

// runLength is the length of the start of a text whose characters all belong.
func runLength(text string, belongs func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, belongs))
}

func digits(text string) int {
	return runLength(text, func(r rune) bool { return '0' <= r && r <= '9' })
}

func numberLength(text string) int {
	n := digits(text)
	for _, lead := range []string{".", "e", "e-", "e+", "E", "E-", "E+"} {
		if rest, found := strings.CutPrefix(text[n:], lead); found && digits(rest) > 0 {
			if n += len(lead) + digits(rest); lead != "." {
				break
			}
		}
	}
	return n
}

// stringLength includes the quotes, and is 0 if the line ends first.
func stringLength(text string) int {
	escaped := false
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		if text[i] == '"' && !escaped {
			return i + 1
		}
		escaped = !escaped && text[i] == '\\'
	}
	return 0
}

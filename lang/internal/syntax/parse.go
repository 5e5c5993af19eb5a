package syntax

import (
	"cmp"
	"errors"
	"regexp"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/efgc/efgc/lang/internal/diag"
)

var parser = sync.OnceValue(func() *participle.Parser[Declaration] {
	return participle.MustBuild[Declaration](
		participle.UseLookahead(0),
		participle.ParseTypeWith(func(tokens *lexer.PeekingLexer) (Expr, error) {
			r := reader{tokens: tokens}
			e := r.expression()
			return e, r.err
		}),
	)
})

// Parse returns a file's declarations, or the first mistake in each.
func Parse(file *diag.File, nesting int64) ([]*Declaration, error) {
	tokens, err := prepare(file, braces{}, nesting)
	if err != nil {
		return nil, err
	}
	var declarations []*Declaration
	var errs []*diag.Error
	start, depth := 0, 0
	for i, t := range tokens {
		switch {
		case opens(t):
			depth++
		case closes(t):
			depth--
		}
		if depth == 0 && t.Value == ";" || i == len(tokens)-1 {
			d, err := parser().ParseFromLexer(peeking(tokens[start : i+1]))
			if err != nil {
				errs = append(errs, explain(file, tokens[start:i+1], err))
			}
			declarations, start = append(declarations, d), i+1
		}
	}
	return declarations, diag.Join(errs)
}

// ParseExpr parses a file that is one expression.
func ParseExpr(file *diag.File, nesting int64) (Expr, error) {
	tokens, err := prepare(file, braces{open: []enclosure{items}, wantsOperand: true}, nesting)
	if err != nil {
		return nil, err
	}
	r := reader{tokens: peeking(tokens)}
	e := r.expression()
	if r.accept(";"); !r.peek().EOF() {
		r.unexpected("nothing more")
	}
	if r.err != nil {
		return nil, explain(file, tokens, r.err)
	}
	return e, nil
}

func prepare(file *diag.File, start braces, nesting int64) ([]lexer.Token, error) {
	tokens, err := scan(file, start)
	if err != nil {
		return nil, err
	}
	tokens = terminate(tokens)
	return tokens, checkBrackets(file, tokens, nesting)
}

// replay is a lexer over tokens that were already scanned.
type replay struct {
	tokens []lexer.Token
	last   lexer.Position
}

func (r *replay) Next() (lexer.Token, error) {
	if len(r.tokens) == 0 {
		return lexer.EOFToken(r.last), nil
	}
	t := r.tokens[0]
	r.tokens, r.last = r.tokens[1:], t.Pos
	return t, nil
}

func peeking(tokens []lexer.Token) *lexer.PeekingLexer {
	peeker, _ := lexer.Upgrade(&replay{tokens: tokens}) // a replay never fails
	return peeker
}

// explain puts a parser's error in the user's terms.
func explain(file *diag.File, tokens []lexer.Token, err error) *diag.Error {
	var parseErr participle.Error
	if !errors.As(err, &parseErr) {
		return file.Wrap(0, err)
	}
	pos, message := diag.Pos(parseErr.Position().Offset), parseErr.Message()
	advice := slipAdvice(tokens, pos)
	var unexpected *participle.UnexpectedTokenError
	if !errors.As(err, &unexpected) {
		return file.Errorf(pos, "%s%s", message, advice)
	}
	found := unexpected.Unexpected
	if found == tokens[0] {
		hint := cmp.Or(advice, diag.Suggest(found.Value, declarationWords), "; the rules of play go inside play { }")
		return file.Errorf(pos, "expected a declaration, found %s%s", describe(found), hint)
	}
	return file.Errorf(pos, "expected %s, found %s%s", wanted(message), describe(found), cmp.Or(advice, hint(tokens, found)))
}

var firstExpected = regexp.MustCompile(`\(expected \(*("[^"]+"|\w+)`)

// wanted names the first thing in the piece of grammar that a parser's message quotes.
func wanted(message string) string {
	match := firstExpected.FindStringSubmatch(message)
	switch {
	case match == nil || match[1] == `";"`:
		return "the end of the statement"
	case match[1] == `"}"`: // a block never ends here, so this is a choice
		return "the name of a move"
	case match[1] == "Block" || match[1] == "Branch":
		return `"{"`
	case match[1] == `"="` && strings.Contains(message, "Block"):
		return `"=" or "{"`
	}
	return match[1]
}

// take runs one of the reader's productions for participle.
func take[T any](node *T, tokens *lexer.PeekingLexer, production func(*reader) *T) error {
	r := reader{tokens: tokens}
	*node = *production(&r)
	return r.err
}

// Parse implements participle.Parseable.
func (n *Name) Parse(tokens *lexer.PeekingLexer) error { return take(n, tokens, (*reader).name) }

// Parse implements participle.Parseable.
func (p *Pattern) Parse(tokens *lexer.PeekingLexer) error { return take(p, tokens, (*reader).pattern) }

// Parse implements participle.Parseable.
func (t *Title) Parse(tokens *lexer.PeekingLexer) error { return take(t, tokens, (*reader).title) }

// Parse implements participle.Parseable.
func (l *Label) Parse(tokens *lexer.PeekingLexer) error {
	if tokens.Peek().Value == "}" {
		return participle.NextMatch
	}
	return take(l, tokens, (*reader).label)
}

// Parse implements participle.Parseable.
func (c *Clause) Parse(tokens *lexer.PeekingLexer) error {
	if !oneOf(*tokens.Peek(), "for", "if") {
		return participle.NextMatch
	}
	return take(c, tokens, (*reader).clause)
}

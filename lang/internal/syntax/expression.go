package syntax

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
)

// Precedence, from the loosest to the tightest.
const (
	orLevel = 1 + iota
	andLevel
	notLevel
	comparisonLevel
	timesLevel
	rangeLevel
	sumLevel
	productLevel
	negationLevel
	powerLevel
)

var levels = map[string]int{
	"or": orLevel, "and": andLevel,
	"==": comparisonLevel, "!=": comparisonLevel, "<": comparisonLevel, "<=": comparisonLevel,
	">": comparisonLevel, ">=": comparisonLevel, "in": comparisonLevel, "not": comparisonLevel,
	"times": timesLevel, "..": rangeLevel, "+": sumLevel, "-": sumLevel,
	"*": productLevel, "/": productLevel, "%": productLevel, "^": powerLevel,
}

var constants = map[string]value.Value{"true": value.OfBool(true), "false": value.OfBool(false), "none": value.Nothing}

// reader parses the productions that participle hands over. After a mistake it
// sees only the end of the input, so its loops end and the first error stands.
type reader struct {
	tokens *lexer.PeekingLexer
	err    error
}

func (r *reader) peek() lexer.Token {
	if r.err != nil {
		return lexer.Token{Type: lexer.EOF}
	}
	return *r.tokens.Peek()
}

func (r *reader) span() Span { return Span{at(r.peek())} }

func (r *reader) accept(text string) bool {
	found := r.peek().Value == text
	if found {
		r.tokens.Next()
	}
	return found
}

func (r *reader) expect(text string) {
	if !r.accept(text) {
		r.unexpected(strconv.Quote(text))
	}
}

func (r *reader) unexpected(wanted string) {
	r.fail("expected %s, found %s", wanted, describe(r.peek()))
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = participle.Errorf(r.peek().Pos, format, args...)
	}
}

// describe names a token for a message.
func describe(t lexer.Token) string {
	if t.EOF() || t.Type == newlineToken {
		return "the end of the statement"
	}
	if t.Type == stringToken {
		return diag.Shorten(t.Value, 40)
	}
	return strconv.Quote(diag.Shorten(t.Value, 40))
}

func (r *reader) expression() Expr {
	if oneOf(r.peek(), "roll", "draw", "deal") {
		return r.chance()
	}
	e := r.binary(orLevel)
	if span := r.span(); r.accept("picks") {
		return &Pick{Span: span, Player: e, From: r.binary(orLevel), Secret: r.accept("secretly")}
	}
	return e
}

func (r *reader) chance() Expr {
	c := &Chance{Span: r.span(), Verb: r.tokens.Next().Value}
	if c.From = r.binary(timesLevel); r.accept("from") {
		c.Count, c.From = c.From, r.binary(timesLevel)
	}
	if r.accept("weighted") {
		c.Weights = r.binary(timesLevel)
	}
	switch {
	case c.Verb == "deal":
		c.Audience = EachPlayer
	case r.accept("secretly"):
		c.Audience = Nobody
	case r.peek().Value != "for" || r.atForClause():
	case r.accept("for") && r.accept("each"):
		c.Audience = EachPlayer
	default:
		c.Audience, c.Viewer = OnePlayer, r.binary(timesLevel)
	}
	if levels[r.peek().Value] != 0 {
		r.fail("put the %s in parentheses to compute with it", c.Verb)
	}
	return c
}

// atForClause tells "for x in" from the "for p1" that gives a chance move its audience.
func (r *reader) atForClause() bool {
	defer r.tokens.LoadCheckpoint(r.tokens.MakeCheckpoint())
	r.tokens.Next()
	return r.tokens.Next().Value == "[" || r.tokens.Next().Value == "in"
}

// binary parses operators of the given level and tighter.
func (r *reader) binary(loosest int) Expr {
	left := r.unary()
	for {
		span, operator := r.span(), r.peek().Value
		level := levels[operator]
		if level < loosest {
			return left
		}
		r.tokens.Next()
		if operator == "not" {
			r.expect("in")
			operator = NotIn
		}
		// Powers alone group to the right.
		left = &Operation{span, operator, []Expr{left, r.binary(min(level+1, powerLevel))}}
		if level == comparisonLevel && levels[r.peek().Value] == level {
			r.fail("comparisons do not chain: join them with and")
		}
	}
}

func (r *reader) unary() Expr {
	span := r.span()
	switch {
	case r.accept("not"):
		return &Operation{span, "not", []Expr{r.binary(notLevel)}}
	case r.accept("-"):
		return &Operation{span, Negate, []Expr{r.binary(negationLevel)}}
	case r.accept("if"):
		c := &Conditional{Span: span, Condition: r.expression()}
		r.expect("then")
		c.Then = r.expression()
		r.expect("else")
		c.Else = r.expression()
		return c
	}
	e := r.primary()
	for span := r.span(); r.accept("["); span = r.span() {
		e = &Operation{span, Index, []Expr{e, r.expression()}}
		r.expect("]")
	}
	return e
}

func (r *reader) primary() Expr {
	span, t := r.span(), r.peek()
	constant, isConstant := constants[t.Value]
	switch {
	case isConstant:
		r.tokens.Next()
		return &Literal{span, constant}
	case t.Type == numberToken || t.Type == stringToken:
		return r.literal()
	case r.accept("("):
		defer r.expect(")")
		return r.expression()
	case r.accept("["):
		return r.collection(&Collection{Span: span, Kind: value.List}, "]")
	case t.Type == braceToken && r.accept("{"):
		return r.collection(&Collection{Span: span, Kind: value.Set}, "}")
	case oneOf(t, "roll", "draw", "deal"):
		r.fail("put the %s in parentheses to compute with it", t.Value)
	case t.Type != wordToken || slices.Contains(Reserved, t.Value):
		r.unexpected("a value")
	}
	name := r.name()
	if r.accept("(") {
		return &Call{span, name, r.arguments()}
	}
	return name
}

// literal reads a number or a string.
func (r *reader) literal() *Literal {
	l, t := &Literal{Span: r.span()}, r.peek()
	var err error
	if t.Type == numberToken {
		if l.Value, err = value.ParseNumber(t.Value); err != nil {
			r.fail("%v", err)
		}
	} else {
		text, err := strconv.Unquote(t.Value)
		if l.Value = value.OfString(text); err != nil || !utf8.ValidString(text) {
			r.fail(`this string has a bad escape: a backslash is written \\`)
		}
	}
	r.tokens.Next()
	return l
}

// collection reads the rest of a list or a set. A colon shows that a set is a map.
func (r *reader) collection(c *Collection, closer string) Expr {
	if c.Kind == value.Set && r.accept(":") {
		c.Kind = value.Map
		r.expect(closer)
		return c
	}
	for first := true; r.err == nil && !r.accept(closer); first = false {
		c.Items = append(c.Items, r.expression())
		if first && c.Kind == value.Set && r.peek().Value == ":" {
			c.Kind = value.Map
		}
		if c.Kind == value.Map {
			r.expect(":")
			c.Items = append(c.Items, r.expression())
		}
		if first && r.peek().Value == "for" {
			for oneOf(r.peek(), "for", "if") {
				c.Clauses = append(c.Clauses, r.clause())
			}
			r.expect(closer)
			break
		}
		if r.peek().Value != closer && !r.accept(",") {
			r.unexpected(`"," or ` + strconv.Quote(closer))
		}
	}
	return c
}

// arguments reads the rest of a row in parentheses, which may end in a comma.
func (r *reader) arguments() (items []Expr) {
	const closer = ")"
	for r.err == nil && !r.accept(closer) {
		if len(items) > 0 && !r.accept(",") {
			r.unexpected(`"," or ` + strconv.Quote(closer))
		}
		if r.peek().Value != closer {
			items = append(items, r.expression())
		}
	}
	return items
}

func (r *reader) name() *Name {
	name := &Name{r.span(), r.peek().Value}
	switch {
	case r.peek().Type != wordToken:
		r.unexpected("a name")
	case slices.Contains(Reserved, name.Text):
		r.fail("%s is a word of the language, and cannot be a name", name.Text)
	default:
		r.tokens.Next()
	}
	return name
}

func (r *reader) pattern() *Pattern {
	p := &Pattern{Span: r.span()}
	if !r.accept("[") {
		p.Name = r.name()
		return p
	}
	for more := true; more; more = r.accept(",") {
		p.Parts = append(p.Parts, r.pattern())
	}
	r.expect("]")
	return p
}

func (r *reader) clause() *Clause {
	c := &Clause{Span: r.span()}
	if !r.accept("if") {
		r.expect("for")
		c.Pattern = r.pattern()
		r.expect("in")
	}
	c.Expr = r.binary(orLevel)
	return c
}

// label reads check, "all-in", 3, bet(amount) or (cell). Any word will do, even a reserved one.
func (r *reader) label() *Label {
	l := &Label{Span: r.span()}
	switch t := r.peek(); t.Type {
	case wordToken:
		l.Parts = []Expr{&Literal{l.Span, value.OfString(r.tokens.Next().Value)}}
	case numberToken, stringToken:
		l.Parts = []Expr{r.literal()}
	}
	if r.accept("(") {
		l.Parts = append(l.Parts, r.arguments()...)
	}
	if len(l.Parts) == 0 {
		r.unexpected("the name of a move")
	}
	return l
}

func (r *reader) title() *Title {
	switch r.peek().Type {
	case stringToken:
		return &Title{r.literal().Value.Text()}
	case wordToken:
		return &Title{r.tokens.Next().Value}
	}
	r.unexpected("the game's name")
	return &Title{}
}

package gambit

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// scanner reads tokens. It always rests at the start of one, or at the end.
//
// It keeps the first error and then behaves as if the text had ended, so
// callers test err only before they rely on what they have read.
type scanner struct {
	path, text string
	at         int
	err        error
}

// position spells an offset as path:line:column. It takes linear time.
func (s *scanner) position(offset int) string {
	before := s.text[:offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return fmt.Sprintf("%s:%d:%d", s.path, 1+strings.Count(before, "\n"), 1+utf8.RuneCountInString(line))
}

func (s *scanner) failf(offset int, format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("%s: %w", s.position(offset), fmt.Errorf(format, args...))
	}
	s.at = len(s.text)
}

// expected fails at the next token.
func (s *scanner) expected(what string) {
	found := "the end of the file"
	if s.peek() == '"' {
		found = "a quoted string"
	} else if !s.done() {
		found = fmt.Sprintf("%.30q", s.text[s.at:s.at+max(len(s.word()), 1)])
	}
	s.failf(s.at, "expected %s, found %s", what, found)
}

func (s *scanner) done() bool { return s.at == len(s.text) }

func (s *scanner) peek() byte {
	if s.done() {
		return 0
	}
	return s.text[s.at]
}

// advance moves past n bytes and any space after them.
func (s *scanner) advance(n int) {
	for s.at += n; s.at < len(s.text); {
		width := spaceWidth(s.text, s.at)
		if width == 0 {
			return
		}
		s.at += width
	}
}

// spaceWidth is the size of the space character at text[i], or 0. Text pasted
// from a page or a paper has no-break spaces.
func spaceWidth(text string, i int) int {
	if c := text[i]; c > ' ' && c < utf8.RuneSelf {
		return 0
	}
	if r, width := utf8.DecodeRuneInString(text[i:]); unicode.IsSpace(r) {
		return width
	}
	return 0
}

// accept moves past the given text if it comes next.
func (s *scanner) accept(text string) bool {
	if !strings.HasPrefix(s.text[s.at:], text) {
		return false
	}
	s.advance(len(text))
	return true
}

// word returns the bare word or number that comes next, without taking it.
func (s *scanner) word() string {
	end := s.at
	for ; end < len(s.text) && spaceWidth(s.text, end) == 0; end++ {
		if c := s.text[end]; c == '"' || c == '{' || c == '}' || c == ',' {
			break
		}
	}
	return s.text[s.at:end]
}

func (s *scanner) integer(what string) int64 {
	word := s.word()
	n, err := strconv.ParseInt(word, 10, 64)
	if err != nil {
		s.expected(what)
		return 0
	}
	s.advance(len(word))
	return n
}

func (s *scanner) number(what string) float64 {
	word := s.word()
	x, err := parseNumber(word)
	switch err {
	case nil:
		s.advance(len(word))
	case errNotNumber:
		s.expected(what)
	default:
		s.failf(s.at, "%.30q %w", word, err)
	}
	return x
}

// quoted returns the inside of a string, with its escapes still in it.
func (s *scanner) quoted(what string) string {
	if s.peek() != '"' {
		s.expected(what + " in quotes")
		return ""
	}
	for end := s.at + 1; end < len(s.text); end++ {
		switch s.text[end] {
		case '\\':
			end++
		case '"':
			inside := s.text[s.at+1 : end]
			s.advance(len(inside) + 2)
			return inside
		}
	}
	s.failf(s.at, "this string has no closing quote")
	return ""
}

func (s *scanner) optionalQuoted() string {
	if s.peek() != '"' {
		return ""
	}
	return s.quoted("a name")
}

// list calls item at each item between braces. A comma may follow any.
func (s *scanner) list(what string, item func()) {
	if !s.accept("{") {
		s.expected("{ and " + what)
	}
	for s.err == nil && !s.accept("}") {
		item()
		s.accept(",")
	}
}

// since returns the text from an offset to the next token.
func (s *scanner) since(offset int) string { return s.text[offset:s.at] }

// peekList returns the list that comes next, braces included, without taking
// it. It returns "" if there is none.
func (s *scanner) peekList() string {
	if s.peek() != '{' {
		return ""
	}
	inString := false
	for end := s.at; end < len(s.text); end++ {
		switch c := s.text[end]; {
		case c == '"':
			inString = !inString
		case c == '\\' && inString:
			end++
		case c == '}' && !inString:
			return s.text[s.at : end+1]
		}
	}
	return ""
}

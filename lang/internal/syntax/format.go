package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/efgc/efgc/lang/internal/diag"
)

// Format lays out a file that parses. It keeps every token on its line, and so
// cannot change a game's meaning. It sets the indentation and the spaces, leaves
// at most one blank line in a row, and lines up comments and the parts of
// one-line moves.
func Format(file *diag.File, nesting int64) (string, error) {
	declarations, err := Parse(file, nesting)
	if err != nil {
		return "", err
	}
	tokens, err := scan(file, braces{})
	if err != nil {
		return "", err
	}
	f := formatter{roles: roles{}}
	for _, d := range declarations {
		f.roles.declaration(d)
	}
	start := 0
	for i, t := range append(tokens, lexer.Token{Type: newlineToken}) {
		if t.Type == newlineToken {
			f.add(tokens[start:i])
			start = i + 1
		}
	}
	return f.text(), nil
}

// The columns of a line. Only a move has more than the first and the last.
const (
	codeColumn = iota
	clauseColumn
	bodyColumn
	commentColumn
	columns
)

type line struct {
	indent int
	cells  [columns]string
	isMove bool // and all on this line
}

type formatter struct {
	roles roles
	lines []line
	// indents holds, for each open bracket, the indentation of the statement or line that opened it.
	indents []bracket
	// last is the last token that is not a comment, and statement the indentation of its statement.
	last      lexer.Token
	statement int
}

type bracket struct {
	indent  int
	isBlock bool
}

func (f *formatter) add(tokens []lexer.Token) {
	if len(tokens) == 0 {
		if n := len(f.lines); n > 0 && f.lines[n-1] != (line{}) {
			f.lines = append(f.lines, line{})
		}
		return
	}
	l := line{indent: f.indentation(tokens[0])}
	column, depth := codeColumn, len(f.indents)
	for i, t := range tokens {
		if t.Type == commentToken {
			l.cells[commentColumn] = strings.TrimRight(t.Value, " \t\r")
			break
		}
		if role := f.roles[at(t)]; i == 0 {
			l.isMove = role&startsMove != 0
		} else if l.isMove && len(f.indents) == depth && role&startsBody != 0 {
			column = bodyColumn
		} else if l.isMove && len(f.indents) == depth && role&startsClause != 0 {
			column = max(column, clauseColumn)
		}
		if l.cells[column] != "" && f.spaced(f.last, t) {
			l.cells[column] += " "
		}
		l.cells[column] += t.Value
		f.pass(t, l.indent)
	}
	l.isMove = l.isMove && len(f.indents) == depth
	f.lines = append(f.lines, l)
}

func (f *formatter) indentation(first lexer.Token) int {
	inner := bracket{indent: -1, isBlock: true}
	if len(f.indents) > 0 {
		inner = f.indents[len(f.indents)-1]
	}
	switch {
	case closes(first):
		f.statement = inner.indent
		return inner.indent
	case !inner.isBlock:
		return inner.indent + 1
	case opensBlock(first) || closesBlock(f.last) && first.Value == "else":
		return f.statement
	case f.last.Value != "" && f.last.Value != "{" && first.Type != commentToken && continues(f.last, first):
		return inner.indent + 2
	}
	f.statement = inner.indent + 1
	return f.statement
}

// pass takes note of a token on a line with the given indentation.
func (f *formatter) pass(t lexer.Token, indent int) {
	switch f.last = t; {
	case opensBlock(t):
		f.indents = append(f.indents, bracket{f.statement, true})
	case opens(t):
		f.indents = append(f.indents, bracket{indent, false})
	case closes(t):
		f.indents = f.indents[:len(f.indents)-1]
	}
}

func (f *formatter) spaced(before, after lexer.Token) bool {
	switch {
	case oneOf(after, ",", ";", ":") || closes(after) && !closesBlock(after) || opens(before) && !opensBlock(before) || before.Value == "{" && after.Value == "}":
		return false
	case before.Value == ".." || after.Value == "..":
		return strings.HasPrefix(after.Value, ".") && before.Value == ".."
	}
	return f.roles[at(before)]&hugsNext == 0 && f.roles[at(after)]&hugsLast == 0 && (after.Value != "(" || f.roles[at(before)]&takesArguments == 0)
}

func (f *formatter) text() string {
	f.align(clauseColumn, func(l line) bool { return l.isMove })
	f.align(bodyColumn, func(l line) bool { return l.isMove })
	f.align(commentColumn, func(l line) bool { return l.cells[codeColumn] != "" && l.cells[commentColumn] != "" })
	var b strings.Builder
	for _, l := range f.lines {
		if l != (line{}) {
			b.WriteString(strings.Repeat("  ", l.indent) + strings.Join(l.cells[:], ""))
		}
		b.WriteByte('\n')
	}
	if text := strings.TrimRight(b.String(), "\n"); text != "" {
		return text + "\n"
	}
	return ""
}

// align pads a column so that it starts at one place in each run of like lines.
func (f *formatter) align(column int, alike func(line) bool) {
	width := func(l line) int { return utf8.RuneCountInString(strings.Join(l.cells[:column], "")) }
	for start, end := 0, 0; start < len(f.lines); start = end {
		for end = start + 1; end < len(f.lines) && alike(f.lines[start]) && alike(f.lines[end]) && f.lines[end].indent == f.lines[start].indent; {
			end++
		}
		run, widest := f.lines[start:end], 0
		for _, l := range run {
			if l.cells[column] != "" {
				widest = max(widest, width(l))
			}
		}
		for i, l := range run {
			if l.cells[column] != "" && widest > 0 {
				run[i].cells[column] = strings.Repeat(" ", widest+1-width(l)) + l.cells[column]
			}
		}
	}
}

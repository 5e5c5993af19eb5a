package matrix

import (
	"iter"
	"regexp"
	"strings"
)

// table is a file's text, and how it is cut into cells.
type table struct {
	text      string
	skipped   int  // lines before the text
	separator byte // ' ' stands for any run of spaces
}

// preamble is Excel's "sep=;" and the comments that NumPy and Octave write.
var preamble = regexp.MustCompile(`^(?:\s*\n|"?sep=([\t -~])"?[,;\t ]*\n|#(?: .*)?\n)`)

var quoted = regexp.MustCompile(`"[^"]*"`)

func newTable(text string) table {
	t := table{text: text}
	for found := preamble.FindStringSubmatch(text); found != nil; found = preamble.FindStringSubmatch(t.text) {
		t.text, t.skipped = t.text[len(found[0]):], t.skipped+strings.Count(found[0], "\n")
		if found[1] != "" {
			t.separator = found[1][0]
		}
	}
	if t.separator == 0 {
		t.separator = commonSeparator(t.text)
	}
	return t
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// commonSeparator is that of most of the first lines, since a title or a short row may have another.
func commonSeparator(text string) byte {
	const mostLines = 20
	votes, common, seen := map[byte]int{}, byte(' '), 0
	for line := range strings.Lines(text) {
		if s := separatorOf(line); s != ' ' || strings.Contains(strings.TrimSpace(line), " ") {
			if votes[s]++; votes[s] >= votes[common] {
				common = s
			}
		}
		if seen++; seen == mostLines {
			break
		}
	}
	return common
}

// separatorOf tries the comma late, since it may be inside numbers that the others part.
func separatorOf(line string) byte {
	line = quoted.ReplaceAllString(line, "")
	for _, separator := range []byte("\t;|,") {
		if strings.IndexByte(line, separator) >= 0 {
			return separator
		}
	}
	return ' '
}

// row is the cells of a line, without space around each or empty ones at the end.
type row struct {
	line  int
	cells []string
}

// rows yields those that are not empty, and reuses the slice of cells. Unlike
// encoding/csv it copies no text, which would double the memory for a large table.
func (t table) rows() iter.Seq[row] {
	return func(yield func(row) bool) {
		var cells []string
		for rest, line := t.text, t.skipped+1; rest != ""; {
			start, width := rest, 0
			cells = cells[:0]
			for more := true; more; {
				var cell string
				cell, rest, more = t.cut(rest)
				if cells = append(cells, cell); cell != "" {
					width = len(cells)
				}
			}
			if width > 0 && !yield(row{line, cells[:width]}) {
				return
			}
			line += strings.Count(start[:len(start)-len(rest)], "\n")
		}
	}
}

// cut takes the first cell off a text, and reports whether its row has more.
// A quote that is never closed is an ordinary character.
func (t table) cut(text string) (cell, rest string, more bool) {
	ends := func(c byte) bool { return c == '\n' || c == t.separator || t.separator == ' ' && c == '\t' }
	for text != "" && (text[0] == ' ' || text[0] == '\t' && t.separator != '\t') {
		text = text[1:]
	}
	quotedEnd := afterQuotes(text)
	end := quotedEnd
	for end < len(text) && !ends(text[end]) {
		end++
	}
	if cell = text[quotedEnd:end]; quotedEnd > 0 {
		cell = strings.ReplaceAll(text[1:quotedEnd-1], `""`, `"`) + cell
	}
	return strings.TrimSpace(cell), text[min(end+1, len(text)):], end < len(text) && text[end] != '\n'
}

// afterQuotes is the length of the quotation that begins a text, in which "" is a quote, or else 0.
func afterQuotes(text string) (end int) {
	for strings.HasPrefix(text[end:], `"`) {
		length := strings.IndexByte(text[end+1:], '"')
		if length < 0 {
			break
		}
		end += length + 2
	}
	return end
}

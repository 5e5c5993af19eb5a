// Package diag reports mistakes in a game file: where, what, and the line itself.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Pos is a byte offset into a File.
type Pos int

// File is a decoded game file.
type File struct{ Path, Text string }

// Error is one mistake.
type Error struct {
	File *File
	Pos  Pos
	Err  error
	// Notes follow the source line, one a line.
	Notes []string
}

// Errorf describes a mistake at a position.
func (f *File) Errorf(pos Pos, format string, args ...any) *Error {
	return f.Wrap(pos, fmt.Errorf(format, args...))
}

// Wrap gives an error a position.
func (f *File) Wrap(pos Pos, err error) *Error { return &Error{File: f, Pos: pos, Err: err} }

// Line returns the number of the line that holds a position.
func (f *File) Line(pos Pos) int { return 1 + strings.Count(f.Text[:pos], "\n") }

// split returns the position's line, cut in two at the position.
func (f *File) split(pos Pos) (before, after string) {
	after, _, _ = strings.Cut(f.Text[pos:], "\n")
	return f.Text[strings.LastIndexByte(f.Text[:pos], '\n')+1 : pos], after
}

func (e *Error) Unwrap() error { return e.Err }

// margin is how many characters of a long line are shown on each side of a mistake.
const margin = 80

// Brief is the place and the message, without the line itself.
func (e *Error) Brief() string {
	before, _ := e.File.split(e.Pos)
	return fmt.Sprintf("%s:%d:%d: %v", e.File.Path, e.File.Line(e.Pos), utf8.RuneCountInString(before)+1, e.Err)
}

func (e *Error) Error() string {
	before, after := e.File.split(e.Pos)
	var b strings.Builder
	b.WriteString(e.Brief())
	if runes := []rune(before); len(runes) > margin {
		before = "..." + string(runes[len(runes)-margin:])
	}
	before = printable(strings.TrimLeft(before, " \t"))
	if line := before + printable(Shorten(after, margin)); line != "" {
		fmt.Fprintf(&b, "\n    %s\n    %*s^", line, utf8.RuneCountInString(before), "")
	}
	for _, note := range e.Notes {
		b.WriteString("\n  " + printable(note))
	}
	return b.String()
}

// printable turns tabs and other control characters into spaces.
func printable(s string) string {
	return strings.Map(func(r rune) rune { return max(r, ' ') }, s)
}

// Shorten cuts a text that has more than n characters.
func Shorten(s string, n int) string {
	for i := range s {
		if n--; n < 0 {
			return s[:i] + "..."
		}
	}
	return s
}

// MostErrors is how many mistakes one run reports.
const MostErrors = 20

// Join makes one error of several, in the file's order. It returns nil for none.
func Join(list []*Error) error {
	slices.SortStableFunc(list, func(a, b *Error) int { return cmp.Compare(a.Pos, b.Pos) })
	var errs []error
	for _, e := range list[:min(len(list), MostErrors)] {
		errs = append(errs, e)
	}
	if more := len(list) - MostErrors; more > 0 {
		errs = append(errs, fmt.Errorf("and %d more", more))
	}
	return errors.Join(errs...)
}

// Suggest returns "; did you mean x?" for the candidate that is nearest to a
// misspelt name, or "" if none is near.
func Suggest(name string, candidates []string) string {
	const longestName = 100
	if len(name) > longestName {
		return ""
	}
	// A swap of two letters counts as two edits, which a word of four letters may have.
	length := utf8.RuneCountInString(name)
	best, least := "", min(length, (length+5)/3)
	for _, candidate := range candidates {
		if len(candidate) > longestName {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)); d < least {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// Count writes a number of things, as in "1 card" and "2 cards".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

package gambit

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/efgc/efgc/lang/internal/label"
)

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

// unquote turns the inside of a string into a label that does not keep the
// file's text in memory.
func unquote(quoted string) string {
	if strings.Contains(quoted, `\`) {
		quoted = unescaper.Replace(quoted)
	}
	return strings.Clone(label.OneLine(quoted))
}

var lookalikes = strings.NewReplacer("♠", "s", "♥", "h", "♦", "d", "♣", "c", "♤", "s", "♡", "h", "♢", "d", "♧", "c",
	"‘", "'", "’", "'", "“", "'", "”", "'", "–", "-", "—", "-", "−", "-", "⁄", "/", "×", "x", "ß", "ss")

// inASCII spells suits as letters and drops accents. Other characters become escapes, as in Go.
func inASCII(s string) string {
	var b strings.Builder
	for _, r := range s {
		plain := strings.Map(withoutMarks, lookalikes.Replace(norm.NFKD.String(string(r))))
		// Without its stroke, ≠ would say the opposite.
		if strings.ContainsFunc(plain, isWide) || unicode.Is(unicode.Sm, r) && !norm.NFD.IsNormalString(string(r)) {
			plain = strings.Trim(fmt.Sprintf("%+q", r), "'")
		}
		b.WriteString(plain)
	}
	return b.String()
}

func withoutMarks(r rune) rune {
	if unicode.In(r, unicode.Inherited) {
		return -1
	}
	return r
}

// portable respells a label so that Gambit and OpenSpiel read it alike. Gambit 16
// takes only ASCII. The two agree on no way to write a quote, nor a backslash
// except before a letter.
func portable(s string) string {
	if strings.ContainsFunc(s, isWide) {
		s = inASCII(label.OneLine(s))
	}
	runes := []rune(label.OneLine(s))
	for i, r := range runes {
		if r == '"' {
			runes[i] = '\''
		} else if r == '\\' && (i+1 == len(runes) || !unicode.IsLetter(runes[i+1])) {
			runes[i] = '/'
		}
	}
	return string(runes)
}

func isWide(r rune) bool { return r > unicode.MaxASCII }

package gambit

import (
	"html"
	"regexp"
	"strings"
)

// A .gbt workbook is what Gambit's graphical program saves: XML around the text
// of an .efg or .nfg file. Gambit does not escape that text, so a label with
// & or < makes a file that no XML parser would take.

var (
	workbookStart = regexp.MustCompile(`(?s)^\s*(<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*<gambit:document\b`)
	gameStart     = regexp.MustCompile(`<(efgfile|nfgfile)\s*>\s*(<!\[CDATA\[)?`)
)

func isWorkbook(text string) bool {
	const prologueBytes = 4096
	return workbookStart.MatchString(text[:min(len(text), prologueBytes)])
}

// enterWorkbook confines the scanner to the game, whose lines keep their numbers.
func (s *scanner) enterWorkbook() {
	found := gameStart.FindStringSubmatchIndex(s.text)
	if found == nil {
		s.failf(0, "this Gambit workbook holds no game: it has neither <efgfile> nor <nfgfile>")
		return
	}
	start, element := found[1], s.text[found[2]:found[3]]
	length := strings.LastIndex(s.text[start:], "</"+element)
	if length < 0 {
		s.failf(found[0], "the file ends before this <%s> does", element)
		return
	}
	s.text = s.text[:start+length]
	if isCDATA := found[4] >= 0; isCDATA {
		s.text = s.text[:start+len(strings.TrimSuffix(strings.TrimRight(s.text[start:], " \t\n"), "]]>"))]
	} else if !strings.Contains(s.text[start:], `"`) {
		// Every game has quotes, so some other program has escaped this one.
		s.text = s.text[:start] + html.UnescapeString(s.text[start:])
	}
	s.at = start
}

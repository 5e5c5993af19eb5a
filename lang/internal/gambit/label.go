package gambit

import (
	"strconv"
	"strings"
	"unicode"
)

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

// label turns the inside of a string into a label that does not keep the
// file's text in memory.
func label(quoted string) string {
	if strings.Contains(quoted, `\`) {
		quoted = unescaper.Replace(quoted)
	}
	return strings.Clone(oneLine(quoted))
}

// oneLine puts single spaces between words and none around them.
func oneLine(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " ")
}

// portable respells a label so that Gambit and OpenSpiel read it alike. They
// agree on no way to write a quote, nor a backslash except before a letter.
func portable(s string) string {
	runes := []rune(oneLine(s))
	for i, r := range runes {
		if r == '"' {
			runes[i] = '\''
		} else if r == '\\' && (i+1 == len(runes) || !unicode.IsLetter(runes[i+1])) {
			runes[i] = '/'
		}
	}
	return string(runes)
}

// distinguish renames the labels that are empty or repeated, and only those,
// after their numbers: to blank + "3", or to "label #3".
func distinguish(labels []string, blank string, number func(i int) int64) {
	uses := make(map[string]int32, len(labels))
	for _, l := range labels {
		uses[l]++
	}
	for i, l := range labels {
		switch {
		case l == "":
			l = blank
		case uses[l] > 1:
			l += " #"
		default:
			continue
		}
		for l += strconv.FormatInt(number(i), 10); uses[l] > 0; {
			l += "'"
		}
		labels[i], uses[l] = l, 1
	}
}

func byPosition(i int) int64 { return int64(i) + 1 }

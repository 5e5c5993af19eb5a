// Package label tidies the names that another program's file gives to moves and
// infosets, so that each reads on one line and tells its bearer from the others.
package label

import (
	"strconv"
	"strings"
	"unicode"
)

// OneLine puts single spaces between words and none around them.
func OneLine(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " ")
}

// Distinguish renames the labels that are empty or repeated, and only those,
// after their numbers: to blank + "3", or to "label #3".
func Distinguish(labels []string, blank string, number func(i int) int64) {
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

// ByPosition numbers labels from 1.
func ByPosition(i int) int64 { return int64(i) + 1 }

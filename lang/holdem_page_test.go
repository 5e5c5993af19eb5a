package lang

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/cards"
)

// holdemRows returns the matches in one section of the page.
func holdemRows(t *testing.T, heading, pattern string) [][]string {
	t.Helper()
	_, rest, _ := strings.Cut(page(t, "holdem.md"), "## "+heading+"\n")
	section, _, _ := strings.Cut(rest, "\n## ")
	rows := regexp.MustCompile(pattern).FindAllStringSubmatch(section, -1)
	if len(rows) == 0 {
		t.Fatalf("no row of holdem.md matches %s", pattern)
	}
	return rows
}

func TestRangesInDocs(t *testing.T) {
	for _, row := range holdemRows(t, "Ranges", "(?m)^\\| `([^`]+)` \\| `([^`]+)` \\| [A-Z]") {
		if *must(cards.ParseRange(row[1]))(t) != *must(cards.ParseRange(row[2]))(t) {
			t.Errorf("%s differs from %s", row[1], row[2])
		}
	}
}

func TestBettingRulesInDocs(t *testing.T) {
	text := shippedText(t, "holdem.efg")
	before := must(written(t, text, "stack=2000").Form())(t)
	for _, row := range holdemRows(t, "Betting rules", "(?m)^\\| ([^`|]+) \\| `([^`]+)` \\| `([^`]+)` \\|$") {
		rule, old, replacement := row[1], row[2], row[3]
		if n := strings.Count(text, old); n != 1 {
			t.Fatalf("%s: the game has %q %d times", rule, old, n)
		}
		after := must(written(t, strings.Replace(text, old, replacement, 1), "stack=2000").Form())(t)
		if after.Enumerated != "" {
			t.Errorf("%s: every play was listed, because of %s", rule, after.Enumerated)
		}
		if slices.EqualFunc(before.Words.ActionLists, after.Words.ActionLists, slices.Equal) {
			t.Errorf("%s: no move has changed", rule)
		}
	}
}

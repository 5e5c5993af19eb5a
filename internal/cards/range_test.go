package cards

import (
	"slices"
	"strings"
	"testing"
)

func mustParseRange(t *testing.T, text string) *Range {
	t.Helper()
	r, err := ParseRange(text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return r
}

func TestRangeSizes(t *testing.T) {
	for _, c := range []struct {
		text, board string
		hands       int
		weight      float64
	}{
		{"QQ", "", 6, 6}, {"AKs", "", 4, 4}, {"AKo", "", 12, 12}, {"AK", "", 16, 16},
		{"AKs", "AsKh", 2, 2}, {"AsKh:0.25", "AhKs", 1, 0.25}, {"AsKh,2c2d", "Kh", 1, 1},
		{"random", "", 1326, 1326}, {"random,72o:0", "", 1314, 1314},
		{"22+,AA:0.5", "", 78, 75}, {"AA:0.5,22+", "", 78, 75}, {"AA,AA:0.5", "", 6, 3},
		{"66+,A8s+,AJo+,KQs,T9s:0.5", "KsTd7h4c2s", 106, 104.5},
		{"JJ-22,AQs-A2s,KTs+,QTs+,JTs,T9s,98s,87s,AQo-ATo,KQo:0.5", "KsTd7h4c2s", 158, 153.5},
	} {
		r, board := mustParseRange(t, c.text), mustParse(t, c.board)
		hands, weight := 0, 0.0
		for _, h := range everyHand() {
			if w := r.Weight(h[1], h[0]); w > 0 && !slices.Contains(board, h[0]) && !slices.Contains(board, h[1]) {
				hands, weight = hands+1, weight+w
			}
		}
		if hands != c.hands || weight != c.weight {
			t.Errorf("%s on %q: %d hands of weight %v, want %d and %v", c.text, c.board, hands, weight, c.hands, c.weight)
		}
	}
}

func TestSpellingsOfOneRange(t *testing.T) {
	for _, spellings := range [][]string{
		{"QQ,KK,AA", "QQ+", "AA-QQ", "qq - aa", "QQ +", " QQ KK\r\nAA,\n", "QQ;;KK,,AA,", "QQ–AA"},
		{"AJs,AQs,AKs", "AJs+", "AJS+", "jas+", "AKs-AJs", "AJs-AKs", "A J s +"},
		{"KT,KJ,KQ", "KT+", "K10+", "KTs+,KTo+"},
		{"T9s,98s,87s", "T9s-87s", "87s-109s"},
		{"J9o,T8o", "T8o-J9o"},
		{"QJs,KQs,AKs", "QJs+"},
		{"TT", "1010", "TTo"},
		{"AhQh,AhKh", "AhQh+", "KhAh-QhAh"},
		{"AsKh:0.000125", "AsKh:1.25E-4", "KH AS : 1.25e-4", "AsKh:.0125%"},
		{"T9s:0.5,22", "T9s: .5 22", "T9s:50 %,22:1"},
		{"AA,AKs:0.5,AQs:0.5,A5s:0.25", "AA,[50]AKs,AQs[/50],[25%]A5s[/25%]\n", "[50.0] AKs, AQs, [/50.0][25]A5s[/25] AA", "[100]AA[/100],[50]AQs+[/50],A5s:25%",
			"AA,50:AKs,AQs,25:A5s", "50.000000:AQs+,100:AA,25%: A5s", "AA,AKs@50,AQs(50%),A5s @25", "{AA, AQs+:0.5, A5s:0.25}", "Hand Range #1[BTN]:\n{AA,AQs+(50%),A5s(25%)}\n"},
		{"22+:0.99,75s:0.5,55:0.33", "99:22+,50:75s,33:55"},
		{"55:0.99,75:0.5,KK", "55:0.99 75:50% KK", "100:KK,99:55,50:75"},
		{"A2s+", "AXs", "Axs", "axS"},
		{"K2+:0.5,32o", "KX:0.5,3Xo", "[50]Kxs,Kxo[/50],32o"},
		{"Qh2h+", "Qhxh"},
		{"random", "RANDOM", "22+,32+,42+,52+,62+,72+,82+,92+,T2+,J2+,Q2+,K2+,A2+"},
	} {
		for _, text := range spellings[1:] {
			if *mustParseRange(t, text) != *mustParseRange(t, spellings[0]) {
				t.Errorf("%q differs from %q", text, spellings[0])
			}
		}
	}
}

var malformedRanges = map[string]string{
	" , ":             "the range is empty",
	"AA:0":            "every hand of the range has weight 0",
	"AA,XK,22":        `"XK": expected a rank`,
	"AA,K,22":         `"K": a hand has two cards`,
	"AKx":             `"AKx": "x" is unexpected`,
	"AKQJ":            `"AKQJ": "QJ" is unexpected`,
	"AAs":             "a pair cannot be suited",
	"AsK":             "for both cards or for neither",
	"AsAs":            "the card As is repeated",
	"JJ-,22":          `"JJ-": after the dash, expected a rank`,
	"AA-AK":           "only one end is a pair",
	"AQs-A2o":         "agree on suits",
	"AQs - K2s":       `"AQs - K2s": the two ends must have the same top card`,
	"AA:":             "a weight is a number from 0 to 1",
	"AA:50":           `"AA:50": a weight is`,
	"AA:-1":           "a weight is",
	"AA:nan":          "a weight is",
	"[50]AA":          "[50] is never closed",
	"[50]AA[/25]":     "[/25] does not close [50]",
	"AA[/50]":         "[/50] closes nothing",
	"[50][25]AA":      "[50] is not closed before [25]",
	"[150]AA[/150]":   "a percentage is from 0 to 100",
	"[50]AA:0.5[/50]": "two weights",
	"50:AA,KK@25":     "two weights",
	"99:55":           "write 99:55% for the hand 99, or 99%:55",
	"AA@0.5":          "write :0.5",
	"AA(3)":           `"(3)" is unexpected`,
	"2Xs":             "a hand has two cards",
	"{AA} {KK}":       "expected a rank",
	"AA:0,55":         "write 0.55",
}

func TestMalformedRanges(t *testing.T) {
	for text, want := range malformedRanges {
		if _, err := ParseRange(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParseRange(f *testing.F) {
	f.Add("66+,A8s+,JJ-22,T9s-65s:0.5,AsKh:1.25E-4 random:1%")
	for text := range malformedRanges {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := ParseRange(text)
		if err != nil {
			return
		}
		for _, h := range everyHand() {
			if w := r.Weight(h[0], h[1]); !(0 <= w && w <= 1) || w != r.Weight(h[1], h[0]) || r.Weight(h[0], h[0]) != 0 {
				t.Fatalf("%q gives %v the weight %v", text, h, w)
			}
		}
	})
}

package lang

import (
	"io/fs"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/efgc/efgc/games"
	"github.com/efgc/efgc/internal/system/limit"
)

func TestFormat(t *testing.T) {
	const messy = "\n\n# heading  \ngame   g\n\n\n\nparam a=-1#one\nparam longer = [ 1,2 , ]   # two\n" +
		"let m=[\n[1,- 2],\n# inside\n[3,a -4]\n]\nfunc f ( x,y )=if x>y then x\nelse m [0] [1]\n" +
		"play{\n\tfor i in 1 .. 2{\np1 chooses{\nfold if(a>0){p2 wins 1}\nbet (i) for j in[1]{ show j;show -j }\n\"all-in\" {\n}\nwait\n}}\n" +
		"if a==1 and\nlen (m)>0 {\ntie\n}\nelse{ }\n# last\ntie}"
	const tidy = `# heading
game g

param a = -1           #one
param longer = [1, 2,] # two
let m = [
  [1, -2],
  # inside
  [3, a - 4]
]
func f(x, y) = if x > y then x
  else m[0][1]
play {
  for i in 1..2 {
    p1 chooses {
      fold   if (a > 0)   { p2 wins 1 }
      bet(i) for j in [1] { show j; show -j }
      "all-in" {
      }
      wait
    } }
  if a == 1 and
    len(m) > 0 {
    tie
  }
  else {}
  # last
  tie }
`
	for _, text := range []string{messy, tidy} {
		if got := must(Format("game.efg", []byte(text), limit.Limits{}))(t); string(got) != tidy {
			t.Errorf("got\n%s", got)
		}
	}
}

func TestFormatRefuses(t *testing.T) {
	for text, want := range map[string]string{`EFG 2 R "" { "a" "b" }`: "this is a Gambit file", "play { let }": "game.efg:1:11"} {
		if _, err := Format("game.efg", []byte(text), limit.Limits{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "game café\nplayers Zoë, René # ½\nplay {\n  Zoë chooses {\n    über { René wins 1 }\n    \"*/ \\\"€\" { tie }\n    func\n  }\n  Zoë wins 2\n}\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	var western []byte
	for _, r := range strings.ReplaceAll(clean, "€", "\u0080") {
		western = append(western, byte(r))
	}
	want := must(written(t, clean).Tree())(t)
	if got := want.Words.ActionLists[0]; !reflect.DeepEqual(got, []string{"über", `*/ "€`, "func"}) || want.Name != "café" {
		t.Fatalf("%s has the moves %q", want.Name, got)
	}
	for name, text := range map[string]string{
		"byte-order mark":   "\ufeff" + clean,
		"UTF-16":            string(wide),
		"Windows-1252":      string(western),
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n"),
		"tabs":              strings.ReplaceAll(clean, "  ", "\t"),
		"no-break spaces":   strings.ReplaceAll(clean, "  ", "\u00a0"),
		"no final newline":  strings.TrimSpace(clean),
		"combining accents": strings.NewReplacer("é", "e\u0301", "ë", "e\u0308", "ü", "u\u0308").Replace(clean),
	} {
		if got := must(written(t, text).Tree())(t); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

// FuzzGame checks that no text panics, that formatting is idempotent and keeps
// the game, and that the two expansions agree.
func FuzzGame(f *testing.F) {
	for _, file := range must(fs.Glob(games.Files, "*.efg"))(f) {
		f.Add(shippedText(f, file))
	}
	for _, folder := range []string{"mistakes", "public"} {
		for _, chunk := range chunks(f, folder) {
			f.Add(strings.TrimSpace(expectation.ReplaceAllString(chunk, "")))
		}
	}
	limits := limit.Limits{Nesting: 40, Nodes: 2000, Steps: 20_000, Memory: 1 << 30}
	f.Fuzz(func(t *testing.T, text string) {
		formatted, err := Format("game.efg", []byte(text), limits)
		if err != nil {
			return
		}
		if again := must(Format("game.efg", formatted, limits))(t); string(again) != string(formatted) {
			t.Fatalf("formatted once:\n%s\ntwice:\n%s", formatted, again)
		}
		source, err := Read("game.efg", []byte(text), Options{Limits: limits})
		if err != nil {
			return
		}
		form, formErr := source.Form()
		tree, err := source.Tree()
		if err != nil {
			return
		}
		if formErr == nil {
			checkSameGame(t, form, tree.Form())
		} else if !strings.Contains(formErr.Error(), "--max-") {
			t.Fatalf("only the public tree fails: %v", formErr)
		}
		same := must(must(Read("game.efg", formatted, Options{Limits: limits}))(t).Tree())(t)
		if !reflect.DeepEqual(same, tree) {
			t.Fatalf("formatting changed the game:\n%s", formatted)
		}
	})
}

package lang

import (
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/syntax"
)

func page(t *testing.T, name string) string {
	return strings.ReplaceAll(string(must(os.ReadFile(filepath.Join("..", "docs", name)))(t)), "\r\n", "\n")
}

var (
	statedError   = regexp.MustCompile("(?s)```error\n(([^:]+):.*?)\n```")
	statedValue   = regexp.MustCompile(`The value is (-?[\d/]+)`)
	statedSetting = regexp.MustCompile(`(?m)^efgc .*--set.*`)
	settingWord   = regexp.MustCompile(`--set (?:'([^']*)'|(\S+))`)
)

// Each game in the docs is followed by its error or its value, and perhaps by commands.
func TestGamesInDocs(t *testing.T) {
	for _, name := range []string{"tutorial.md", "language.md", "../README.md"} {
		for _, section := range strings.Split(page(t, name), "```efg\n")[1:] {
			text, prose, _ := strings.Cut(section, "```\n")
			t.Run(name, func(t *testing.T) { checkExample(t, text, prose) })
		}
	}
}

func checkExample(t *testing.T, text, prose string) {
	if formatted := must(Format("game.efg", []byte(text), limit.Limits{}))(t); string(formatted) != text {
		t.Errorf("should read\n%s", formatted)
	}
	if want := statedError.FindStringSubmatch(prose); want != nil {
		if err := toForm(must(Read(want[2], []byte(text), Options{}))(t)); err == nil || err.Error() != want[1] {
			t.Errorf("got\n%v\nwant\n%s", err, want[1])
		}
		return
	}
	stated := statedValue.FindStringSubmatch(prose)
	if stated == nil {
		t.Fatalf("neither a value nor an error follows\n%s", text)
	}
	exact, _ := new(big.Rat).SetString(stated[1])
	value, _ := exact.Float64()
	checkValue(t, reference.FromForm(bothWays(t, written(t, text))), value, 1e-4)
	for _, command := range statedSetting.FindAllString(prose, -1) {
		var settings []string
		for _, word := range settingWord.FindAllStringSubmatch(command, -1) {
			settings = append(settings, word[1]+word[2])
		}
		bothWays(t, written(t, text, settings...))
	}
}

var statedResult = regexp.MustCompile("(?m)^\\| `([^`]+)` \\| `([^`]+)` \\|")

func TestExpressionsInDocs(t *testing.T) {
	text := page(t, "language.md")
	var shown strings.Builder
	for _, row := range statedResult.FindAllStringSubmatch(text, -1) {
		form := must(written(t, "param x = "+row[1]+"\nplay { tie }").Form())(t)
		if got := form.Params[0].Value; got != row[2] {
			t.Errorf("%s is %s, not %s", row[1], got, row[2])
		}
		shown.WriteString(" " + row[1])
	}
	for _, name := range builtin.Names {
		if !regexp.MustCompile(`\b` + name + `\(`).MatchString(shown.String()) {
			t.Errorf("there is no example of %s", name)
		}
	}
	if reserved := strings.Join(syntax.Reserved, " "); !strings.Contains(strings.Join(strings.Fields(text), " "), reserved) {
		t.Errorf("the reserved words are %s", reserved)
	}
}

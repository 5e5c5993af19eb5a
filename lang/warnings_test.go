package lang

import (
	"fmt"
	"regexp"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/system/limit"
)

func warningsOf(t *testing.T, text string, settings ...string) (warnings []string) {
	t.Helper()
	opts := withSettings(settings...)
	opts.Warn = func(warning string) { warnings = append(warnings, warning) }
	must(Read("game.efg", []byte(text), opts))(t)
	return warnings
}

func TestWarnings(t *testing.T) {
	for name, chunk := range chunks(t, "warnings") {
		t.Run(name, func(t *testing.T) {
			text := expectation.ReplaceAllString(chunk, "")
			got, want := warningsOf(t, text), expectations(chunk)
			for line, pattern := range want {
				placed := regexp.MustCompile(fmt.Sprintf(`^game\.efg:%d:\d+: .*%s`, line, pattern))
				if !slices.ContainsFunc(got, placed.MatchString) {
					t.Errorf("no warning matches %s", placed)
				}
			}
			if len(got) != len(want) {
				t.Errorf("got %q, want %d warnings", got, len(want))
			}
			bothWays(t, written(t, text))
		})
	}
}

func TestWarnIsFormatted(t *testing.T) {
	const want = "warn (\"a\" + \"b\") if -1 < 0\nplay { tie }\n"
	if got := must(Format("game.efg", []byte("warn  (\"a\"+\"b\")  if  - 1<0\nplay{tie}"), limit.Limits{}))(t); string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

package gambit

import (
	"html"
	"reflect"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/system/limit"
)

func workbook(element, game string) string {
	return `<?xml version="1.0" encoding="UTF-8"?>
<gambit:document xmlns:gambit="http://gambit.sourceforge.net/" version="0.1">
<colors><player id="0" red="154" green="205" blue="50" /></colors>
<game>
<` + element + ">\n" + game + "</" + element + `>
<analysis type="list"><description>p "a" & t</description></analysis>
</game>
</gambit:document>
`
}

func TestWorkbooks(t *testing.T) {
	for element, source := range map[string]string{"efgfile": strings.Replace(pennies, "calm", "a & <b>", 1), "nfgfile": nfg + "{ 2 1 } 1 -1 2 -2\n"} {
		want, _ := mustRead(t, source)
		for _, inside := range []string{source, "<![CDATA[" + source + "]]>\n", html.EscapeString(source)} {
			text := workbook(element, inside)
			if got, warnings := mustRead(t, text); !Is(text) || !reflect.DeepEqual(got, want) || warnings != nil {
				t.Errorf("%s\nreads as %+v, with the warnings %q", text, got, warnings)
			}
		}
	}
}

func TestBrokenWorkbooks(t *testing.T) {
	whole := workbook("efgfile", pennies)
	for source, want := range map[string]string{
		workbook("aggfile", ""):                 "g.gbt:1:1: this Gambit workbook holds no game",
		whole[:strings.Index(whole, `"loss"`)]:  "g.gbt:5:1: the file ends before this <efgfile> does",
		strings.Replace(whole, "3/4", "1/4", 1): "g.gbt:7:11: the probabilities add up to 0.5",
		workbook("efgfile", ""):                 "expected EFG or NFG",
	} {
		if _, err := Read("g.gbt", source, limit.Limits{}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

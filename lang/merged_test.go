package lang

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/internal/testkit/randomgame"
)

func TestTheGraphAgreesWithTheListing(t *testing.T) {
	var merging, mistaken int
	for seed := range uint64(300) {
		text := randomgame.Rules(seed, 3+int(seed%4), seed%3 == 0)
		source := written(t, text)
		tree, want := source.Tree()
		merged, got := source.Merged()
		if fmt.Sprint(got) != fmt.Sprint(want) || want != nil && seed%3 != 0 {
			t.Fatalf("%s\nthe graph fails with %v\nand the listing with %v", text, got, want)
		} else if want != nil {
			mistaken++
			continue
		}
		if merged.Nodes() != float64(len(tree.Nodes)) {
			t.Fatalf("%s\nthe graph stands for %v nodes, want %d", text, merged.Nodes(), len(tree.Nodes))
		} else if 2*len(merged.States) < len(tree.Nodes) {
			merging++
		}
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) {
			checkSameGame(t, merged.Form(), tree.Form())
			checkSameGame(t, must(source.Merged())(t).Listed(), tree.Form())
		}) {
			t.Fatal(text)
		}
	}
	if merging < 100 || mistaken < 20 {
		t.Errorf("only %d games merged well, and %d had a mistake", merging, mistaken)
	}
}

func TestCoresChangeNothingInTheGraph(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	source := shipped(t, "dark_hex.efg", "columns=2", "abrupt=true")
	want := must(source.Merged())(t)
	runtime.GOMAXPROCS(5)
	if got := must(source.Merged())(t); !reflect.DeepEqual(got.Graph, want.Graph) || !reflect.DeepEqual(got.Beliefs, want.Beliefs) {
		t.Error("five cores made another graph than one")
	}
}

// Each game has 2⁴⁰ plays, and so ends only if its states merge. The players see nothing of them.
func TestDeadVariablesKeepNoStatesApart(t *testing.T) {
	for name, text := range map[string]string{
		"local":       `play { var past = []; for i in 1..40 { past += [roll 0..1 secretly]; past = [] }; tie }`,
		"overwritten": `var last = 0; play { for i in 1..40 { last = i * 2 ^ i; last += roll 0..1 secretly; last = 0 }; p1 wins last }`,
		"in a caller": `proc toss() { return roll 0..1 secretly }; play { for i in 1..40 { let a = toss(); let b = toss() }; tie }`,
		"set":         `play { var seen = {}; for i in 1..40 { seen += {roll 0..1 secretly} }; p1 wins len(seen) }`,
	} {
		source := must(Read(name, []byte(text), Options{Limits: limit.Limits{Nodes: 1000}}))(t)
		if nodes := must(source.Merged())(t).Nodes(); nodes < 1<<40 {
			t.Errorf("%s: the graph stands for only %v nodes", name, nodes)
		}
	}
}

func TestAGameThatSeldomMergesIsListedAtOnce(t *testing.T) {
	const deals = `play { let a = [roll 1..16 for p1, roll 1..16 for p2, roll 1..16 for p1, roll 1..16 for p2]; let b = p1 picks 1..2; p1 wins b * sum(a) }`
	var states atomic.Int64
	source := must(Read("game.efg", []byte(deals), Options{Watch: func(stage string, _, total int64) error {
		if stage == "finding states" {
			states.Store(total)
		}
		return nil
	}}))(t)
	form, tried := must(source.Form())(t), states.Load()
	checkSameGame(t, form, must(source.Merged())(t).Listed())
	if all := states.Load(); 4*tried >= all {
		t.Errorf("%d of %d states were found before the listing", tried, all)
	}
}

// A million plays without a mistake come first, so that only the graph can find these.
func TestMistakesBeyondTheListing(t *testing.T) {
	const opening = "play {\nvar heads = 0\nfor i in 1..20 { heads += roll 0..1 secretly }\n"
	for _, c := range [][2]string{
		{"p1 wins 1 / (20 - heads) }", "division by zero"},
		{"p1 picks 0..floor(heads / 20); tie }", "legal moves"},
		{`show if heads == 20 then 1 else "1" to p2; p2 picks 1..2; tie }`, "game.efg:4:"},
		{"while heads == 20 { p1 chooses secretly { stop { tie }; wait } }; tie }", "can be endless: the last move brings it back"},
	} {
		_, err := written(t, opening+c[0]).Merged()
		if err == nil || !strings.Contains(err.Error(), c[1]) || !strings.Contains(err.Error(), "chance 1; chance 1") {
			t.Errorf("%s: got %v\nwant %q and the line of play", c[0], err, c[1])
		}
	}
}

func TestRefusalNamesWhatKeepsStatesApart(t *testing.T) {
	for text, want := range map[string]string{
		`play { var order = []; for i in 1..30 { order += [roll 1..4 secretly] }; p1 wins sum(order) }`:  "the order of the items in order; if that does not matter, use a set",
		`play { var code = 0; for i in 1..30 { code = 4 * code + (roll 1..4 secretly) }; p1 wins code }`: "mostly because of what line 1 has worked out before its move,",
		`play { var code = 0; for i in 1..30 { code += 4 ^ i * (roll 1..4 secretly) }; p1 wins code }`:   "mostly because of code,",
	} {
		_, err := must(Read("game.efg", []byte(text), Options{Limits: limit.Limits{Nodes: 1 << 18}}))(t).Merged()
		if _, limited := errors.AsType[*limit.Error](err); !limited || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %q", err, want)
		}
	}
}

func TestWatchStopsTheGraph(t *testing.T) {
	stop := errors.New("stop")
	opts := Options{Watch: func(_ string, done, total int64) error {
		if done > total {
			t.Errorf("%d of %d are done", done, total)
		}
		return stop
	}}
	if err := expandText(shippedText(t, "dark_hex.efg"), opts, toForm); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
}

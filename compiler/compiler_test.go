package compiler

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/games"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/lang"
)

// mustCompile relies on Compile's own check of the layout. The engine's tests check the payoffs.
func mustCompile(t *testing.T, form *game.Form) *plan.Plan {
	t.Helper()
	p, err := Compile(form)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func shipped(t *testing.T, name string, enumerate bool, settings ...lang.Setting) *game.Form {
	t.Helper()
	data, err := games.Files.ReadFile(name + ".efg")
	if err != nil {
		t.Fatal(err)
	}
	source, err := lang.Read(name, data, lang.Options{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	form, err := source.Form()
	if enumerate && err == nil {
		var tree *game.Tree
		if tree, err = source.Tree(); err == nil {
			form = tree.Form()
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return form
}

func formNames(p *plan.Plan) (names []string) {
	for _, form := range p.Summary().Payoffs {
		names = append(names, form.Form)
	}
	return names
}

func TestStructureIsFoundInAnEnumeratedGame(t *testing.T) {
	summary := mustCompile(t, shipped(t, "leduc", true)).Summary()
	if len(summary.Payoffs) != 1 || summary.Payoffs[0].Form != "dense" || summary.Payoffs[0].Blocks > 12 {
		t.Errorf("the payoffs are %+v, want a fold and a showdown block a board", summary.Payoffs)
	}
	if summary.Bands != [2]int{6, 6} || summary.LanesFilled[0] < 0.95 {
		t.Errorf("the layout is %+v, want six nearly full bands", summary)
	}
}

func TestManyHandsGetLinearProductsAndUnits(t *testing.T) {
	p := mustCompile(t, shipped(t, "leduc", false, lang.Setting{Name: "ranks", Value: "70"}))
	if got := formNames(p); !slices.Equal(got, []string{"constant", "ranked"}) {
		t.Errorf("the payoffs' forms are %v", got)
	}
	if units := p.Summary().Units; units < 16 {
		t.Errorf("there are %d units", units)
	}
}

func TestAGameWithoutPublicChanceIsCut(t *testing.T) {
	p := mustCompile(t, shipped(t, "liars_dice", false))
	total := int64(0)
	for _, stage := range p.Stages {
		total += stage.Cycles
	}
	for i, stage := range p.Stages {
		if stage.Cycles > total/3 {
			t.Errorf("stage %d has %d of the %d cycles", i, stage.Cycles, total)
		}
	}
}

func TestTheVerifierNoticesAWrongLink(t *testing.T) {
	p := mustCompile(t, randomgame.Tree(3, 400).Form())
	bands := p.Stages[0].Sides[0].Bands
	band := bands[slices.IndexFunc(bands, func(b plan.Band) bool { return len(b.Link) > 2 && b.Link[0].Parent < p.Stages[0].Sides[0].RowEnd })]
	band.Link[0].Parent++
	if err := p.Verify(); err == nil || !strings.Contains(err.Error(), "not linked to its parent") {
		t.Errorf("got %v", err)
	}
}

func TestPayoffsOutOfRangeAreRefused(t *testing.T) {
	for scale, want := range map[float64]string{1e300: "too large", math.Inf(1): "too large", 1e-290: "too small"} {
		form := randomgame.Tree(1, 30).Form()
		for i := range form.Terminals {
			form.Terminals[i].Payoff *= scale
		}
		if _, err := Compile(form); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("payoffs times %g: got %v", scale, err)
		}
	}
}

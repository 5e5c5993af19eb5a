// Package report writes a solved game as one HTML page that needs nothing else.
//
// Package spots arranges the decisions by what is public, and package expected
// gives each infoset its reach and expected value. Here they are rounded to the
// digits that the page shows (table.go) and packed into compressed chunks
// (chunks.go), which the scripts in page/ unpack as the reader gets to them.
//
// A game's names reach the page only as JSON, or through html/template, and the
// scripts put them only in text nodes.
package report

import (
	"cmp"
	"embed"
	"fmt"
	"html/template"
	"io"
	"iter"

	"github.com/efgc/efgc/cmd/efgc/internal/report/expected"
	"github.com/efgc/efgc/cmd/efgc/internal/report/spots"
	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

// DefaultMaxBytes keeps a page small enough to open in about a second.
const DefaultMaxBytes = 32 << 20

// Report is what goes on a page. New gives it the game, and the caller the rest.
type Report struct {
	// Game is compiled, for solving and for loading strategies.
	Game *solver.Game
	// Strategy must list every infoset.
	Strategy *solver.Strategy
	// Origin says where the strategy came from.
	Origin string
	// Trace is the run that found the strategy, if that is known.
	Trace []Point
	// MaxBytes bounds the explorer's data. Zero means DefaultMaxBytes.
	MaxBytes int64

	form, odds *game.Form
	spots      spots.Tree
	stake      float64 // the size of a typical payoff
}

// New expands and compiles a game. It refuses one whose report would need more
// than maxMemory bytes, or than are free if that is zero.
func New(source *lang.Source, maxMemory int64) (*Report, error) {
	form, err := source.Form()
	if err != nil {
		return nil, err
	}
	if err := checkMemory(form, limit.Limits{Memory: maxMemory}.OrDefaults().Memory); err != nil {
		return nil, err
	}
	plan, err := compiler.Compile(form)
	if err != nil {
		return nil, err
	}
	r := &Report{Game: solver.FromPlan(plan), form: form, stake: plan.Stake}
	if r.odds, err = source.Odds(); err != nil {
		return nil, err
	}
	r.spots, err = spotsOf(source, form)
	return r, err
}

func checkMemory(form *game.Form, allowed int64) error {
	// The solver, the strategy, its judge and the garbage take up to twice as much as the reaches and values.
	needed := 3 * expected.Bytes(form)
	if needed <= allowed {
		return nil
	}
	what := fmt.Sprintf("the report needs about %s of memory, and the limit is %s", limit.Bytes(float64(needed)), limit.Bytes(float64(allowed)))
	return &limit.Error{What: what, Flag: "--max-memory"}
}

func spotsOf(source *lang.Source, form *game.Form) (spots.Tree, error) {
	if !spots.Named(form) {
		return spots.Of(form), nil
	}
	tree, err := source.Tree()
	if err != nil {
		return nil, err
	}
	return spots.Infer(tree), nil
}

// Coverage counts the spots of the public play, and those that fit on the page.
type Coverage struct {
	Included int `json:"included"`
	Spots    int `json:"spots"`
}

// Partial reports whether any were left out.
func (c Coverage) Partial() bool { return c.Included < c.Spots }

// Write writes the page.
func (r *Report) Write(w io.Writer) (Coverage, error) {
	evaluation, err := r.Game.Evaluate(r.Strategy, r.Strategy)
	if err != nil {
		return Coverage{}, err
	}
	o, err := expected.New(r.form, r.odds, expected.NewProfile(r.form, r.mixes))
	if err != nil {
		return Coverage{}, err
	}
	e := newExplorer(r.form, o, r.spots, r.stake)
	chunks, err := e.pack(cmp.Or(r.MaxBytes, DefaultMaxBytes))
	if err != nil {
		return Coverage{}, err
	}
	view := r.view(evaluation, e, chunks)
	return view.Index.Coverage, pageTemplate.Execute(w, view)
}

func (r *Report) mixes(player int) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		for infoset := range r.Strategy.All(player + 1) {
			if !yield(infoset.Probabilities) {
				return
			}
		}
	}
}

//go:embed page
var pageFiles embed.FS

var pageTemplate = template.Must(template.New("page.html").Funcs(template.FuncMap{
	"style":   asset[template.CSS],
	"script":  asset[template.JS],
	"grouped": grouped,
	"chunk":   func(c chunk) template.HTML { return template.HTML(c.base64) },
}).ParseFS(pageFiles, "page/page.html"))

func asset[T ~string](name string) (T, error) {
	data, err := pageFiles.ReadFile("page/" + name)
	return T(data), err
}

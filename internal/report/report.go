// Package report writes a solved game as one HTML page that needs nothing else.
//
// Package spots arranges the decisions by what is public, and package outlook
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

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/limit"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/report/outlook"
	"github.com/efgc/efgc/internal/report/spots"
	"github.com/efgc/efgc/solver"
)

// DefaultMaxBytes keeps a page small enough to open in about a second.
const DefaultMaxBytes = 32 << 20

// Source is a game that can be expanded in each of the ways that a report needs.
type Source interface {
	Odds() (*game.Form, error)
	Tree() (*game.Tree, error)
}

// Report is what goes on a page.
type Report struct {
	Source Source
	// Form is the source's, and Plan was compiled from it.
	Form *game.Form
	Plan *plan.Plan
	// Strategy lists every infoset, and Evaluation judges it.
	Strategy   *solver.Strategy
	Evaluation solver.Evaluation
	// Origin says where the strategy came from.
	Origin string
	// Trace is the run that found the strategy, if that is known.
	Trace []Point
	// MaxBytes bounds the explorer's data. Zero means DefaultMaxBytes.
	MaxBytes int64
}

// CheckMemory refuses a game whose report would need more than the given
// bytes, or than are free if that is zero.
func CheckMemory(form *game.Form, allowed int64) error {
	// The loaded strategy and the engine that judges it take as much as the outlook.
	needed := 2 * outlook.Bytes(form)
	if allowed = (limit.Limits{Memory: allowed}).OrDefaults().Memory; needed <= allowed {
		return nil
	}
	what := fmt.Sprintf("the report needs %s of memory, and the limit is %s", limit.Bytes(float64(needed)), limit.Bytes(float64(allowed)))
	return &limit.Error{What: what, Flag: "--max-memory"}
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
	e, err := r.explorer()
	if err != nil {
		return Coverage{}, err
	}
	chunks := e.pack(cmp.Or(r.MaxBytes, DefaultMaxBytes))
	view := r.view(e, chunks)
	return view.Index.Coverage, pageTemplate.Execute(w, view)
}

func (r *Report) explorer() (*explorer, error) {
	odds, err := r.Source.Odds()
	if err != nil {
		return nil, err
	}
	o, err := outlook.New(r.Form, odds, outlook.NewProfile(r.Form, r.mixes))
	if err != nil {
		return nil, err
	}
	if !spots.Named(r.Form) {
		return newExplorer(r.Form, o, spots.Of(r.Form), r.Plan.Stake), nil
	}
	tree, err := r.Source.Tree()
	if err != nil {
		return nil, err
	}
	return newExplorer(r.Form, o, spots.Infer(tree), r.Plan.Stake), nil
}

func (r *Report) mixes(player int) func(func([]float64) bool) {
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
	"style":  asset[template.CSS],
	"script": asset[template.JS],
	"chunk":  func(c chunk) template.HTML { return template.HTML(c.base64) },
}).ParseFS(pageFiles, "page/page.html"))

func asset[T ~string](name string) (T, error) {
	data, err := pageFiles.ReadFile("page/" + name)
	return T(data), err
}

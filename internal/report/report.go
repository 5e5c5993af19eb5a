// Package report writes a solved game as one HTML page that needs nothing else.
//
// Package study gives each infoset its reach and expected value. Here the spots
// that there is room for are chosen (choose.go), and their figures are rounded to the
// digits that the page shows (table.go) and packed into compressed chunks
// (chunks.go), which the scripts in page/ unpack as the reader gets to them.
//
// A game's names reach the page only as JSON, or through html/template, and the
// scripts put them only in text nodes.
package report

import (
	"cmp"
	"embed"
	"html/template"
	"io"

	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/study/spots"
)

// DefaultMaxBytes keeps a page small enough to open in about a second.
const DefaultMaxBytes = 32 << 20

// Report is what goes on a page.
type Report struct {
	// Study has adopted its strategy, and has yet to compute.
	Study *study.Study
	// Root is the page's first spot. Nil means the start of the game.
	Root *spots.Spot
	// Command, followed by --at and a line, writes the page that has that line for its root.
	Command string
	// Origin says where the strategy came from.
	Origin string
	// Trace is the run that found the strategy, if that is known.
	Trace []Point
	// MaxBytes bounds the explorer's data. Zero means DefaultMaxBytes.
	MaxBytes int64
}

// Coverage says how much of the game below its root a page holds.
type Coverage struct {
	// Included counts the spots.
	Included int `json:"included"`
	// Partial says that steps lead to others.
	Partial bool `json:"partial"`
}

// Page is a report that is ready to be written.
type Page struct{ view view }

// Coverage says how much the page holds.
func (p *Page) Coverage() Coverage { return p.view.Index.Coverage }

// Write writes the page as HTML.
func (p *Page) Write(w io.Writer) error { return pageTemplate.Execute(w, p.view) }

// Page computes the study, and so can be called only once.
func (r *Report) Page() (*Page, error) {
	room := cmp.Or(r.MaxBytes, DefaultMaxBytes)
	e := newExplorer(r.Study, cmp.Or(r.Root, r.Study.Spots.Root), room)
	evaluation, err := r.Study.Compute(append(r.Study.Around(e.spots[0]), e.spots...), true)
	if err != nil {
		return nil, err
	}
	chunks, err := e.pack(room)
	if err != nil {
		return nil, err
	}
	return &Page{r.view(evaluation, e, chunks)}, nil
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

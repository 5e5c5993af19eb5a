package bridge

import (
	"bufio"
	"bytes"
	"fmt"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/report"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/system/safefile"
)

type reportRequest struct {
	gameRequest
	Strategy ref[strategy]
	Trace    []report.Point
	At       string
}

// writeReport gives the page.
func writeReport(c *call, r reportRequest) (nothing, error) {
	g := r.Game.object
	c.large = g.large
	c.show("writing the page")
	s, err := study.New(g.source, g.Game.Game, study.Options{MaxMemory: g.maxMemory})
	if err != nil {
		return nothing{}, err
	}
	root, err := s.Spots.Find(r.At)
	if err != nil {
		return nothing{}, err
	}
	if err := s.Adopt(r.Strategy.object.Strategy); err != nil {
		return nothing{}, err
	}
	page, err := (&report.Report{Study: s, Root: root, Trace: r.Trace}).Page()
	if err != nil {
		return nothing{}, err
	}
	if coverage := page.Coverage(); coverage.Partial {
		c.warn(fmt.Sprintf("the page has room for only %s; start later with at=LINE", cli.Plural(coverage.Included, "spot")))
	}
	var html bytes.Buffer
	err = page.Write(&html)
	give(c, html.Bytes())
	return nothing{}, err
}

type pageRequest struct {
	Path cli.Word
	Page string
}

func savePage(_ *call, r pageRequest) (nothing, error) {
	if err := cli.CheckOutputs(nil, r.Path); err != nil {
		return nothing{}, err
	}
	return nothing{}, safefile.Write(string(r.Path), func(w *bufio.Writer) error {
		_, err := w.WriteString(r.Page)
		return err
	})
}

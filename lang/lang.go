// Package lang reads games, written in the game language, in Gambit's formats or as a payoff matrix.
//
// Read checks a file and fixes its parameters. The Source that it returns can
// then be expanded, to the tree of every play or to the sequence form. A game in
// the language passes through one internal package for each stage: syntax,
// check, vm and expand.
//
// An error in a game names the file, line and column. One that comes of a limit
// wraps an error that names the flag which raises it.
package lang

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/internal/system/text"
	"github.com/efgc/efgc/lang/internal/check"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/expand"
	"github.com/efgc/efgc/lang/internal/gambit"
	"github.com/efgc/efgc/lang/internal/syntax"
	"github.com/efgc/efgc/lang/internal/vm"
)

// Options control the reading and expansion of a game. The zero value will do.
type Options struct {
	Settings []Setting
	// Records, if they are of this game, supply the parameters that Settings do not. The first counts most.
	Records []Record
	Limits  limit.Limits
	// Progress is told the nodes so far, many times a second, during a long expansion.
	Progress func(nodes int64)
	// Watch is told as often how far each stage of a long expansion, and of compiling its
	// form, has come. A total of 0 is unknown. Calls never overlap, and an error ends the work.
	Watch func(stage string, done, total int64) error
	// NoSymmetry leaves out the search for suits that are alike.
	NoSymmetry bool
	// Route, unless zero, is how to expand a public tree if it can be, whatever its size.
	Route game.Route
	// Warn is told of anything doubtful that does not stop the reading.
	Warn func(string)
}

// Source is a game that has been read and checked. It is safe for concurrent use.
type Source struct {
	job expand.Job
	// listed is nil for a game in the language.
	listed    listing
	whyListed string
}

// Read checks a game file and applies the settings. The path is for messages,
// and gives a name to a game that has none.
// Mistakes that only a play can reach are left for Tree or Form to find.
func Read(path string, data []byte, opts Options) (*Source, error) {
	limits := opts.Limits.OrDefaults()
	file, kind, err := decode(path, data, limits, opts.Warn)
	if err != nil {
		return nil, err
	}
	if kind != rulesFile {
		return readListing(file, kind, limits, opts)
	}
	checked, err := parseAndCheck(file, limits)
	if err != nil {
		return nil, err
	}
	settings, err := newSettings(opts.Settings, checked.Params, limits)
	if err != nil {
		return nil, err
	}
	name := cmp.Or(checked.Title, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	program := vm.Lower(checked)
	ready, err := program.SetUp(settings.over(name, withoutDefaults(opts.Records, program, name, limits)), limits)
	if err != nil {
		return nil, err
	}
	for _, warning := range slices.Concat(checked.Warnings, ready.Warnings) {
		if opts.Warn != nil {
			opts.Warn(warning.Brief())
		}
	}
	return ruledSource(ready, name, checked.Players, opts), nil
}

func ruledSource(ready *vm.Game, name string, players [2]string, opts Options) *Source {
	header := game.Header{Name: name, Players: players, Params: ready.Params, Scale: ready.Scale}
	return &Source{job: expand.Job{Game: ready, Header: header, Progress: opts.progress(), NoSymmetry: opts.NoSymmetry, Route: opts.Route}}
}

func (opts *Options) progress() func(stage string, done, total int64) error {
	var turn sync.Mutex
	return func(stage string, done, total int64) error {
		turn.Lock()
		defer turn.Unlock()
		if opts.Progress != nil && stage == expand.Walking {
			opts.Progress(done)
		}
		if opts.Watch == nil {
			return nil
		}
		return opts.Watch(stage, done, total)
	}
}

// decode turns a file into text, and tells its kind.
func decode(path string, data []byte, limits limit.Limits, warn func(string)) (file *diag.File, kind fileKind, err error) {
	tooLarge := func(most int64) error {
		what := fmt.Sprintf("the file has more than %d bytes", most)
		return fmt.Errorf("%s: %w", path, &limit.Error{What: what, Flag: "--max-file-bytes"})
	}
	if int64(len(data)) > limits.FileBytes {
		return nil, "", tooLarge(limits.FileBytes)
	}
	decoded, warning, err := text.Decode(data)
	if file = (&diag.File{Path: path, Text: decoded}); err == nil {
		kind, err = kindOf(file, limits)
	}
	switch {
	case err != nil:
		return nil, "", fmt.Errorf("%s: %w", path, err)
	case limits.FileBytes == limit.DefaultFileBytes && len(data) > programBytes && kind == rulesFile:
		return nil, "", tooLarge(programBytes)
	case warning != "" && warn != nil:
		warn(path + ": " + warning)
	}
	if kind == rulesFile {
		// An accent is the same whether or not it was typed apart from its letter.
		file.Text = norm.NFC.String(file.Text)
	}
	return file, kind, nil
}

func parseAndCheck(file *diag.File, limits limit.Limits) (*check.Game, error) {
	declarations, err := syntax.Parse(file, limits.Nesting)
	if err != nil {
		return nil, err
	}
	return check.Check(file, declarations)
}

// Tree lists every play.
func (s *Source) Tree() (*game.Tree, error) {
	if s.listed != nil {
		return s.listed.Tree(), nil
	}
	return expand.Tree(s.job)
}

// Form returns the sequence form. Where the course of play depends on public
// things alone, it expands the public tree once for all private hands. Otherwise
// it merges equal states, and the form's Enumerated says why.
func (s *Source) Form() (*game.Form, error) {
	if s.listed == nil {
		return expand.Form(s.job)
	}
	form := s.listed.Form()
	form.Enumerated = s.whyListed
	return form, nil
}

// Merged returns the graph of states, whichever expansion Form would choose.
func (s *Source) Merged() (*game.Merged, error) {
	if s.listed != nil {
		return nil, fmt.Errorf("%s, and only a game in the language has states", s.whyListed)
	}
	return expand.Merge(s.job)
}

// Odds is Form with 1 as the payoff of every play, so that its matrix holds
// chance's probabilities. It has the same hands and decisions as a form that Form gave.
func (s *Source) Odds(like *game.Form) (*game.Form, error) {
	if s.listed != nil {
		return s.listed.Odds(), nil
	}
	job := s.job
	job.PayOne, job.Route = true, like.Route()
	return expand.Form(job)
}

// Format lays a file in the game language out in the standard way, as UTF-8.
// It keeps comments and line breaks, and changes nothing in its own output.
func Format(path string, data []byte, limits limit.Limits) ([]byte, error) {
	limits = limits.OrDefaults()
	file, kind, err := decode(path, data, limits, nil)
	if err != nil {
		return nil, err
	}
	if kind != rulesFile {
		return nil, fmt.Errorf("%s: this is %s, and only the game language can be formatted", path, kind)
	}
	formatted, err := syntax.Format(file, limits.Nesting)
	if err != nil {
		return nil, err
	}
	return []byte(formatted), nil
}

// WriteGambit writes a tree as a Gambit .efg file.
func WriteGambit(w io.Writer, t *game.Tree) error { return gambit.Write(w, t) }

package lang

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/gambit"
	"github.com/efgc/efgc/lang/internal/matrix"
	"github.com/efgc/efgc/lang/internal/syntax"
)

// fileKind is a format in which games are written. It reads as a noun in a message.
type fileKind string

const (
	rulesFile  fileKind = "a file in the game language"
	gambitFile fileKind = "a Gambit file"
	matrixFile fileKind = "a payoff matrix"
)

// programBytes is the default limit on a file in the game language, which takes
// a hundred times its size to parse. The other kinds can be much larger.
const programBytes = 4 << 20

var (
	declares  = regexp.MustCompile(`(?m)^\s*(game|param|let|var|deck|func|proc|play)\s+[\pL_"\[{]`)
	beginJSON = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*["\d\[\]{-])`)
	beginXML  = regexp.MustCompile(`^\s*<[?!\pL]`)
)

const readable = "efgc reads its own language, Gambit's .efg, .nfg and .gbt, and payoff matrices as CSV or TSV"

// kindOf tells a file by its content. Its extension counts only where that leaves a doubt.
func kindOf(file *diag.File, limits limit.Limits) (fileKind, error) {
	const headBytes = 4096
	head := file.Text[:min(len(file.Text), headBytes)]
	// Every game in the language has a block.
	hasBlock := strings.Contains(file.Text, "{")
	switch {
	case gambit.Is(file.Text):
		return gambitFile, nil
	case beginXML.MatchString(head):
		return "", errors.New("this is XML or HTML, and not a Gambit workbook; " + readable)
	case beginJSON.MatchString(head) && (!matrix.Named(file.Path) || hasBlock || strings.HasPrefix(head, "[[")):
		return "", errors.New("this is JSON, which is for strategies and not for games; " + readable)
	case matrix.Named(file.Path) && !(hasBlock && parses(file, limits)):
		return matrixFile, nil
	case !hasBlock && !declares.MatchString(head) && matrix.Is(file.Text):
		return matrixFile, nil
	}
	return rulesFile, nil
}

func parses(file *diag.File, limits limit.Limits) bool {
	if len(file.Text) > programBytes && limits.FileBytes == limit.DefaultFileBytes {
		return false
	}
	_, err := syntax.Parse(file, limits.Nesting)
	return err == nil
}

// listing is a game that comes with its plays listed, and so has no rules to expand.
type listing interface {
	Tree() *game.Tree
	Form() *game.Form
	Odds() *game.Form
}

// wholeTree is the listing that a tree is.
type wholeTree struct{ tree *game.Tree }

func (w wholeTree) Tree() *game.Tree { return w.tree }
func (w wholeTree) Form() *game.Form { return w.tree.Form() }
func (w wholeTree) Odds() *game.Form { return w.tree.Odds() }

func listedSource(path string, kind fileKind, l listing) *Source {
	return &Source{listed: l, whyListed: fmt.Sprintf("%s: %s lists every play", path, kind)}
}

func readListing(file *diag.File, kind fileKind, limits limit.Limits, opts Options) (*Source, error) {
	if len(opts.Settings) > 0 {
		return nil, &SettingError{opts.Settings[0], string(kind) + " has no parameters"}
	}
	if kind == matrixFile {
		g, err := matrix.Read(file.Path, file.Text, limits, opts.Warn)
		if err != nil {
			return nil, err
		}
		return listedSource(file.Path, kind, g), nil
	}
	tree, err := gambit.Read(file.Path, file.Text, limits, opts.Warn)
	if err != nil {
		return nil, err
	}
	return listedSource(file.Path, kind, wholeTree{tree}), nil
}

// FromTree is Read for a game that another program has listed. The caller
// vouches for its constant sum and perfect recall.
func FromTree(tree *game.Tree) *Source { return listedSource(tree.Name, "its tree", wholeTree{tree}) }

// Matrix is Read for the first player's payoffs in a matrix game, row by row.
// It keeps the entries. A row or column with an empty name is called by its number.
func Matrix(name string, rows, columns []string, entries []float64) (*Source, error) {
	g, err := matrix.New(name, rows, columns, entries)
	if err != nil {
		return nil, err
	}
	return listedSource(name, matrixFile, g), nil
}

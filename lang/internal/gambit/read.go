// Package gambit reads Gambit's .efg, .nfg and .gbt files, and writes .efg.
//
// An .efg file lists nodes in preorder, as a game.Tree does, so reading is one
// pass with a stack of unfinished nodes. Nothing recurses, and time and memory
// are linear in the file.
//
// Labels are decoration: infosets and outcomes are identified by number, and
// actions by position. A file is refused for the first of these that applies:
// it does not have two players, it is malformed, its payoffs are not
// constant-sum, or a player forgets something.
package gambit

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/label"
)

// Is reports whether a decoded text begins as a Gambit file does.
func Is(text string) bool {
	s := scanner{text: text}
	s.advance(0)
	format := s.word()
	s.advance(len(format))
	return (format == "EFG" || format == "NFG") && isDigit(s.peek()) || isWorkbook(text)
}

// Read parses a decoded .efg, .nfg or .gbt file. Errors and warnings begin with
// path:line:column. Only a file that is accepted gives warnings, at most one of
// each kind; warn may be nil.
func Read(path, text string, limits limit.Limits, warn func(string)) (*game.Tree, error) {
	r := &reader{scanner: scanner{path: path, text: text}, limits: limits.OrDefaults(), tree: new(game.Tree)}
	r.file()
	if r.err != nil {
		return nil, r.err
	}
	if warn != nil {
		for _, w := range r.warnings {
			warn(r.position(w.offset) + ": " + w.String())
		}
	}
	return r.tree, nil
}

// reader holds what the two formats have in common.
type reader struct {
	scanner
	limits   limit.Limits
	tree     *game.Tree
	memory   int64 // estimated bytes in use
	sums     sumCheck
	warnings []warning
}

// payoffs are the two players'.
type payoffs [2]float64

func (r *reader) file() {
	if int64(len(r.text)) > r.limits.FileBytes {
		r.exceed("--max-file-bytes", 0, "the file is larger than %s", limit.Bytes(float64(r.limits.FileBytes)))
	}
	if isWorkbook(r.text) {
		r.enterWorkbook()
	}
	r.advance(0)
	switch {
	case r.accept("EFG"):
		r.header("2")
		readExtensive(r)
	case r.accept("NFG"):
		r.header("1")
		readStrategic(r)
	default:
		r.expected("EFG or NFG")
	}
}

func (r *reader) header(version string) {
	if r.word() != version || !r.accept(version) {
		r.expected("format version " + version)
	}
	if !r.accept("R") && !r.accept("D") {
		r.expected("R or D")
	}
	base := filepath.Base(r.path)
	r.tree.Name = cmp.Or(unquote(r.quoted("the game's title")), strings.TrimSuffix(base, filepath.Ext(base)))

	start := r.at
	players := r.labels("the players' names", "player ")
	if len(players) != 2 {
		r.failf(start, "the game has %s, and only games of two players can be solved", count(len(players), "player"))
	}
	copy(r.tree.Players[:], players)
}

// labels reads a list of names and makes them distinct.
func (r *reader) labels(what, blank string) []string {
	var labels []string
	r.list(what, func() { labels = append(labels, r.listedLabel()) })
	label.Distinguish(labels, blank, label.ByPosition)
	return labels
}

func (r *reader) listedLabel() string {
	l := unquote(r.quoted("} or a name"))
	r.charge(labelBytes + int64(len(l)))
	return l
}

// Bytes that reading takes for each thing, with room for slices and maps to grow.
const (
	nodeBytes    = 40
	labelBytes   = 64
	outcomeBytes = 128
	infosetBytes = 384
)

func (r *reader) charge(bytes int64) {
	if r.memory += bytes; r.memory > r.limits.Memory {
		// The rest of a tree needs about as much as what has been read. A matrix is charged all at once.
		need := float64(r.memory)
		if bytes < r.memory/2 {
			need *= float64(len(r.text)) / float64(max(r.at, 1))
		}
		r.exceed("--max-memory", need, "reading the game needs about %s of memory, which is more than %s", limit.Bytes(need), limit.Bytes(float64(r.limits.Memory)))
	}
}

// reserveNodes checks the limits before n more nodes are added.
func (r *reader) reserveNodes(n int64) {
	if int64(len(r.tree.Nodes))+n > r.limits.Nodes {
		r.exceed("--max-nodes", float64(n)*nodeBytes, "the game has more than %d nodes", r.limits.Nodes)
	} else if int64(len(r.tree.Nodes))+n > math.MaxInt32 {
		r.failf(r.at, "the game has more than %d nodes, the most that a tree can hold", math.MaxInt32)
	}
	r.charge(n * nodeBytes)
}

func (r *reader) exceed(flag string, bytes float64, format string, args ...any) {
	r.failf(r.at, "%w", limit.Refuse(flag, bytes, fmt.Sprintf(format, args...)))
}

// warning is the first occurrence of something irregular, which may recur.
type warning struct {
	offset          int
	format, message string
	recurs          bool
}

func (r *reader) warnf(offset int, format string, args ...any) {
	for i := range r.warnings {
		if r.warnings[i].format == format {
			r.warnings[i].recurs = true
			return
		}
	}
	r.warnings = append(r.warnings, warning{offset: offset, format: format, message: fmt.Sprintf(format, args...)})
}

func (w warning) String() string {
	if w.recurs {
		return w.message + " (here and further on)"
	}
	return w.message
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

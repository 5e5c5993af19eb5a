package expand

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/metrics"

	"github.com/efgc/efgc/internal/limit"
	"github.com/efgc/efgc/lang/internal/vm"
)

// budget is what a walk has used of its limits.
type budget struct {
	nodes     int64
	baseline  int64 // of the heap, before the walk
	reviewAt  int64 // the effort at which to look at the memory again
	estimated bool
}

const (
	// movesPerNesting relates the longest play to the limit on nesting.
	movesPerNesting = 100
	// A walk's effort is its steps, plus so many for each node.
	nodeEffort = 200
	// reviewEffort is the effort between looks at the memory and reports of progress.
	reviewEffort = 1 << 20
	// estimateEffort is the effort after which the size of the whole is worth estimating.
	estimateEffort = 1 << 23
	// nodeBytes is the least that a node takes while its tree grows.
	nodeBytes = 32
)

// sizeError is the refusal of a game as a whole, which has no place in its file.
type sizeError struct {
	path string
	err  *limit.Error
}

func (e *sizeError) Error() string { return e.path + ": " + e.err.Error() }
func (e *sizeError) Unwrap() error { return e.err }

func (w *walker) refuse(flag, format string, args ...any) error {
	return &sizeError{w.File.Path, &limit.Error{What: fmt.Sprintf(format, args...), Flag: flag}}
}

func (w *walker) tooManyMoves() error {
	what := fmt.Sprintf("this play has not ended after %d moves, and may be endless", len(w.path))
	return &limit.Error{What: what, Flag: "--max-nesting"}
}

// count adds to the nodes, and holds the walk to its limits.
func (w *walker) count(nodes int64) error {
	if w.nodes += nodes; w.nodes > w.Limits.Nodes {
		return w.refuse("--max-nodes", "the game has more than %d nodes", w.Limits.Nodes)
	}
	effort := w.nodes*nodeEffort + w.machine.Work
	if effort < w.reviewAt {
		return nil
	}
	if w.reviewAt > 0 && w.Progress != nil {
		w.Progress(w.nodes)
	}
	w.reviewAt = effort + reviewEffort
	if effort >= estimateEffort && !w.estimated {
		w.estimated = true
		if err := w.foresee(); err != nil {
			return err
		}
	}
	return w.reserve(0)
}

// reserve checks that there is room for more bytes. The walk may keep half of
// the limit, since growing a slice and collecting garbage take as much again.
func (w *walker) reserve(bytes int64) error {
	if heapBytes()-w.baseline+bytes <= w.Limits.Memory/4*3 {
		return nil
	}
	runtime.GC()
	if heapBytes()-w.baseline+bytes <= w.Limits.Memory/2 {
		return nil
	}
	return w.refuse("--max-memory", "expanding the game needs more than %s of memory", limit.Bytes(float64(w.Limits.Memory)))
}

func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// foresee refuses a game that random plays show to be too large.
//
// The branching along a random play gives an estimate of the number of nodes
// whose mean is exact, but which can be far off in a lopsided tree. So each play
// is a bet that the estimate passes the limit. If the game is within the limit,
// the bets are at best fair, and they multiply the stake by a billion for at
// most one seed in a billion.
func (w *walker) foresee() error {
	const mostPlays, mostMoves, proof, hopeless, mostOdds = 200, 200_000, 1e9, 1e-4, 100
	most := float64(min(w.Limits.Nodes, w.Limits.Memory/nodeBytes))
	random := rand.New(rand.NewPCG(1, 2))
	trial := w.afresh()
	stake, sum := 1.0, 0.0
	for play := 1.0; play <= mostPlays && stake > hopeless && trial.nodes < mostMoves && trial.machine.Work < w.Limits.Steps; play++ {
		estimate := trial.probe(random)
		if len(trial.path) == 0 {
			break // the first move could not be made, so there is no way back to it
		}
		sum += estimate
		if stake *= 0.5 + 0.5*min(estimate/most, mostOdds); stake < proof {
			continue
		}
		nodes := sum / play
		if nodes > float64(w.Limits.Nodes) {
			return w.refuse("--max-nodes", "the game has about %.2g nodes, which is more than %d", nodes, w.Limits.Nodes)
		}
		return w.refuse("--max-memory", "the game has about %.2g nodes, which need more than %s of memory", nodes, limit.Bytes(float64(w.Limits.Memory)))
	}
	return nil
}

// probe plays at random from the start, and estimates the number of nodes. A
// mistake ends the play; it is for the walk itself to report.
func (w *walker) probe(random *rand.Rand) (nodes float64) {
	const beyondAnyLimit = 1e100
	width := 1.0
	if len(w.path) > 0 {
		root := w.path[0]
		w.path, root.branch = w.path[:1], random.IntN(root.branches())
		w.retake(root)
		nodes, width = 1, float64(root.branches())
	}
	for ; width < beyondAnyLimit; w.nodes++ {
		nodes += width
		j, err := w.next()
		if err != nil || j.Kind == vm.Payoff {
			break
		}
		width *= float64(j.branches())
		w.descend(j, random.IntN(j.branches()))
	}
	return nodes
}

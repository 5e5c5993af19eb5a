package expand

import (
	"fmt"
	"runtime"
	"runtime/metrics"

	"github.com/efgc/efgc/internal/system/limit"
)

// budget is what a walk has used of its limits.
type budget struct {
	nodes    int64
	baseline int64 // of the heap, before the walk
	reviewAt int64 // the effort at which to look at the memory again
	// estimateAt is the effort at which to estimate the size of the whole.
	estimateAt int64
}

const (
	// movesPerNesting relates the longest play to the limit on nesting.
	movesPerNesting = 100
	// A walk's effort is its steps, plus so many for each node.
	nodeEffort = 200
	// reviewEffort is the effort between looks at the memory and reports of progress.
	reviewEffort = 1 << 20
	// The first estimate comes after estimateEffort, and each later one after so many times more.
	estimateEffort, estimateGrowth = 1 << 23, 8
)

// Walking is the stage of work that counts the nodes of a tree.
const Walking = "expanding the game"

// sizeError is the refusal of a game as a whole, which has no place in its file.
type sizeError struct {
	path string
	err  error
}

func (e *sizeError) Error() string { return e.path + ": " + e.err.Error() }
func (e *sizeError) Unwrap() error { return e.err }

func (w *walker) refuse(flag, format string, args ...any) error {
	return &sizeError{w.File.Path, &limit.Error{What: fmt.Sprintf(format, args...), Flag: flag}}
}

// refuseMemory is for work that needs at least so many more bytes.
func (w *walker) refuseMemory(bytes float64, format string, args ...any) error {
	what := fmt.Sprintf(format+" more than %s of memory", append(args, limit.Bytes(float64(w.Limits.Memory)))...)
	return &sizeError{w.File.Path, limit.Refuse("--max-memory", bytes, what)}
}

func (w *walker) tooManyMoves() error {
	what := fmt.Sprintf("this play has not ended after %d moves, and may be endless", len(w.path))
	return &limit.Error{What: what, Flag: "--max-nesting"}
}

// admit refuses a chance move that is sure to run out of steps, before any are spent on it.
func (d *dealer) admit(outcomes, stepsEach float64) error {
	const mostStated = 1e15 // a greater count may be inexact or infinite
	if outcomes <= 1 || d.affords(outcomes*stepsEach) {
		return nil
	}
	what := fmt.Sprintf("this chance move has %.0f outcomes or more, which take too many steps to work out", min(outcomes, mostStated))
	return &limit.Error{What: what, Flag: "--max-steps"}
}

func (w *walker) effort() int64 { return w.nodes*nodeEffort + w.machine.Work }

// count adds to the nodes, and holds the walk to its limits.
func (w *walker) count(nodes int64) error {
	if w.nodes += nodes; w.nodes > w.Limits.Nodes {
		return w.refuse("--max-nodes", "the game has more than %d nodes", w.Limits.Nodes)
	}
	effort := w.effort()
	if effort < w.reviewAt {
		return nil
	}
	if w.reviewAt > 0 {
		if err := w.report(Walking, w.nodes, 0); err != nil {
			return err
		}
	}
	w.reviewAt = effort + reviewEffort
	if effort >= max(estimateEffort, w.estimateAt) {
		w.estimateAt = effort * estimateGrowth
		if err := w.foresee(effort); err != nil {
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
	return w.refuseMemory(float64(heapBytes()-w.baseline+2*bytes), "expanding the game needs")
}

func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

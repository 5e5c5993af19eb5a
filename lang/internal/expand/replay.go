package expand

import (
	"errors"
	"fmt"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/diag"
)

// listedNodes is how far the listing may go in search of an earlier mistake.
const listedNodes = 1 << 18

// explain puts a failure of the graph in the listing's words. The graph knows
// lines of play and no more, so a walk takes them again and meets the mistake itself.
func explain(job Job, failure error) error {
	b := newTreeBuilder(job)
	switch failure := failure.(type) {
	case *loop:
		return b.endless(failure)
	case *mistake:
		b.lines = [][]int{failure.line}
	case *game.Conflict:
		b.lines = failure.Lines[:]
	case *sizeError:
	default:
		return failure
	}
	if first := firstMistake(job); first != nil {
		return first
	}
	if b.lines == nil {
		return failure
	}
	if err := b.visit(); err != nil {
		return err
	}
	return fmt.Errorf("this is a fault in efgc, not in the game: %w", failure)
}

// firstMistake is the one that the listing reports, if that comes soon.
func firstMistake(job Job) error {
	brief := *job.Game
	brief.Limits.Nodes = min(brief.Limits.Nodes, listedNodes)
	job.Game, job.Progress = &brief, nil
	b := newTreeBuilder(job)
	b.estimateAt = 1 << 62
	if mistake, ok := errors.AsType[*diag.Error](b.walk()); ok {
		return mistake
	}
	return nil
}

// visit walks the builder's lines, or without any the whole tree.
func (b *treeBuilder) visit() error {
	if b.lines == nil {
		return b.walk()
	}
	for _, line := range b.lines {
		if _, err := b.follow(line); err != nil {
			return err
		}
	}
	return nil
}

// follow takes a line of play from the start, and returns what comes after it.
func (w *walker) follow(line []int) (*junction, error) {
	w.machine.Copy(&w.Start().State)
	w.path, w.logs = w.path[:0], [2][]sighting{}
	for {
		j, err := w.next()
		if err != nil || len(w.path) == len(line) {
			return j, err
		}
		w.descend(j, line[len(w.path)])
	}
}

func (b *treeBuilder) endless(l *loop) error {
	j, err := b.follow(l.line)
	if _, tooLong := errors.AsType[*limit.Error](err); err != nil && !tooLong {
		return err
	}
	moves := "the last move brings"
	if l.moves > 1 {
		moves = fmt.Sprintf("the last %d moves bring", l.moves)
	}
	return b.blame(j.Pos, fmt.Errorf("this play can be endless: %s it back to the same state; count the turns, and end it after some number", moves))
}

// Package expand plays a game out: into a public tree with the private hands as
// vectors, or else into a graph in which equal states are merged (states.go), or
// on request into a tree of every play.
//
// The trees are the same depth-first walk (walk.go), which records what each player
// has seen (words.go) and guards the limits (budget.go). They differ in their
// builder: tree.go branches on every chance outcome, while public.go deals a
// hand as one Hidden value and turns payoffs into blocks (blocks.go).
//
// An infoset is the history of what its player has seen and done, so recall is
// perfect. All the expansions give the same keys, actions and payoffs.
package expand

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// Job is a game to expand.
type Job struct {
	*vm.Game
	Header game.Header
	// Progress, unless nil, is told from time to time, and from any goroutine, how far
	// a stage of the work has come. A total of 0 is unknown. An error ends the work.
	Progress func(stage string, done, total int64) error
	// PayOne makes 1 the payoff of every play.
	PayOne bool
	// NoSymmetry leaves out the search for suits that are alike.
	NoSymmetry bool
	// Route, unless zero, is how a public tree must be expanded, whatever its size.
	Route game.Route
}

func (job *Job) report(stage string, done, total int64) error {
	if job.Progress == nil {
		return nil
	}
	if err := job.Progress(stage, done, total); err != nil {
		return halt{err}
	}
	return nil
}

// halt is the caller's own reason to end the work.
type halt struct{ error }

func (h halt) Unwrap() error { return h.error }

// builder makes something of a walk.
type builder interface {
	// arrive notes in a new junction what leave will need.
	arrive(j *junction)
	// decision and chance add a junction to the result. chance gives it its outcomes.
	decision(j *junction) error
	chance(j *junction) error
	// leave starts down the junction's current branch, perhaps after backing up to it.
	leave(j *junction)
	signal(stop *vm.Stop)
	payoff(stop *vm.Stop) error
}

// junction is a decision or chance move on the way to the current point.
type junction struct {
	vm.Stop
	state    vm.State
	seen     [2]int    // lengths of the players' logs
	outcomes []outcome // of a chance move
	branch   int
	first    int32 // the sequence of a decision's first action, in a public tree
	place    place // in a public tree
}

func (j *junction) branches() int {
	if j.Kind == vm.Decision {
		return len(j.Labels)
	}
	return len(j.outcomes)
}

type walker struct {
	Job
	machine *vm.Machine
	builder builder
	// path holds the junctions so far. Beyond its length are spare ones.
	path []*junction
	words
	dealer
	budget
	// afresh makes another walker of the same kind, for trying plays out.
	afresh func() *walker
}

func newWalker(job Job, b builder, afresh func() *walker) *walker {
	machine := job.Start()
	return &walker{Job: job, machine: machine, builder: b, afresh: afresh, dealer: dealer{charge: machine.Charge, affords: machine.Affords}}
}

// walk visits every node.
func (w *walker) walk() error {
	w.baseline = heapBytes()
	for {
		j, err := w.next()
		if err == nil && j.Kind == vm.Payoff {
			if w.PayOne {
				j.Value = one
			}
			err = w.blame(j.Pos, w.builder.payoff(&j.Stop))
		}
		if err == nil {
			err = w.count(1)
		}
		if err != nil {
			return err
		}
		if j.Kind != vm.Payoff {
			w.descend(j, 0)
		} else if !w.backUp() {
			return nil
		}
	}
}

// next plays on to a junction or a payoff.
func (w *walker) next() (*junction, error) {
	if len(w.path) == cap(w.path) {
		w.path = slices.Grow(w.path, 1)
	}
	spare := &w.path[:len(w.path)+1][len(w.path)]
	if *spare == nil {
		*spare = &junction{}
	}
	j := *spare
	switch err := w.reach(j); {
	case err != nil || j.Kind == vm.Payoff:
		return j, w.blame(0, err)
	case int64(len(w.path))/movesPerNesting >= w.Limits.Nesting:
		return j, w.blame(j.Pos, w.tooManyMoves())
	case j.Kind == vm.Decision:
		return j, w.blame(j.Pos, w.builder.decision(j))
	}
	return j, w.blame(j.Pos, w.builder.chance(j))
}

// reach runs the machine past any signals.
func (w *walker) reach(j *junction) error {
	for {
		if err := w.machine.Run(&j.Stop); err != nil || j.Kind != vm.Signal {
			w.builder.arrive(j)
			return err
		}
		w.builder.signal(&j.Stop)
	}
}

// descend adds a new junction to the path, and takes one of its branches.
func (w *walker) descend(j *junction, branch int) {
	w.path = w.path[:len(w.path)+1]
	j.branch, j.seen = branch, [2]int{len(w.logs[0]), len(w.logs[1])}
	j.state.Copy(&w.machine.State)
	w.take(j)
}

// backUp takes the last branch that is still untried, if there is one.
func (w *walker) backUp() bool {
	for ; len(w.path) > 0; w.path = w.path[:len(w.path)-1] {
		j := w.path[len(w.path)-1]
		if j.branch++; j.branch < j.branches() {
			w.retake(j)
			return true
		}
	}
	return false
}

// retake returns to a junction, and takes its current branch.
func (w *walker) retake(j *junction) {
	w.machine.Copy(&j.state)
	w.logs = [2][]sighting{w.logs[0][:j.seen[0]], w.logs[1][:j.seen[1]]}
	w.take(j)
}

func (w *walker) take(j *junction) {
	w.builder.leave(j)
	switch {
	case j.Kind == vm.Decision:
		w.see(j.Audience, game.Move1+game.EventKind(j.Player), j.Labels[j.branch])
	case j.outcomes[j.branch].value.Owners() != 0:
		w.see(j.Audience, game.HandDealt, value.OfString(""))
	default:
		w.see(j.Audience, game.Signal, j.outcomes[j.branch].value)
	}
	j.send(w.machine, j.branch)
}

// send starts a machine that has stopped at the junction down a branch.
func (j *junction) send(m *vm.Machine, branch int) {
	if j.Kind == vm.Decision {
		m.Choose(&j.Stop, branch)
		return
	}
	o := &j.outcomes[branch]
	m.Resolve(&j.Stop, o.value, o.deckAfter(j.Draw))
}

// interruption is a builder's way to end a walk early, for its own reasons.
type interruption struct{}

func (interruption) Error() string { return "the walk was interrupted" }

// blame places a mistake, unless it has a place, and adds the line of play that reaches it.
func (w *walker) blame(pos diag.Pos, err error) error {
	switch err.(type) {
	case nil, *vm.Obstacle, *sizeError, interruption, halt:
		return err
	}
	placed, ok := errors.AsType[*diag.Error](err)
	if !ok {
		placed = w.File.Wrap(pos, err)
	}
	if len(w.path) > 0 {
		placed.Notes = slices.Insert(placed.Notes, 0, "line of play: "+w.line())
	}
	return placed
}

// line tells the moves so far.
func (w *walker) line() string {
	const head, tail = 8, 16
	var moves []string
	for i := 0; i < len(w.path); i++ {
		if skipped := len(w.path) - head - tail; i == head && skipped > 1 {
			moves, i = append(moves, fmt.Sprintf("... %d more ...", skipped)), i+skipped
		}
		moves = append(moves, w.tell(w.path[i]))
	}
	return strings.Join(moves, "; ")
}

func (w *walker) tell(j *junction) string {
	const longest = 40
	if j.Kind == vm.Decision {
		return w.Header.Players[j.Player] + " " + diag.Shorten(j.Labels[j.branch].Text(), longest)
	}
	text := "a hand"
	if v := j.outcomes[j.branch].value; v.Owners() == 0 {
		text = diag.Shorten(v.Text(), longest)
	}
	for p, name := range w.Header.Players {
		if j.Audience == value.Only(p) {
			return name + " gets " + text
		}
	}
	return "chance " + text
}

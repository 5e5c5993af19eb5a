package expand

import (
	"errors"
	"runtime"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/intern"
	"github.com/efgc/efgc/internal/system/parallel"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// explorer finds the states of a game, breadth first. It takes them a batch at a
// time: the machines of all cores follow the batch's branches, and only read the
// tables, to which one goroutine then adds in order. So the number of cores changes nothing.
type explorer struct {
	*walker
	values *value.Table
	// keys has each paused machine's place and the numbers of its values, or else a signalKey or a payoffKey.
	keys    intern.Table
	states  []foundState // parallel to keys
	targets []int32
	start   int32
	// trialAt, unless zero, is the branches at which to see whether a listing would do better.
	trialAt int

	batch    []*fork
	forks    int
	tasks    []*task
	machines []*vm.Machine
}

// A signal's key goes on with its audience, its value and the state after it, and a payoff's with its value.
const signalKey, payoffKey = -1, -2

// foundState has its branches at targets[first:end], once it has been expanded.
type foundState struct {
	kind     game.NodeKind
	audience value.Players
	// index is the number of a chance move's lottery, and otherwise of a value: the moves, the signal or the payoff.
	index      int32
	first, end int32
}

// fork is a state of the batch.
type fork struct {
	junction
	number int32
	values []int32 // the numbers of those in paused
	paused []value.Value
}

// task is consecutive branches of the batch, and where they lead.
type task struct {
	fork, branch, branches int
	// keys has, for each branch, its signals' keys less their last items, and then a state's key. Each has its length before it.
	keys []int32
	// unknown holds the values that the table lacks. Their places in keys are at gaps.
	unknown []value.Value
	gaps    []int
	done    int // the branches before a mistake
}

// mistake is a line of play, as the branch at each junction, that ends in one.
type mistake struct{ line []int }

func (*mistake) Error() string { return "a line of play ends in a mistake" }

// errTooDeep leaves a game to the listing, which needs no recursion and can tell what is wrong.
var errTooDeep = errors.New("a play is very long")

const branchesPerTask, branchesPerBatch = 128, 1 << 13

func explore(job Job, trialAt int) (*explorer, error) {
	e := &explorer{walker: newTreeBuilder(job).walker, values: value.NewTable(), trialAt: trialAt}
	e.baseline = heapBytes()
	for range runtime.GOMAXPROCS(0) {
		e.machines = append(e.machines, job.Start())
	}
	var opening task
	if !e.playOn(job.Start(), &fork{}, &opening) {
		return nil, &mistake{}
	}
	e.fill(&opening)
	e.start, _ = e.enter(opening.keys)
	for next, levelEnd, depth := 0, 0, int64(0); next < len(e.states); {
		if next == levelEnd {
			if levelEnd, depth = len(e.states), depth+1; depth/movesPerNesting > e.Limits.Nesting {
				return nil, errTooDeep
			}
		}
		var err error
		if next, err = e.gather(next, levelEnd); err == nil {
			err = e.expandBatch()
		}
		if err == nil {
			err = e.tryListing()
		}
		if err == nil {
			err = e.review(next)
		}
		if err != nil {
			return nil, err
		}
	}
	return e, nil
}

// gather makes a batch of the states from next on, and returns the first that it leaves.
func (e *explorer) gather(next, end int) (int, error) {
	e.forks = 0
	for branches := 0; next < end && branches < branchesPerBatch; next++ {
		key := e.keys.List(int32(next))
		if key[0] < 0 {
			continue
		}
		if e.forks == len(e.batch) {
			e.batch = append(e.batch, new(fork))
		}
		f, state := e.batch[e.forks], &e.states[next]
		f.number, f.values = int32(next), e.machine.Restore(key, e.values.Values)
		f.paused = append(f.paused[:0], e.machine.Values()...)
		err := e.machine.Run(&f.Stop)
		if err == nil && f.Kind == vm.Chance {
			var lottery int
			lottery, f.outcomes, err = e.lottery(f.Draw)
			state.kind, state.index = game.Chance, int32(lottery)
		} else if err == nil {
			state.kind, state.index = game.NodeKind(f.Player), e.values.Add(value.OfList(f.Labels))
		}
		if err != nil {
			return 0, &mistake{e.lineTo(f.number)}
		}
		f.state.Copy(&e.machine.State)
		state.audience, branches, e.forks = f.Audience, branches+f.branches(), e.forks+1
	}
	return next, nil
}

func (e *explorer) expandBatch() error {
	tasks := e.divide()
	parallel.For(len(tasks), len(e.machines), func(i, worker int) { e.run(tasks[i], e.machines[worker]) })
	for _, t := range tasks {
		e.fill(t)
		keys := t.keys
		for f, branch := range e.branchesOf(t) {
			if t.done == 0 {
				return &mistake{append(e.lineTo(f.number), branch)}
			}
			if branch == 0 {
				e.states[f.number].first = int32(len(e.targets))
				e.targets = append(e.targets, make([]int32, f.branches())...)
			}
			var target int32
			target, keys = e.enter(keys)
			state := &e.states[f.number]
			state.end = state.first + int32(branch) + 1
			e.targets[state.end-1], t.done = target, t.done-1
		}
	}
	return nil
}

func (e *explorer) divide() []*task {
	count := 0
	for i, f := range e.batch[:e.forks] {
		for branch := 0; branch < f.branches(); {
			if count == 0 || e.tasks[count-1].branches == branchesPerTask {
				if count == len(e.tasks) {
					e.tasks = append(e.tasks, new(task))
				}
				t := e.tasks[count]
				*t, count = task{fork: i, branch: branch, keys: t.keys[:0], unknown: t.unknown[:0], gaps: t.gaps[:0]}, count+1
			}
			taken := min(f.branches()-branch, branchesPerTask-e.tasks[count-1].branches)
			e.tasks[count-1].branches, branch = e.tasks[count-1].branches+taken, branch+taken
		}
	}
	return e.tasks[:count]
}

func (e *explorer) branchesOf(t *task) func(yield func(*fork, int) bool) {
	return func(yield func(*fork, int) bool) {
		at, branch := t.fork, t.branch
		for range t.branches {
			if branch == e.batch[at].branches() {
				at, branch = at+1, 0
			}
			if !yield(e.batch[at], branch) {
				return
			}
			branch++
		}
	}
}

func (e *explorer) run(t *task, m *vm.Machine) {
	for f, branch := range e.branchesOf(t) {
		m.Copy(&f.state)
		if f.send(m, branch); !e.playOn(m, f, t) {
			return
		}
		t.done++
	}
}

// playOn runs a machine to its next state, and adds the keys on the way to a task. It reports false at a mistake.
func (e *explorer) playOn(m *vm.Machine, from *fork, t *task) bool {
	appendValue := func(v value.Value) {
		number := e.values.Find(v)
		if number < 0 {
			t.unknown, t.gaps = append(t.unknown, v), append(t.gaps, len(t.keys))
		}
		t.keys = append(t.keys, number)
	}
	var stop vm.Stop
	for {
		paused, err := m.Pause(&stop)
		switch {
		case err != nil:
			return false
		case paused:
			start := len(t.keys)
			t.keys = m.AppendPlace(append(t.keys, 0))
			for i, v := range m.Values() {
				if i < len(from.paused) && v == from.paused[i] {
					t.keys = append(t.keys, from.values[i])
				} else {
					appendValue(v)
				}
			}
			t.keys[start] = int32(len(t.keys) - start - 1)
			return true
		case stop.Kind == vm.Payoff:
			t.keys = append(t.keys, 2, payoffKey)
			appendValue(stop.Value)
			return true
		}
		t.keys = append(t.keys, 3, signalKey, int32(stop.Audience))
		appendValue(stop.Value)
	}
}

// fill numbers the values that were new to a task.
func (e *explorer) fill(t *task) {
	for i, v := range t.unknown {
		t.keys[t.gaps[i]] = e.values.Add(v)
	}
}

// enter adds the states on one branch, and returns the first of them and the next branch's keys.
func (e *explorer) enter(keys []int32) (first int32, rest []int32) {
	const signalLength = 4
	signals := 0
	for keys[signals+1] == signalKey {
		signals += signalLength
	}
	key, rest := keys[signals+1:][:keys[signals]], keys[signals+1:][keys[signals]:]
	first, added := e.keys.Add(key)
	if added && key[0] == payoffKey {
		e.states = append(e.states, foundState{kind: game.Leaf, index: key[1]})
	} else if added {
		e.states = append(e.states, foundState{})
	}
	for signals -= signalLength; signals >= 0; signals -= signalLength {
		audience, shown, next := keys[signals+2], keys[signals+3], first
		if first, added = e.keys.Add([]int32{signalKey, audience, shown, next}); added {
			at := int32(len(e.targets))
			e.states, e.targets = append(e.states, foundState{game.Shown, value.Players(audience), shown, at, at + 1}), append(e.targets, next)
		}
	}
	return first, rest
}

// lineTo is a shortest line of play to a state that has been found.
func (e *explorer) lineTo(goal int32) (line []int) {
	type arrival struct{ from, branch int32 }
	arrivals := make([]arrival, len(e.states))
	for queue := []int32{e.start}; len(queue) > 0; queue = queue[1:] {
		state := e.states[queue[0]]
		for branch, target := range e.targets[state.first:state.end] {
			if target != e.start && arrivals[target].branch == 0 {
				arrivals[target], queue = arrival{queue[0], int32(branch) + 1}, append(queue, target)
			}
		}
	}
	for ; goal != e.start; goal = arrivals[goal].from {
		if at := arrivals[goal]; e.states[at.from].kind != game.Shown {
			line = append(line, int(at.branch)-1)
		}
	}
	slices.Reverse(line)
	return line
}

package expand

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/parallel"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

const (
	// surveyAt is the number of edges at which samples judge the size of the whole.
	surveyAt = 1 << 17
	// These are the least that an edge takes while the graph grows, and a sequence while it is solved.
	edgeBytes, sequenceBytes = 16, 16
)

// review holds the search to its limits, after a batch that ends before a state.
func (e *explorer) review(next int) error {
	edges := int64(len(e.targets))
	if edges < e.reviewAt && edges <= e.Limits.Nodes {
		return nil
	}
	e.reviewAt = edges + branchesPerBatch
	err := e.watch(e.baseline)("finding states", int64(next), int64(len(e.states)), edges)
	if edges > math.MaxInt32/2 {
		err = &sizeError{e.File.Path, fmt.Errorf("the game has more states than efgc can number, which is a billion")}
	}
	if err == nil && edges >= surveyAt && e.estimateAt == 0 {
		e.estimateAt = edges
		if err := e.foreseeSequences(); err != nil {
			return err
		}
		err = e.foreseeStates()
	}
	if _, tooLarge := err.(*sizeError); tooLarge {
		return &sizeError{e.File.Path, fmt.Errorf("%w%s", err.(*sizeError).err, e.diagnose())}
	}
	return err
}

// watch reports progress, and refuses work that stores too much. The baseline is the heap before it.
func (job Job) watch(baseline int64) game.Watch {
	w := &walker{Job: job, budget: budget{baseline: baseline}}
	return func(stage string, done, total, stored int64) error {
		if stored > job.Limits.Nodes {
			return w.refuse("--max-nodes", "%s takes more than %d nodes", stage, job.Limits.Nodes)
		}
		if err := job.report(stage, done, total); err != nil {
			return err
		}
		return w.reserve(0)
	}
}

func (job Job) admitSequences(player int, sequences float64, has string) error {
	w, name := &walker{Job: job}, job.Header.Players[player]
	switch {
	case sequences > float64(job.Limits.Nodes):
		return w.refuse("--max-nodes", "%s %s %.3g sequences, which is more than %d", name, has, sequences, job.Limits.Nodes)
	case sequences*sequenceBytes > float64(job.Limits.Memory):
		return w.refuseMemory(sequences*sequenceBytes, "%s %s %.3g sequences, which need", name, has, sequences)
	}
	return nil
}

// probe plays a game at random, with a machine and a dealer of its own.
type probe struct {
	*walker
	random *rand.Rand
	at     junction
}

// longestProbe bounds the moves of a sample.
const longestProbe = 256

func newProbe(job Job, seed uint64) *probe {
	return &probe{walker: newTreeBuilder(job).walker, random: rand.New(rand.NewPCG(1, seed))}
}

// run plays on to the next stop, and lists the outcomes if that is a chance move.
func (p *probe) run(j *junction) (err error) {
	if err = p.machine.Run(&j.Stop); err == nil && j.Kind == vm.Chance {
		_, j.outcomes, err = p.lottery(j.Draw)
	}
	return err
}

// play takes the branches that choose gives, which has the hash of the state. A mistake ends the play.
func (p *probe) play(choose func(j *junction, state uint64) (branch int)) {
	m, j := p.machine, &p.at
	m.Copy(&p.Start().State)
	var place []int32
	for moves := 0; moves < longestProbe; {
		paused, err := m.Pause(&j.Stop)
		if err != nil || !paused && j.Kind == vm.Payoff {
			return
		} else if !paused {
			continue
		}
		hash := value.Hash(0, m.Values()...)
		place = m.AppendPlace(place[:0])
		for _, number := range place {
			hash = value.Hash(hash, value.OfInt(int64(number)))
		}
		if p.run(j) != nil {
			return
		}
		j.send(m, choose(j, hash))
		moves++
	}
}

// visit is a random play's coming to a state, after some moves.
type visit struct {
	state           uint64
	moves, branches int32
}

// foreseeStates refuses a game in which random plays meet too seldom. Two plays are
// in the same one of n states, after some number of moves, at least one time in n.
func (e *explorer) foreseeStates() error {
	const playsPerTask, mostPlays = 128, 1 << 18
	most := float64(min(e.Limits.Nodes, e.Limits.Memory/edgeBytes))
	var visits []visit
	for plays := 0; plays < mostPlays; {
		found := make([][]visit, max(plays/playsPerTask/2, 1))
		parallel.For(len(found), len(e.machines), func(task, _ int) {
			p := newProbe(e.Job, uint64(plays/playsPerTask+task))
			for range playsPerTask {
				moves := int32(0)
				p.play(func(j *junction, state uint64) int {
					found[task], moves = append(found[task], visit{state, moves, int32(j.branches())}), moves+1
					return p.random.IntN(j.branches())
				})
			}
		})
		visits, plays = append(visits, slices.Concat(found...)...), plays+len(found)*playsPerTask
		switch edges, settled := fewestEdges(visits, plays); {
		case edges > float64(e.Limits.Nodes):
			return e.refuse("--max-nodes", "a sample puts the game at more than %d nodes, even with equal states merged", e.Limits.Nodes)
		case edges > most:
			return e.refuseMemory(edges*edgeBytes, "a sample shows that the game's states need")
		case settled:
			return nil
		}
		if err := e.report("sampling plays", int64(plays), mostPlays); err != nil {
			return err
		}
	}
	return nil
}

// fewestEdges is a bound that errs about once in a million, and settled says that more plays would not raise it much.
func fewestEdges(visits []visit, plays int) (edges float64, settled bool) {
	slices.SortFunc(visits, func(a, b visit) int { return cmp.Or(cmp.Compare(a.moves, b.moves), cmp.Compare(a.state, b.state)) })
	for settled = true; len(visits) > 0; {
		// A meeting counts for less where there are more branches, which makes the bound one on edges.
		n, meetings, weighed, alike, fewest := 0, 0.0, 0.0, 0.0, math.Inf(1)
		for ; n < len(visits) && visits[n].moves == visits[0].moves; n++ {
			if alike++; n == 0 || visits[n].state != visits[n-1].state {
				alike = 0
			}
			branches := float64(visits[n].branches)
			meetings, weighed, fewest = meetings+alike, weighed+alike/branches, min(fewest, branches)
		}
		const doubt, enough, rare = 14, 4, 16
		pairs := float64(n) * float64(n-1) / 2
		edges = max(edges, pairs/(2*weighed+doubt/fewest))
		settled, visits = settled && (meetings >= enough || n < plays/rare), visits[n:]
	}
	return edges, settled
}

// diagnose names the variables that do most to keep the states so far apart.
func (e *explorer) diagnose() string {
	const mostStates = 1 << 15
	values, unordered := map[string]map[uint64]bool{}, map[string]map[uint64]bool{}
	for number := 0; number < e.keys.Len(); number += 1 + e.keys.Len()/mostStates {
		key := e.keys.List(int32(number))
		if key[0] < 0 {
			continue
		}
		e.machine.Restore(key, e.values.Values)
		for name, v := range e.machine.Variables() {
			if values[name] == nil {
				values[name], unordered[name] = map[uint64]bool{}, map[uint64]bool{}
			}
			values[name][value.Hash(0, v)], unordered[name][hashUnordered(v)] = true, true
		}
	}
	names := slices.SortedFunc(maps.Keys(values), func(a, b string) int { return cmp.Or(cmp.Compare(len(values[b]), len(values[a])), cmp.Compare(a, b)) })
	// Swapping the two players' parts of a list halves the count at most.
	ordered := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return 2*len(values[name]) <= 5*len(unordered[name]) })
	switch {
	case len(ordered) > 0:
		return fmt.Sprintf("\n  states stay apart because of the order of the items in %s; if that does not matter, use a set, such as {}, or sort", strings.Join(ordered, " and "))
	case len(names) > 0:
		return fmt.Sprintf("\n  states stay apart mostly because of %s, with %d values or more; keep in it only what the rest of the play needs", names[0], len(values[names[0]]))
	}
	return ""
}

// hashUnordered is alike for lists that differ only in order.
func hashUnordered(v value.Value) uint64 {
	if v.Kind() != value.List {
		return value.Hash(0, v)
	}
	sum := uint64(0)
	for _, item := range v.Items() {
		sum += hashUnordered(item)
	}
	return value.Hash(sum, value.Nothing)
}

package expand

import (
	"math/rand/v2"
	"slices"

	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/vm"
)

// nodeBytes is the least that a node takes while its tree grows.
const nodeBytes = 32

const beyondAnyLimit = 1e100

// foresee refuses a game that samples, taken with about the given effort, show to be too large.
func (w *walker) foresee(effort int64) error {
	s := surveyor{walker: w.afresh(), random: rand.New(rand.NewPCG(1, uint64(effort)))}
	root := &junction{}
	if !s.open(root) {
		return nil
	}
	// Narrow samples are quick, and wide ones see more of a lopsided tree.
	for _, s.width = range []int{1, 8, 64} {
		s.allowed = s.effort() + effort
		sample := func() (float64, bool) {
			if s.effort() > s.allowed {
				return 0, false
			}
			return s.sample(root), true
		}
		switch nodes := bet(w.mostListed(), sample); {
		case nodes > float64(w.Limits.Nodes):
			return w.refuse("--max-nodes", "a sample puts the game at %.2g nodes, which is more than %d", nodes, w.Limits.Nodes)
		case nodes > 0:
			return w.refuseMemory(nodes*nodeBytes, "a sample puts the game at %.2g nodes, which need", nodes)
		}
	}
	return nil
}

// bet returns the mean estimate if samples show that there are more nodes than the most allowed, or else 0.
//
// A sample's estimate is right on average, but can be far off. So each is a bet
// that the estimate passes the limit. If the game is within the limit the bets
// are at best fair, and multiply the stake by a billion for at most one seed in a billion.
func bet(most float64, sample func() (estimate float64, ok bool)) (nodes float64) {
	const proof, hopeless, kept = 1e9, 0.05, 0.1
	stake, sum, samples := 1.0, 0.0, 0.0
	for ; stake < proof; samples++ {
		if stake < hopeless {
			return 0
		}
		estimate, ok := sample()
		if !ok {
			return 0
		}
		stake, sum = stake*(kept+(1-kept)*estimate/most), sum+estimate
	}
	return sum / samples
}

// surveyor estimates the size of a tree by stratified sampling. It goes down
// level by level, and of the junctions that look alike it follows one, chosen at
// random, to stand for them all.
type surveyor struct {
	*walker
	random  *rand.Rand
	allowed int64 // effort
	width   int   // the most strata in a level, and the most branches tried from each
}

// stratum is the junctions of a level that are at one place in the file and have as many branches.
type stratum struct {
	pos      diag.Pos
	branches int
	nodes    float64
	delegate *junction
}

// open plays on, and reports whether it has come to a junction. A mistake ends
// the play; it is for the walk itself to report.
func (s *surveyor) open(j *junction) bool {
	s.nodes++
	if s.reach(j) != nil || j.Kind == vm.Payoff || j.Kind == vm.Chance && s.builder.chance(j) != nil {
		return false
	}
	j.state.Copy(&s.machine.State)
	return true
}

// sample returns one estimate. It is low if the effort runs out.
func (s *surveyor) sample(root *junction) (nodes float64) {
	nodes, level, spare := 1, []stratum{{nodes: 1, delegate: root}}, &junction{}
	for len(level) > 0 && nodes < beyondAnyLimit && s.effort() <= s.allowed {
		var below []stratum
		for _, above := range level {
			j, branches := above.delegate, above.delegate.branches()
			nodes += above.nodes * float64(branches)
			tried, first := min(branches, s.width), s.random.IntN(branches)
			for i := range tried {
				j.branch = (first + i*branches/tried) % branches
				if s.retake(j); s.open(spare) {
					below, spare = s.join(below, spare, above.nodes*float64(branches)/float64(tried))
				}
			}
		}
		level = below
	}
	return nodes
}

// join adds a junction that stands for some nodes to its stratum, and returns a junction that is free for reuse.
func (s *surveyor) join(level []stratum, j *junction, nodes float64) ([]stratum, *junction) {
	i := slices.IndexFunc(level, func(t stratum) bool { return t.pos == j.Pos && t.branches == j.branches() })
	if i < 0 && len(level) < s.width {
		return append(level, stratum{j.Pos, j.branches(), nodes, j}), &junction{}
	}
	if i < 0 {
		i = j.branches() % s.width
	}
	if level[i].nodes += nodes; s.random.Float64()*level[i].nodes < nodes {
		level[i].delegate, j = j, level[i].delegate
	}
	return level, j
}

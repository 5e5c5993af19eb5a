package engine

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/testkit/fixture/load"
)

// outcome is everything that a run can tell, to be compared bit for bit.
func outcome(e Engine, p *plan.Plan) []float64 {
	m := e.Measure(Average)
	return slices.Concat([]float64{m.Lower, m.Upper, m.Value}, readPlain(e, p, Average, 0), readPlain(e, p, Average, 1))
}

// adaptIfAble makes the later iterates depend on all that adaptive steps measure.
func adaptIfAble(e Engine, c Config) {
	if c.adaptive() {
		e.Adapt(1)
		e.Run(2 + int(math.Float64bits(e.Energy())>>29%3))
	}
}

func eachRun(t *testing.T, check func(t *testing.T, p *plan.Plan, c Config)) {
	cut := 0
	for seed := range 24 {
		p := inUnits(t, randomForm(t, seed))
		cut += min(len(p.Stages)/4, 1)
		for i, c := range everyMethod(seed) {
			if traits := c.Algorithm.Traits(); traits.Adaptable() && !c.Entropy && seed%3 > 0 {
				c.Weighting = AdaptiveWeights
			} else if traits.Dilated && i%3 == 0 {
				c.Weighting = ScaledWeights
			}
			t.Run(fmt.Sprint(seed, "/", c), func(t *testing.T) {
				check(t, p, Config{Method: c.Method, Threads: 1, Float32: (seed+i)%2 == 0})
			})
		}
	}
	if cut < 4 {
		t.Errorf("only %d games were cut into units", cut)
	}
}

func TestThreadsAndSkippingChangeNothing(t *testing.T) {
	eachRun(t, func(t *testing.T, p *plan.Plan, c Config) {
		results := func(c Config, queued bool) []float64 {
			e := newEngine(t, p, c)
			if queued {
				e.(interface{ queueShares(threads int) }).queueShares(e.Threads())
			}
			e.Run(12)
			adaptIfAble(e, c)
			e.Restart(math.Inf(1))
			e.Run(9)
			return outcome(e, p)
		}
		threaded, thorough := c, c
		threaded.Threads, thorough.VisitCold = 3, true
		want := results(c, false)
		for name, other := range map[string]Config{"threads": threaded, "visiting cold subtrees": thorough} {
			if !slices.Equal(results(other, false), want) {
				t.Errorf("%s changed the result", name)
			}
			if !slices.Equal(results(other, true), want) {
				t.Errorf("%s, with a queue of shares, changed the result", name)
			}
		}
	})
}

func TestARunContinuesFromItsState(t *testing.T) {
	eachRun(t, func(t *testing.T, p *plan.Plan, c Config) {
		c.TrackRegret = true
		whole, before, after := newEngine(t, p, c), newEngine(t, p, c), newEngine(t, p, c)
		whole.Run(3)
		adaptIfAble(whole, c)
		whole.Run(8)
		before.Run(3)
		adaptIfAble(before, c)
		before.Measure(Average)
		before.Run(4)
		for _, name := range before.State() {
			for player := range 2 {
				writePlain(after, p, name, player, readPlain(before, p, name, player))
			}
		}
		after.SetCounters(before.Counters())
		after.Run(4)
		adaptIfAble(whole, c)
		adaptIfAble(after, c)
		if !slices.Equal(outcome(after, p), outcome(whole, p)) || after.Regrets() != whole.Regrets() {
			t.Error("the resumed run differs")
		}
	})
}

// localCluster is ranks that are goroutines.
type localCluster struct {
	rank   int
	queues [][]chan []byte // from one rank to another
}

func (c localCluster) Rank() int { return c.rank }
func (c localCluster) Size() int { return len(c.queues) }

func (c localCluster) AllGather(data []byte, bounds []int) {
	for _, queue := range c.queues[c.rank] {
		queue <- slices.Clone(data[bounds[c.rank]:bounds[c.rank+1]])
	}
	for from := range c.queues {
		copy(data[bounds[from]:], <-c.queues[from][c.rank])
	}
}

func (c localCluster) AllToAll(width int, sent []byte, sentBounds []int, received []byte, receivedBounds []int) {
	for to, queue := range c.queues[c.rank] {
		queue <- slices.Clone(sent[width*sentBounds[to] : width*sentBounds[to+1]])
	}
	for from := range c.queues {
		copy(received[width*receivedBounds[from]:], <-c.queues[from][c.rank])
	}
}

func TestRanksChangeNothing(t *testing.T) {
	relayed := map[bool]int{}
	check := func(t *testing.T, p *plan.Plan, c Config) {
		ranks := 2 + int(c.Algorithm)%3
		queues := make([][]chan []byte, ranks)
		for from := range queues {
			for range ranks {
				queues[from] = append(queues[from], make(chan []byte, 2))
			}
		}
		if len(sharesOf(p, ranks)) < ranks && p.Factored == nil {
			c.Cluster = localCluster{0, queues}
			if _, err := New(p, c); err == nil {
				t.Error("more ranks than subtrees were accepted")
			}
			return
		}
		if d, err := divide(p, localCluster{0, queues}, new(allocator)); err == nil && p.Factored == nil {
			relayed[d.partials[0].slicing == nil]++
		}
		single := newEngine(t, p, c)
		single.Run(5)
		adaptIfAble(single, c)
		single.Run(3)
		want := single.Measure(Average)
		var group sync.WaitGroup
		for rank := range ranks {
			group.Go(func() {
				c := c
				c.Cluster = localCluster{rank, queues}
				e, err := New(p, c)
				if err != nil {
					t.Error(err)
					return
				}
				e.Run(5)
				adaptIfAble(e, c)
				e.Run(3)
				if got := e.Measure(Average); got != want {
					t.Errorf("rank %d measured %v, want %v", rank, got, want)
				}
				eachDecision(p, 0, func(i int, _ game.Decision, got []float64) {
					if owner, want := e.Owner(0, i), slices.Clone(got); owner == rank || owner == -1 {
						e.Strategy(Average, 0, i, got)
						if single.Strategy(Average, 0, i, want); !slices.Equal(got, want) {
							t.Errorf("rank %d has another strategy at decision %d", rank, i)
						}
					}
				})
			})
		}
		group.Wait()
	}
	eachRun(t, check)
	turn := load.Plan(t, "holdem", "board=KsTd7h4c", "bets=[1]", "range1=JJ+,AK", "range2=99-77,KQs")
	for i, c := range everyMethod(0) {
		check(t, turn, Config{Method: c.Method, Threads: 1, Float32: i%2 == 0})
	}
	if len(relayed) < 2 {
		t.Errorf("one of the two ways to collect goes untested: %v", relayed)
	}
}

func TestIterationsDoNotAllocate(t *testing.T) {
	p := inUnits(t, randomForm(t, 1))
	for _, c := range everyMethod(0) {
		e := newEngine(t, p, Config{Method: c.Method, Threads: 1})
		if count := testing.AllocsPerRun(5, func() { e.Run(2); e.Measure(Average) }); count != 0 {
			t.Errorf("%v allocates %v times", c, count)
		}
	}
}

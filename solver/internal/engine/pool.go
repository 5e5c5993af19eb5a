package engine

import (
	"runtime"
	"sync/atomic"
	"time"
)

// pool runs a job on each share. The caller works too, so a pass ends even if
// no helper ever gets a core. Each thread starts on its own shares, which its
// cache holds from the last pass, and then takes what others have not reached.
//
// Helpers poll for the next pass, since waking a thread takes longer than a
// pass may. They exit when none comes, so a pool needs no closing.
type pool struct {
	threads []thread
	claims  []claim // the last round in which each share was taken
	job     func(share, thread int)

	round      atomic.Int64
	unfinished atomic.Int64
	finished   chan struct{}
}

type thread struct {
	first, end int
	running    atomic.Bool
}

type claim struct {
	atomic.Int64
	_ [56]byte // a cache line each
}

// patience is how long a thread polls before it gives up its core.
const patience = 500 * time.Microsecond

func newPool(shares []share, threads int) *pool {
	c := &pool{threads: make([]thread, threads), claims: make([]claim, len(shares)), finished: make(chan struct{}, 1)}
	bounds := balance(shares, threads)
	for i := range c.threads {
		c.threads[i].first, c.threads[i].end = bounds[i], bounds[i+1]
	}
	return c
}

func (c *pool) run(job func(share, thread int)) {
	if len(c.threads) == 1 {
		for share := range c.claims {
			job(share, 0)
		}
		return
	}
	c.job = job
	c.unfinished.Store(int64(len(c.claims)))
	round := c.round.Add(1)
	for i := 1; i < len(c.threads); i++ {
		if !c.threads[i].running.Load() && !c.threads[i].running.Swap(true) {
			go c.help(i)
		}
	}
	c.work(0, round)
	poll(func() bool { return len(c.finished) > 0 })
	<-c.finished
}

func (c *pool) help(thread int) {
	for round := int64(0); poll(func() bool { return c.round.Load() != round }); {
		round = c.round.Load()
		c.work(thread, round)
	}
	c.threads[thread].running.Store(false)
}

func (c *pool) work(thread int, round int64) {
	done := int64(0)
	take := func(share int) {
		// A thread that is late for a round finds every claim made.
		if claim := &c.claims[share]; claim.Load() < round && claim.CompareAndSwap(round-1, round) {
			c.job(share, thread)
			done++
		}
	}
	for share := c.threads[thread].first; share < c.threads[thread].end; share++ {
		take(share)
	}
	for i := 1; i < len(c.threads); i++ {
		other := &c.threads[(thread+i)%len(c.threads)]
		for share := other.end - 1; share >= other.first; share-- {
			take(share)
		}
	}
	if done > 0 && c.unfinished.Add(-done) == 0 {
		c.finished <- struct{}{}
	}
}

// poll reports whether ready came true within the pool's patience.
func poll(ready func() bool) bool {
	for start := time.Now(); time.Since(start) < patience; runtime.Gosched() {
		for range 4096 {
			if ready() {
				return true
			}
		}
	}
	return false
}

package engine

import "sync"

// shareQueue hands out shares in order, and has each one's results added to the trunk as
// soon as those before it have been. So a few partial sums serve all the shares in turn.
type shareQueue struct {
	mutex sync.Mutex
	freed sync.Cond
	// finished has an entry for each place for partial sums, and share i has place i modulo their number.
	finished     []bool
	taken, added int
}

// manyPartialSums is about as many as the caches keep. Fewer do better to stay with their threads.
const manyPartialSums = 1 << 17

func (d *division) queueShares(threads int) {
	// A thread may run this many shares ahead of a slow one.
	const lead = 4
	d.queue = &shareQueue{finished: make([]bool, min(1+lead*(threads-1), len(d.shares)))}
	d.queue.freed.L = &d.queue.mutex
}

// take waits for a place for the next share.
func (q *shareQueue) take() (share int) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	share, q.taken = q.taken, q.taken+1
	for share >= q.added+len(q.finished) {
		q.freed.Wait()
	}
	return share
}

// finish calls add for each share whose turn has come.
func (q *shareQueue) finish(share int, add func(share int)) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for q.finished[q.place(share)] = true; q.finished[q.place(q.added)]; q.added++ {
		add(q.added)
		q.finished[q.place(q.added)] = false
	}
	q.freed.Broadcast()
}

func (q *shareQueue) place(share int) int { return share % len(q.finished) }

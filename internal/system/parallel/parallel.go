// Package parallel shares out work that is done once, such as a stage of loading.
package parallel

import (
	"sync"
	"sync/atomic"
)

// For does each of some tasks on one of the workers, of which the caller is the first.
func For(tasks, workers int, do func(task, worker int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(task, worker)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, tasks); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
}

package engine

import (
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// allocator hands out every vector of an engine, and counts their bytes. In a
// dry run it only counts, so an estimate comes from the code that allocates.
type allocator struct {
	dryRun bool
	bytes  int64
}

// allocate returns zeros, or in a dry run an empty vector.
func allocate[T kernel.Float](a *allocator, length int) []T {
	if a.bytes += int64(length) * int64(unsafe.Sizeof(T(0))); a.dryRun {
		return []T{}
	}
	v := kernel.NewVector[T](length)
	preferHugePages(BytesOf(v))
	return v
}

// Memory estimates the bytes that New, and then a run, would allocate in this process.
func Memory(p *plan.Plan, c Config) int64 {
	a := &allocator{dryRun: true}
	c.Kernel, c.Locks = "", nil
	r, err := assemble(p, c, a)
	if err != nil {
		return 0 // New refuses before it allocates
	}
	r.allocateRest()
	return a.bytes
}

// allocateRest takes what a run would otherwise take on first use.
func (r *run[T]) allocateRest() {
	if r.config.KeepBest {
		r.vector(Best)
	}
	r.fast.openPartialSums(&r.together)
	r.exact.openPartialSums(&r.measurement)
	r.fuse()
}

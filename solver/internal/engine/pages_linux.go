package engine

import (
	"syscall"
	"unsafe"
)

// preferHugePages spares a large vector thousands of page faults, and a miss
// in the page tables at every row. It is advice, so a refusal does not matter.
func preferHugePages(memory []byte) {
	const page = 2 << 20
	if len(memory) < 2*page {
		return
	}
	whole := memory[-uintptr(unsafe.Pointer(&memory[0]))%page:]
	syscall.Madvise(whole[:len(whole)/page*page], syscall.MADV_HUGEPAGE)
}

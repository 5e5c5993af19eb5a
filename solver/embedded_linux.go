package solver

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"unsafe"
)

// evict takes a large embedded file out of the process's resident memory, which
// is what batch systems limit. It comes back from the program if it is read again.
func evict(embedded []byte) {
	const large = 1 << 20
	if len(embedded) < large {
		return
	}
	start, page := uintptr(unsafe.Pointer(&embedded[0])), uintptr(os.Getpagesize())
	if isReadOnlyFile(start, start+uintptr(len(embedded))) {
		pages := embedded[-start%page:]
		syscall.Madvise(pages[:uintptr(len(pages))/page*page], syscall.MADV_DONTNEED)
	}
}

// isReadOnlyFile tells the memory that eviction leaves as it is. Any other would turn to zeros.
func isReadOnlyFile(start, end uintptr) bool {
	mappings, _ := os.ReadFile("/proc/self/maps")
	for line := range strings.Lines(string(mappings)) {
		var from, to, inode uintptr
		var access, offset, device string
		if _, err := fmt.Sscanf(line, "%x-%x %s %s %s %d", &from, &to, &access, &offset, &device, &inode); err == nil && from <= start && end <= to {
			return inode != 0 && !strings.Contains(access, "w")
		}
	}
	return false
}

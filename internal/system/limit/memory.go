package limit

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

// FreeMemory returns how many more bytes this process can take without
// exhausting the machine or its container. Only Linux is asked; other systems
// are taken to have 8 GiB.
func FreeMemory() int64 { return freeMemory(os.DirFS("/")) }

func freeMemory(root fs.FS) int64 {
	kibibytes, known := field(root, "proc/meminfo", "MemAvailable:")
	if !known {
		return assumedMemory
	}
	free := kibibytes << 10
	// Every control group from this process's up to the root can set a ceiling.
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	_, group, _ := strings.Cut(string(groups), "0::")
	group, _, _ = strings.Cut(group, "\n")
	for group = path.Join("/", group); ; group = path.Dir(group) {
		free = min(free, headroom(root, "sys/fs/cgroup"+group, "memory.max", "anon ", free))
		if group == "/" {
			break
		}
	}
	return max(1, min(free, headroom(root, "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ", free)))
}

// headroom is a control group's ceiling less the memory that it cannot give
// back, or unlimited if it has no ceiling.
func headroom(root fs.FS, dir, ceilingFile, usedField string, unlimited int64) int64 {
	ceiling, known := field(root, path.Join(dir, ceilingFile), "")
	if !known {
		return unlimited
	}
	used, _ := field(root, path.Join(dir, "memory.stat"), usedField)
	return ceiling - used
}

// field reads the number that follows a prefix at the start of a line.
func field(root fs.FS, file, prefix string) (int64, bool) {
	data, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(data)) {
		if rest, found := strings.CutPrefix(line, prefix); found {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, err := strconv.ParseInt(word, 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}

// Bytes writes an amount of memory for a reader, as in "1.5 GiB".
func Bytes(n float64) string {
	units := []string{"KiB", "MiB", "GiB", "TiB", "PiB"}
	if n < 1024 {
		return fmt.Sprintf("%.0f bytes", n)
	}
	unit := 0
	for n /= 1024; n >= 1024 && unit < len(units)-1; n /= 1024 {
		unit++
	}
	return fmt.Sprintf("%.1f %s", n, units[unit])
}

package limit

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

const status = "proc/self/status"

// freeRoom reads Linux's files. Go never unmaps its heap, so the idle bytes of
// that count against ulimit although they can be used again.
func freeRoom(root fs.FS, idle int64) Room {
	machine, known := kibibytes(root, "proc/meminfo", "MemAvailable:")
	if !known {
		return Room{Machine: assumedMemory, Group: Unlimited, Process: Unlimited, Assumed: true}
	}
	room := Room{Machine: max(1, machine), Group: min(version1.room(root), version2.room(root)), Process: Unlimited}
	for name, usedField := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if ceiling, set := field(root, "proc/self/limits", name); set {
			used, _ := kibibytes(root, status, usedField)
			room.Process = min(room.Process, max(1, ceiling-used+idle))
		}
	}
	return room
}

// hierarchy is how one version of control groups tells of memory.
type hierarchy struct {
	fileSystem, controller, usualMount, ceilingFile string
	// held is the memory that a group cannot give back. MPI's shared segments and /dev/shm are shmem.
	held []string
}

var (
	version1 = hierarchy{"cgroup", "memory", "/sys/fs/cgroup/memory", "memory.limit_in_bytes", []string{"total_rss ", "total_shmem "}}
	version2 = hierarchy{"cgroup2", "", "/sys/fs/cgroup", "memory.max", []string{"anon ", "shmem "}}
)

// room is the least that any group leaves, from this process's up to the root.
func (h hierarchy) room(root fs.FS) int64 {
	mount, top := h.mount(root)
	room := int64(Unlimited)
	for group := path.Join("/", strings.TrimPrefix(h.group(root)+"/", path.Clean(top)+"/")); ; group = path.Dir(group) {
		folder := path.Join(".", mount, group)
		if left, set := field(root, path.Join(folder, h.ceilingFile), ""); set {
			for _, name := range h.held {
				held, _ := field(root, path.Join(folder, "memory.stat"), name)
				left -= held
			}
			room = min(room, max(1, left))
		}
		if group == "/" {
			return room
		}
	}
}

// group is this process's, from a line such as 4:memory:/slurm/uid_1/job_2.
func (h hierarchy) group(root fs.FS) string {
	for _, line := range lines(root, "proc/self/cgroup") {
		if parts := strings.SplitN(line, ":", 3); len(parts) == 3 && slices.Contains(strings.Split(parts[1], ","), h.controller) {
			return parts[2]
		}
	}
	return ""
}

// mount returns where the hierarchy is mounted, and the group that is seen there.
func (h hierarchy) mount(root fs.FS) (mount, top string) {
	for _, line := range lines(root, "proc/self/mountinfo") {
		before, after, _ := strings.Cut(line, " - ")
		place, kind := strings.Fields(before), strings.Fields(after)
		if len(place) >= 5 && len(kind) >= 3 && kind[0] == h.fileSystem &&
			(h.controller == "" || slices.Contains(strings.Split(kind[2], ","), h.controller)) {
			return place[4], place[3]
		}
	}
	return h.usualMount, "/"
}

func lines(root fs.FS, file string) []string {
	data, _ := fs.ReadFile(root, file)
	return strings.Split(string(data), "\n")
}

// field reads the number that follows a prefix at the start of a line.
func field(root fs.FS, file, prefix string) (int64, bool) {
	for _, line := range lines(root, file) {
		if rest, found := strings.CutPrefix(line, prefix); found {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, err := strconv.ParseInt(word, 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}

// kibibytes is field for a number of KiB, which it returns in bytes.
func kibibytes(root fs.FS, file, prefix string) (int64, bool) {
	n, known := field(root, file, prefix)
	return n << 10, known
}

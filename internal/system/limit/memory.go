package limit

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
)

// Room is how many more bytes a process can take before it meets each of the
// system's limits. Only Linux is asked; other systems are taken to have 8 GiB.
type Room struct {
	// Machine and Group, the tightest control group, are common to many processes.
	Machine, Group int64
	// Process is under ulimit -v and ulimit -d, which no swap or overcommit can stretch.
	Process int64
	// Assumed says that Machine is only a guess.
	Assumed bool
}

// Unlimited is the room under a limit that is not set.
const Unlimited = math.MaxInt64

// assumedMemory stands in for the free memory of a system that does not tell it.
const assumedMemory = 8 << 30

// FreeRoom asks the system.
func FreeRoom() Room {
	return freeRoom(os.DirFS("/"), heap("heap/free")+heap("heap/released"))
}

// Common is the room that all the processes of a job on one machine have between them.
func (r Room) Common() int64 { return min(r.Machine, r.Group) }

// Least is the room under all the limits.
func (r Room) Least() int64 { return min(r.Common(), r.Process) }

// Refuse is the refusal of what needs at least so many more bytes. It advises
// raising a limit, with the flag or in the system, only if that could work.
func (r Room) Refuse(flag string, bytes float64, what string) *Error {
	e := &Error{What: what, Flag: flag}
	switch {
	case bytes > float64(r.Machine) && !r.Assumed:
		e.Obstacle = fmt.Sprintf("this machine has only %s free", Bytes(float64(r.Machine)))
	case bytes > float64(r.Group):
		e.Obstacle = fmt.Sprintf("this container or job has only %s free, so ask for more memory for it", Bytes(float64(r.Group)))
	case bytes > float64(r.Process):
		e.Obstacle = fmt.Sprintf("ulimit -v or -d leaves only %s, so raise that", Bytes(float64(r.Process)))
	}
	return e
}

// Refuse is Room.Refuse for this process as it is now.
func Refuse(flag string, bytes float64, what string) *Error {
	return FreeRoom().Refuse(flag, bytes, what)
}

// ConfineGarbage has the collector work harder as the process nears the end of
// its room, in place of doubling the heap. It is for a program's main.
func ConfineGarbage() {
	if room := FreeRoom(); !room.Assumed && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(heap("total") - heap("heap/released") + room.Least()/10*8)
	}
}

// Used returns the bytes that the process holds now, and the most that it has held.
func Used() (now, peak int64) {
	if now, known := kibibytes(os.DirFS("/"), status, "VmRSS:"); known {
		peak, _ := kibibytes(os.DirFS("/"), status, "VmHWM:")
		return now, max(now, peak)
	}
	return heap("total") - heap("heap/released"), heap("total")
}

// heap reads one of the runtime's classes of memory.
func heap(class string) int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/" + class + ":bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// Bytes writes an amount of memory for a reader, as in "1.5 GiB".
func Bytes(n float64) string {
	suffixes := []string{"KiB", "MiB", "GiB", "TiB", "PiB"}
	if n < 1024 {
		return fmt.Sprintf("%.0f bytes", n)
	}
	i := 0
	for n /= 1024; n >= 1024 && i < len(suffixes)-1; n /= 1024 {
		i++
	}
	if n >= 1e6 {
		return fmt.Sprintf("%.2g %s", n, suffixes[i])
	}
	return fmt.Sprintf("%.1f %s", n, suffixes[i])
}

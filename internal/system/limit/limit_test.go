package limit

import (
	"testing"
	"testing/fstest"
)

func TestOrDefaultsKeepsWhatIsSet(t *testing.T) {
	got := Limits{Nodes: 7, Memory: 9}.OrDefaults()
	want := Limits{DefaultFileBytes, DefaultNesting, 7, DefaultSteps, 9}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if memory := (Limits{}).OrDefaults().Memory; memory <= 0 {
		t.Errorf("the default memory is %d", memory)
	}
}

func TestFreeMemory(t *testing.T) {
	const meminfo = "MemTotal: 4000 kB\nMemAvailable:    1000 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"not Linux":    {nil, assumedMemory},
		"no container": {map[string]string{"proc/meminfo": meminfo, "sys/fs/cgroup/memory.max": "max\n"}, 1024000},
		"ceiling on a parent group": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/a/b\n",
			"sys/fs/cgroup/a/memory.max": "5000\n", "sys/fs/cgroup/a/memory.stat": "anon 1000\nfile 3000\n",
		}, 4000},
		"old control groups": {map[string]string{
			"proc/meminfo": meminfo, "sys/fs/cgroup/memory/memory.limit_in_bytes": "9000\n",
			"sys/fs/cgroup/memory/memory.stat": "total_rss 2000\n",
		}, 7000},
		"shared memory": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/\n",
			"sys/fs/cgroup/memory.max": "5000\n", "sys/fs/cgroup/memory.stat": "anon 1000\nfile 3000\nshmem 2500\nshmem_thp 7\n",
		}, 1500},
		"a step of a Slurm job": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "5:cpu:/other\n4:memory:/slurm/job_7/step_0\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes":                    "9223372036854771712\n",
			"sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes": "9000\n",
			"sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes":        "9000\n",
			"sys/fs/cgroup/memory/slurm/job_7/memory.stat":                  "rss 1\ntotal_rss 2000\ntotal_shmem 1000\n",
		}, 6000},
		"a part of the hierarchy, mounted elsewhere": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "4:cpu,memory:/docker/id/inner\n",
			"proc/self/mountinfo": "33 32 0:30 / /cg/io rw - cgroup cgroup rw,blkio\n" +
				"36 32 0:33 /docker/id /cg/both rw shared:1 - cgroup cgroup rw,cpu,memory\n",
			"cg/both/inner/memory.limit_in_bytes": "800\n",
		}, 800},
		"ulimit -v": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/status": "VmSize:\t  2 kB\nVmData:\t  1 kB\n",
			"proc/self/limits": "Max data size     unlimited  unlimited  bytes\nMax address space   5048  unlimited  bytes\n",
		}, 3100},
		"ulimit -d": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/status": "VmSize:\t  2 kB\nVmData:\t  1 kB\n",
			"proc/self/limits": "Max data size     2024  unlimited  bytes\nMax address space   5048  unlimited  bytes\n",
		}, 1100},
	} {
		root := fstest.MapFS{}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := freeRoom(root, 100).Least(); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestAdviceCouldWork(t *testing.T) {
	room := Room{Machine: 900, Group: 600, Process: 300}
	for bytes, want := range map[float64]string{
		200:  "too much; raise the limit with --flag",
		400:  "too much; ulimit -v or -d leaves only 300 bytes, so raise that",
		700:  "too much; this container or job has only 600 bytes free, so ask for more memory for it",
		1000: "too much; this machine has only 900 bytes free",
	} {
		if got := room.Refuse("--flag", bytes, "too much").Error(); got != want {
			t.Errorf("for %v bytes: %s", bytes, got)
		}
	}
	if e := freeRoom(fstest.MapFS{}, 0).Refuse("--flag", 2*assumedMemory, ""); e.Obstacle != "" {
		t.Errorf("a guess is an obstacle: %v", e)
	}
}

func TestBytes(t *testing.T) {
	for n, want := range map[float64]string{12: "12 bytes", 1536: "1.5 KiB", 3 << 30: "3.0 GiB"} {
		if got := Bytes(n); got != want {
			t.Errorf("Bytes(%v) = %q, want %q", n, got, want)
		}
	}
}

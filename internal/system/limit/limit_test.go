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
	} {
		root := fstest.MapFS{}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := freeMemory(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestBytes(t *testing.T) {
	for n, want := range map[float64]string{12: "12 bytes", 1536: "1.5 KiB", 3 << 30: "3.0 GiB"} {
		if got := Bytes(n); got != want {
			t.Errorf("Bytes(%v) = %q, want %q", n, got, want)
		}
	}
}

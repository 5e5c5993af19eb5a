package cli

import (
	"strings"
	"testing"
	"time"

	"github.com/alecthomas/kong"
)

type binaryFlags struct {
	Flags
	Memory
}

// bothParsers reads a command line as a solver binary does, and as efgc does.
func bothParsers(line string) (own, byKong binaryFlags, ownErr, kongErr error) {
	ownErr = parse(&own, strings.Fields(line))
	_, kongErr = kong.Must(&byKong).Parse(strings.Fields(line))
	return own, byKong, ownErr, kongErr
}

func TestBothParsersAgree(t *testing.T) {
	for line, valid := range map[string]bool{
		"": true,
		"--algo oftrl --dgf=entropy --weights unit --eta 2e2 --updates alternating --average last": true,
		"--eta=theory --restart --json=true --regret=false --gap 0.5% --iters 1_000 --time 1m30s":  true,
		"-o a.json --trace=t=1.csv --trace-every 5 --checkpoint c --checkpoint-every 2 --lock l":   true,
		"-oa.json --any-game --threads 0 --kernel go --precision 32 --cpuprofile p --max-memory 1": true,
		"--output a --iters 1 --iters 2": true,
		"--iters":                        false,
		"--iters --json":                 false,
		"--iters -1":                     false,
		"--gap=0":                        false,
		"--gap inf":                      false,
		"--time soon":                    false,
		"--algo=":                        false,
		"--json=perhaps":                 false,
		"--max-memory 1X":                false,
		"-iters 1":                       false,
		"-":                              false,
		"stray":                          false,
	} {
		own, byKong, ownErr, kongErr := bothParsers(line)
		if (ownErr == nil) != valid || (kongErr == nil) != valid || valid && own != byKong {
			t.Errorf("%s: got %+v (%v), and kong %+v (%v)", line, own, ownErr, byKong, kongErr)
		}
	}
}

func TestUnits(t *testing.T) {
	for written, want := range map[string]Size{"100": 100, "2kB": 2048, "1.5GiB": 3 << 29, "8g": 8 << 30} {
		if got, _, _, _ := bothParsers("--max-memory " + written); got.MaxMemory != want {
			t.Errorf("%s is %d bytes", written, got.MaxMemory)
		}
	}
	if got, _, _, _ := bothParsers("--time 1.5"); time.Duration(got.Time) != 1500*time.Millisecond {
		t.Errorf("1.5 is %v", time.Duration(got.Time))
	}
}

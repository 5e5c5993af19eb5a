package cli

import (
	"reflect"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

type binaryFlags struct {
	Flags
	Memory
}

// bothParsers reads a command line as a solver binary does, and as efgc does.
func bothParsers(line string) (own, byKong binaryFlags, ownErr, kongErr error) {
	ownErr = parse(&own, strings.Fields(line), func(string) {})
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
		"--output a --iters 1 --iters 2":          true,
		"-o a,b -oc --output=d --lock e --lock f": true,
		"--iters":         false,
		"--iters --json":  false,
		"--iters -1":      false,
		"--gap=0":         false,
		"--gap inf":       false,
		"--time soon":     false,
		"--algo=":         false,
		"--json=perhaps":  false,
		"--max-memory 1X": false,
		"-iters 1":        false,
		"-":               false,
		"stray":           false,
	} {
		own, byKong, ownErr, kongErr := bothParsers(line)
		if (ownErr == nil) != valid || (kongErr == nil) != valid || valid && !reflect.DeepEqual(own, byKong) {
			t.Errorf("%s: got %+v (%v), and kong %+v (%v)", line, own, ownErr, byKong, kongErr)
		}
	}
}

func TestValuesAsPeopleTypeThem(t *testing.T) {
	for plain, spellings := range map[string][]string{
		"--iters=10000":           {"10,000", "10_000", "1e4", "10k", "10K", "0.01M", "10 000", "10\u202f000", "10'000", "10,000.0"},
		"--iters=100000":          {"1,00,000"},
		"--iters=1100":            {"1.1k", "1,1k"},
		"--time=1m0s":             {"1min", "60", "1M", "60 sec", "1 minute", "60secs", "0:01:00", "0.5min 30s", "60000ms", "6e1"},
		"--time=1h30m0s":          {"1.5h", "1,5 hours", "90 mins", "1h 30min", "1:30:00", "1hr30m", "5,400"},
		"--time=48h0m0s":          {"2d", "2 Days"},
		"--time=1500ms":           {"1.5"},
		"--algo=cfr+":             {"CFR+", "cfrplus", "CFR_plus", "cfr-plus", " cfr+ "},
		"--kernel=avx512":         {"AVX-512"},
		"--dgf=entropy":           {"Entropy"},
		"--eta=theory":            {"Theory"},
		"--eta=1500":              {"1,500"},
		"--gap=0.001":             {"0,001", "1E-3"},
		"--gap=0.5%":              {"0,5%", "0.5 %"},
		"--precision=32":          {"float32", "FP32", "f32"},
		"--max-memory=2048":       {"2kB", "2 KiB", "2,048"},
		"--max-memory=1610612736": {"1.5GiB", "1,5g"},
	} {
		flag, _, _ := strings.Cut(plain, "=")
		want, err := ParseFlags[binaryFlags]([]string{plain})
		if err != nil {
			t.Fatal(err)
		}
		for _, spelling := range spellings {
			if got, err := ParseFlags[binaryFlags]([]string{flag, spelling}); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s %q is not %s: got %+v (%v)", flag, spelling, plain, got, err)
			}
		}
	}
	for _, wrong := range []string{
		"--iters=1,5", "--iters=10,00,0", "--iters=1,2,3", "--iters=0.0001k", "--iters=k", "--time=1 month", "--time=1:30", "--time=min",
		"--time=0min", "--time=1min30", "--time=1e300", "--time=999999999d", "--gap=1,2,3", "--precision=float",
	} {
		if got, err := ParseFlags[binaryFlags]([]string{wrong}); err == nil {
			t.Errorf("%s was taken for %+v", wrong, got)
		}
	}
}

func TestDoubtfulFlagsGetAWarning(t *testing.T) {
	for line, want := range map[string]string{
		"--iters 1 --iters=2":                  "--iters is given more than once; 2 replaces 1",
		"--json --json=false":                  "--json is given more than once; false replaces true",
		"--gap 1% --gap 1":                     "--gap is given more than once; 1 replaces 1%",
		"--iters 10.000":                       "--iters 10.000 means 10; for thousands write 10000 or 10,000",
		"--iters 1k --iters 1000 --time 1000s": "",
		"-o a -o b --lock c --lock d":          "",
	} {
		got := ""
		if err := parse(new(binaryFlags), strings.Fields(line), func(message string) { got += message }); err != nil || got != want {
			t.Errorf("%s: warned %q (%v), want %q", line, got, err, want)
		}
	}
}

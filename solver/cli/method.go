package cli

import (
	"strings"

	"github.com/efgc/efgc/solver"
)

// ParseMethod reads the flags that choose a method and how it uses the machine,
// from one string such as "--algo oftrl --eta 200". The --algo can be left off
// a name that comes first.
func ParseMethod(written string) (solver.Options, error) {
	args := strings.Fields(written)
	if len(args) == 0 || !strings.HasPrefix(args[0], "-") {
		args = append([]string{"--algo"}, args...)
	}
	var flags struct {
		Method
		Machine
	}
	if err := parse(&flags, args); err != nil {
		return solver.Options{}, Usagef("%w; a method takes the solver's flags for the method and the machine", err)
	}
	if flags.CPUProfile != "" {
		return solver.Options{}, Usagef("--cpuprofile is no part of a method")
	}
	o := options(flags.Method, flags.Machine, Memory{})
	return o, o.Check()
}

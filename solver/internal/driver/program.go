package driver

import (
	"fmt"
	"go/version"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"
)

// program is what decides a run's roundings, besides its kernel. Checkpoints
// store it under these JSON names, and those of the first release have none.
type program struct {
	// Processor includes the level that Go compiled for, which decides whether it fuses multiplies and adds.
	Processor string `json:"processor"`
	Go        string `json:"go"`
	Generated bool   `json:"generated"`
	Units     int    `json:"units"`
}

func (s *Spec) program() *program {
	p := &program{
		Processor: runtime.GOARCH, Go: runtime.Version(),
		Generated: !reflect.ValueOf(s.Config.Passes).IsZero(), Units: len(s.Plan.Under(s.Config.Broken).Stages) - 1,
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "GOAMD64" && setting.Value >= "v3" {
				p.Processor += " " + setting.Value
			}
		}
	}
	return p
}

// warnOfAnotherProgram says why a resumed run may part from an uninterrupted one.
func (r *Run) warnOfAnotherProgram(then *program, kernel string) {
	var changes []string
	note := func(changed bool, format string, args ...any) {
		if changed {
			changes = append(changes, fmt.Sprintf(format, args...))
		}
	}
	note(then == nil, "by an earlier efgc")
	if now := r.spec.program(); then != nil {
		note(then.Generated && !now.Generated, "by a built solver")
		note(!then.Generated && now.Generated, "by efgc solve")
		note(then.Processor != now.Processor, "on %s, not %s", then.Processor, now.Processor)
		note(version.Lang(then.Go) != version.Lang(now.Go), "with %s, not %s", then.Go, now.Go)
		note(then.Units != now.Units, "with the game cut into %d units, not %d", then.Units, now.Units)
	}
	note(kernel != r.Kernel(), "on the %s kernel, not %s", kernel, r.Kernel())
	if len(changes) > 0 {
		r.spec.Warn("the checkpoint was made " + strings.Join(changes, ", and ") +
			"; this run may round differently, and so end at another gap than an uninterrupted one")
	}
}

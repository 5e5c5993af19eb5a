package cli

import (
	"fmt"

	"github.com/efgc/efgc/internal/system/limit"
)

// StageLine says how far a stage of loading has come. A total of 0 is unknown.
func StageLine(stage string, done, total int64) string {
	if total == 0 {
		return fmt.Sprintf("%s: %d nodes so far", stage, done)
	}
	return fmt.Sprintf("%s: %d of %d", stage, done, total)
}

// Loading is the flags of reading and compiling a game, apart from its parameters.
type Loading struct {
	FileLimits
	MaxNodes Count `name:"max-nodes" placeholder:"N" group:"Limits" help:"The most nodes in the game's tree."`
	MaxSteps Count `name:"max-steps" placeholder:"N" group:"Limits" help:"The most steps from one move to the next."`
	Memory
}

// FileLimits are those that apply to a game's text.
type FileLimits struct {
	MaxFileBytes Size  `name:"max-file-bytes" placeholder:"SIZE" group:"Limits" help:"The largest game file."`
	MaxNesting   Count `name:"max-nesting" placeholder:"N" group:"Limits" help:"The deepest brackets, blocks and calls."`
}

// Limits leaves those of expansion at their defaults.
func (f FileLimits) Limits() limit.Limits {
	return limit.Limits{FileBytes: int64(f.MaxFileBytes), Nesting: int64(f.MaxNesting)}
}

// Limits returns all the limits.
func (l Loading) Limits() limit.Limits {
	limits := l.FileLimits.Limits()
	limits.Nodes, limits.Steps, limits.Memory = int64(l.MaxNodes), int64(l.MaxSteps), int64(l.MaxMemory)
	return limits
}

// NoSymmetry reports whether --symmetry is off.
func (l Loading) NoSymmetry() bool { return l.Symmetry == "off" }

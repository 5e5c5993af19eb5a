// Package efgc loads a game file for solving in a Go program, with no
// generated code. Package solver does the rest.
//
//	game, err := efgc.Load("leduc.efg", "ranks=3")
//	result, err := game.Solve(ctx, solver.Options{})
package efgc

import (
	"log"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

// Load reads and compiles a game: in the game language, in one of Gambit's
// formats, or as a payoff matrix. A bare name with no such file is a shipped
// game. Each setting is "name=value", as the flag --set takes it, but never
// names a file. Warnings go to the standard logger; a Loader can take them instead.
func Load(path string, settings ...string) (*solver.Game, error) {
	return Loader{}.Load(path, settings...)
}

// Parse is Load for a file that is already in memory. Its name appears in errors.
func Parse(name string, data []byte, settings ...string) (*solver.Game, error) {
	return Loader{}.Parse(name, data, settings...)
}

// Loader loads games with options.
type Loader struct {
	// Warn is told of anything doubtful in a game or its settings. Nil means the standard logger.
	Warn func(message string)
}

// Load is the package's Load, with the loader's options.
func (l Loader) Load(path string, settings ...string) (*solver.Game, error) {
	file, err := gamefile.Open(path, 0)
	if err != nil {
		return nil, err
	}
	return l.Parse(file.Path, file.Data, settings...)
}

// Parse is the package's Parse, with the loader's options.
func (l Loader) Parse(name string, data []byte, settings ...string) (*solver.Game, error) {
	options := lang.Options{Warn: l.Warn}
	if l.Warn == nil {
		options.Warn = func(message string) { log.Print("efgc: warning: ", message) }
	}
	for _, written := range settings {
		setting, err := gamefile.Setting(written)
		if err != nil {
			return nil, err
		}
		options.Settings = append(options.Settings, setting)
	}
	source, err := lang.Read(name, data, options)
	if err != nil {
		return nil, err
	}
	plan, err := gamefile.Compile(source, compiler.Compile)
	if err != nil {
		return nil, err
	}
	return solver.FromPlan(plan), nil
}

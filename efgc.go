// Package efgc loads a game file for solving in a Go program, with no
// generated code. Package solver does the rest.
//
//	game, err := efgc.Load("leduc.efg", "ranks=3")
//	result, err := game.Solve(ctx, solver.Options{})
package efgc

import (
	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

// Load reads and compiles a game, in the game language or in one of Gambit's
// formats. A bare name with no such file is a shipped game. Each setting is
// "name=value", as the flag --set takes it, but never names a file.
func Load(path string, settings ...string) (*solver.Game, error) {
	file, err := gamefile.Open(path, 0)
	if err != nil {
		return nil, err
	}
	return Parse(file.Path, file.Data, settings...)
}

// Parse is Load for a file that is already in memory. Its name appears in errors.
func Parse(name string, data []byte, settings ...string) (*solver.Game, error) {
	var options lang.Options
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

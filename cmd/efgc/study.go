package main

// What the commands that look into a strategy share.

import (
	"fmt"
	"runtime/debug"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/study/spots"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

type lineFlag struct {
	At string `name:"at" placeholder:"LINE" help:"Start after these public events, such as 'p1:check p2:check 2c'."`
}

func (f lineFlag) find(s *study.Study) (*spots.Spot, error) {
	spot, err := s.Spots.Find(f.At)
	if err != nil {
		return nil, cli.Usagef("--at: %w", err)
	}
	return spot, nil
}

// adopt makes the parameters that strategy files record, the earlier file's
// first, the game's defaults. Files that are borrowed have no say.
func (f *gameFlags) adopt(borrowing cli.Borrowing, paths ...string) {
	for _, path := range paths {
		if path != "" && !borrowing.AnyGame {
			name, parameters := solver.OriginOf(path)
			f.recorded = append(f.recorded, lang.Record{Game: name, Params: parameters})
		}
	}
}

func (g *gameArgs) study(console *cli.Console) (*study.Study, error) {
	defer console.EndProgress()
	source, err := g.read(console, g.Game)
	if err != nil {
		return nil, err
	}
	return g.studyOf(source)
}

func (f *gameFlags) studyOf(source *lang.Source) (*study.Study, error) {
	plan, err := f.compileSource(source)
	if err != nil {
		return nil, err
	}
	s, err := study.New(source, solver.FromPlan(plan), study.Options{Compile: f.compileForm, MaxMemory: int64(f.MaxMemory)})
	if err == nil && s.IsLarge() {
		debug.SetGCPercent(cli.ThriftyGCPercent)
		debug.FreeOSMemory()
	}
	return s, err
}

func adoptFile(s *study.Study, borrowing cli.Borrowing, path string) error {
	strategy, err := borrowing.Load(s.Game, path)
	if err != nil {
		return err
	}
	if err := s.Adopt(strategy); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

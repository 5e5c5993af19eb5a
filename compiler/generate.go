package compiler

import (
	"math"

	"github.com/efgc/efgc/compiler/internal/emit"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
)

// Generate returns, by name, the files of a Go package whose Game function
// gives the compiled game. The same plan always gives the same bytes.
func Generate(p *plan.Plan, packageName string) (map[string][]byte, error) {
	return emit.Package(p, packageName, emit.Options{CompileTop: compileTop})
}

// GenerateProgram is Generate for one build: it writes assembly for one GOARCH only.
// Ranks cannot share fused subgames, and one rank must give the bits of many, so a program for them has none.
func GenerateProgram(p *plan.Plan, packageName, arch string, ranks bool) (map[string][]byte, error) {
	options := emit.Options{Arch: arch}
	if !ranks {
		options.CompileTop = compileTop
	}
	return emit.Package(p, packageName, options)
}

func compileTop(top *game.Form) (*plan.Plan, error) { return compile(top, math.MaxInt32) }

package compiler

import (
	"github.com/efgc/efgc/compiler/internal/emit"
	"github.com/efgc/efgc/internal/plan"
)

// Generate returns, by name, the files of a Go package whose Game function
// gives the compiled game. The same plan always gives the same bytes.
func Generate(p *plan.Plan, packageName string) (map[string][]byte, error) {
	return emit.Package(p, packageName)
}

package kernelgen

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"strings"

	"github.com/efgc/efgc/internal/codegen/simd"
)

// structs is the kernel's declarations. They are read from its source, since
// the package cannot be imported while its generated files are stale or absent.
type structs struct{ scope *types.Scope }

func readStructs(kernel fs.FS) (*structs, error) {
	names, err := fs.Glob(kernel, "*.go")
	if err != nil {
		return nil, err
	}
	positions := token.NewFileSet()
	var files []*ast.File
	for _, name := range names {
		if strings.Contains(name, "_gen") || strings.HasSuffix(name, "_test.go") {
			continue
		}
		source, err := fs.ReadFile(kernel, name)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(positions, name, source, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	// The imports and generated names are missing, and no struct that the assembly reads needs them.
	config := types.Config{IgnoreFuncBodies: true, Error: func(error) {}}
	checked, _ := config.Check("kernel", positions, files, nil)
	return &structs{checked.Scope()}, nil
}

// layout is one of the kernel's types in one precision.
type layout struct {
	types.Type
	sizes types.Sizes
	size  int
}

// layoutOf looks a type up, and gives it the generator's precision if it takes one.
func (g *generator) layoutOf(name string) layout {
	object := g.structs.scope.Lookup(name)
	if object == nil {
		panic("kernelgen: the kernel has no type " + name)
	}
	t := object.Type()
	if t.(*types.Named).TypeParams() != nil {
		t, _ = types.Instantiate(nil, t, []types.Type{types.Universe.Lookup(g.Float()).Type()}, false)
	}
	sizes := types.SizesFor("gc", g.Arch)
	return layout{t, sizes, int(sizes.Sizeof(t))}
}

// field is the address of a field of the struct that record points to.
func (l layout) field(record simd.Int, name string) simd.Address {
	var fields []*types.Var
	for field := range l.Underlying().(*types.Struct).Fields() {
		if field.Type().Underlying() == types.Typ[types.Invalid] {
			break
		}
		if fields = append(fields, field); field.Name() == name {
			return simd.At(record, int(l.sizes.Offsetsof(fields)[len(fields)-1]))
		}
	}
	panic(fmt.Sprintf("kernelgen: the offset of %s in %v is not known", name, l.Type))
}

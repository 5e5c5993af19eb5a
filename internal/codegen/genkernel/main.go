// Command genkernel writes the generated files of package kernel, in whose folder it runs.
package main

import (
	"log"
	"os"

	"github.com/efgc/efgc/internal/codegen/kernelgen"
)

func main() {
	files, err := kernelgen.Generate(os.DirFS("."))
	if err != nil {
		log.Fatal(err)
	}
	for name, contents := range files {
		if err := os.WriteFile(name, contents, 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

package kernel

// Go itself needs NEON on arm64.
func vectorNames() []string { return []string{"neon"} }

var vectorSets = []namedSet{&setNEONF64, &setNEONF32}

package efgc

import (
	"embed"
	"io/fs"
)

// Only a file at the root of the module can embed these folders.
//
//go:embed kernel solver internal/cards internal/cli internal/game internal/plan internal/removal internal/system internal/theory
var runtimeSources embed.FS

// RuntimeSources returns the source of the packages that a solver links, for
// efgc build. It is not part of the stable API.
func RuntimeSources() fs.FS { return runtimeSources }

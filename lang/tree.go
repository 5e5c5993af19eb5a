package lang

import "github.com/efgc/efgc/internal/game"

// FromTree is Read for a game that another program has listed. The caller
// vouches for its constant sum and perfect recall.
func FromTree(tree *game.Tree) *Source { return &Source{path: tree.Name, tree: tree} }

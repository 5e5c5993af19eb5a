// Package games holds the game library.
package games

import "embed"

// Files has one file for each game, such as "leduc.efg".
//
//go:embed *.efg
var Files embed.FS

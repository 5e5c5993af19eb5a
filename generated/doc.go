// Package generated holds what efgc gen writes for the small shipped games,
// one package a game. They show the compiler's output, and CI checks that they
// are current.
package generated

//go:generate go run ../cmd/efgc gen ../games/smallmatrix.efg -o smallmatrix
//go:generate go run ../cmd/efgc gen ../games/kuhn.efg -o kuhn
//go:generate go run ../cmd/efgc gen ../games/leduc.efg -o leduc

//go:build !amd64 && !arm64

package kernel

func vectorNames() []string { return nil }

var vectorSets []namedSet

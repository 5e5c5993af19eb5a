//go:build !amd64

package kernel

func vectorNames() []string { return nil }

func vectorSet[T Float](string) *Set[T] { return nil }

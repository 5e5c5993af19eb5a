//go:build !linux

package solver

func evict([]byte) {}

//go:build !linux

package cli

// Supervise does nothing, since only Linux is asked for its limits.
func Supervise() {}

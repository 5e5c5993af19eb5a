//go:build !efgc_mpi

package mpi

func join() World { return nil }

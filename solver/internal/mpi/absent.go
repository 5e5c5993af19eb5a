//go:build !efgc_mpi

package mpi

func join() (World, error) { return nil, nil }

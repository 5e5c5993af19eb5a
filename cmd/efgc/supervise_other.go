//go:build !linux

package main

func supervise() (status int, done bool) { return 0, false }

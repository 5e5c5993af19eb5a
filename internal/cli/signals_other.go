//go:build !unix

package cli

import "os"

var notices []os.Signal

func surviveBrokenPipes() {}

//go:build unix

package cli

import (
	"os"
	"os/signal"
	"syscall"
)

// notices are the signals that say the end is near: the terminal has gone, or
// a launcher, a batch system or a limit on CPU time gives its warning.
var notices = []os.Signal{syscall.SIGHUP, syscall.SIGUSR1, syscall.SIGUSR2, syscall.SIGXCPU}

// surviveBrokenPipes makes a write to a closed standard stream an error, not the
// end of the process. Ignoring the signal would pass that on to child processes.
func surviveBrokenPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

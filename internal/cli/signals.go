package cli

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"
)

// echo is how long after a signal another is taken for a copy of it. A wrapper
// such as timeout signals both its child and the whole process group.
const echo = 300 * time.Millisecond

var demands = []os.Signal{os.Interrupt, syscall.SIGTERM}

// heededNotices leaves out those that the process was started to ignore, as nohup does a hangup.
func heededNotices() []os.Signal { return slices.DeleteFunc(slices.Clone(notices), signal.Ignored) }

// Interruptible returns a context that is cancelled by Ctrl-C, by a request to
// terminate, or by one of the notices. A second Ctrl-C or request to terminate
// ends the process as usual, and a second notice does not. From now on the
// process has work to lose, so it also outlives the reader of its output.
func (c *Console) Interruptible() (context.Context, context.CancelFunc) {
	c.working = true
	ctx, cancel := context.WithCancel(context.Background())
	demanded, noticed := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(demanded, demands...)
	for _, notice := range heededNotices() {
		signal.Notify(noticed, notice)
	}
	go func() {
		defer signal.Stop(demanded)
		select {
		case <-ctx.Done():
			signal.Stop(noticed)
			return
		case <-demanded:
			cancel()
		case <-noticed:
			cancel()
			<-demanded
		}
		time.Sleep(echo)
	}()
	return ctx, cancel
}

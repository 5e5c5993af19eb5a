// Package bridge is the Go side of the Python package.
//
// Python makes a call with a method's name, a JSON request and perhaps an array
// of numbers, and gets a JSON reply. It gives each call a new id, which from then
// on names what the call made, such as a game, until Python releases it. Long
// calls run in the background while Python waits in short turns, so that it can
// show progress and see Ctrl-C. [Apply] is the way round JSON for inner loops.
//
// Nothing here may end the process: every id and index is checked, a panic
// becomes an error, and no memory of Python's is used after the call returns.
package bridge

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"
)

// call is a method that is running or has run.
type call struct {
	ctx    context.Context
	cancel context.CancelFunc
	done   chan struct{}

	// These belong to the method until done is closed.
	numbers []float64
	value   json.RawMessage
	err     error
	made    any
	array   *array
	// large says that releasing the call frees enough memory to give back at once.
	large bool

	mu       sync.Mutex
	warnings []string
	progress string
}

// calls holds a *call for each id.
var calls sync.Map

var errClosed = errors.New("the game is closed")

func find(id int64) (*call, error) {
	c, ok := calls.Load(id)
	if !ok {
		return nil, errClosed
	}
	return c.(*call), nil
}

// Call starts a method, and replies as Wait does.
func Call(id int64, name string, request []byte, numbers []float64) []byte {
	m, ok := methods[name]
	if !ok {
		return failed(fmt.Errorf("there is no method %q", name))
	}
	c := &call{done: make(chan struct{}), numbers: numbers}
	c.ctx, c.cancel = context.WithCancel(context.Background())
	calls.Store(id, c)
	if m.long {
		c.numbers = slices.Clone(numbers)
		go c.run(m, request)
	} else {
		c.run(m, request)
	}
	return Wait(id)
}

func (c *call) run(m method, request []byte) {
	defer close(c.done)
	c.err = guarded(func() (err error) {
		c.value, err = m.run(c, request)
		return err
	})
	c.numbers = nil
}

func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("this is a fault in efgc: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}

func (c *call) finished() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

func (c *call) warn(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.warnings = append(c.warnings, message)
}

func (c *call) show(progress string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress = progress
}

// turn is how long Python waits before it looks for signals.
const turn = 50 * time.Millisecond

// Wait gives a call a turn to finish, and replies with what it has to say.
func Wait(id int64) []byte {
	c, err := find(id)
	if err != nil {
		return failed(err)
	}
	if !c.finished() {
		select {
		case <-c.done:
		case <-time.After(turn):
		}
	}
	r := reply{Done: c.finished()}
	c.mu.Lock()
	defer c.mu.Unlock()
	if r.Done {
		r.Value, r.Array, r.Failure = c.value, c.array, describe(c.err)
	}
	r.Warnings, r.Progress, c.warnings = c.warnings, c.progress, nil
	return r.encode()
}

// Cancel asks a call to finish soon.
func Cancel(id int64) {
	if c, err := find(id); err == nil {
		c.cancel()
	}
}

// Take moves a finished call's array to dst. It replies only if it fails.
func Take(id int64, dst []byte) []byte {
	c, err := find(id)
	if err != nil {
		return failed(err)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.finished() || c.array == nil || len(c.array.bytes) != len(dst) {
		return failed(errors.New("the call has no array of that size"))
	}
	copy(dst, c.array.bytes)
	c.array = nil
	return nil
}

// Release forgets a call and what it made. One that is still running is cancelled.
func Release(id int64) {
	switch c, ok := calls.LoadAndDelete(id); {
	case !ok:
	case c.(*call).finished():
		c.(*call).cancel()
		reclaim(c.(*call).large)
	default:
		c.(*call).cancel()
		go func(done <-chan struct{}) {
			<-done
			reclaim(true)
		}(c.(*call).done)
	}
}

// reclaim is needed because Go collects garbage as it allocates, and Python may be done with it.
func reclaim(worthwhile bool) {
	if worthwhile {
		debug.FreeOSMemory()
	}
}

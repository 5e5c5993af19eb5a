package bridge

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"unsafe"
)

// method reads its request and writes its value as JSON.
type method struct {
	long bool
	run  func(c *call, request []byte) (json.RawMessage, error)
}

func short[Request, Value any](f func(*call, Request) (Value, error)) method {
	return method{run: func(c *call, encoded []byte) (json.RawMessage, error) {
		var request Request
		if err := json.Unmarshal(encoded, &request); err != nil {
			return nil, err
		}
		value, err := f(c, request)
		if err != nil {
			return nil, err
		}
		return json.Marshal(value)
	}}
}

func long[Request, Value any](f func(*call, Request) (Value, error)) method {
	return method{long: true, run: short(f).run}
}

// nothing is the value of a method that only makes an object or an array.
type nothing struct{}

var methods = map[string]method{
	"load":           long(load),
	"matrix":         long(loadMatrix),
	"tree":           long(loadTree),
	"solve":          long(solve),
	"evaluate":       long(evaluate),
	"best response":  long(bestResponse),
	"report":         long(writeReport),
	"save page":      long(savePage),
	"payoffs":        long(payoffs),
	"treeplex":       long(treeplex),
	"actions":        long(actions),
	"events":         long(events),
	"keys":           long(keys),
	"seen":           long(seen),
	"action numbers": long(actionNumbers),

	"profile":           short(newProfile),
	"set probabilities": short(setProbabilities),
	"set sequence form": short(setSequenceForm),
	"strategy of mixes": long(strategyOfMixes),
	"load strategy":     long(loadStrategy),
	"join":              short(join),
	"save":              long(save),
	"first mixes":       short(firstMixes),
	"at":                short(at),
	"vector":            long(vector),

	"oracle":  long(newOracle),
	"prox":    long(newProx),
	"learner": long(newLearner),
	"regret":  short(regret),
	"average": long(average),
}

type reply struct {
	Done     bool            `json:"done"`
	Value    json.RawMessage `json:"value,omitempty"`
	Array    *array          `json:"array,omitempty"`
	Failure  *failure        `json:"failure,omitempty"`
	Warnings []string        `json:"warnings,omitempty"`
	Progress string          `json:"progress,omitempty"`
}

func (r reply) encode() []byte {
	encoded, _ := json.Marshal(r) // only text, and a value that is JSON already
	return encoded
}

// failure is an error. Its kind chooses the exception.
type failure struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
}

// keyError is the failure to find an infoset.
type keyError struct{ error }

func describe(err error) *failure {
	switch _, noKey := errors.AsType[keyError](err); {
	case err == nil:
		return nil
	case noKey:
		return &failure{"key", err.Error()}
	case errors.Is(err, fs.ErrNotExist):
		return &failure{"file", err.Error()}
	}
	return &failure{"", err.Error()}
}

func failed(err error) []byte { return reply{Done: true, Failure: describe(err)}.encode() }

// array waits for Take. Python knows the type of its items.
type array struct {
	Bytes int `json:"bytes"`
	bytes []byte
}

// give makes items, which must hold no pointers, the call's array.
func give[T any](c *call, items []T) {
	size := len(items) * int(unsafe.Sizeof(*new(T)))
	c.array = &array{size, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), size)}
	c.large = c.large || size > largeBytes
}

// made finds what an earlier call made.
func made[T any](id int64) (object T, err error) {
	c, err := find(id)
	if err != nil {
		return object, err
	}
	if c.finished() {
		if object, ok := c.made.(T); ok {
			return object, nil
		}
	}
	return object, fmt.Errorf("call %d made no %T", id, object)
}

// ref is an id in a request.
type ref[T any] struct{ object T }

func (r *ref[T]) UnmarshalJSON(encoded []byte) (err error) {
	var id int64
	if err = json.Unmarshal(encoded, &id); err == nil {
		r.object, err = made[T](id)
	}
	return err
}

// player is 1 or 2 in a request, and 0 or 1 here.
type player int

func (p *player) UnmarshalJSON(encoded []byte) error {
	if number := string(encoded); number != "1" && number != "2" {
		return fmt.Errorf("there is no player %s; the players are 1 and 2", number)
	}
	*p = player(encoded[0] - '1')
	return nil
}

package gamefile

import (
	"crypto/sha256"
	"maps"
	"sync"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/lang"
)

// Compile expands and compiles a game, into a plan that knows the game under other spellings of its parameters.
func Compile(source *lang.Source, compile func(*game.Form) (*plan.Plan, error)) (*plan.Plan, error) {
	load := func(source *lang.Source) (*plan.Plan, error) {
		form, err := source.Form()
		if err != nil {
			return nil, err
		}
		return compile(form)
	}
	p, err := load(source)
	if err != nil || len(p.Form.Params) == 0 {
		return p, err
	}
	// Only the rules can tell whether two values mean the same, so both are compiled and compared.
	digestWith := func(params map[string]string) (digest [sha256.Size]byte, ok bool) {
		other, err := source.With(params)
		if err != nil {
			return digest, false
		}
		p, err := load(other)
		if err != nil {
			return digest, false
		}
		p.Form.Params = nil
		return sha256.Sum256(p.Encode()), true
	}
	var mu sync.Mutex
	var accepted map[string]string
	p.SameGame = func(params map[string]string) bool {
		mu.Lock()
		defer mu.Unlock()
		if maps.Equal(params, accepted) {
			return true
		}
		theirs, ok := digestWith(params)
		if !ok {
			return false
		}
		if ours, _ := digestWith(nil); ours != theirs {
			return false
		}
		accepted = params
		return true
	}
	return p, nil
}

package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/efgc/efgc/solver/internal/driver"
	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/store"
)

// Learner is one player's regret minimiser on its own. Each round it plays
// [Learner.Next], and then observes a loss, which can be any vector.
//
// Its vectors have one entry for each of [Learner.Sequences]. A strategy x is
// in sequence form: an entry is the product of the probabilities of the
// player's own actions up to that one. Playing x costs the inner product of x
// and the loss. A Learner is not safe for concurrent use.
type Learner struct {
	game       *Game
	seat       int
	engine     engine.Local
	places     driver.Places
	sequences  [2]*driver.Sequences
	optimistic bool
}

// Sequence is an action at an infoset. The first of a player's is the empty
// sequence, which has neither.
type Sequence struct {
	Infoset, Action string
	// Parent is the index of the player's last sequence before the infoset.
	Parent int
}

// NewLearner returns a learner for player 1 or 2. The options can set the
// algorithm ("pcfr+" by default), its DGF, weights, step size and average, and
// how it uses the machine. The others are about self-play, and are errors here.
func (g *Game) NewLearner(player int, options Options) (*Learner, error) {
	p, err := seat(player)
	if err != nil {
		return nil, err
	}
	if options.isAuto() {
		options.Algorithm = "pcfr+"
	}
	options.Regret, options.Symmetry = true, "off" // a loss can be any vector
	spec, err := Prepare(g, options)
	if err = cmp.Or(err, options.checkAlone()); err != nil {
		return nil, err
	}
	if spec.Config.Eta, err = spec.ChooseEta(context.Background()); err != nil {
		return nil, err
	}
	e, err := spec.NewEngine(spec.Config)
	if err != nil {
		return nil, err
	}
	local, ok := e.(engine.Local)
	if !ok {
		return nil, errors.New("a learner cannot be shared among ranks")
	}
	sequences := [2]*driver.Sequences{driver.NewSequences(g.index, 0), driver.NewSequences(g.index, 1)}
	return &Learner{
		game: g, seat: p, engine: local, places: sequences[p].Places(local), sequences: sequences,
		optimistic: spec.Config.Algorithm.Traits().Optimistic,
	}, nil
}

// Sequences lists the player's sequences. Those of one infoset are together,
// and come after their parent.
func (l *Learner) Sequences() []Sequence {
	ix := l.game.index
	list := make([]Sequence, 1, l.sequences[l.seat].Len)
	for at, parent := range l.sequences[l.seat].Infosets() {
		key := ix.Key(at)
		for _, label := range ix.Actions(l.seat, at.Decision) {
			list = append(list, Sequence{key, label, parent})
		}
	}
	return list
}

// Next returns the strategy for the coming round, in sequence form.
func (l *Learner) Next() []float64 {
	x := make([]float64, l.sequences[l.seat].Len)
	l.engine.Play(l.seat)
	x[0] = 1
	l.places.Read(x, l.engine.Stored(engine.Result, l.seat))
	return x
}

// Observe ends a round. The optimistic algorithms "pcfr+", "oomd" and "oftrl"
// take a prediction of the next loss, or nil to predict the same again.
func (l *Learner) Observe(loss, prediction []float64) error {
	if err := l.checkVector("loss", loss); err != nil {
		return err
	}
	if prediction != nil {
		if !l.optimistic {
			return errors.New("only pcfr+, oomd and oftrl use a prediction")
		}
		if err := l.checkVector("prediction", prediction); err != nil {
			return err
		}
		predicted := l.engine.Stored(engine.Result, l.seat)
		clear(predicted) // Next leaves reaches for the hands that cannot be held
		l.places.Write(predicted, prediction)
	}
	l.places.Write(l.engine.Stored(engine.Operand, l.seat), loss)
	l.engine.Observe(l.seat, prediction != nil)
	return nil
}

func (l *Learner) checkVector(what string, vector []float64) error {
	if want := l.sequences[l.seat].Len; len(vector) != want {
		return fmt.Errorf("the %s has %d entries, and player %d has %d sequences", what, len(vector), l.seat+1, want)
	}
	if i := slices.IndexFunc(vector, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); i >= 0 {
		return fmt.Errorf("entry %d of the %s is %v", i, what, vector[i])
	}
	return nil
}

// Regret is the loss so far, less that of the best fixed strategy in hindsight.
func (l *Learner) Regret() float64 { return l.engine.Regrets()[l.seat] }

// Loss returns the game's own loss against the other player's part of a
// strategy: −Ay for player 1, and Aᵀx for player 2.
func (l *Learner) Loss(opponent *Strategy) ([]float64, error) {
	theirs := l.sequences[1-l.seat]
	strategy, err := opponent.whole(l.game, 1-l.seat)
	if err != nil {
		return nil, err
	}
	theirs.WriteReach(l.engine, engine.Operand, theirs.SequenceForm(strategy))
	l.engine.Multiply(l.seat)
	loss := make([]float64, l.sequences[l.seat].Len)
	l.sequences[l.seat].ReadLoss(l.engine, engine.Result, loss)
	return loss, nil
}

// Average returns the average of the strategies played so far, at the
// player's own infosets.
func (l *Learner) Average() *Strategy {
	table, average := store.NewTable(l.game.index), driver.Strategy(l.engine, engine.Average)
	for decision := range l.game.plan.Form.Players[l.seat].Len() {
		average(l.seat, decision, table.Row(l.seat, decision))
	}
	return &Strategy{game: l.game, table: table}
}

package engine

import (
	"math"
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// packer turns a plan's payoffs into one player's losses: −A for the first
// player, and Aᵀ for the second.
type packer[T kernel.Float] struct {
	*division
	sharedParts[T]
	set    *kernel.Set[T]
	player int
	// absolute takes the magnitude of every entry, where a tie at a showdown counts as a win.
	absolute bool
	// sweeps is nil if each is to be written afresh when it is needed.
	sweeps *kernel.Sweeps[T]
}

// newPacker takes whether memory counts for more than time.
func (w *walker[T]) newPacker(player int, sparing bool) *packer[T] {
	k := &packer[T]{division: w.division, sharedParts: newSharedParts[T](), set: w.set, player: player}
	if !sparing || !hasManySweeps(w.plan) {
		k.sweeps = kernel.NewSweeps[T](&w.matchups.tables)
	}
	return k
}

func (k *packer[T]) pack(index int) *kernel.Product[T] {
	stage := &k.plan.Stages[index]
	if k.allocator.bytes += k.packedBytes(stage); k.allocator.dryRun {
		return nil
	}
	product := k.set.NewProduct()
	for _, uses := range stage.Dense {
		matrix := &k.plan.Matrices[uses.Block]
		height, width := oriented(k.player, int(matrix.Height), int(matrix.Width))
		product.AddDense(height, width, func(row, column int) float64 {
			i, j := oriented(k.player, row, column)
			return k.magnitude(matrix.Entries[i*int(matrix.Width)+j])
		}, k.uses(uses.At, 1))
	}
	entries := make([]kernel.Entry, len(stage.Entries))
	for i, e := range stage.Entries {
		entries[i].Row, entries[i].Column = oriented(k.player, e.Row, e.Column)
		entries[i].Value = k.loss(e.Value)
	}
	if len(entries) > 0 {
		product.AddEntries(entries, siblings(stage.Sides[k.player].Bands))
	}
	k.addSweeps(product, index)
	return product
}

// packedBytes estimates what pack keeps: an entry with its index, a use with its places, and a matchup's hands.
func (k *packer[T]) packedBytes(stage *plan.Stage) int64 {
	halves := 3 * int64(len(stage.Entries))
	if k.sweeps != nil {
		halves += 3 * sweepEntries(k.plan, stage)
	}
	for _, uses := range stage.Dense {
		matrix := &k.plan.Matrices[uses.Block]
		halves += 2*int64(len(matrix.Entries)) + int64(len(uses.At))*int64(matrix.Height+matrix.Width+16)/2
	}
	return halves * int64(unsafe.Sizeof(T(0))) / 2
}

// siblings pairs off the actions of each infoset.
func siblings(bands []plan.Band) (pairs [][2]int32) {
	for _, band := range bands {
		for action := int32(1); action < band.Actions; action += 2 {
			for lane := range band.Lanes {
				pairs = append(pairs, [2]int32{entry(&band.Band, lane, action-1), entry(&band.Band, lane, action)})
			}
		}
	}
	return pairs
}

func (k *packer[T]) uses(at []kernel.Use, sign float64) []kernel.Use {
	key := usesKey{&at[0], sign}
	if known := k.packedUses[key]; known != nil {
		return known
	}
	uses := make([]kernel.Use, len(at))
	k.packedUses[key] = uses
	for i, use := range at {
		uses[i].Row, uses[i].Column = oriented(k.player, use.Row, use.Column)
		uses[i].Scale = k.loss(sign * use.Scale)
	}
	return uses
}

func (k *packer[T]) loss(payoff float64) float64 { return k.magnitude(float64(2*k.player-1) * payoff) }

func (k *packer[T]) magnitude(x float64) float64 {
	if k.absolute {
		return math.Abs(x)
	}
	return x
}

// oriented turns the first and second players' things into the player's own and the opponent's, or back.
func oriented[V int | int32](player int, first, second V) (V, V) {
	if player == 0 {
		return first, second
	}
	return second, first
}

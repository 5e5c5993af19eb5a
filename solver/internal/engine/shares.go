package engine

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/efgc/efgc/internal/plan"
)

// share is consecutive units that one thread runs in order, adding their
// results into one partial sum. Shares depend on the plan alone, so the order of
// every sum is the same for any number of threads and ranks.
type share struct {
	first, end int // stages
	cycles     int64
}

// Each share has a partial sum to store, to carry between cores and to add up, so it
// gets about a millisecond of work, unless that leaves too few to balance or too
// many to hold. Only a cluster of over half as many ranks gets more, and with
// them other roundings.
const shareCycles, fewestShares, mostShares = 1 << 21, 24, 192

// A quick pass does better with fewer shares than with shorter ones than this.
const quickShareCycles, fewestQuickShares = 1 << 16, 8

// division is how a plan's units are dealt out, and where this process keeps its own.
type division struct {
	allocator *allocator
	plan      *plan.Plan
	cluster   Cluster
	shares    []share
	// Rank r runs shares[ranks[r]:ranks[r+1]], and this process those from first to end.
	ranks      []int
	first, end int
	// rows and weights are where each stage starts in a player's stored vectors; the last entry is the length.
	rows, weights [2][]int
	// packings is nil but under Config.Halves.
	packings *packings
	// wideners has one for each thread under Config.Halves, which round by the run's iterations.
	wideners   []widener
	iterations *int64
	partials   [2]partialSums
	// queue is nil unless one process has many partial sums.
	queue *shareQueue
	// trunkWidth is the size of the numbers that the trunk's workspace last held.
	trunkWidth uintptr
	matchups   matchups
	bounds     []int // scratch for allGather
}

func divide(p *plan.Plan, cluster Cluster, a *allocator) (*division, error) {
	d := &division{allocator: a, plan: p, cluster: cluster}
	rank, size := 0, 1
	if cluster != nil {
		rank, size = cluster.Rank(), cluster.Size()
	}
	d.shares = sharesOf(p, size)
	switch {
	case size == 1 || p.Factored != nil: // whose ranks divide the blocks; see exchange
	case len(d.shares) == 0:
		return nil, fmt.Errorf("this game has no cut into independent subtrees, so it cannot be shared among %d ranks; run it as one process", size)
	case len(d.shares) < size:
		return nil, fmt.Errorf("this game has %d subtrees to share out, fewer than the %d ranks; use at most %d", len(d.shares), size, len(d.shares))
	}
	d.ranks = balance(d.shares, size)
	d.first, d.end = d.ranks[rank], d.ranks[rank+1]
	for player := range d.rows {
		d.rows[player], d.weights[player] = []int{0}, []int{0}
		for stage := range p.Stages {
			rows, weights := d.rows[player][stage], d.weights[player][stage]
			if side := &p.Stages[stage].Sides[player]; d.holds(stage) {
				rows, weights = rows+int(side.RowEnd), weights+int(side.Weights)
			}
			d.rows[player], d.weights[player] = append(d.rows[player], rows), append(d.weights[player], weights)
		}
		d.partials[player] = d.layPartialSums(player)
	}
	return d, nil
}

func sharesOf(p *plan.Plan, ranks int) (shares []share) {
	total := int64(0)
	for _, unit := range p.Stages[1:] {
		total += unit.Cycles
	}
	goal := max(min(shareCycles, total/fewestShares), min(quickShareCycles, total/fewestQuickShares))
	if ranks <= mostShares/2 {
		goal = max(goal, total/mostShares)
	}
	for stage := 1; stage < len(p.Stages); stage++ {
		if len(shares) == 0 || shares[len(shares)-1].cycles+p.Stages[stage].Cycles/2 > goal {
			shares = append(shares, share{first: stage})
		}
		last := &shares[len(shares)-1]
		last.end, last.cycles = stage+1, last.cycles+p.Stages[stage].Cycles
	}
	return shares
}

func cyclesOf(shares []share) (total int64) {
	for _, s := range shares {
		total += s.cycles
	}
	return total
}

// balance cuts shares into parts of about equal cost, none empty if there are enough.
func balance(shares []share, parts int) []int {
	bounds, at, left := []int{0}, 0, cyclesOf(shares)
	for ; parts > 1; parts-- {
		for taken, goal := int64(0), left/int64(parts); at <= len(shares)-parts && (at == bounds[len(bounds)-1] || taken+shares[at].cycles/2 <= goal); at++ {
			taken, left = taken+shares[at].cycles, left-shares[at].cycles
		}
		bounds = append(bounds, at)
	}
	return append(bounds, len(shares))
}

// holds reports whether this process runs a stage.
func (d *division) holds(stage int) bool {
	return stage == trunk || d.shares[d.first].first <= stage && stage < d.shares[d.end-1].end
}

// storedRows counts both players' rows in the stages that this process holds.
func (d *division) storedRows() int {
	return d.rows[0][len(d.plan.Stages)] + d.rows[1][len(d.plan.Stages)]
}

// Owner implements Engine.
func (d *division) Owner(player, decision int) int {
	if decision == Root || d.plan.Place(player, decision).Stage == trunk {
		return -1
	}
	stage := int(d.plan.Place(player, decision).Stage)
	rank, _ := slices.BinarySearchFunc(d.ranks[1:], stage, func(end, stage int) int { return cmp.Compare(d.shares[end-1].end-1, stage) })
	return rank
}

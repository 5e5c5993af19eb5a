package gambit

import (
	"fmt"
	"math"
	"strconv"
)

// sumTolerance is how much the players' total may vary, as a share of the
// largest payoff, for a file to be taken as constant-sum but rounded.
const sumTolerance = 1e-9

// coarser32 turns a leaf's noise into that of float32: half a unit in the last
// place for each of two payoffs, and as much again for printing them briefly.
const coarser32 = 1 << 28

// sumCheck keeps the leaves that decide whether a game is constant-sum.
type sumCheck struct {
	leaves int
	// lowest has the least ceiling, highest the greatest floor, and plainest the least noise.
	lowest, highest, plainest leaf
	largest                   float64 // payoff
	// floor32 and ceiling32 bound the sums that every leaf could have had before rounding to float32.
	floor32, ceiling32 float64
}

type leaf struct {
	accrued
	place
}

// accrued adds up the outcomes along a play.
type accrued struct {
	paid payoffs
	// noise bounds how far float64 can have moved the sum of the payoffs.
	noise float64
}

func (t accrued) plus(outcome payoffs) accrued {
	if outcome != (payoffs{}) {
		t.paid = payoffs{t.paid[0] + outcome[0], t.paid[1] + outcome[1]}
		t.noise += 4 * epsilon * max(outcome.size(), t.paid.size())
	}
	return t
}

func (t accrued) floor() float64   { return t.paid.sum() - t.noise }
func (t accrued) ceiling() float64 { return t.paid.sum() + t.noise }

func (p payoffs) sum() float64  { return p[0] + p[1] }
func (p payoffs) size() float64 { return max(math.Abs(p[0]), math.Abs(p[1])) }

func (p payoffs) String() string { return fmt.Sprintf("%.15g and %.15g", p[0], p[1]) }

// payoffList reads an outcome's payoffs. In an .nfg file its name is inside the braces.
func (r *reader) payoffList(nameInside bool) (paid payoffs) {
	start, n := r.at, 0
	r.list("the payoffs", func() {
		if nameInside && n == 0 {
			r.optionalQuoted()
		}
		if x := r.number("} or a payoff"); n < len(paid) {
			paid[n] = x
		}
		n++
	})
	if n != len(paid) {
		r.failf(start, "this outcome has %s, and needs one for each of the two players", count(n, "payoff"))
	}
	return paid
}

func (r *reader) addLeaf(l leaf) {
	if sum := l.paid.sum(); math.IsInf(sum, 0) || math.IsNaN(sum) {
		r.failf(l.offset, "the total of the payoffs %w", errTooLarge)
	}
	c := &r.sums
	if c.leaves++; c.leaves == 1 {
		c.lowest, c.highest, c.plainest = l, l, l
		c.floor32, c.ceiling32 = math.Inf(-1), math.Inf(1)
	}
	c.floor32 = max(c.floor32, l.paid.sum()-l.noise*coarser32)
	c.ceiling32 = min(c.ceiling32, l.paid.sum()+l.noise*coarser32)
	if l.ceiling() < c.lowest.ceiling() {
		c.lowest = l
	}
	if l.floor() > c.highest.floor() {
		c.highest = l
	}
	if l.noise < c.plainest.noise {
		c.plainest = l
	}
	c.largest = max(c.largest, l.paid.size())
}

// checkSums sets the game's Sum, or refuses the game.
func (r *reader) checkSums() {
	c := &r.sums
	low, high := c.lowest.ceiling(), c.highest.floor()
	coarse := high-low > sumTolerance*c.largest
	if coarse && c.floor32 > c.ceiling32 {
		r.refuseSums(c.lowest, c.highest)
		return
	}
	if high > low {
		r.warnf(c.highest.offset, "the sum of the payoffs varies by %.3g between plays; "+
			"the game is taken as constant-sum, with the first player's payoffs", high-low)
	}
	if coarse {
		r.tree.Sum = roundestBetween(c.floor32, c.ceiling32)
	} else if couldBeZero := min(low, high) <= 0 && 0 <= max(low, high); !couldBeZero {
		// Fifteen digits make 0.1 + 0.2 into 0.3.
		r.tree.Sum, _ = strconv.ParseFloat(strconv.FormatFloat(c.plainest.paid.sum(), 'g', 15, 64), 64)
	}
}

// roundestBetween returns a number of few digits in an interval.
func roundestBetween(low, high float64) (x float64) {
	for digits := 1; (x < low || x > high) && digits <= 17; digits++ {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(low/2+high/2, 'g', digits, 64), 64)
	}
	return x
}

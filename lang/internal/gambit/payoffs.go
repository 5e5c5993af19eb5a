package gambit

import (
	"fmt"
	"math"
	"strconv"
)

// sumTolerance is how much the players' total may vary, as a share of the
// largest payoff, for a file to be taken as constant-sum but rounded.
const sumTolerance = 1e-9

// sumCheck keeps the leaves that decide whether a game is constant-sum.
type sumCheck struct {
	leaves          int
	lowest, highest leaf
	// plainest has the smallest payoffs, and so the least rounding in its sum.
	plainest leaf
	// largest is among the leaves' payoffs, and largestTerm among the outcomes
	// that add up to them.
	largest, largestTerm float64
}

type leaf struct {
	paid payoffs
	place
}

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
	r.sums.largestTerm = max(r.sums.largestTerm, paid.size())
	return paid
}

func (r *reader) addLeaf(paid payoffs, at place) {
	sum := paid.sum()
	if math.IsInf(sum, 0) || math.IsNaN(sum) {
		r.failf(at.offset, "the total of the payoffs %w", errTooLarge)
	}
	c, l := &r.sums, leaf{paid, at}
	if c.leaves++; c.leaves == 1 {
		c.lowest, c.highest, c.plainest = l, l, l
	}
	if sum < c.lowest.paid.sum() {
		c.lowest = l
	}
	if sum > c.highest.paid.sum() {
		c.highest = l
	}
	if paid.size() < c.plainest.paid.size() {
		c.plainest = l
	}
	c.largest = max(c.largest, paid.size())
}

// checkSums sets the game's Sum, or refuses the game.
func (r *reader) checkSums() {
	c := &r.sums
	low, high := c.lowest.paid.sum(), c.highest.paid.sum()
	noise := 64 * epsilon * max(c.largest, c.largestTerm)
	if high-low > noise+sumTolerance*c.largest {
		r.refuseSums(c.lowest, c.highest)
		return
	}
	if high-low > noise {
		r.warnf(c.highest.offset, "the sum of the payoffs varies by %.3g between plays; "+
			"the game is taken as constant-sum, with the first player's payoffs", high-low)
	}
	if sum := c.plainest.paid.sum(); math.Abs(sum) > 64*epsilon*c.plainest.paid.size() && (low > 0 || high < 0) {
		// Fifteen digits make 0.1 + 0.2 into 0.3.
		r.tree.Sum, _ = strconv.ParseFloat(strconv.FormatFloat(sum, 'g', 15, 64), 64)
	}
}

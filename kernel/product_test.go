package kernel

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/system/slab"
)

const testSize = 120 // of the vectors in a product

// randomUses leaves room for rows and columns that are padded to a multiple of pad.
func randomUses(random *rand.Rand, count, height, width, pad int) []Use {
	room := func(length int) int32 { return int32(testSize - (length+pad-1)/pad*pad + 1) }
	uses := make([]Use, count)
	for i := range uses {
		uses[i] = Use{random.Int32N(room(height)), random.Int32N(room(width)), random.NormFloat64()}
	}
	return uses
}

func spellOut(height, width int, entry func(row, column int) float64, uses []Use) (entries []Entry) {
	for _, use := range uses {
		for row := range height {
			for column := range width {
				entries = append(entries, Entry{use.Row + int32(row), use.Column + int32(column), use.Scale * entry(row, column)})
			}
		}
	}
	return entries
}

// checkProduct compares a product with the sum over its entries, with part of the reach cold.
func checkProduct[T Float](t *testing.T, what string, p *Product[T], entries []Entry, seed int) {
	t.Helper()
	random := seeded(seed)
	reach, want := numbers[T](random, testSize, 0, 1), numbers[T](random, testSize, -1, 1)
	clear(reach[:seed%3*40])
	loss, input := guard(want, seed), guard(reach, seed+1)
	sums := make([]float64, testSize)
	for _, e := range entries {
		sums[e.Row] += e.Value * float64(reach[e.Column])
	}
	for i, sum := range sums {
		want[i] += T(sum)
	}
	p.Apply(loss.inner, input.inner, &Workspace[T]{SkipCold: seed%2 == 0})
	loss.check(t, what, want)
	input.check(t, what+": the reach", reach)
}

func TestDenseBlocks(t *testing.T) { onEverySet(t, testDense[float64], testDense[float32]) }

func testDense[T Float](t *testing.T, set *Set[T]) {
	for height := 1; height <= 18; height++ {
		for width := 1; width <= 15; width++ {
			random := seeded(height*100 + width)
			block, uses := numbers[float64](random, height*width, -1, 1), randomUses(random, 1+(height+width)%10, height, width, Pad)
			entry := func(row, column int) float64 { return block[row*width+column] }
			p := set.NewProduct()
			p.AddDense(height, width, entry, uses)
			// A second block of the same size may share the first one's tables.
			negated := func(row, column int) float64 { return -0.5 * entry(row, column) }
			others := randomUses(random, 1+height%3, height, width, Pad)
			p.AddDense(height, width, negated, others)
			entries := append(spellOut(height, width, entry, uses), spellOut(height, width, negated, others)...)
			checkProduct(t, fmt.Sprintf("%d by %d", height, width), p, entries, height+width)
		}
	}
}

func TestSparseEntries(t *testing.T) { onEverySet(t, testSparse[float64], testSparse[float32]) }

func testSparse[T Float](t *testing.T, set *Set[T]) {
	for rows := range int32(40) {
		random := seeded(int(rows))
		var entries []Entry
		var siblings [][2]int32
		for row := range rows {
			siblings = append(siblings, [2]int32{row, testSize - 1 - row})
			for _, column := range random.Perm(testSize)[:random.IntN(12)] {
				entries = append(entries, Entry{row, int32(column), random.NormFloat64()})
				if row%3 > 0 && column%8 > 0 {
					entries = append(entries, Entry{testSize - 1 - row, int32(column), random.NormFloat64()})
				}
			}
		}
		if rows%2 == 0 {
			slices.SortFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Column, b.Column) })
		}
		p := set.NewProduct()
		p.AddEntries(entries, siblings)
		if rows == 38 && (len(p.sliced[0].slices) == 0 || len(p.sliced[1].slices) == 0) {
			t.Error("one of the two forms goes untested")
		}
		checkProduct(t, fmt.Sprint(rows, " rows"), p, entries, int(rows))
	}
}

func TestMatchups(t *testing.T) { onEverySet(t, testMatchups[float64], testMatchups[float32]) }

func testMatchups[T Float](t *testing.T, set *Set[T]) {
	for seed := range 200 {
		random := seeded(seed)
		cards := [2][][]int32{randomHands(random, 1+seed%35, seed%3), randomHands(random, 1+seed*7%33, seed%3)}
		m := randomMatchup(random, cards, seed%2 == 1)
		rows, columns := &m.Sides[0], &m.Sides[1]
		for row := range cards[0] {
			rows.Twins = append(rows.Twins, float64(row%3)-0.5*float64(row%2))
		}
		// In a third of the games, columns share lanes.
		if seed/3%3 == 0 {
			columns.Count = 1 + random.IntN(columns.Count)
			for column := range columns.Lanes {
				columns.Lanes[column], columns.Weights[column] = int32(column%columns.Count), columns.Weights[column%columns.Count]
			}
		}
		entry := func(row, column int) float64 {
			weight := rows.Weights[row] * columns.Weights[column]
			switch mine, theirs := cards[0][row], cards[1][column]; {
			case weight != 0 && slices.Equal(mine, theirs):
				return rows.Twins[row]
			case slices.ContainsFunc(mine, func(card int32) bool { return slices.Contains(theirs, card) }):
				return 0
			case len(rows.Strengths) > 0:
				return weight * float64(cmp.Compare(rows.Strengths[row], columns.Strengths[column]))
			}
			return weight
		}
		byLane := func(row, lane int) (sum float64) {
			for column := lane; column < len(cards[1]); column += columns.Count {
				sum += entry(row, column)
			}
			return sum
		}
		p, uses := set.NewProduct(), randomUses(random, 1+seed%37, rows.Count, len(cards[1]), Slack)
		p.AddMatchup(m, uses, NewSweeps[T](new(Tables)))
		checkProduct(t, fmt.Sprint("seed ", seed), p, spellOut(rows.Count, columns.Count, byLane, uses), seed)
		if len(rows.Strengths) == 0 || !m.ServeFolds() {
			continue
		}
		folds := randomUses(random, 1+seed%29, rows.Count, len(cards[1]), Slack)
		for i := range folds[:len(folds)*2/3] {
			folds[i].Column = uses[random.IntN(len(uses))].Column
		}
		showdowns, served := ShareColumns(uses, folds)
		p = set.NewProduct()
		p.AddShowdown(m, showdowns, served, 0.5, NewSweeps[T](new(Tables)))
		entries := spellOut(rows.Count, columns.Count, byLane, uses)
		rows.Strengths, rows.Twins = nil, make([]float64, rows.Count) // which makes byLane a fold's
		entries = append(entries, spellOut(rows.Count, columns.Count, func(row, lane int) float64 { return byLane(row, lane) / 2 }, folds)...)
		checkProduct(t, fmt.Sprint("seed ", seed, " with folds"), p, entries, seed)
	}
}

func TestSweepsWrittenAfresh(t *testing.T) {
	onEverySet(t, testSweepsWrittenAfresh[float64], testSweepsWrittenAfresh[float32])
}

// One workspace serves every sweep in turn, so nothing of one may be left for the next.
func testSweepsWrittenAfresh[T Float](t *testing.T, set *Set[T]) {
	kept, afresh, random := set.NewProduct(), set.NewProduct(), seeded(1)
	for i := range 60 {
		m := randomMatchup(random, [2][][]int32{randomHands(random, 1+i*11%35, i%3), randomHands(random, 1+i*7%33, i%3)}, i%2 == 1)
		uses := randomUses(random, 1+i%37, m.Sides[0].Count, m.Sides[1].Count, Slack)
		if _, folds := ShareColumns(nil, uses[1:]); i%2 == 1 && m.ServeFolds() {
			kept.AddShowdown(m, uses, folds, 2, NewSweeps[T](new(Tables)))
			afresh.AddShowdown(m, uses, folds, 2, nil)
		} else {
			kept.AddMatchup(m, uses, NewSweeps[T](new(Tables)))
			afresh.AddMatchup(m, uses, nil)
		}
	}
	want, got, reach, work := NewVector[T](testSize), NewVector[T](testSize), numbers[T](random, testSize, 0, 1), new(Workspace[T])
	kept.Apply(want, reach, new(Workspace[T]))
	if afresh.Apply(got, reach, work); !slices.Equal(got, want) {
		t.Errorf("written afresh, the losses are\n%v, and kept,\n%v", got, want)
	}
	if count := testing.AllocsPerRun(3, func() { afresh.Apply(got, reach, work) }); count > 0 {
		t.Errorf("a product allocates %v times", count)
	}
}

type givenMatchup Matchup

func (m *givenMatchup) Describe(to *Matchup) { *to = Matchup(*m) }

// randomMatchup gives each hand its own lane.
func randomMatchup(random *rand.Rand, cards [2][][]int32, ranked bool) *givenMatchup {
	m := &givenMatchup{Hands: NewHands(cards[0], cards[1]), Scale: 1, TwinSign: 1}
	for side, hands := range cards {
		s := &m.Sides[side]
		s.Count, s.Weights = len(hands), numbers[float64](random, len(hands), 0.2, 1)
		for hand := range int32(len(hands)) {
			if s.Lanes, s.Places = append(s.Lanes, hand), append(s.Places, hand); ranked {
				s.Strengths = append(s.Strengths, random.Int32N(9)-4)
			}
		}
	}
	if ranked {
		rankings := (*Matchup)(m).Rank(new(slab.Of[int32]))
		m.Sides[0].Ranking, m.Sides[1].Ranking = rankings[0], rankings[1]
	}
	return m
}

// randomHands are distinct, and have one card, two, or either, by kind.
func randomHands(random *rand.Rand, count, kind int) (hands [][]int32) {
	for low := range int32([]int{40, 10, 10}[kind]) {
		if kind != 1 {
			hands = append(hands, []int32{low})
		}
		for high := low + 1; kind != 0 && high < 10; high++ {
			hands = append(hands, []int32{low, high})
		}
	}
	random.Shuffle(len(hands), func(i, j int) { hands[i], hands[j] = hands[j], hands[i] })
	return hands[:count]
}

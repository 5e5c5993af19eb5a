package kernel

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
	"unsafe"
)

// Matchup is a block whose entry for two hands that share no card is the
// product of their weights, times the sign of the row's strength less the
// column's if there are strengths. Hands with the same cards are twins, and
// the entry for any others that share one is zero.
//
// A row or a column of the block is a lane, and the sum over its hands. Those
// must have the same weight, and a row's must have the same sums as its first.
type Matchup struct {
	*Hands
	// Sides has the rows and then the columns.
	Sides [2]MatchupSide
	// Scale multiplies every entry, and TwinSign those of twins as well.
	Scale, TwinSign float64
}

// MatchupSide is one player's part of a Matchup.
type MatchupSide struct {
	// Lanes has each hand's lane or else -1, and Count is their number.
	Lanes []int32
	Count int
	// Places takes each hand to its index in the next three.
	Places    []int32
	Weights   []float64
	Strengths []int32
	// Twins, on one side at most, has the entries of twins whose weights are not zero. Without it they are zero.
	Twins []float64
	// Ranking comes from Rank, if there are strengths.
	Ranking
}

// MatchupSource is a pointer. It describes a matchup, the same at every call and without allocating.
type MatchupSource interface{ Describe(*Matchup) }

// Tables lets matchups share the tables that they have in common, across precisions too.
type Tables struct {
	byHash  map[uint64][]byte
	scripts map[MatchupSource]script
	drafter scriptWriter
}

// Sweeps keeps one for each source.
type Sweeps[T Float] struct {
	tables   *Tables
	bySource map[MatchupSource]*sweep[T]
}

// NewSweeps returns none yet.
func NewSweeps[T Float](tables *Tables) *Sweeps[T] {
	return &Sweeps[T]{tables, map[MatchupSource]*sweep[T]{}}
}

// AddMatchup adds uses of a matchup, and keeps the slice of them. Its rows and
// columns need Slack after them.
//
// Given nowhere to keep the sweep, it writes it afresh for each Apply. That gives
// the same bits, and costs about as much as ten uses.
func (p *Product[T]) AddMatchup(source MatchupSource, uses []Use, kept *Sweeps[T]) {
	var m Matchup
	source.Describe(&m)
	p.coverUses(&m, uses)
	if kept == nil {
		p.sweeps = append(p.sweeps, placedSweep[T]{source: source, uses: uses})
		return
	}
	if t := kept.tables; kept.bySource[source] == nil {
		s := &sweep[T]{script: t.script(source, &m)}
		s.weigh(&m, t.drafter.rowLanes)
		s.rowWeights, s.columnWeights = intern(t, s.rowWeights), intern(t, s.columnWeights)
		s.factors, s.foldFactors = intern(t, s.factors), intern(t, s.foldFactors)
		kept.bySource[source] = s
	}
	p.sweeps = append(p.sweeps, placedSweep[T]{kept: kept.bySource[source], uses: uses})
}

func (p *Product[T]) coverUses(m *Matchup, uses []Use) {
	for _, use := range uses {
		p.cover(use.Row, use.Column, paddedForSweeps(m.Sides[0].Count), paddedForSweeps(m.Sides[1].Count))
	}
}

// script leaves the matchup's rows in the drafter.
func (t *Tables) script(source MatchupSource, m *Matchup) script {
	s, known := t.scripts[source]
	if known {
		t.drafter.findRows(m)
		return s
	}
	s = t.drafter.write(m)
	s.ascending, s.tiers, s.formulas = intern(t, s.ascending), intern(t, s.tiers), intern(t, s.formulas)
	s.rows, s.columns = intern(t, s.rows), intern(t, s.columns)
	if t.scripts == nil {
		t.scripts = map[MatchupSource]script{}
	}
	t.scripts[source] = s
	return s
}

// weigh fills in all but the script. It uses the sweep's memory again.
func (s *sweep[T]) weigh(m *Matchup, rowLanes []rowLane) {
	rows, columns := &m.Sides[0], &m.Sides[1]
	s.height, s.width, s.sign = rows.Count, columns.Count, 1
	if len(rows.Strengths) > 0 {
		s.sign = -1
	}
	s.columnWeights = zeroed(s.columnWeights, paddedForSweeps(columns.Count))
	weights, places := s.columnWeights, columns.Places[:len(columns.Lanes)]
	for hand, lane := range columns.Lanes {
		if lane >= 0 {
			weights[lane] = T(columns.Weights[places[hand]])
		}
	}
	s.rowWeights = zeroed(s.rowWeights, len(s.formulas))
	weights = s.rowWeights[:len(rowLanes)]
	for row, lane := range rowLanes {
		weights[row] = T(rows.Weights[rows.Places[lane.first]] * (m.Scale * float64(lane.hands)))
	}
	s.correctTwins(m, rowLanes)
}

func (s *sweep[T]) correctTwins(m *Matchup, rowLanes []rowLane) {
	rows, columns := &m.Sides[0], &m.Sides[1]
	ranked, entries := len(rows.Strengths) > 0, len(rows.Twins)+len(columns.Twins) > 0
	s.factors, s.foldFactors = s.factors[:0], s.foldFactors[:0]
	if ranked && m.ServeFolds() {
		s.foldFactors = s.miscounts(s.foldFactors, m, rowLanes)
	}
	switch {
	case !entries && rows.twinsTie:
		return
	case !entries && !ranked:
		s.factors = s.miscounts(s.factors, m, rowLanes)
	default:
		s.factors = zeroed(s.factors, len(s.formulas))
		for row, lane := range rowLanes {
			if s.formulas[row].twin != zeroSlot {
				s.factors[row] = s.sign * T(m.twinCorrection(lane.first, m.Scale*float64(lane.hands)))
			}
		}
	}
	if !slices.ContainsFunc(s.factors, func(factor T) bool { return factor != 0 }) {
		s.factors = s.factors[:0]
	}
}

// miscounts are the factors of a fold at which twins have no entry. Without a twin, a row's multiplies zeroSlot.
func (s *sweep[T]) miscounts(factors []T, m *Matchup, rowLanes []rowLane) []T {
	factors = zeroed(factors, len(s.formulas))
	for row, lane := range rowLanes {
		factors[row] = T(-m.counted[lane.first])
	}
	return factors
}

// twinCorrection is the multiple of its twin's weighted reach that a row lacks
// after the twin was counted once in the total and taken out once a card.
func (m *Matchup) twinCorrection(hand int32, scale float64) float64 {
	rows, columns := &m.Sides[0], &m.Sides[1]
	row, column := rows.Places[hand], columns.Places[m.twins[hand]]
	counted, entry := m.counted[hand], 0.0
	if len(rows.Strengths) > 0 {
		counted *= float64(cmp.Compare(rows.Strengths[row], columns.Strengths[column]))
	}
	if len(rows.Twins) > 0 {
		entry = rows.Twins[row]
	} else if len(columns.Twins) > 0 {
		entry = columns.Twins[column]
	}
	if entry != 0 {
		if weight := rows.Weights[row] * scale * columns.Weights[column]; weight != 0 {
			return m.TwinSign*entry*scale/weight - counted
		}
	}
	return -counted
}

func paddedForSweeps(hands int) int { return (hands + widestSweep - 1) / widestSweep * widestSweep }

// zeroed uses a slice's memory again if there is enough.
func zeroed[E comparable](old []E, length int) []E {
	old = slices.Grow(old[:0], length)[:length]
	clear(old)
	return old
}

var tableSeed = maphash.MakeSeed()

// intern returns a copy of a table: an earlier one, if it has the same bytes.
func intern[E comparable](t *Tables, table []E) []E {
	if len(table) == 0 {
		return nil
	}
	key := maphash.Bytes(tableSeed, contents(table))
	if !bytes.Equal(t.byHash[key], contents(table)) {
		if t.byHash == nil {
			t.byHash = map[uint64][]byte{}
		}
		t.byHash[key] = contents(slices.Clone(table))
	}
	return unsafe.Slice((*E)(unsafe.Pointer(&t.byHash[key][0])), len(table))
}

func contents[E comparable](table []E) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(table))), len(table)*int(unsafe.Sizeof(*new(E))))
}

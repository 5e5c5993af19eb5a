package quotient

import (
	"cmp"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// payoffs remembers where the endings of each round lie, for each width of rows.
type payoffs struct {
	// everySwap leads from any board to the one that has its blocks.
	everySwap *game.Classes
	twins     []int32
	endings   map[[2]sideKey][]endings
}

// endings is those of a round that share a multiple. Their scales are over a power of two, which keeps them within float32.
type endings struct {
	uses  []kernel.Use
	power float64
}

func newPayoffs(f *game.Form) payoffs {
	return payoffs{f.Classes(0), f.Twins(), map[[2]sideKey][]endings{}}
}

func (l *layout) endingsAt(keys [2]sideKey, multiples int) []endings {
	if known := l.endings[keys]; known != nil {
		return known
	}
	list, rows, columns := make([]endings, multiples), l.arranged(keys[0].part), l.arranged(keys[1].part)
	for _, e := range l.rounds.Rounds[keys[0].round].Endings {
		if of := &list[e.Multiple]; e.Payoff != 0 {
			use := kernel.Use{Row: rows.position(e.Rows[0]) * keys[0].stride, Column: columns.position(e.Rows[1]) * keys[1].stride, Scale: e.Payoff}
			_, exponent := math.Frexp(e.Payoff)
			of.uses, of.power = append(of.uses, use), max(of.power, math.Ldexp(1, exponent))
		}
	}
	for _, of := range list {
		slices.SortStableFunc(of.uses, func(a, b kernel.Use) int { return cmp.Compare(a.Row, b.Row) })
		for i := range of.uses {
			of.uses[i].Scale /= of.power
		}
	}
	l.endings[keys] = list
	return list
}

// addPayoffs gives each of a board's blocks the form that costs least.
func (l *layout) addPayoffs(b game.Board, keys [2]sideKey, stage *plan.Stage, unit *plan.Unit) {
	source, _ := l.everySwap.OfBoard(b)
	multiples, height, width := l.rounds.Boards[source].Multiples, unit.Seats[0].Count, unit.Seats[1].Count
	for i, of := range l.endingsAt(keys, len(multiples)) {
		if len(of.uses) == 0 {
			continue
		}
		block, factor := &l.rounds.Blocks[multiples[i].Block], multiples[i].Factor*of.power/l.plan.Divisor*float64(unit.Boards)
		dense, sweep := plan.DenseCycles(height, width, len(of.uses)), plan.SweepCycles(height, width, len(of.uses))
		if block.Linear(l.twins) && sweep < dense {
			stage.Sweeps, unit.Factors = append(stage.Sweeps, plan.Uses{Block: multiples[i].Block, At: of.uses}), append(unit.Factors, factor)
			stage.Cycles += sweep
			continue
		}
		stage.Dense, stage.Cycles = append(stage.Dense, plan.Uses{Block: int32(len(l.plan.Matrices)), At: of.uses}), stage.Cycles+dense
		l.plan.Matrices = append(l.plan.Matrices, l.spell(block, unit.Model, factor))
	}
}

// spell adds up a block's entries for each pair of lanes. Each hand of a lane has the same sums.
func (l *layout) spell(block *game.Block, model *plan.Model, factor float64) plan.Matrix {
	m, hands := plan.Matrix{Height: model.Seats[0].Count, Width: model.Seats[1].Count}, l.form.Hands()
	m.Entries = make([]float64, int(m.Height)*int(m.Width))
	firsts, sizes := model.Seats[0].Members()
	for row, i := range firsts {
		sums := m.Entries[row*int(m.Width):]
		for j, column := range model.Seats[1].Of {
			if column >= 0 {
				sums[column] += factor * float64(sizes[row]) * block.Entry(hands, int(model.Block[0][i]), int(model.Block[1][j]))
			}
		}
	}
	return m
}

// measure finds the plan's stake and divisor, which do not depend on the swaps in use.
func measure(p *plan.Plan) (err error) {
	const mostSizes = 1 << 15
	r, classes := p.Form.Rounds, p.Form.Classes(0)
	boards, endings := make([]float64, len(r.Boards)), 0
	for b := range r.Boards {
		model, _ := classes.OfBoard(game.Board(b))
		if boards[model]++; boards[model] == 1 {
			endings += len(r.Rounds[r.Boards[b].Round].Endings)
		}
	}
	var sizes, totals, peaks []float64
	var uniform [2]uniformReaches
	largest, seen := 0.0, 0
	p.Stake = 0
	for b, board := range r.Boards {
		if boards[b] == 0 {
			continue
		}
		round := &r.Rounds[board.Round]
		for player := range uniform {
			uniform[player].enter(board.Depth, round.Choices[player])
		}
		totals, peaks = totals[:0], peaks[:0]
		for _, m := range board.Multiples {
			total, peak := p.Form.BlockOn(game.Board(b), m).Size()
			totals, peaks = append(totals, total*math.Abs(m.Factor)*boards[b]), append(peaks, peak*math.Abs(m.Factor))
		}
		for _, e := range round.Endings {
			p.Stake += math.Abs(e.Payoff) * totals[e.Multiple] * uniform[0].at(e.Rows[0]) * uniform[1].at(e.Rows[1])
			if size := math.Abs(e.Payoff) * peaks[e.Multiple]; size != 0 {
				if largest = max(largest, size); seen%(1+endings/mostSizes) == 0 {
					sizes = append(sizes, size)
				}
				seen++
			}
		}
	}
	if largest != 0 {
		sizes = append(sizes, largest)
	}
	p.Divisor, err = plan.DivisorFor(sizes)
	return err
}

// uniformReaches has those of a player's rows under uniform play, by depth and number.
type uniformReaches [][]float64

func (u *uniformReaches) at(row game.Row) float64 { return (*u)[row.Depth][row.Number] }

func (u *uniformReaches) enter(depth int32, choices []game.Choice) {
	if int(depth) == len(*u) {
		*u = append(*u, []float64{1})
	}
	rows := &(*u)[depth]
	*rows = (*rows)[:1]
	for _, choice := range choices {
		for range choice.Actions {
			*rows = append(*rows, u.at(choice.Parent)/float64(choice.Actions))
		}
	}
}

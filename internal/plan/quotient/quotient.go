// Package quotient lays out a game that is factored by board, with one copy of
// each class of boards and of hands. plan.Quotient states the result.
//
// The decisions of a board that others extend lie in the trunk. Everything else
// on a board is a unit. A round is arranged once, in rows of any width, so the
// work and the plan grow with the boards and the rounds, and not with their product.
//
// The solver calls it too, for a lock or a strategy that breaks some swaps.
package quotient

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// Lay fills in a plan that has only a form with rounds, using all of its swaps.
func Lay(p *plan.Plan) error {
	if err := measure(p); err != nil {
		return err
	}
	if !trunkFits(p.Form) {
		return errors.New("the game is too large: a part that cannot be cut has over two billion sequences")
	}
	var mu sync.Mutex
	plans := map[game.Swaps]*plan.Plan{0: p}
	var under func(game.Swaps) *plan.Plan
	under = func(broken game.Swaps) *plan.Plan {
		mu.Lock()
		defer mu.Unlock()
		if broken &= 1<<len(p.Form.Swaps()) - 1; plans[broken] == nil {
			other := *p
			lay(&other, broken, under)
			plans[broken] = &other
		}
		return plans[broken]
	}
	lay(p, 0, under)
	return nil
}

// trunkFits holds the largest trunk, which is that with no swaps, to half of the positions.
func trunkFits(f *game.Form) bool {
	extended := extendedBoards(f.Rounds)
	for player, treeplex := range f.Players {
		rows, largest := make([]int64, len(f.Rounds.Rounds)), int64(0)
		for i, round := range f.Rounds.Rounds {
			for _, choice := range round.Choices[player] {
				rows[i] += int64(choice.Actions)
			}
			largest = max(largest, rows[i])
		}
		for b, board := range f.Rounds.Boards {
			if extended[b] {
				largest += rows[board.Round]
			}
		}
		if largest*int64(kernel.Padded(len(treeplex.Hands))) > math.MaxInt32/2 {
			return false
		}
	}
	return true
}

func extendedBoards(r *game.Rounds) []bool {
	extended := make([]bool, len(r.Boards))
	for _, board := range r.Boards[1:] {
		extended[board.Parent] = true
	}
	return extended
}

// layout is a plan in the making.
type layout struct {
	*plan.Quotient
	plan     *plan.Plan
	form     *game.Form
	rounds   *game.Rounds
	extended []bool

	laneTable
	payoffs
	arrangements map[part]*arrangement
	sides        map[sideKey]*plan.Side
	ports        map[portsKey][]kernel.Run
	// inTrunk has the arrangement of each model that others extend, and where its rows start.
	inTrunk [2]map[game.Board]trunkRows
}

type trunkRows struct {
	*arrangement
	start int32
}

type sideKey struct {
	part
	stride int32
}

type portsKey struct {
	sideKey
	lastInTrunk game.Board
}

func lay(p *plan.Plan, broken game.Swaps, under func(game.Swaps) *plan.Plan) {
	f := p.Form
	l := &layout{
		Quotient: &plan.Quotient{Classes: f.Classes(broken), Boards: make([]*plan.Model, len(f.Rounds.Boards)), Units: make([]plan.Unit, 1), Under: under},
		plan:     p, form: f, rounds: f.Rounds, extended: extendedBoards(f.Rounds),
		laneTable: newLaneTable(), payoffs: newPayoffs(f),
		arrangements: map[part]*arrangement{}, sides: map[sideKey]*plan.Side{}, ports: map[portsKey][]kernel.Run{},
	}
	p.Stages, p.Matrices, p.Matchups = make([]plan.Stage, 1), nil, f.Rounds.Blocks
	var models []game.Board
	for b := range game.Board(len(f.Rounds.Boards)) {
		if model, _ := l.Classes.OfBoard(b); model == b {
			models = append(models, b)
			l.addModel(b)
		}
	}
	for player := range l.inTrunk {
		l.layTrunk(player, models)
	}
	p.Stages, l.Units = slices.Grow(p.Stages, len(models)), slices.Grow(l.Units, len(models))
	for _, b := range models {
		if !l.extended[b] || len(l.round(b).Endings) > 0 {
			l.addUnit(b)
		}
	}
	p.SetQuotient(l.Quotient)
}

func (l *layout) round(b game.Board) *game.Round { return &l.rounds.Rounds[l.rounds.Boards[b].Round] }

func (l *layout) addModel(b game.Board) {
	boards, firsts := l.Classes.Within(b)
	model, board := &plan.Model{Boards: int32(boards)}, &l.rounds.Boards[b]
	_, model.Block = l.everySwap.OfBoard(b)
	for player := range model.Seats {
		if b == 0 {
			model.Seats[player].Lanes = l.lanesFor(firsts[player], nil, nil)
			continue
		}
		model.Seats[player].Lanes = l.lanesFor(firsts[player], l.form.AbsentOn(b)[player], l.Boards[board.Parent].Seats[player].Lanes)
	}
	l.Boards[b] = model
}

func (l *layout) arranged(k part) *arrangement {
	if l.arrangements[k] == nil {
		l.arrangements[k] = arrange(&l.rounds.Rounds[k.round], k)
	}
	return l.arrangements[k]
}

func (l *layout) layTrunk(player int, models []game.Board) {
	side, placed := &l.plan.Stages[0].Sides[player], map[game.Board]trunkRows{}
	l.inTrunk[player] = placed
	for _, b := range models {
		if board := &l.rounds.Boards[b]; l.extended[b] {
			placed[b] = trunkRows{l.arranged(part{board.Round, board.Depth, player, true, false}), side.RowEnd}
			side.RowEnd += placed[b].rows * l.Boards[b].Seats[player].Stride()
		}
	}
	side.PortEnd = side.RowEnd + l.Boards[0].Seats[player].Stride()
	side.Size = side.PortEnd
	for _, b := range models {
		if l.extended[b] {
			l.addToTrunk(player, b)
		}
	}
	side.Size += kernel.Slack
	l.plan.Stages[0].Cycles += plan.CyclesPerSequence * int64(side.RowEnd)
}

// addToTrunk links the bands that hang from ports straight to the rows for which those stand.
func (l *layout) addToTrunk(player int, b game.Board) {
	side, rows, seats := &l.plan.Stages[0].Sides[player], l.inTrunk[player][b], &l.Boards[b].Seats[player]
	seats.Places, seats.FirstBand = rows.places, int32(len(side.Bands))
	stride, patterns := seats.Stride(), l.patterns(player, b)
	for _, spread := range rows.bands {
		band := spread.widened(stride, rows.start, side.Weights)
		if port := spread.parent - rows.rows; port >= 0 {
			if band.Link = nil; band.Actions > 1 {
				band.Parent, side.Size = side.Size, side.Size+band.Stride
			}
			for i, row := range rows.ports[port:][:spread.count] {
				for _, run := range patterns[row.Depth] {
					run.Child, run.Parent = run.Child+band.Parent+int32(i)*stride, run.Parent+l.locate(player, b, row)
					band.Link = append(band.Link, run)
				}
			}
		}
		side.Bands, side.Weights = append(side.Bands, band), side.Weights+band.Stride
	}
}

// locate is the position in the trunk of a row, as seen from a board.
func (l *layout) locate(player int, b game.Board, row game.Row) int32 {
	if row.Number == 0 {
		return l.plan.Stages[0].Sides[player].RowEnd
	}
	holder := l.rounds.Ancestor(b, row.Depth)
	rows := l.inTrunk[player][holder]
	return rows.start + rows.own[row.Number]*l.Boards[holder].Seats[player].Stride()
}

// patterns ties a board's lanes to those at each depth above it, and at its own.
func (l *layout) patterns(player int, b game.Board) [][]kernel.Run {
	patterns := make([][]kernel.Run, l.rounds.Boards[b].Depth+1)
	for depth := range patterns {
		above := l.rounds.Ancestor(b, int32(depth))
		patterns[depth] = l.pattern(l.Boards[b].Seats[player].Lanes, l.Boards[above].Seats[player].Lanes)
	}
	return patterns
}

// portsOf ties a unit's ports to the trunk. Most units have those of a sibling.
func (l *layout) portsOf(b game.Board, k sideKey) []kernel.Run {
	key := portsKey{k, b}
	if !l.extended[b] {
		key.lastInTrunk = l.rounds.Boards[b].Parent
	}
	if l.ports[key] == nil {
		rows := l.arranged(k.part)
		ports := make([]kernel.Run, len(rows.ports))
		for i, row := range rows.ports {
			above := l.Boards[l.rounds.Ancestor(b, row.Depth)].Seats[k.player]
			ports[i] = kernel.Run{Child: (rows.rows + int32(i)) * k.stride, Parent: l.locate(k.player, b, row), Length: above.Stride()}
		}
		l.ports[key] = ports
	}
	return l.ports[key]
}

func (l *layout) addUnit(b game.Board) {
	board, model := &l.rounds.Boards[b], l.Boards[b]
	unit, stage := plan.Unit{Model: model}, plan.Stage{}
	var keys [2]sideKey
	for player := range keys {
		seats, side := &model.Seats[player], &stage.Sides[player]
		keys[player] = sideKey{part{board.Round, board.Depth, player, !l.extended[b], true}, seats.Stride()}
		rows := l.arranged(keys[player].part)
		if l.sides[keys[player]] == nil {
			l.sides[keys[player]] = rows.widened(seats.Stride())
		}
		*side = *l.sides[keys[player]]
		side.Ports = l.portsOf(b, keys[player])
		unit.Patterns[player], unit.Depths[player] = l.patterns(player, b), rows.depths
		if !l.extended[b] {
			model.Stage, seats.Places = int32(len(l.plan.Stages)), rows.places
		}
		stage.Cycles += plan.CyclesPerSequence * int64(side.RowEnd)
	}
	l.addPayoffs(b, keys, &stage, &unit)
	l.plan.Stages, l.Units = append(l.plan.Stages, stage), append(l.Units, unit)
}

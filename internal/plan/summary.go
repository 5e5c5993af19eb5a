package plan

import "github.com/efgc/efgc/internal/game"

// Summary is the outline of a plan that efgc info shows.
type Summary struct {
	// Units counts the subtrees that threads and ranks can share out.
	Units int `json:"units"`
	// Bands counts each player's runs of a local rule in one pass.
	Bands [2]int `json:"bands"`
	// Solved counts each player's sequences, with one for all those that a symmetry exchanges.
	Solved [2]int `json:"sequences_solved"`
	// LanesFilled is the fraction of each player's padded rows that holds sequences.
	LanesFilled [2]float64   `json:"lanes_filled"`
	Payoffs     []PayoffForm `json:"payoffs"`
}

// PayoffForm counts the parts of the payoff matrix that have one form.
type PayoffForm struct {
	// Form is "dense", "constant" (a fold), "ranked" (a showdown), "factored" (past ⊗ future) or "sparse".
	Form string `json:"form"`
	// Blocks are distinct, Uses counts their places, and Entries the numbers that those cover.
	Blocks  int   `json:"blocks"`
	Uses    int   `json:"uses"`
	Entries int64 `json:"entries"`
}

// Summary outlines the plan.
func (p *Plan) Summary() Summary {
	s := Summary{Units: len(p.Stages) - 1, Payoffs: []PayoffForm{}}
	for player := range s.Bands {
		rows := 0
		for _, stage := range p.Stages {
			s.Bands[player] += len(stage.Sides[player].Bands)
			rows += int(stage.Sides[player].RowEnd)
		}
		s.Solved[player] = p.solved(player)
		s.LanesFilled[player] = float64(max(s.Solved[player]-1, 1)) / float64(max(rows, 1))
	}
	for _, form := range p.payoffForms() {
		if form.Uses > 0 {
			s.Payoffs = append(s.Payoffs, *form)
		}
	}
	return s
}

func (p *Plan) solved(player int) int {
	if p.quotient == nil {
		_, sequences := p.Form.Players[player].Size()
		return sequences
	}
	sequences := 1
	for b, model := range p.quotient.Boards {
		if model != nil {
			sequences += int(p.Form.Rounds.Round(game.Board(b)).Rows(player)) * int(model.Seats[player].Count)
		}
	}
	return sequences
}

func (p *Plan) payoffForms() []*PayoffForm {
	dense, sparse := &PayoffForm{Form: "dense", Blocks: len(p.Matrices)}, &PayoffForm{Form: "sparse", Blocks: 1}
	constant, ranked := &PayoffForm{Form: "constant"}, &PayoffForm{Form: "ranked"}
	sweepForm := func(block int32) *PayoffForm {
		if len(p.Matchups[block].Strengths[0]) > 0 {
			return ranked
		}
		return constant
	}
	swept := make([]bool, len(p.Matchups))
	count := func(form *PayoffForm, uses, entries int) {
		form.Uses += uses
		form.Entries += int64(uses) * int64(entries)
	}
	hands := p.Form.Hands()
	for _, stage := range p.Stages {
		for _, uses := range stage.Dense {
			count(dense, len(uses.At), len(p.Matrices[uses.Block].Entries))
		}
		for _, uses := range stage.Sweeps {
			if count(sweepForm(uses.Block), len(uses.At), len(hands[0])*len(hands[1])); !swept[uses.Block] {
				swept[uses.Block] = true
				sweepForm(uses.Block).Blocks++
			}
		}
		count(sparse, len(stage.Entries), 1)
	}
	sparse.Uses = min(sparse.Uses, 1)
	factored := &PayoffForm{Form: "factored"}
	if f := p.Factored; f != nil {
		factored.Blocks, factored.Uses, factored.Entries = len(f.Blocks), len(f.Blocks), f.Entries
	}
	return []*PayoffForm{dense, constant, ranked, factored, sparse}
}

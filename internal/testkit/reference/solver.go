package reference

// Solver is two learners in self-play.
type Solver struct {
	game       *Game
	method     Method
	iterations int
	learners   [2]Learner
	// average is weighted but not divided: its entry 0 is the total weight.
	average  [2][]float64
	lossSum  [2][]float64
	suffered [2]float64
}

// New starts a run.
func New(g *Game, m Method) *Solver {
	s := &Solver{game: g, method: m.withDefaults()}
	for p, treeplex := range g.Players {
		s.learners[p] = NewLearner(treeplex, m)
		s.average[p], s.lossSum[p] = treeplex.zeros(), treeplex.zeros()
	}
	return s
}

// Run does n more iterations.
func (s *Solver) Run(n int) {
	for range n {
		s.iterations++
		played := s.Current()
		s.accumulate(played)
		s.update(0, played[0], played[1])
		if s.method.Updates == "alternating" {
			played[0] = s.learners[0].Strategy()
		}
		s.update(1, played[1], played[0])
	}
}

func (s *Solver) accumulate(played [2][]float64) {
	t := float64(s.iterations)
	for p, x := range played {
		switch s.method.Average {
		case "last":
			s.average[p] = x
		case "uniform":
			s.average[p] = plus(s.average[p], 1, x)
		case "linear":
			s.average[p] = plus(s.average[p], t, x)
		case "quadratic":
			s.average[p] = plus(s.average[p], t*t, x)
		}
	}
}

func (s *Solver) update(player int, own, opponent []float64) {
	loss := s.game.Loss(player, opponent)
	s.lossSum[player] = plus(s.lossSum[player], 1, loss)
	s.suffered[player] += dot(loss, own)
	s.learners[player].Observe(loss, loss)
}

// Current is the profile that the next iteration will play.
func (s *Solver) Current() [2][]float64 {
	return [2][]float64{s.learners[0].Strategy(), s.learners[1].Strategy()}
}

// Average is the profile that the method reports, after at least one iteration.
func (s *Solver) Average() (profile [2][]float64) {
	for p, sum := range s.average {
		profile[p] = times(1/sum[0], sum)
	}
	return profile
}

// Gap is the gap of the average.
func (s *Solver) Gap() float64 { return s.game.Gap(s.Average()) }

// Value is the value of the average.
func (s *Solver) Value() float64 { return s.game.Value(s.Average()) }

// Regret is a player's cumulative regret against the losses that it observed.
func (s *Solver) Regret(player int) float64 {
	_, least := s.game.Players[player].BestResponse(s.lossSum[player])
	return s.suffered[player] - least
}

// RegretSum is the sum of both players' regrets.
func (s *Solver) RegretSum() float64 { return s.Regret(0) + s.Regret(1) }

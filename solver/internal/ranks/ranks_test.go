package ranks

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver/internal/engine"
)

// Messages and batches are tiny here, so that small games need many of each.
const testMessage, testBatch = 1000, 300

// channels is a network of goroutines.
type channels struct {
	rank  int
	inbox [][]chan []byte // by receiver, then sender
}

func (c channels) Rank() int { return c.rank }
func (c channels) Size() int { return len(c.inbox) }

func (c channels) AllGather(data []byte, bounds []int) {
	if len(data) == 0 || len(data) > testMessage {
		panic(fmt.Sprint("a message of ", len(data), " bytes"))
	}
	for to := range c.inbox {
		c.inbox[to][c.rank] <- slices.Clone(data[bounds[c.rank]:bounds[c.rank+1]])
	}
	for from, queue := range c.inbox[c.rank] {
		copy(data[bounds[from]:bounds[from+1]], <-queue)
	}
}

func (c channels) AllToAll(width int, sent []byte, sentBounds []int, received []byte, receivedBounds []int) {
	for to := range c.inbox {
		c.inbox[to][c.rank] <- slices.Clone(sent[width*sentBounds[to] : width*sentBounds[to+1]])
	}
	for from, queue := range c.inbox[c.rank] {
		copy(received[width*receivedBounds[from]:width*receivedBounds[from+1]], <-queue)
	}
}

func (c channels) Gather(data []byte, bounds []int) {
	if c.rank != leader {
		data = slices.Clone(data)
	}
	c.AllGather(data, bounds)
}

func (c channels) Broadcast(data []byte) {
	c.AllGather(data, append([]int{0}, slices.Repeat([]int{len(data)}, c.Size())...))
}

func randomPlan(t *testing.T, seed uint64) *plan.Plan {
	form := randomgame.FormWithHands(seed, 120, [2]int{9, 12})
	if seed%2 == 0 {
		form = randomgame.Tree(seed, 600).Form()
	}
	p, err := compiler.CompileInUnits(form, 16)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// lead returns rank 0 of a team that has a rank for each seed's game.
func lead(t *testing.T, followers context.Context, seeds ...uint64) *Team {
	inbox := make([][]chan []byte, len(seeds))
	for to := range inbox {
		for range seeds {
			inbox[to] = append(inbox[to], make(chan []byte, 2))
		}
	}
	teams := make([]*Team, len(seeds))
	var joining, following sync.WaitGroup
	for rank, seed := range seeds {
		p := randomPlan(t, seed)
		joining.Go(func() {
			teams[rank] = NewTeam(channels{rank, inbox}, p, kernel.Passes{})
			teams[rank].link.longest, teams[rank].batchNumbers = testMessage, testBatch
		})
	}
	joining.Wait()
	for _, team := range teams[1:] {
		following.Go(func() { team.Follow(followers) })
	}
	t.Cleanup(func() {
		teams[leader].Dismiss()
		following.Wait()
	})
	return teams[leader]
}

// exercise makes every call of an engine in a seeded order, and returns all that they told.
func exercise(e engine.Engine, p *plan.Plan, seed uint64) (told []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	player := func() int { return random.IntN(2) }
	some := func(visit func(player, decision int, row []float64)) func() {
		return func() {
			player := player()
			treeplex := &p.Form.Players[player]
			for decision := random.IntN(treeplex.Len()); decision < treeplex.Len(); decision += random.IntN(3) {
				row := make([]float64, len(treeplex.Hands)*int(treeplex.Decision(decision).Actions))
				visit(player, decision, row)
				told = append(told, row...)
			}
		}
	}
	calls := []func(){
		func() { e.Run(1 + random.IntN(3)) }, func() { e.Restart(e.Stake().Played) }, e.EmptyAverage,
		func() { e.SetEta(1 + random.Float64()) },
		func() { e.Copy(engine.Best, engine.Average) },
		func() { e.SetCounters(engine.Counters{Iterations: 9, Averaged: 4, Suffered: [2]float64{1, 2}}) },
		func() { e.ActionValues(engine.Best, player() == 0) },
		func() { e.Multiply(player()) }, func() { e.Play(player()) }, func() { e.Observe(player(), player() == 0) },
		func() {
			m, regrets := e.Measure(engine.Average), e.Regrets()
			told = append(told, m.Value, m.Lower, m.Upper, regrets[0], regrets[1])
		},
		some(func(player, decision int, row []float64) { e.Strategy(engine.Best, player, decision, row) }),
		some(func(player, decision int, row []float64) { e.Read(engine.Result, player, decision, row) }),
		some(func(player, decision int, row []float64) {
			e.Read(engine.Operand, player, decision, row)
			row[0] += 0.25
			e.Write(engine.Operand, player, decision, row)
		}),
	}
	for range 8 {
		for _, call := range random.Perm(len(calls)) {
			calls[call]()
		}
	}
	return told
}

func TestATeamIsOneEngine(t *testing.T) {
	shared := 0
	for seed := range uint64(16) {
		p := randomPlan(t, seed)
		if p.Summary().Units < 6 {
			continue
		}
		shared++
		team := lead(t, t.Context(), slices.Repeat([]uint64{seed}, 3)...)
		for _, algorithm := range []engine.Algorithm{engine.OFTRL, engine.DCFR} {
			config := engine.Config{Method: engine.Method{Algorithm: algorithm, Eta: 1}, TrackRegret: true, KeepBest: true, Float32: seed%3 == 0}
			single, err := engine.New(p, config)
			if err != nil {
				t.Fatal(err)
			}
			together, err := team.NewEngine(config)
			if err != nil {
				t.Fatal(err)
			}
			if algorithm == engine.DCFR {
				team.Settle()
			}
			if !slices.Equal(exercise(together, p, seed), exercise(single, p, seed)) {
				t.Errorf("game %d, algorithm %d: the team differs from one engine", seed, algorithm)
			}
		}
	}
	if shared < 4 {
		t.Errorf("only %d games could be shared", shared)
	}
}

func TestAnyRankCanStopTheRun(t *testing.T) {
	followers, signal := context.WithCancel(t.Context())
	team := lead(t, followers, 2, 2)
	ctx := team.Watch(t.Context())
	e, err := team.NewEngine(engine.Config{})
	if err != nil {
		t.Fatal(err)
	}
	if e.Run(1); ctx.Err() != nil {
		t.Error("the run stopped unasked")
	}
	signal()
	if e.Run(1); ctx.Err() == nil {
		t.Error("the request was lost")
	}
}

func TestRanksMustHaveOneGame(t *testing.T) {
	if _, err := lead(t, t.Context(), 2, 2, 4).NewEngine(engine.Config{}); err == nil || !strings.Contains(err.Error(), "rank 2 on") {
		t.Errorf("got %v", err)
	}
}

func TestRanksOnOneMachineShareItsMemory(t *testing.T) {
	team := lead(t, t.Context(), 2, 2)
	each, together := team.Demands(engine.Config{}, 5), team.Demands(engine.Config{}, 0)
	if len(each) != 2 || each[1].Limit != 5 || len(together) != 1 || together[0].Bytes != each[0].Bytes+each[1].Bytes || each[1].Bytes == 0 {
		t.Errorf("got %+v with a limit, and %+v without", each, together)
	}
}

func TestCommonKernel(t *testing.T) {
	hosts := []host{{Kernels: []string{"go", "avx2", "avx512"}}, {Kernels: []string{"go", "avx2"}}}
	for asked, want := range map[string]string{"": "avx2", "go": "go", "avx512": ""} {
		if got, err := commonKernel(hosts, asked); got != want || (err != nil) != (want == "") {
			t.Errorf("asking for %q gives %q, %v", asked, got, err)
		}
	}
}

func TestSettingsCarryTheWholeConfig(t *testing.T) {
	for field := range reflect.TypeFor[engine.Config]().Fields() {
		if _, ok := reflect.TypeFor[settings]().FieldByName(field.Name); !ok && field.Name != "Passes" && field.Name != "Cluster" {
			t.Errorf("%s does not reach the other ranks", field.Name)
		}
	}
}

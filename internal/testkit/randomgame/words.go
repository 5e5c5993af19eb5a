// Package randomgame makes seeded random games for tests and benchmarks. The
// same arguments always give the same game.
//
// As in the game language, an infoset is all that its player has seen and
// done, so recall is perfect and keys are unique by construction.
package randomgame

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/efgc/efgc/internal/game"
)

// maxActions is the most actions at one infoset.
const maxActions = 9

// generator holds what trees and forms both need.
type generator struct {
	*rand.Rand
	words     game.Words
	events    map[game.Event]int32
	histories map[game.Step]game.History
}

func newGenerator(seed uint64) generator {
	g := generator{
		Rand:      rand.New(rand.NewPCG(seed, 0)),
		events:    map[game.Event]int32{},
		histories: map[game.Step]game.History{},
	}
	for n := 1; n <= maxActions; n++ {
		g.words.ActionLists = append(g.words.ActionLists, labels("a", n))
	}
	return g
}

func header(kind string, seed uint64) game.Header {
	return game.Header{Name: fmt.Sprintf("random_%s_%d", kind, seed), Players: [2]string{"p1", "p2"}}
}

func labels(prefix string, n int) []string {
	list := make([]string, n)
	for i := range list {
		list[i] = prefix + strconv.Itoa(i)
	}
	return list
}

// actionList is the index of the list with n actions.
func actionList(n int) int32 { return int32(n - 1) }

func (g *generator) move(player, action int) game.Event {
	return game.Event{Kind: game.Move1 + game.EventKind(player), Text: g.words.ActionLists[maxActions-1][action]}
}

// extend returns the history that follows from seeing one more event.
func (g *generator) extend(before game.History, event game.Event) game.History {
	index, ok := g.events[event]
	if !ok {
		index = int32(len(g.words.Events))
		g.events[event] = index
		g.words.Events = append(g.words.Events, event)
	}
	step := game.Step{Before: before, Event: index}
	history, ok := g.histories[step]
	if !ok {
		g.words.Steps = append(g.words.Steps, step)
		history = game.History(len(g.words.Steps))
		g.histories[step] = history
	}
	return history
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// branches picks from 1 to most, and mostly two or three.
func (g *generator) branches(most int) int {
	common := [...]int{1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5}
	if g.oneIn(30) {
		return min(1+g.IntN(maxActions), most)
	}
	return min(common[g.IntN(len(common))], most)
}

// split divides a total unevenly into n parts of at least 1.
func (g *generator) split(total, n int) []int {
	parts, spare := make([]int, n), total-n
	left := spare
	for i, fraction := range g.fractions(n) {
		extra := min(int(fraction*float64(spare)), left)
		parts[i], left = 1+extra, left-extra
	}
	parts[g.IntN(n)] += left
	return parts
}

// fractions returns n positive numbers that add up to 1.
func (g *generator) fractions(n int) []float64 {
	fractions, sum := make([]float64, n), 0.0
	for i := range fractions {
		fractions[i] = 1 / (0.2 + g.Float64())
		sum += fractions[i]
	}
	for i := range fractions {
		fractions[i] /= sum
	}
	return fractions
}

package gambit

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/label"
)

// Write exports a game as an .efg file that both Gambit and OpenSpiel read.
// That means restating everything at every node, paying only at leaves, leaving
// nodes unnamed, and giving each chance node a number of its own.
func Write(w io.Writer, t *game.Tree) error {
	numbers, outcomes, err := describeOutcomes(t)
	if err != nil {
		return err
	}
	infosets, lotteries := describeInfosets(t), describeLotteries(t)

	out := bufio.NewWriterSize(w, 1<<16)
	fmt.Fprintf(out, "EFG 2 R \"%s\" %s\n\"%s\"\n\n", portable(t.Name), spellList(playerNames(t), nil), comment(t))
	chanceNodes := 0
	for _, node := range t.Nodes {
		switch node.Kind {
		case game.Leaf:
			n := numbers[node.Payoff]
			_, err = fmt.Fprintf(out, "t \"\" %d \"o%[1]d\" { %s }\n", n+1, outcomes[n])
		case game.Chance:
			chanceNodes++
			_, err = fmt.Fprintf(out, "c \"\" %d \"\" %s 0\n", chanceNodes, lotteries[node.Index])
		default:
			set := infosets[node.Kind][node.Index]
			_, err = fmt.Fprintf(out, "p \"\" %d %d \"%s\" %s 0\n", node.Kind+1, node.Index+1, set.name, set.actions)
		}
		if err != nil {
			return err
		}
	}
	return out.Flush()
}

func playerNames(t *game.Tree) []string {
	names := make([]string, len(t.Players))
	for p, name := range t.Players {
		// Gambit keeps "Chance" for itself, and OpenSpiel ends the list at "}".
		if name = portable(name); name == "" || name == "Chance" || name == "}" {
			name = fmt.Sprint("player ", p+1)
		}
		names[p] = name
	}
	return names
}

func comment(t *game.Tree) string {
	var settings []string
	for _, param := range t.Params {
		settings = append(settings, param.Name+"="+param.Value)
	}
	return portable(strings.Join(settings, " "))
}

// describeOutcomes numbers the distinct payoffs from 0, and spells each.
func describeOutcomes(t *game.Tree) (numbers map[float64]int, spelled []string, err error) {
	numbers = map[float64]int{}
	var distinct []float64
	for _, node := range t.Nodes {
		if _, known := numbers[node.Payoff]; known || node.Kind != game.Leaf {
			continue
		}
		if theirs := t.Sum - node.Payoff; math.IsInf(theirs, 0) || math.IsNaN(theirs) {
			return nil, nil, fmt.Errorf("the payoffs %v cannot be written as numbers", payoffs{node.Payoff, theirs})
		}
		numbers[node.Payoff] = len(distinct)
		distinct = append(distinct, node.Payoff)
	}
	return numbers, spellPayoffs(distinct, t.Sum), nil
}

type spelledInfoset struct{ name, actions string }

func describeInfosets(t *game.Tree) (spelled [2][]spelledInfoset) {
	actions := make([]string, len(t.Words.ActionLists))
	for i, labels := range t.Words.ActionLists {
		actions[i] = spellList(labels, nil)
	}
	for p, sets := range t.Infosets {
		names := make([]string, len(sets))
		for i, set := range sets {
			names[i] = portable(t.Words.Key(set.History, ""))
		}
		label.Distinguish(names, "infoset ", label.ByPosition)
		for i, set := range sets {
			spelled[p] = append(spelled[p], spelledInfoset{names[i], actions[set.ActionList]})
		}
	}
	return spelled
}

func describeLotteries(t *game.Tree) []string {
	spelled := make([]string, len(t.Lotteries))
	for i, lottery := range t.Lotteries {
		labels := make([]string, len(lottery.Probabilities))
		copy(labels, lottery.Labels)
		spelled[i] = spellList(labels, spellProbabilities(lottery.Probabilities))
	}
	return spelled
}

// spellList writes distinct labels in braces, each with its number if there are any.
func spellList(labels, numbers []string) string {
	items := make([]string, len(labels))
	for i, l := range labels {
		items[i] = portable(l)
	}
	label.Distinguish(items, "", label.ByPosition)
	for i := range items {
		if items[i] = `"` + items[i] + `"`; numbers != nil {
			items[i] += " " + numbers[i]
		}
	}
	return "{ " + strings.Join(items, " ") + " }"
}

package gambit

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/label"
)

// extensive reads the tree of an .efg file.
type extensive struct {
	*reader
	infosets [2][]infoset
	// indices maps the file's numbers to indices in infosets.
	indices  [2]map[int64]int32
	chances  map[int64]described[int32]
	outcomes map[int64]described[payoffs]
	// Lists that are spelled alike are stored once.
	actionLists, lotteries map[string]int32

	unfinished []branching
	forgotten  *lapse
}

// described is something that a file numbers, with the text that defined it.
// Most files repeat that text at every use, and it is then skipped unparsed.
type described[T comparable] struct {
	value  T
	offset int
	text   string
}

type infoset struct {
	described[int32] // the action list
	number           int64
	name             string
	first            place
	parent           move
}

// move is a player's action at an infoset, counted from 1 so that the zero
// value means that the player has not moved.
type move struct{ infoset, action int32 }

// arrival is what the play so far brings to a node.
type arrival struct {
	last [2]move
	accrued
}

// branching is a node with children still to come.
type branching struct {
	arrival
	kind                   game.NodeKind
	index, begun, children int32
}

func readExtensive(r *reader) {
	e := &extensive{
		reader:      r,
		indices:     [2]map[int64]int32{{}, {}},
		chances:     map[int64]described[int32]{},
		outcomes:    map[int64]described[payoffs]{},
		actionLists: map[string]int32{},
		lotteries:   map[string]int32{},
	}
	e.optionalQuoted()
	for e.node(arrival{}); e.err == nil && len(e.unfinished) > 0; {
		e.node(e.nextChild())
	}
	if e.err != nil {
		return
	}
	e.trailer()
	e.nameInfosets()
	e.checkSums()
	if e.forgotten != nil {
		e.refuseLapse(*e.forgotten)
	}
}

func (e *extensive) nextChild() arrival {
	parent := &e.unfinished[len(e.unfinished)-1]
	parent.begun++
	at := parent.arrival
	if parent.kind != game.Chance {
		at.last[parent.kind] = move{parent.index, parent.begun}
	}
	if parent.begun == parent.children {
		e.unfinished = e.unfinished[:len(e.unfinished)-1]
	}
	return at
}

func (e *extensive) node(at arrival) {
	here := place{node: len(e.tree.Nodes), offset: e.at}
	e.reserveNodes(1)
	var node game.Node
	var branches int
	switch e.nodeLetter() {
	case "t":
		node.Kind = game.Leaf
	case "c":
		node, branches = e.chanceNode()
	case "p":
		node, branches = e.playerNode(at, here)
	}
	own := e.outcome()
	if e.err != nil {
		return
	}
	at.accrued = at.plus(own)
	if node.Kind == game.Leaf {
		node.Payoff = at.paid[0]
		e.addLeaf(leaf{at.accrued, here})
	} else {
		e.unfinished = append(e.unfinished, branching{arrival: at, kind: node.Kind, index: node.Index, children: int32(branches)})
	}
	e.tree.Nodes = append(e.tree.Nodes, node)
}

// nodeLetter reads the letter that begins a node, and the node's name.
func (e *extensive) nodeLetter() string {
	letter := e.word()
	switch {
	case isNodeLetter(letter):
		e.advance(1)
		e.quoted("the node's name")
	case e.done() && len(e.tree.Nodes) > 0:
		e.failf(e.at, "the file ends before the tree does: every action needs a node after it")
	default:
		e.expected("a node (c, p or t)")
	}
	return letter
}

func isNodeLetter(word string) bool { return word == "t" || word == "p" || word == "c" }

func (e *extensive) playerNode(at arrival, here place) (node game.Node, branches int) {
	start := e.at
	player := e.integer("a player's number") - 1
	if player != 0 && player != 1 {
		e.failf(start, "there is no player %d; the players are 1 and 2", player+1)
		return node, 0
	}
	number := e.integer("an information set's number")
	index, known := e.indices[player][number]
	if known {
		e.restatedInfoset(&e.infosets[player][index])
	} else {
		index = int32(len(e.infosets[player]))
		e.indices[player][number] = index
		e.infosets[player] = append(e.infosets[player], e.newInfoset(number, at.last[player], here))
	}
	if e.err != nil {
		return node, 0
	}
	set := &e.infosets[player][index]
	if set.parent != at.last[player] && e.forgotten == nil {
		e.forgotten = &lapse{int(player), set.number, [2]place{set.first, here}, [2]move{set.parent, at.last[player]}}
	}
	return game.Node{Kind: game.NodeKind(player), Index: index}, len(e.tree.Words.ActionLists[set.value])
}

func (e *extensive) newInfoset(number int64, parent move, here place) infoset {
	start := e.at
	if !e.describes() {
		e.failf(start, "information set %d is used before its actions are listed", number)
	}
	name := unquote(e.optionalQuoted())
	e.charge(infosetBytes + int64(len(name)))
	list := e.actionList()
	return infoset{described[int32]{list, start, e.since(start)}, number, name, here, parent}
}

func (e *extensive) restatedInfoset(set *infoset) {
	start := e.at
	if !e.restates(set.text) {
		return
	}
	list := e.actionList()
	if e.err != nil {
		return
	}
	now, first := e.tree.Words.ActionLists[list], e.tree.Words.ActionLists[set.value]
	if len(now) != len(first) {
		e.failf(start, "information set %d has %s here, but %d at %s",
			set.number, count(len(now), "action"), len(first), e.position(set.offset))
	} else if !slices.Equal(now, first) {
		e.warnf(start, "information set %d lists its actions as %q here, but first as %q; they are matched by position",
			set.number, now, first)
	}
}

// describes reports whether a name or a list comes next.
func (e *extensive) describes() bool { return e.peek() == '"' || e.peek() == '{' }

// restates follows the number of something already described. It reports
// whether a list comes next that is not spelled as the first one was.
func (e *extensive) restates(first string) bool {
	if !e.describes() || e.accept(first) {
		return false
	}
	e.optionalQuoted()
	return e.peek() == '{'
}

func (e *extensive) actionList() int32 {
	return e.intern(e.actionLists, func() int {
		start := e.at
		labels := e.labels("the actions", "")
		if len(labels) == 0 {
			e.failf(start, "a move needs at least one action")
		}
		e.tree.Words.ActionLists = append(e.tree.Words.ActionLists, labels)
		return len(e.tree.Words.ActionLists) - 1
	})
}

// intern returns the index of the list that comes next, and calls parse for it
// only if no list so far was spelled the same.
func (e *extensive) intern(known map[string]int32, parse func() int) int32 {
	spelling := e.peekList()
	index, ok := known[spelling]
	if ok && spelling != "" {
		e.advance(len(spelling))
		return index
	}
	e.charge(labelBytes)
	index = int32(parse())
	known[spelling] = index
	return index
}

// outcome returns what a node itself pays.
func (e *extensive) outcome() payoffs {
	number := e.integer("an outcome's number, or 0 for none")
	start := e.at
	if number == 0 {
		if e.describes() {
			e.failf(start, "outcome 0 means no outcome, and cannot have a name or payoffs")
		}
		return payoffs{}
	}
	first, known := e.outcomes[number]
	if known {
		if e.restates(first.text) {
			if now := e.payoffList(false); now != first.value {
				e.failf(start, "outcome %d pays %v here, but %v at %s", number, now, first.value, e.position(first.offset))
			}
		}
		return first.value
	}
	if !e.describes() {
		e.failf(start, "outcome %d is used before its payoffs are listed", number)
	}
	e.optionalQuoted()
	paid := e.payoffList(false)
	e.charge(outcomeBytes)
	e.outcomes[number] = described[payoffs]{paid, start, e.since(start)}
	return paid
}

// trailer refuses surplus nodes, which Gambit ignores: they mean that an action
// list is miscounted, and that the tree read so far is not the one intended.
func (e *extensive) trailer() {
	if e.done() {
		return
	}
	start, word := e.at, e.word()
	if e.advance(len(word)); isNodeLetter(word) && e.peek() == '"' {
		e.failf(start, "the tree is complete before this node; some move lists too few actions")
	} else {
		e.warnf(start, "the text after the tree is ignored")
	}
}

func (e *extensive) nameInfosets() {
	for player, sets := range e.infosets {
		names := make([]string, len(sets))
		for i := range sets {
			names[i] = sets[i].name
		}
		label.Distinguish(names, "infoset ", func(i int) int64 { return sets[i].number })
		for i, name := range names {
			e.tree.AddInfoset(player, name, sets[i].value)
		}
	}
}

package game

import "slices"

// Conflict is two plays that a player cannot tell apart, though they offer other
// moves, or though the things seen in them differ.
type Conflict struct {
	// Lines has the branch that each play takes at each decision and chance move.
	Lines [2][]int
}

func (*Conflict) Error() string { return "two plays that a player cannot tell apart differ" }

func (b *believer) movesDiffer(first, second int32) *Conflict {
	return &Conflict{[2][]int{
		b.line(b.seen, func(state int32) bool { return state == first }),
		b.line(b.seen, func(state int32) bool { return state == second }),
	}}
}

// checkNames makes sure that the histories after some links have different keys.
func (b *believer) checkNames(links []Link) error {
	for i, link := range links {
		if b.alike[link.Event] == link.Event {
			continue
		}
		if j := slices.IndexFunc(links[:i], func(l Link) bool { return b.alike[l.Event] == b.alike[link.Event] }); j >= 0 {
			return &Conflict{[2][]int{b.lineToDecision(links[j]), b.lineToDecision(link)}}
		}
	}
	return nil
}

func (b *believer) lineToDecision(link Link) []int {
	seen := append(slices.Clone(b.seen), link.Event)
	for b.beliefs[link.Belief].Actions == 0 {
		link = b.beliefs[link.Belief].Links[0]
		seen = append(seen, link.Event)
	}
	return b.line(seen, func(state int32) bool { return b.States[state].Kind == NodeKind(b.player) })
}

// line finds a play on which the player sees just some events, and which then comes to a goal.
func (b *believer) line(seen []int32, isGoal func(state int32) bool) (branches []int) {
	tried := map[[2]int32]bool{}
	var search func(s, matched int32) bool
	search = func(s, matched int32) bool {
		if int(matched) == len(seen) && isGoal(s) {
			return true
		}
		if tried[[2]int32{s, matched}] {
			return false
		}
		tried[[2]int32{s, matched}] = true
		state := &b.States[s]
		for branch, edge := range b.Out(state) {
			next := matched
			if state.SeenBy(b.player) {
				if next++; int(next) > len(seen) || seen[matched] != edge.Event {
					continue
				}
			}
			if search(edge.To, next) {
				if state.Kind != Shown {
					branches = append(branches, branch)
				}
				return true
			}
		}
		return false
	}
	search(b.Start(), 0)
	slices.Reverse(branches)
	return branches
}

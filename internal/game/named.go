package game

// AddInfoset gives a player an infoset whose whole history is its name.
func (t *Tree) AddInfoset(player int, name string, actionList int32) {
	t.Words.Steps = append(t.Words.Steps, Step{Event: int32(len(t.Words.Events))})
	t.Words.Events = append(t.Words.Events, Event{Kind: Opaque, Text: name})
	t.Infosets[player] = append(t.Infosets[player], Infoset{History: History(len(t.Words.Steps)), ActionList: actionList})
}

package kernel

// Run pairs Length consecutive children with as many consecutive parents.
type Run struct{ Child, Parent, Length int32 }

// Link ties entries of one vector to their parents in another, or in the same.
// Children are distinct from each other and from every parent.
type Link[T Float] struct {
	set  *Set[T]
	runs []Run
	// Where runs are short, child first+i has parent scattered[i] instead.
	first     int32
	scattered []int32
	// With patterns, run i is only a corner, from which patterns[choices[i]] counts.
	patterns [][]Run
	choices  []int32

	childEnd, parentEnd int
}

// shortestUsefulRun is the mean length at which runs beat an index a child.
const shortestUsefulRun = 3

// NewLink returns the link made of runs, which it keeps.
func (s *Set[T]) NewLink(runs []Run) *Link[T] {
	link := &Link[T]{set: s, runs: runs}
	children, gapless := 0, true
	for _, run := range runs {
		need(run.Child|run.Parent|run.Length >= 0, "a run is negative")
		gapless = gapless && int(run.Child) == int(runs[0].Child)+children
		children += int(run.Length)
		link.childEnd = max(link.childEnd, int(run.Child)+int(run.Length))
		link.parentEnd = max(link.parentEnd, int(run.Parent)+int(run.Length))
	}
	if gapless && children < shortestUsefulRun*len(runs) {
		link.first, link.runs = runs[0].Child, nil
		for _, run := range runs {
			for i := range run.Length {
				link.scattered = append(link.scattered, run.Parent+i)
			}
		}
	}
	return link
}

// NewRepeatedLink returns the link that has patterns[choices[i]] at each of
// some corners, whose lengths it ignores. It keeps its arguments.
func (s *Set[T]) NewRepeatedLink(corners []Run, patterns [][]Run, choices []int32) *Link[T] {
	link := &Link[T]{set: s, runs: corners, patterns: patterns, choices: choices}
	ends := make([]Run, len(patterns))
	for i, pattern := range patterns {
		for _, run := range pattern {
			need(run.Child|run.Parent|run.Length >= 0, "a run is negative")
			ends[i] = Run{Child: max(ends[i].Child, run.Child+run.Length), Parent: max(ends[i].Parent, run.Parent+run.Length)}
		}
	}
	for i, corner := range corners {
		need(corner.Child|corner.Parent >= 0, "a run is negative")
		link.childEnd = max(link.childEnd, int(corner.Child)+int(ends[choices[i]].Child))
		link.parentEnd = max(link.parentEnd, int(corner.Parent)+int(ends[choices[i]].Parent))
	}
	return link
}

// alongRuns copies or adds along the runs.
func (l *Link[T]) alongRuns(move func(children, parents []T, runs []Run), children, parents []T) {
	if l.patterns == nil {
		move(children, parents, l.runs)
		return
	}
	for i, corner := range l.runs {
		if pattern := l.patterns[l.choices[i]]; len(pattern) > 0 {
			move(children[corner.Child:], parents[corner.Parent:], pattern)
		}
	}
}

func (l *Link[T]) check(children, parents []T) {
	need(l.childEnd <= len(children) && l.parentEnd <= len(parents), "a link lies outside its vectors")
}

// Down copies each parent to its children.
func (l *Link[T]) Down(children, parents []T) {
	l.check(children, parents)
	if l.runs != nil {
		l.alongRuns(l.set.copyRuns, children, parents)
		return
	}
	children = children[l.first:][:len(l.scattered)]
	for i, parent := range l.scattered {
		children[i] = parents[parent]
	}
}

// Up adds each child to its parent, in order.
func (l *Link[T]) Up(children, parents []T) {
	l.check(children, parents)
	if l.runs != nil {
		l.alongRuns(l.set.addRuns, children, parents)
		return
	}
	children = children[l.first:][:len(l.scattered)]
	for i, parent := range l.scattered {
		parents[parent] += children[i]
	}
}

func copyRunsGo[T Float](children, parents []T, runs []Run) {
	for _, run := range runs {
		copy(children[run.Child:][:run.Length], parents[run.Parent:])
	}
}

func addRunsGo[T Float](children, parents []T, runs []Run) {
	for _, run := range runs {
		sums := parents[run.Parent:][:run.Length]
		for i, child := range children[run.Child:][:len(sums)] {
			sums[i] += child
		}
	}
}

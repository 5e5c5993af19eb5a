package engine

import (
	"cmp"
	"maps"
	"slices"
	"unsafe"

	"github.com/efgc/efgc/kernel"
)

// partialSums lays out the results that one player's shares hand to the trunk.
// Only this rank's shares have any room.
type partialSums struct {
	// start is that of each share when all have room at once; the last entry is the length.
	start   []int
	longest int
	// The runs count from a share's start.
	toTrunk [][]kernel.Run // from each share
	toShare [][]kernel.Run // from each stage's ports
	// memory serves the walkers of both precisions, since no result outlives a pass.
	memory  [1 + mostAscents][]float64
	lengths [1 + mostAscents]int // which a dry run has too
	// slicing is nil unless ranks add up a slice of the trunk each.
	slicing *slicing
}

// layPartialSums gives each share room for the union of its units' ports.
func (d *division) layPartialSums(player int) partialSums {
	o := partialSums{start: []int{0}, toShare: make([][]kernel.Run, len(d.plan.Stages))}
	total := 0
	for index, s := range d.shares {
		// Many units of a quotient have the same list of ports.
		lists := map[*kernel.Run][]kernel.Run{}
		for _, stage := range d.plan.Stages[s.first:s.end] {
			lists[unsafe.SliceData(stage.Sides[player].Ports)] = stage.Sides[player].Ports
		}
		union, length := unite(slices.Concat(slices.Collect(maps.Values(lists))...))
		o.toTrunk, total = append(o.toTrunk, union), total+length
		if !d.holds(s.first) {
			o.start = append(o.start, o.start[index])
			continue
		}
		for key, ports := range lists {
			lists[key] = within(union, ports)
		}
		for stage := s.first; stage < s.end; stage++ {
			o.toShare[stage] = lists[unsafe.SliceData(d.plan.Stages[stage].Sides[player].Ports)]
		}
		// Whole cache lines keep the threads off each other's.
		length = (length + 15) &^ 15
		o.start, o.longest = append(o.start, o.start[index]+length), max(o.longest, length)
	}
	if ranks := len(d.ranks) - 1; ranks > 1 {
		ports, length := unite(slices.Concat(o.toTrunk...))
		if relayed := ranks * int(d.plan.Stages[trunk].Sides[player].PortEnd); total/ranks+length < relayed {
			o.slicing = d.slice(&o, ports, length)
		}
	}
	return o
}

// within returns runs whose parents are the union's children for their own.
func within(union, runs []kernel.Run) []kernel.Run {
	runs = slices.Clone(runs)
	for i := range runs {
		at, _ := slices.BinarySearchFunc(union, runs[i].Parent, func(r kernel.Run, parent int32) int {
			return cmp.Compare(r.Parent+r.Length-1, parent)
		})
		runs[i].Parent += union[at].Child - union[at].Parent
	}
	return runs
}

// unite covers the runs' parents once each, with children numbered from zero.
func unite(runs []kernel.Run) (union []kernel.Run, length int) {
	next := int32(0)
	slices.SortFunc(runs, func(a, b kernel.Run) int { return cmp.Compare(a.Parent, b.Parent) })
	for _, run := range runs {
		if n := len(union); n == 0 || run.Parent > union[n-1].Parent+union[n-1].Length {
			union = append(union, kernel.Run{Child: next, Parent: run.Parent})
		}
		last := &union[len(union)-1]
		last.Length = max(last.Length, run.Parent+run.Length-last.Parent)
		next = last.Child + last.Length
	}
	return union, int(next)
}

// slicing is how a rank deals its partial sums out, adds up its own slice of the
// trunk's ports, and gets the other slices. Each buffer has a part for every rank.
type slicing struct{ sent, received, summed buffer }

// buffer is a message. Its runs have their children in it.
type buffer struct {
	runs   []kernel.Run
	bounds []int
	memory []float64 // for either precision
}

func (b *buffer) length() int { return b.bounds[len(b.bounds)-1] }

// addPart appends a rank's part: one entry for each lane of the runs' parents.
func (b *buffer) addPart(runs []kernel.Run) {
	if b.bounds == nil {
		b.bounds = []int{0}
	}
	end := int32(b.length())
	for _, run := range runs {
		b.runs, end = append(b.runs, kernel.Run{Child: end, Parent: run.Parent, Length: run.Length}), end+run.Length
	}
	b.bounds = append(b.bounds, int(end))
}

func (d *division) slice(o *partialSums, ports []kernel.Run, length int) *slicing {
	ranks, s := len(d.ranks)-1, new(slicing)
	cuts := make([]int32, ranks+1) // in the trunk
	for rank := range cuts {
		for _, run := range ports {
			if at := int32(length * rank / ranks); run.Child <= at {
				cuts[rank] = run.Parent + at - run.Child
			}
		}
	}
	var own []kernel.Run
	for share := d.first; share < d.end; share++ {
		for _, run := range o.toTrunk[share] {
			run.Child += int32(o.start[share])
			own = append(own, run)
		}
	}
	mine := d.cluster.Rank()
	for rank := range ranks {
		s.sent.addPart(reversed(clip(own, cuts[rank], cuts[rank+1])))
		s.received.addPart(clip(slices.Concat(o.toTrunk[d.ranks[rank]:d.ranks[rank+1]]...), cuts[mine], cuts[mine+1]))
		s.summed.addPart(clip(ports, cuts[rank], cuts[rank+1]))
	}
	return s
}

// clip keeps the parts of runs whose parents lie from low up to high.
func clip(runs []kernel.Run, low, high int32) (clipped []kernel.Run) {
	for _, run := range runs {
		if first, end := max(run.Parent, low), min(run.Parent+run.Length, high); first < end {
			clipped = append(clipped, kernel.Run{Child: run.Child + first - run.Parent, Parent: first, Length: end - first})
		}
	}
	return clipped
}

// reversed makes children of the parents.
func reversed(runs []kernel.Run) []kernel.Run {
	runs = slices.Clone(runs)
	for i, run := range runs {
		runs[i].Child, runs[i].Parent = run.Parent, run.Child
	}
	return runs
}

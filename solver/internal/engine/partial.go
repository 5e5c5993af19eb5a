package engine

import (
	"cmp"
	"slices"

	"github.com/efgc/efgc/kernel"
)

// partialSums lays out the results that one player's shares hand to the trunk.
// Only this rank's shares have any room.
type partialSums struct {
	start   []int          // of each share; the last entry is the length
	toTrunk []kernel.Run   // from the shares, in order
	toShare [][]kernel.Run // from each stage's ports
	// memory serves the walkers of both precisions, since no result outlives a pass.
	memory [1 + mostAscents][]float64
	// slicing is nil unless ranks add up a slice of the trunk each.
	slicing *slicing
}

// layPartialSums gives each share room for the union of its units' ports.
func (d *division) layPartialSums(player int) partialSums {
	o := partialSums{start: []int{0}, toShare: make([][]kernel.Run, len(d.plan.Stages))}
	unions, total := make([][]kernel.Run, len(d.shares)), 0
	for index, s := range d.shares {
		var ports []kernel.Run
		for stage := s.first; stage < s.end; stage++ {
			ports = append(ports, d.plan.Stages[stage].Sides[player].Ports...)
		}
		start := o.start[index]
		union, end := unite(ports, int32(start))
		unions[index], total = union, total+int(end)-start
		if !d.holds(s.first) {
			o.start = append(o.start, start)
			continue
		}
		for stage := s.first; stage < s.end; stage++ {
			for _, port := range d.plan.Stages[stage].Sides[player].Ports {
				at, _ := slices.BinarySearchFunc(union, port.Parent, func(r kernel.Run, parent int32) int {
					return cmp.Compare(r.Parent+r.Length-1, parent)
				})
				port.Parent += union[at].Child - union[at].Parent
				o.toShare[stage] = append(o.toShare[stage], port)
			}
		}
		// Whole cache lines keep the threads off each other's.
		o.start, o.toTrunk = append(o.start, (int(end)+15)&^15), append(o.toTrunk, union...)
	}
	if ranks := len(d.ranks) - 1; ranks > 1 {
		ports, length := unite(slices.Concat(unions...), 0)
		if relayed := ranks * int(d.plan.Stages[trunk].Sides[player].PortEnd); total/ranks+int(length) < relayed {
			o.slicing = d.slice(unions, o.toTrunk, ports, int(length))
		}
	}
	return o
}

// unite covers the runs' parents once each, with children numbered from next.
func unite(runs []kernel.Run, next int32) (union []kernel.Run, end int32) {
	slices.SortFunc(runs, func(a, b kernel.Run) int { return cmp.Compare(a.Parent, b.Parent) })
	for _, run := range runs {
		if n := len(union); n == 0 || run.Parent > union[n-1].Parent+union[n-1].Length {
			union = append(union, kernel.Run{Child: next, Parent: run.Parent})
		}
		last := &union[len(union)-1]
		last.Length = max(last.Length, run.Parent+run.Length-last.Parent)
		next = last.Child + last.Length
	}
	return union, next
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

func (d *division) slice(unions [][]kernel.Run, own, ports []kernel.Run, length int) *slicing {
	ranks, s := len(d.ranks)-1, new(slicing)
	cuts := make([]int32, ranks+1) // in the trunk
	for rank := range cuts {
		for _, run := range ports {
			if at := int32(length * rank / ranks); run.Child <= at {
				cuts[rank] = run.Parent + at - run.Child
			}
		}
	}
	mine := d.cluster.Rank()
	for rank := range ranks {
		s.sent.addPart(reversed(clip(own, cuts[rank], cuts[rank+1])))
		s.received.addPart(clip(slices.Concat(unions[d.ranks[rank]:d.ranks[rank+1]]...), cuts[mine], cuts[mine+1]))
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

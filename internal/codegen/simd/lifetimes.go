package simd

import "slices"

// valueInfo is what the allocator knows of a value.
type valueInfo struct {
	class class
	// home is where the value can be had again when it has no register.
	home operand
	// A constant always has a home, and keeps no register past a label or a jump.
	constant bool

	// reads lists the instructions that are still to read it. It needs its place until last.
	reads       []int
	writes      int
	first, last int
	// pinned values cross a label or a jump.
	pinned bool

	register int
	held     bool
}

// eachRead visits what an instruction reads, and the address of any load that was sunk into it.
func (f *Function) eachRead(in *instruction, visit func(value)) {
	address := func(at Address) {
		for _, part := range [...]Int{at.Base, at.Index} {
			if part != 0 {
				visit(value(part))
			}
		}
	}
	address(in.at)
	for _, arg := range in.args {
		if arg != 0 {
			visit(arg)
			address(f.values[arg].home.at)
		}
	}
}

// findLifetimes notes where each value is read and written.
func (f *Function) findLifetimes() {
	for i := range f.values {
		v := &f.values[i]
		v.reads, v.writes, v.first, v.pinned = v.reads[:0], 0, -1, false
	}
	blockStart, labels := 0, map[string]int{}
	var loops [][2]int
	for at := range f.code {
		in := &f.code[at]
		touch := func(v *valueInfo) {
			if v.first < 0 {
				v.first = at
			}
			v.last, v.pinned = at, !v.constant && v.first < blockStart
		}
		f.eachRead(in, func(v value) {
			touch(&f.values[v])
			f.values[v].reads = append(f.values[v].reads, at)
		})
		if in.result != 0 {
			touch(&f.values[in.result])
			f.values[in.result].writes++
		}
		if start, backward := labels[in.text]; in.jumps() && backward {
			loops = append(loops, [2]int{start, at})
		}
		if in.op == opLabel {
			labels[in.text] = at
		}
		if in.endsBlock() {
			blockStart = at + 1
		}
	}
	// What enters a loop is needed again in its next turn.
	for i := range f.values {
		if v := &f.values[i]; v.pinned {
			for _, loop := range loops {
				if v.first < loop[0] && loop[0] < v.last {
					v.last = max(v.last, loop[1])
				}
			}
		}
	}
}

// simplify has an instruction write straight to the variable that its result is
// copied to, and sinks a load into its one use if that can read memory.
func (f *Function) simplify(b backEnd) {
	changed := -1 // the last instruction to change memory, or a part of an address
	for at := range f.code {
		in := &f.code[at]
		for i, arg := range in.args {
			v := &f.values[arg]
			if arg == 0 || v.writes != 1 || len(v.reads) != 1 || v.pinned {
				continue
			}
			switch source := &f.code[v.first]; {
			case in.op == opCopy && v.first == at-1:
				source.result, *in = in.result, instruction{}
			case v.first < changed || !b.folds(in.op, i):
			case source.op == opLoad:
				v.home, *source = operand{kind: inMemory, at: source.at}, instruction{}
			case source.op == opBroadcast && f.ISA == AVX512:
				v.home, *source = operand{kind: inEveryLane, at: source.at}, instruction{}
			}
		}
		if result := &f.values[in.result]; in.stores() || result.class == integers && result.writes > 1 {
			changed = at
		}
	}
	f.code = slices.DeleteFunc(f.code, func(in instruction) bool { return in.op == opNothing })
}

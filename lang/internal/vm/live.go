package vm

import (
	"math/big"
	"slices"
)

// liveness says which variables a play may yet read, from each instruction on.
// Bit i of a set is global i, and the routine's locals follow the globals.
type liveness struct {
	// read is what may be read before it is set, until the routine returns.
	// kept is the globals that may still hold their values when it does.
	read, kept []big.Int
	// locals is how many the routine of each instruction has.
	locals []int32
}

func (p *Program) findLiveness() *liveness {
	l := &liveness{make([]big.Int, len(p.code)), make([]big.Int, len(p.code)), make([]int32, len(p.code))}
	for _, r := range append(slices.Clone(p.routines), p.play) {
		for pc := int(r.entry); pc < len(p.code); pc++ {
			l.locals[pc] = int32(r.locals)
		}
	}
	var read, kept, globals big.Int
	globals.Sub(globals.Lsh(big.NewInt(1), uint(p.globals)), big.NewInt(1))
	for changed := true; changed; {
		changed = false
		for pc := range slices.Backward(p.code) {
			read.SetInt64(0)
			kept.SetInt64(0)
			for _, next := range p.successors(int32(pc)) {
				read.Or(&read, &l.read[next])
				kept.Or(&kept, &l.kept[next])
			}
			l.undo(p, p.code[pc], &read, &kept, &globals)
			if read.Cmp(&l.read[pc]) != 0 || kept.Cmp(&l.kept[pc]) != 0 {
				l.read[pc].Set(&read)
				l.kept[pc].Set(&kept)
				changed = true
			}
		}
	}
	return l
}

// successors lists the instructions of its routine that can follow one.
func (p *Program) successors(pc int32) []int32 {
	switch in := p.code[pc]; in.op {
	case opHalt, opReturn, opFail, opEnd:
		return nil
	case opJump:
		return []int32{in.a}
	case opBranch, opNext:
		return []int32{pc + 1, in.a}
	case opChoose:
		return p.arms[pc]
	}
	return []int32{pc + 1}
}

// undo turns the sets after an instruction into those before it.
func (l *liveness) undo(p *Program, in instruction, read, kept, globals *big.Int) {
	local := func(slot int32) int { return p.globals + int(slot) }
	switch in.op {
	case opLoad, opCollect, opChoose:
		read.SetBit(read, local(in.a), 1)
	case opNext:
		read.SetBit(read, local(in.b), 1).SetBit(read, local(in.b+1), 1)
	case opStore, opMark:
		read.SetBit(read, local(in.a), 0)
	case opLoadGlobal:
		read.SetBit(read, int(in.a), 1)
	case opStoreGlobal:
		read.SetBit(read, int(in.a), 0)
		kept.SetBit(kept, int(in.a), 0)
	case opReturn:
		kept.Set(globals)
	case opCall:
		entry := p.routines[in.a].entry
		var some big.Int
		read.AndNot(read, some.AndNot(globals, &l.kept[entry]))
		read.Or(read, some.And(globals, &l.read[entry]))
		kept.And(kept, &l.kept[entry])
	}
}

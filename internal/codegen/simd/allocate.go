package simd

import (
	"errors"
	"math"
	"slices"
)

// allocator goes through a function once, and has the back end write each
// instruction as it is placed. When vectors run out, it evicts the one whose
// next use is furthest off.
type allocator struct {
	*Function
	backEnd
	holders   [classes][]value // of each register
	busy      [classes]uint64  // the registers of the instruction at hand
	freeSlots []Address
	spilled   map[value]bool
	// When pinned values leave no register, leastRead is one that could live in the frame instead.
	failed    bool
	leastRead value
}

func (f *Function) assemble() ([]byte, error) {
	if len(f.code) == 0 || f.code[len(f.code)-1].op != opReturn {
		f.Return()
	}
	f.findLifetimes()
	f.simplify(f.newBackEnd())
	f.findLifetimes()
	for {
		a := f.allocate()
		if !a.failed {
			return a.function(), nil
		}
		if a.leastRead == 0 {
			return nil, errors.New("too many variables are live across its labels and jumps")
		}
		v := &f.values[a.leastRead]
		v.pinned, v.constant, v.home = false, true, operand{kind: inMemory, at: f.Local(f.Bytes)}
	}
}

func (f *Function) newBackEnd() backEnd {
	if f.ISA == NEON {
		return &neon{Function: f}
	}
	return &x86{Function: f}
}

// allocate works on a copy, so that it can be tried again.
func (f Function) allocate() *allocator {
	f.values = slices.Clone(f.values)
	a := &allocator{Function: &f, backEnd: f.newBackEnd(), spilled: map[value]bool{}}
	for c := range classes {
		a.holders[c] = make([]value, a.registers(c))
	}
	for at := 0; at < len(f.code) && !a.failed; at++ {
		a.place(at, &f.code[at])
	}
	return a
}

func (a *allocator) place(at int, in *instruction) {
	a.busy = [classes]uint64{}
	for _, arg := range in.args {
		if v := &a.values[arg]; v.held {
			a.busy[v.class] |= 1 << v.register
		}
	}
	folded := -1
	for i, arg := range slices.Backward(in.args[:]) {
		v := &a.values[arg]
		if folded < 0 && arg != 0 && !v.held && (in.op == opCopy || v.home.kind != isZero && a.folds(in.op, i)) {
			folded = i
		}
	}
	var args [3]operand
	for i, arg := range in.args {
		if i == folded {
			args[i] = a.locate(a.values[arg].home)
		} else if arg != 0 {
			args[i] = a.fetch(arg)
		}
	}
	p := placed{instruction: in, a: args[0], b: args[1], c: args[2], memory: a.locate(operand{kind: inMemory, at: in.at})}
	a.eachRead(in, func(v value) {
		info := &a.values[v]
		if info.reads = info.reads[1:]; info.last == at && v != in.result {
			a.release(v)
		}
	})
	if in.result != 0 {
		p.d = register(a.destination(in, args))
	}
	a.write(p)
	if result := &a.values[in.result]; result.constant {
		a.store(result.register, result.home)
	}
	if in.result != 0 && a.values[in.result].last == at {
		a.release(in.result)
	}
	if in.endsBlock() {
		for _, holders := range a.holders {
			for _, v := range holders {
				if info := &a.values[v]; v != 0 && (info.constant || info.last <= at) {
					a.release(v)
				}
			}
		}
	}
}

// locate puts registers, counted from 1, for the values in an operand's address.
func (a *allocator) locate(o operand) operand {
	for _, part := range [...]*Int{&o.at.Base, &o.at.Index} {
		if *part != 0 {
			*part = Int(1 + a.values[*part].register)
		}
	}
	return o
}

// fetch returns a value in a register.
func (a *allocator) fetch(v value) operand {
	info := &a.values[v]
	if !info.held {
		a.hold(v, a.free(info.class))
		a.write(placed{instruction: &instruction{op: opCopy}, d: register(info.register), a: a.locate(info.home)})
	}
	return register(info.register)
}

// destination prefers the register of an argument that has had its last use, since some instructions overwrite one.
func (a *allocator) destination(in *instruction, args [3]operand) int {
	result := &a.values[in.result]
	a.forgetSlot(in.result)
	if result.held {
		return result.register
	}
	order := [...]int{0, 1, 2}
	if in.op == opMulAdd || in.op == opMulSub {
		order = [...]int{2, 0, 1}
	}
	for _, i := range order {
		if o := args[i]; o.kind == inRegister && a.values[in.args[i]].class == result.class && a.holders[result.class][o.register] == 0 {
			a.hold(in.result, o.register)
			return o.register
		}
	}
	a.hold(in.result, a.free(result.class))
	return result.register
}

func (a *allocator) hold(v value, number int) {
	info := &a.values[v]
	info.register, info.held, a.holders[info.class][number] = number, true, v
	a.busy[info.class] |= 1 << number
}

func (a *allocator) release(v value) {
	if info := &a.values[v]; info.held {
		info.held, a.holders[info.class][info.register] = false, 0
	}
	a.forgetSlot(v)
}

func (a *allocator) forgetSlot(v value) {
	if a.spilled[v] {
		delete(a.spilled, v)
		a.freeSlots, a.values[v].home = append(a.freeSlots, a.values[v].home.at), operand{}
	}
}

// free returns a register that holds nothing.
func (a *allocator) free(c class) int {
	if number := slices.Index(a.holders[c], 0); number >= 0 {
		return number
	}
	victim, furthest := -1, -1
	for number, v := range a.holders[c] {
		info, next := &a.values[v], math.MaxInt/2
		if len(info.reads) > 0 {
			next = info.reads[0]
		}
		if info.constant {
			next += math.MaxInt / 4 // it costs no store
		}
		if c == vectors && !info.pinned && a.busy[c]>>number&1 == 0 && next > furthest {
			victim, furthest = number, next
		}
	}
	if victim < 0 {
		a.fail(c)
		return 0
	}
	v := a.holders[c][victim]
	info := &a.values[v]
	if info.home.kind == nowhere {
		info.home, a.spilled[v] = operand{kind: inMemory, at: a.slot()}, true
		a.store(victim, info.home)
	}
	info.held, a.holders[c][victim] = false, 0
	return victim
}

func (a *allocator) store(number int, to operand) {
	a.write(placed{instruction: &instruction{op: opStore, number: a.Bytes}, a: register(number), memory: to})
}

func (a *allocator) fail(c class) {
	a.failed = true
	for _, v := range a.holders[c] {
		if info := &a.values[v]; c == vectors && info.pinned && info.writes == 1 &&
			(a.leastRead == 0 || len(info.reads) < len(a.values[a.leastRead].reads)) {
			a.leastRead = v
		}
	}
}

// slot takes the one that has been free for longest, which the instruction at hand is not reading.
func (a *allocator) slot() Address {
	if len(a.freeSlots) <= len(instruction{}.args) {
		return a.Local(a.Bytes)
	}
	slot := a.freeSlots[0]
	a.freeSlots = a.freeSlots[1:]
	return slot
}

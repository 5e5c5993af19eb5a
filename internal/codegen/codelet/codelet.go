// Package codelet states each local rule once, over an abstract vector.
//
// A rule says what happens at one infoset. Building it for a number of actions
// gives a Program: a short list of operations with no branch that depends on
// the data, so that each lane of a vector can be a different infoset. Back ends
// print a Program as scalar Go, or on package simd's vectors, in either precision.
//
// For a fixed number of actions every loop over them is unrolled and their
// values stay in registers. For AnyActions the loops remain, and a value for
// each action is recomputed or kept in memory.
package codelet

import "math"

// AnyActions asks for a program that reads the number of actions at run time.
const AnyActions = 0

// Value names the result of an operation. Zero is no value.
type Value int

// Action is the index of an action, or Looping inside a loop over all of them.
type Action int

// Looping is the action of the innermost EachAction.
const Looping Action = -1

// Array is memory that a rule reads or writes.
type Array uint8

const (
	// Flow has an entry an action: reaches on the way down, losses on the way up.
	Flow Array = iota
	State
	Aux
	// Steps and Moves have an entry an action too, for the rules with adaptive steps.
	Steps
	Moves
	// Parent is the parent sequence's entry of Flow, and Weight the infoset's weight.
	Parent
	Weight
	// Arrays counts them.
	Arrays
)

// Fields names the vector of kernel.Frame that holds the array, and the field of kernel.Band that says where.
func (a Array) Fields() (vector, start string) {
	switch a {
	case Parent:
		return "Flow", "Parent"
	case Weight:
		return "Weights", "Weight"
	}
	return [...]string{Flow: "Flow", State: "State", Aux: "Aux", Steps: "Steps", Moves: "Moves"}[a], "Row"
}

// ParameterField names the field of kernel.Frame that holds a parameter.
func ParameterField(index int) string { return string(rune('A' + index)) }

// Code is the kind of an operation.
type Code uint8

const (
	Constant  Code = iota // Number
	Parameter             // the caller's scalar number Action
	Uniform               // 1 / the number of actions, under AnyActions
	Load                  // Array[Action]
	Store                 // Array[Action] = a
	Declare               // a variable that starts as a
	Assign                // a = b
	Add
	Sub
	Mul
	Div
	Max
	Min
	MulAdd     // a×b + c
	MulSub     // c − a×b
	IfGreater  // c if a > b, else d
	Exp        // for a ≤ 0
	Log        // for a ≥ 1
	EachAction // Body, once an action
	Repeat     // Body, and again while a > b in any lane

	// The rest work on a number's bits, to spell out exp and log.
	AddBits
	SubBits
	ToExponent   // shift left past the mantissa
	FromExponent // shift right past the mantissa
)

// Op is one operation.
type Op struct {
	Code   Code
	Result Value
	Args   []Value
	Number Number
	Array  Array
	Action Action
	Body   []Op
	// Name is what a reader would call the result, where that helps.
	Name string
}

// Number is a constant, which may differ between the precisions.
type Number struct{ Double, Single float64 }

// Thresholds, for payoff entries of order 1. The last two keep arithmetic clear of denormals.
var (
	// Noise is the total positive regret that counts as none. Rounding leaves
	// about this much at an exact tie, and matching it would turn a uniform
	// strategy into a pure one. It adds no more than itself to any regret bound.
	// Float32 rounds by far more, but a threshold that high would hide real regrets.
	Noise = Number{1e-13, 1e-13}
	// Tiny is the size below which a negative regret or an average's mass counts as zero.
	Tiny = Number{1e-200, 1e-30}
	// Faint is the size below which a probability counts as zero.
	Faint = Number{1e-100, 1e-15}
)

// These count the bits below the exponent.
const doubleMantissa, singleMantissa = 52, 23

var huge = Number{math.MaxFloat64, math.MaxFloat32}

func (n Number) negated() Number { return Number{-n.Double, -n.Single} }

// Program is a rule for one number of actions.
type Program []Op

// Walk visits every operation in order, loops before their bodies.
func (p Program) Walk(visit func(Op)) {
	for _, op := range p {
		visit(op)
		Program(op.Body).Walk(visit)
	}
}

// Work counts a program's arithmetic, with two for a multiply-add, and the
// entries that it reads and that it writes. It counts a loop once.
func (p Program) Work() (flops, accesses int) {
	touched := map[[3]int]bool{}
	p.Walk(func(op Op) {
		switch op.Code {
		case Load, Store:
			touched[[3]int{int(op.Code), int(op.Array), int(op.Action)}] = true
		case Add, Sub, Mul, Div, Max, Min:
			flops++
		case MulAdd, MulSub:
			flops += 2
		}
	})
	return flops, len(touched)
}

// Uses reports whether the program reads or writes an array.
func (p Program) Uses(array Array) (used bool) {
	p.Walk(func(op Op) { used = used || (op.Code == Load || op.Code == Store) && op.Array == array })
	return used
}

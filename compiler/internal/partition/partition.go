// Package partition is a union-find whose sets are named by their least members.
package partition

// Partition divides the numbers below its length into sets.
type Partition []int32

// New has each number in a set of its own.
func New(size int) Partition {
	p := make(Partition, size)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

// Find returns the least member of a number's set.
func (p Partition) Find(i int32) int32 {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// Join merges the sets of two numbers.
func (p Partition) Join(i, j int32) {
	i, j = p.Find(i), p.Find(j)
	p[max(i, j)] = min(i, j)
}

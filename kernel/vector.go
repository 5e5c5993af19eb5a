package kernel

import (
	"runtime"
	"unsafe"
)

// Extrapolate swaps the prediction in a sum of losses for the next one:
// loss += next − last, and last = next. The vectors have one length, a
// multiple of Pad, and next may be loss.
func (s *Set[T]) Extrapolate(loss, next, last []T) {
	need(len(loss)%Pad == 0 && len(next) == len(loss) && len(last) == len(loss), "lengths differ or are not padded")
	s.extrapolate(loss, next, last)
}

func extrapolateGo[T Float](loss, next, last []T) {
	next, last = next[:len(loss)], last[:len(loss)]
	for i := range loss {
		predicted := next[i]
		loss[i] += predicted - last[i]
		last[i] = predicted
	}
}

// AllZero reports whether every entry is zero. It stops soon after the first that is not.
func (s *Set[T]) AllZero(v []T) bool {
	if len(v) < Pad {
		return allZeroGo(v)
	}
	return s.allZero(v)
}

func allZeroGo[T Float](v []T) bool {
	for _, x := range v {
		if x != 0 {
			return false
		}
	}
	return true
}

// Wide returns v in float64: v itself, or a copy at the start of room. The
// length of v is a multiple of Pad.
func (s *Set[T]) Wide(v []T, room []float64) []float64 {
	need(len(v)%Pad == 0 && len(room) >= len(v), "lengths differ or are not padded")
	if unsafe.Sizeof(T(0)) == 8 {
		return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(v))), len(v))
	}
	s.widen(room, v)
	return room[:len(v)]
}

func widenGo[T Float](dst []float64, src []T) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] = float64(x)
	}
}

// Spin does arithmetic as fast as the CPU can, and returns the count of operations.
func (s *Set[T]) Spin(rounds int) int {
	s.spin(rounds)
	return rounds * s.spinFlops
}

const spinGoFlops = 24

func spinGo(rounds int) {
	var a, b, c, d, e, f, g, h, i, j, k, l float64 = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
	for range rounds {
		a, b, c, d, e, f = a*.5+.5, b*.5+.5, c*.5+.5, d*.5+.5, e*.5+.5, f*.5+.5
		g, h, i, j, k, l = g*.5+.5, h*.5+.5, i*.5+.5, j*.5+.5, k*.5+.5, l*.5+.5
	}
	runtime.KeepAlive(a + b + c + d + e + f + g + h + i + j + k + l)
}

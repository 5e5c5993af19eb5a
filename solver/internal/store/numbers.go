package store

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"
)

// Numbers are stored as IEEE floats of 8, 4 or 2 bytes, whichever is the
// narrowest that loses nothing. The last come with a power of two to multiply them by.

// halves has the value of each half-precision float.
var halves = sync.OnceValue(func() *[1 << 16]float32 {
	values := new([1 << 16]float32)
	for half := range values {
		exponent, fraction := half>>10&31, half&1023
		x := math.Ldexp(float64(fraction+1024*min(exponent, 1)), max(exponent, 1)-25)
		if exponent == 31 {
			x = math.NaN()
		}
		values[half] = float32(math.Copysign(x, 0.5-float64(half>>15)))
	}
	return values
})

// toHalf rounds toward zero a number whose size is below 2¹⁶.
func toHalf(x float64) uint16 {
	const leastNormal, leastHalf = 0x1p-14, 0x1p-24
	bits := math.Float64bits(x)
	sign := uint16(bits>>48) & 0x8000
	if size := math.Abs(x); size < leastNormal {
		return sign | uint16(size/leastHalf)
	}
	return sign | uint16(bits>>42-(1023-15)<<10)&0x7fff
}

func isFloat32(numbers []float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return float64(float32(x)) != x })
}

// mostExponent bounds the power of two of any halves, which fit a float32.
const mostExponent = 200

// narrowest returns the bytes that each of some numbers needs.
func narrowest(numbers []float64) (width, exponent int) {
	if !isFloat32(numbers) {
		return 8, 0
	}
	largest := 0.0
	for _, x := range numbers {
		if size := math.Abs(x); size > largest {
			largest = size
		}
	}
	_, exponent = math.Frexp(largest)
	exponent -= 16
	values, inverse := halves(), math.Ldexp(1, -exponent)
	if math.IsInf(largest, 0) || slices.ContainsFunc(numbers, func(x float64) bool { return float64(values[toHalf(x*inverse)]) != x*inverse }) {
		return 4, 0
	}
	return 2, exponent
}

func (e *encoder) numbers(numbers []float64, width, exponent int) {
	switch width {
	case 8:
		for _, x := range numbers {
			e.pending = binary.LittleEndian.AppendUint64(e.pending, math.Float64bits(x))
		}
	case 4:
		for _, x := range numbers {
			e.pending = binary.LittleEndian.AppendUint32(e.pending, math.Float32bits(float32(x)))
		}
	default:
		e.pending = binary.AppendVarint(e.pending, int64(exponent))
		inverse := math.Ldexp(1, -exponent)
		for _, x := range numbers {
			e.pending = binary.LittleEndian.AppendUint16(e.pending, toHalf(x*inverse))
		}
	}
}

// widen fills dst with the numbers that data begins with.
func widen(dst []float64, data []byte, width, exponent int) {
	switch width {
	case 8:
		for i := range dst {
			dst[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
		}
	case 4:
		for i := range dst {
			dst[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:])))
		}
	default:
		values, scale := halves(), math.Ldexp(1, exponent)
		for i := range dst {
			dst[i] = scale * float64(values[binary.LittleEndian.Uint16(data[2*i:])])
		}
	}
}

// proportion turns a decision's weights into probabilities, which are equal where all the weights are 0.
func proportion(row []float64, hands int) {
	uniform := 1 / float64(len(row)/hands)
	for hand := range hands {
		sum := 0.0
		for i := hand; i < len(row); i += hands {
			sum += row[i]
		}
		for i := hand; i < len(row); i += hands {
			if sum > 0 {
				row[i] = row[i]/sum + 0
			} else {
				row[i] = uniform
			}
		}
	}
}

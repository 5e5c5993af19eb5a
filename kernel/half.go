package kernel

import "math"

// Half is an IEEE half-precision number.
type Half uint16

// Conversion is what the numbers are multiplied by on their way to or from halves.
type Conversion struct {
	Scale float32
	// Dither is added to a float32's last DitherBits bits before they are dropped. Half of
	// its range rounds to the nearest, and values spread over all of it round without bias.
	Dither uint32
	// lanes receives the largest magnitude in each.
	lanes [widestHalves]float32
}

// widestHalves is the most lanes that a kernel converts at once.
const widestHalves = 2 * Pad

// DitherBits is how many more bits a float32's fraction has than a half's.
const DitherBits = 13

// Halves converts to and from float32. Every kernel gives the same bits.
type Halves struct {
	widen  func(dst []float32, src []Half, c *Conversion)
	narrow func(dst []Half, src []float32, c *Conversion)
}

// Halves is for a Set of float32.
func (s *Set[T]) Halves() Halves { return Halves{s.widenHalves, s.narrowHalves} }

// Widen sets dst to multiples of src. They have one length, a multiple of Pad.
func (h Halves) Widen(dst []float32, src []Half, c *Conversion) {
	need(len(src)%Pad == 0 && len(dst) == len(src), "lengths differ or are not padded")
	whole := len(src) &^ (widestHalves - 1)
	h.widen(dst[:whole], src[:whole], c)
	widenHalvesGo(dst[whole:], src[whole:], c)
}

// Narrow is the reverse of Widen. It returns the largest magnitude in src, which may pass over a NaN.
func (h Halves) Narrow(dst []Half, src []float32, c *Conversion) (largest float32) {
	need(len(src)%Pad == 0 && len(dst) == len(src) && c.Dither < 1<<DitherBits, "lengths differ or are not padded")
	clear(c.lanes[:])
	whole := len(src) &^ (widestHalves - 1)
	h.narrow(dst[:whole], src[:whole], c)
	narrowHalvesGo(dst[whole:], src[whole:], c)
	for _, size := range c.lanes {
		largest = max(largest, size)
	}
	return largest
}

const (
	signBit = 1 << 31
	// A half's exponent and fraction, in a float32's places, are short by this factor.
	halfBias               = 0x1p112
	leastNormalHalf        = 0x1p-14
	infiniteHalf, quietBit = 0x7c00, 0x200
)

// Float is exact.
func (h Half) Float() float32 {
	var size float32
	switch bits := uint32(h & 0x7fff); {
	case bits < 0x400:
		size = float32(bits) * 0x1p-24
	case bits < infiniteHalf:
		size = math.Float32frombits(bits<<DitherBits) * halfBias
	default:
		size = math.Float32frombits(0xff<<23 | bits<<DitherBits)
	}
	return math.Float32frombits(math.Float32bits(size) | uint32(h)<<16&signBit)
}

func widenHalvesGo(dst []float32, src []Half, c *Conversion) {
	for i, h := range src {
		dst[i] = c.Scale * h.Float()
	}
}

func narrowHalvesGo(dst []Half, src []float32, c *Conversion) {
	for i, x := range src {
		if size := math.Float32frombits(math.Float32bits(x) &^ signBit); size > c.lanes[0] {
			c.lanes[0] = size
		}
		bits := (math.Float32bits(c.Scale*x) + c.Dither) >> DitherBits << DitherBits
		switch size := math.Float32frombits(bits &^ signBit); {
		case size < leastNormalHalf:
			// Adding a half leaves the multiple of 2⁻²⁴ in the last bits, rounded to even.
			dst[i] = Half(math.Float32bits(size + 0.5))
		case size < 1<<16:
			dst[i] = Half(math.Float32bits(size/halfBias) >> DitherBits)
		case size >= 1<<16:
			dst[i] = infiniteHalf
		default:
			dst[i] = infiniteHalf | quietBit
		}
		dst[i] |= Half(bits & signBit >> 16)
	}
}

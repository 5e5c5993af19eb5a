package kernelgen

import (
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/simd"
)

// ditherBits is the kernel's: those of a float32's fraction that a half lacks.
const ditherBits = 13

// halves writes the conversions between float32 and half precision.
func (g *generator) halves() jen.Dict {
	if g.Size != 4 {
		return nil
	}
	g.widenHalves()
	g.narrowHalves()
	return g.own("widenHalves", "narrowHalves")
}

// eachHalves visits vectors by their number, a cache line of halves at a time and then one by one.
func eachHalves(f *simd.Function, numbers, halves simd.Int, visit func(k int)) {
	left := f.Len("src")
	for _, vectors := range []int{cacheLine / (f.Bytes / 2), 1} {
		f.CountDown("vectors", left, vectors*f.Lanes(), func() {
			for k := range vectors {
				visit(k)
			}
			f.Advance(numbers, vectors*f.Bytes)
			f.Advance(halves, vectors*f.Bytes/2)
		})
	}
}

func (g *generator) widenHalves() {
	f := g.Function("widenHalves", "dst []T, src []Half, c *Conversion", "")
	dst, src, scale := f.Base("dst"), f.Base("src"), f.Broadcast(g.layoutOf("Conversion").field(f.Word("c"), "Scale"))
	eachHalves(f, dst, src, func(k int) {
		if k == 0 {
			f.Prefetch(simd.At(src, lookAhead/4))
		}
		f.Store(simd.At(dst, k*f.Bytes), f.Mul(scale, f.LoadHalf(simd.At(src, k*f.Bytes/2))))
	})
}

func (g *generator) narrowHalves() {
	f, layout := g.Function("narrowHalves", "dst []Half, src []T, c *Conversion", ""), g.layoutOf("Conversion")
	dst, src, c := f.Base("dst"), f.Base("src"), f.Word("c")
	scale, dither, largest := f.Broadcast(layout.field(c, "Scale")), f.Broadcast(layout.field(c, "Dither")), [2]simd.Vector{f.Zero(), f.Zero()}
	ones := f.SubBits(f.Zero(), f.Constant(math.SmallestNonzeroFloat32))
	magnitude, kept := f.ShiftRight(ones, 1), f.ShiftLeft(ones, ditherBits)
	eachHalves(f, src, dst, func(k int) {
		x := f.Load(simd.At(src, k*f.Bytes))
		f.Set(largest[k%2], f.Max(f.And(x, magnitude), largest[k%2]))
		f.StoreHalf(simd.At(dst, k*f.Bytes/2), f.And(f.AddBits(f.Mul(scale, x), dither), kept))
	})
	f.Store(layout.field(c, "lanes"), f.Max(largest[0], largest[1]))
}

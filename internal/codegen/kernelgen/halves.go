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

func (g *generator) widenHalves() {
	f := g.Function("widenHalves", "dst []T, src []Half, c *Conversion", "")
	dst, src, scale := f.Base("dst"), f.Base("src"), f.Broadcast(g.layoutOf("Conversion").field(f.Word("c"), "Scale"))
	f.CountDown("vector", f.Len("src"), f.Lanes(), func() {
		f.Prefetch(simd.At(src, lookAhead/4))
		f.Store(simd.At(dst, 0), f.Mul(scale, f.LoadHalf(simd.At(src, 0))))
		f.Advance(dst, f.Bytes)
		f.Advance(src, f.Bytes/2)
	})
}

func (g *generator) narrowHalves() {
	f, layout := g.Function("narrowHalves", "dst []Half, src []T, c *Conversion", ""), g.layoutOf("Conversion")
	dst, src, c := f.Base("dst"), f.Base("src"), f.Word("c")
	scale, dither, largest := f.Broadcast(layout.field(c, "Scale")), f.Broadcast(layout.field(c, "Dither")), f.Zero()
	ones := f.SubBits(f.Zero(), f.Constant(math.SmallestNonzeroFloat32))
	magnitude, kept := f.ShiftRight(ones, 1), f.ShiftLeft(ones, ditherBits)
	f.CountDown("vector", f.Len("src"), f.Lanes(), func() {
		x := f.Load(simd.At(src, 0))
		f.Set(largest, f.Max(f.And(x, magnitude), largest))
		f.StoreHalf(simd.At(dst, 0), f.And(f.AddBits(f.Mul(scale, x), dither), kept))
		f.Advance(dst, f.Bytes/2)
		f.Advance(src, f.Bytes)
	})
	f.Store(layout.field(c, "lanes"), largest)
}

package compare

// Package plot could draw these axes, but it links twelve fonts and a writer of
// PDF, which would add 5 MiB to every solve. So only its canvases are used.

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// axis is logarithmic.
type axis struct {
	name      string
	low, high float64
}

func (p Plot) axisOf(m Measure) axis {
	name, low, high, offScale := m.Name, math.Inf(1), 0.0, false
	for _, run := range p.Runs {
		for _, status := range run.Trace {
			if x := m.Of(status); x > 0 && x <= math.MaxFloat64 {
				low, high = min(low, x), max(high, x)
			} else {
				offScale = true
			}
		}
	}
	if high == 0 {
		low, high = 1, 1
	}
	if offScale {
		name, low = name+" (0 or less at the edge)", low/10
	}
	// Some room at both ends, and enough of a span to hold two labels.
	span := math.Log(high) - math.Log(low)
	room := math.Exp(max(span/40, (math.Log(6)-span)/2))
	return axis{name, low / room, high * room}
}

// share is how far along the axis a number lies, or NaN if it is not finite.
func (a axis) share(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return (math.Log(max(x, a.low)) - math.Log(a.low)) / (math.Log(a.high) - math.Log(a.low))
}

// tick is a minor one if it has no label.
type tick struct {
	value float64
	label string
}

// ticks labels the powers of ten: with their doubles and halves where they are
// few, and only some of them where they are many.
func ticks(low, high float64) (all []tick) {
	decades := math.Log10(high) - math.Log10(low)
	every := int(decades/10) + 1
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit == 1 || digit < 10 && decades < 7; digit++ {
			t := tick{value: float64(digit) * math.Pow10(power)}
			switch labelled := digit == 1 && power%every == 0 || decades < 2.5 && (digit == 2 || digit == 5); {
			case !labelled:
			case -1 <= power && power <= 5:
				t.label = fmt.Sprint(t.value)
			default:
				t.label = fmt.Sprintf("%de%d", digit, power)
			}
			if low <= t.value && t.value <= high {
				all = append(all, t)
			}
		}
	}
	return all
}

// drawAxes returns the area between them.
func drawAxes(c draw.Canvas, x, y axis) (area draw.Canvas) {
	const tickLength, nameRow, labelRow vg.Length = 4, 15, 16
	rule, grid := draw.LineStyle{Color: color.Black, Width: 0.5}, draw.LineStyle{Color: color.Gray{0xe0}, Width: 0.25}
	var widest vg.Length
	for _, t := range ticks(y.low, y.high) {
		widest = max(widest, sans(10).Width(t.label))
	}
	area = draw.Crop(c, nameRow+widest+2*tickLength, -tickLength, nameRow+labelRow, 0)
	left, bottom, upright := area.Min.X, area.Min.Y, sans(11)
	upright.Rotation = math.Pi / 2
	c.FillText(sans(11), vg.Point{X: area.Center().X, Y: c.Min.Y + nameRow/2}, x.name)
	c.FillText(upright, vg.Point{X: c.Min.X + nameRow/3, Y: area.Center().Y}, y.name)
	for _, t := range ticks(x.low, x.high) {
		at, length := area.X(x.share(t.value)), tickLength/2
		if t.label != "" {
			length = tickLength
			c.StrokeLine2(grid, at, bottom, at, area.Max.Y)
			c.FillText(sans(10), vg.Point{X: at, Y: bottom - labelRow/2}, t.label)
		}
		c.StrokeLine2(rule, at, bottom, at, bottom-length)
	}
	for _, t := range ticks(y.low, y.high) {
		at, length := area.Y(y.share(t.value)), tickLength/2
		if t.label != "" {
			length = tickLength
			c.StrokeLine2(grid, left, at, area.Max.X, at)
			c.FillText(aligned(sans(10), draw.XRight), vg.Point{X: left - 1.5*tickLength, Y: at + 1.5}, t.label)
		}
		c.StrokeLine2(rule, left, at, left-length, at)
	}
	c.StrokeLines(rule, []vg.Point{{X: left, Y: area.Max.Y}, area.Min, {X: area.Max.X, Y: bottom}})
	return area
}

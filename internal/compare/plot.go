package compare

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Plot is one measure of a comparison's runs against another, on logarithmic axes.
// A number that is not positive is drawn at the low end of its axis.
type Plot struct {
	*Comparison
	X, Y Measure
}

// The sizes of a picture, in points.
const (
	width      vg.Length = 460
	axesHeight vg.Length = 290
	margin     vg.Length = 12
	legendRow  vg.Length = 15
	swatch     vg.Length = 24
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart, with a grey for its yellow.
var palette = []color.RGBA{
	{0x88, 0x88, 0x88, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x72, 0xb2, 0xff}, {0x00, 0x9e, 0x73, 0xff},
	{0xcc, 0x79, 0xa7, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x00, 0x00, 0x00, 0xff},
}

// WriteSVG leaves the text as text.
func (p Plot) WriteSVG(w io.Writer) error {
	canvas := vgsvg.New(width, p.height())
	if err := p.draw(draw.New(canvas)); err != nil {
		return err
	}
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// Few machines have the font that laid the text out, but Arial and Helvetica have its widths.
	const family = `style="font-family:Liberation Sans`
	_, err := io.WriteString(w, strings.ReplaceAll(svg.String(), family, family+",Arial,Helvetica,sans-serif"))
	return err
}

// WritePNG has enough pixels for a fine screen.
func (p Plot) WritePNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(width, p.height()), vgimg.UseDPI(192))
	if err := p.draw(draw.New(canvas)); err != nil {
		return err
	}
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

func (p Plot) height() vg.Length {
	return axesHeight + vg.Length(len(p.legendRows()))*legendRow + 2.5*margin
}

func (p Plot) draw(c draw.Canvas) error {
	c.SetColor(color.White)
	c.Fill(c.Rectangle.Path())
	c = draw.Crop(c, margin, -margin, margin, -margin)
	axes := plot.New()
	axes.Title.Text, axes.Title.TextStyle.Font, axes.Title.Padding = fit(p.Title, sans(13)), sans(13).Font, 8
	p.setAxis(&axes.X, p.X)
	p.setAxis(&axes.Y, p.Y)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe0}, color.Gray{0xe0}
	axes.Add(grid)
	for i, run := range p.Runs {
		points := make(plotter.XYs, len(run.Trace))
		for j, status := range run.Trace {
			points[j] = plotter.XY{X: max(p.X.Of(status), axes.X.Min), Y: max(p.Y.Of(status), axes.Y.Min)}
		}
		line, dots, err := plotter.NewLinePoints(points)
		if err != nil {
			return fmt.Errorf("%s: %w", run.Label, err)
		}
		// The dot at the end shows a run of one iteration too.
		line.LineStyle, dots.XYs = pen(i), points[len(points)-1:]
		dots.GlyphStyle = draw.GlyphStyle{Color: pen(i).Color, Radius: 2, Shape: draw.CircleGlyph{}}
		axes.Add(line, dots)
	}
	axes.Draw(draw.Crop(c, 0, 0, c.Size().Y-axesHeight, 0))
	p.drawLegend(draw.Crop(c, 0, 0, 0, -axesHeight-margin/2))
	return nil
}

func (p Plot) setAxis(axis *plot.Axis, m Measure) {
	low, high, offScale := math.Inf(1), 0.0, false
	for _, run := range p.Runs {
		for _, status := range run.Trace {
			if x := m.Of(status); x > 0 {
				low, high = min(low, x), max(high, x)
			} else {
				offScale = true
			}
		}
	}
	if high == 0 {
		low, high = 1, 1
	}
	if axis.Label.Text = m.Name; offScale {
		axis.Label.Text, low = m.Name+" (0 or less at the edge)", low/10
	}
	// Some room at both ends, and enough of a span to hold two labels.
	span := math.Log(high) - math.Log(low)
	room := math.Exp(max(span/40, (math.Log(6)-span)/2))
	axis.Min, axis.Max = low/room, high*room
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(ticks)
	axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding = sans(11).Font, sans(10).Font, 4
	axis.Padding, axis.Tick.Length = 0, 4
}

// ticks labels the powers of ten: with their doubles and halves where they are
// few, and only some of them where they are many.
func ticks(low, high float64) (all []plot.Tick) {
	decades := math.Log10(high) - math.Log10(low)
	every := int(decades/10) + 1
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit == 1 || digit < 10 && decades < 7; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			switch labelled := digit == 1 && power%every == 0 || decades < 2.5 && (digit == 2 || digit == 5); {
			case !labelled:
			case -1 <= power && power <= 5:
				tick.Label = fmt.Sprint(tick.Value)
			default:
				tick.Label = fmt.Sprintf("%de%d", digit, power)
			}
			if low <= tick.Value && tick.Value <= high {
				all = append(all, tick)
			}
		}
	}
	return all
}

// legendRows sets the runs' entries in lines, like words. It gives where each
// entry starts in its line, and then where the line ends.
func (p Plot) legendRows() (rows [][]vg.Length) {
	for _, run := range p.Runs {
		size := swatch + sans(10).Width(fit(run.Label, sans(10))) + 2*margin
		if last := len(rows) - 1; last >= 0 && slices.Max(rows[last])+size <= width-margin {
			rows[last] = append(rows[last], slices.Max(rows[last])+size)
		} else {
			rows = append(rows, []vg.Length{0, size})
		}
	}
	return rows
}

// drawLegend works below the axes, where it cannot hide a line.
func (p Plot) drawLegend(c draw.Canvas) {
	run := 0
	for i, row := range p.legendRows() {
		left, y := c.Center().X-slices.Max(row)/2+margin, c.Max.Y-(vg.Length(i)+0.5)*legendRow
		for _, x := range row[:len(row)-1] {
			c.StrokeLine2(pen(run), left+x, y, left+x+swatch, y)
			c.FillText(sans(10), vg.Point{X: left + x + swatch + margin/2, Y: y + 1.5}, fit(p.Runs[run].Label, sans(10)))
			run++
		}
	}
}

func pen(run int) draw.LineStyle {
	dashes := [][]vg.Length{nil, {6, 3}, {1.5, 2}}
	return draw.LineStyle{Color: palette[run%len(palette)], Width: 1.4, Dashes: dashes[run/len(palette)%len(dashes)]}
}

func sans(size vg.Length) text.Style {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	return text.Style{Color: color.Black, Font: face, YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
}

// fit cuts a name to the width of the picture, and replaces what XML cannot hold.
func fit(name string, style text.Style) string {
	var kept []rune
	for _, r := range name {
		if !unicode.IsGraphic(r) {
			r = unicode.ReplacementChar
		}
		if kept = append(kept, r); style.Width(string(kept)) > width-swatch-5*margin {
			return string(kept) + "…"
		}
	}
	return string(kept)
}

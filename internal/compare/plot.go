package compare

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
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
	titleRow   vg.Length = 26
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
	c.FillText(sans(13), vg.Point{X: c.Center().X, Y: c.Max.Y - titleRow/3}, fit(p.Title, sans(13)))
	x, y := p.axisOf(p.X), p.axisOf(p.Y)
	area := drawAxes(draw.Crop(c, 0, 0, c.Size().Y-axesHeight, -titleRow), x, y)
	for i, run := range p.Runs {
		var points []vg.Point
		for _, status := range run.Trace {
			point := vg.Point{X: area.X(x.share(p.X.Of(status))), Y: area.Y(y.share(p.Y.Of(status)))}
			if math.IsNaN(float64(point.X + point.Y)) {
				return fmt.Errorf("%s: iteration %d has no finite number to plot", run.Label, status.Iterations)
			}
			points = append(points, point)
		}
		area.StrokeLines(pen(i), points)
		// The dot at the end shows a run of one iteration too.
		area.DrawGlyphNoClip(draw.GlyphStyle{Color: pen(i).Color, Radius: 2, Shape: draw.CircleGlyph{}}, points[len(points)-1])
	}
	p.drawLegend(draw.Crop(c, 0, 0, 0, -axesHeight-margin/2))
	return nil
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
			c.FillText(aligned(sans(10), draw.XLeft), vg.Point{X: left + x + swatch + margin/2, Y: y + 1.5}, fit(p.Runs[run].Label, sans(10)))
			run++
		}
	}
}

func pen(run int) draw.LineStyle {
	dashes := [][]vg.Length{nil, {6, 3}, {1.5, 2}}
	return draw.LineStyle{Color: palette[run%len(palette)], Width: 1.4, Dashes: dashes[run/len(palette)%len(dashes)]}
}

var liberationSans = font.Font{Typeface: "Liberation", Variant: "Sans"}

var fonts = sync.OnceValue(func() *font.Cache {
	face, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	return font.NewCache(font.Collection{{Font: liberationSans, Face: face}})
})

func sans(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.From(liberationSans, size), XAlign: draw.XCenter, YAlign: draw.YCenter, Handler: text.Plain{Fonts: fonts()}}
}

func aligned(style text.Style, alignment text.XAlignment) text.Style {
	style.XAlign = alignment
	return style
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

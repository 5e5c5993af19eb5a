package text

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// wide is an encoding whose code units are longer than a byte.
type wide struct {
	width int
	order binary.ByteOrder
}

// UTF-32 comes first because its little-endian mark begins with UTF-16's.
var wideEncodings = []wide{
	{4, binary.LittleEndian}, {4, binary.BigEndian},
	{2, binary.LittleEndian}, {2, binary.BigEndian},
}

func detectWide(data []byte) (wide, bool) {
	for _, w := range wideEncodings {
		if len(data) >= w.width && string(w.unit(data)) == byteOrderMark {
			return w, true
		}
	}
	for _, w := range wideEncodings {
		if w.plausible(data[:min(len(data), sampleBytes)]) {
			return w, true
		}
	}
	return wide{}, false
}

// plausible reports whether an unmarked sample reads as text. Whatever its
// language, a game or strategy file has plenty of ASCII.
func (w wide) plausible(sample []byte) bool {
	units, ascii := len(sample)/w.width, 0
	for i := range units {
		switch r := w.unit(sample[i*w.width:]); {
		case r <= 0 || r > utf8.MaxRune:
			return false
		case r < utf8.RuneSelf:
			ascii++
		}
	}
	return ascii > units/8
}

func (w wide) unit(data []byte) rune {
	if w.width == 2 {
		return rune(w.order.Uint16(data))
	}
	return rune(w.order.Uint32(data))
}

func (w wide) decode(data []byte) (string, error) {
	var out strings.Builder
	out.Grow(len(data) / w.width)
	for len(data) > 0 {
		r, size := w.next(data)
		if size == 0 {
			return "", fmt.Errorf("the file is UTF-%d, but is damaged or cut short on line %d",
				8*w.width, 1+strings.Count(out.String(), "\n"))
		}
		out.WriteRune(r)
		data = data[size:]
	}
	return out.String(), nil
}

// next returns the first character and its size, which is 0 if there is none.
func (w wide) next(data []byte) (rune, int) {
	if len(data) < w.width {
		return 0, 0
	}
	r := w.unit(data)
	if utf8.ValidRune(r) {
		return r, w.width
	}
	if w.width == 2 && len(data) >= 4 {
		if r = utf16.DecodeRune(r, w.unit(data[2:])); r != utf8.RuneError {
			return r, 4
		}
	}
	return 0, 0
}

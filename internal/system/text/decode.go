// Package text is where the bytes of a user's file become text, and where a
// user's text is made safe for a spreadsheet.
//
// Decoded text is valid UTF-8 with no byte-order mark, no NUL, and a line feed
// alone at the end of each line, so no parser need think about encodings.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"
)

const (
	byteOrderMark = "\uFEFF"
	dosEndOfFile  = "\x1A"
	// sampleBytes is how much of a file is examined to guess what it is.
	sampleBytes = 4096
)

var errBinary = errors.New("the file holds binary data, not text")

// containers are the files most often passed by mistake for the text inside them.
var containers = []struct{ magic, advice string }{
	{"\x1F\x8B", "is compressed with gzip; unpack it first, with gunzip"},
	{"\x28\xB5\x2F\xFD", "is compressed with zstd; unpack it first, with unzstd"},
	{"\xFD7zXZ\x00", "is compressed with xz; unpack it first, with unxz"},
	{"PK\x03\x04", "is a zip archive or an office document; unpack it, or save it as plain text"},
	{`{\rtf`, "is in rich text format; save it as plain text"},
}

// Decode turns a file into text. It reads UTF-8, and UTF-16 and UTF-32 in
// either byte order, with or without a mark. Bytes that are not UTF-8 are read
// as Windows-1252, which includes Latin-1; as that is a guess, the warning then
// says so. Neither the warning nor the error names the file.
func Decode(data []byte) (text string, warning string, err error) {
	for _, c := range containers {
		if bytes.HasPrefix(data, []byte(c.magic)) {
			return "", "", errors.New("the file " + c.advice)
		}
	}
	if encoding, ok := detectWide(data); ok {
		if text, err = encoding.decode(data); err != nil {
			return "", "", err
		}
	} else {
		text = unsafe.String(unsafe.SliceData(data), len(data)) // until unifyLineEnds copies it
	}
	if looksBinary(text) {
		return "", "", errBinary
	}
	text = strings.TrimLeft(text, byteOrderMark)
	text = unifyLineEnds(strings.TrimSuffix(text, dosEndOfFile))
	if !utf8.ValidString(text) {
		text, warning = decodeLegacy(text)
	}
	return text, warning, nil
}

func looksBinary(text string) bool {
	sample := text[:min(len(text), sampleBytes)]
	controls := 0
	for _, b := range []byte(sample) {
		if b < ' ' && (b < '\t' || b > '\r') {
			controls++
		}
	}
	// Random bytes are one tenth control characters; text has a stray one at most.
	return controls > 2+len(sample)/32 || strings.IndexByte(text, 0) >= 0
}

// unifyLineEnds returns a copy, and makes no other: the text may be huge.
func unifyLineEnds(text string) string {
	var unified strings.Builder
	unified.Grow(len(text))
	for {
		line, rest, found := strings.Cut(text, "\r")
		if unified.WriteString(line); !found {
			return unified.String()
		}
		unified.WriteByte('\n')
		// CR CR LF is what a second conversion to Windows line ends leaves.
		if text, found = strings.CutPrefix(rest, "\r\n"); !found {
			text = strings.TrimPrefix(rest, "\n")
		}
	}
}

// windows1252 holds the characters from 0x80 to 0x9F. The rest are Latin-1's.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ")

// decodeLegacy keeps whatever is UTF-8, since a file that has been through two
// editors can hold both encodings.
func decodeLegacy(raw string) (text, warning string) {
	var out strings.Builder
	out.Grow(len(raw))
	for i, r := range raw {
		if r == utf8.RuneError && !strings.HasPrefix(raw[i:], string(utf8.RuneError)) {
			if r = rune(raw[i]); r < 0xA0 {
				r = windows1252[r-0x80]
			}
			if warning == "" {
				warning = fmt.Sprintf("line %d is not UTF-8, so the file was read as Windows-1252 (byte 0x%02X as %q); "+
					"if that is wrong, save it as UTF-8", 1+strings.Count(raw[:i], "\n"), raw[i], r)
			}
		}
		out.WriteRune(r)
	}
	return out.String(), warning
}

package text

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

func TestUnicodeFilesReadAlike(t *testing.T) {
	const clean = "game café\n\t# 石头 一剪刀 🂡 \uFFFD\n\nplay { }"
	encodings := map[string]encoding.Encoding{
		"UTF-8":    unicode.UTF8,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
		"UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}
	for name, e := range encodings {
		for _, mark := range []string{"", byteOrderMark, byteOrderMark + byteOrderMark} {
			for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
				data, err := e.NewEncoder().Bytes([]byte(mark + strings.ReplaceAll(clean, "\n", end)))
				if err != nil {
					t.Fatal(err)
				}
				if got, warning, err := Decode(data); got != clean || warning != "" || err != nil {
					t.Errorf("%s, mark %q, line end %q: got %q, %q, %v", name, mark, end, got, warning, err)
				}
			}
		}
	}
}

func TestWindows1252IsReadWithAWarning(t *testing.T) {
	for b := 0x80; b <= 0xFF; b++ {
		want := charmap.Windows1252.DecodeByte(byte(b))
		if want == utf8.RuneError {
			want = rune(b)
		}
		got, warning, err := Decode(append([]byte("é\r\nx"), byte(b)))
		if got != "é\nx"+string(want) || !strings.HasPrefix(warning, "line 2 ") || err != nil {
			t.Errorf("byte %#x: got %q, %q, %v", b, got, warning, err)
		}
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	noise := make([]byte, 1000)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range noise {
		noise[i] = byte(1 + random.IntN(255))
	}
	for data, want := range map[string]string{
		"\x1F\x8B\x08\x00":                    "gzip",
		"PK\x03\x04\x14\x00":                  "zip",
		"\x7FELF\x02\x01\x01\x00\x00\x00\x00": "binary",
		"a line of text, and then \x00 too":   "binary",
		string(noise):                         "binary",
		"\xFF\xFEa\x00\n\x00b":                "UTF-16, but is damaged or cut short on line 2",
		"\xFF\xFE\x00\xD8a\x00":               "UTF-16, but is damaged",
	} {
		if _, _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", data, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"", "a", "a\r\n\x1A", "\xFF\xFEa\x00", "\x00\x00\x00a", "\xEF\xBB\xBFcaf\xE9"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, _, _ := Decode(data)
		if !utf8.ValidString(got) || strings.ContainsAny(got, "\r\x00") || strings.HasPrefix(got, byteOrderMark) {
			t.Errorf("%q gave %q", data, got)
		}
	})
}

func TestCSVCellsAreInertAndReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.StringOfN(rapid.RuneFrom([]rune("=+-@'\t a1")), 0, 4, -1).Draw(t, "text")
		cell := CSVCell(s)
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 || FromCSVCell(cell) != s {
			t.Fatalf("%q became %q, and read back as %q", s, cell, FromCSVCell(cell))
		}
	})
	for _, plain := range []string{"", "call", "'tis", "a=b"} {
		if CSVCell(plain) != plain {
			t.Errorf("%q became %q", plain, CSVCell(plain))
		}
	}
}

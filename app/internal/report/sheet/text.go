package sheet

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	imagefont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Type is how a text is set.
type Type struct {
	Size   float64
	Colour color.Color
	Bold   bool
}

// Align is the share of a text's width that lies before its anchor.
type Align float64

// The alignments.
const (
	Left   Align = 0
	Centre Align = 0.5
	Right  Align = 1
)

const (
	// missingGlyph stands for a character that the font does not have.
	missingGlyph = '□'
	// digitMiddleEm is the height of the middle of a digit over the baseline.
	digitMiddleEm = 0.35
)

func parseOnce(ttf []byte, weight imagefont.Weight) func() font.Face {
	return sync.OnceValue(func() font.Face {
		parsed, err := sfnt.Parse(ttf)
		if err != nil {
			panic(err) // the font is part of the program
		}
		return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Weight: weight}, Face: parsed}
	})
}

var (
	regular = parseOnce(liberationsansregular.TTF, imagefont.WeightNormal)
	bold    = parseOnce(liberationsansbold.TTF, imagefont.WeightBold)
)

func (t Type) face() font.Face {
	if t.Bold {
		return bold()
	}
	return regular()
}

// advance returns the width of a character in em, and whether the font has it.
// For one that it lacks there is room for the widest that another font may bring.
func (t Type) advance(buffer *sfnt.Buffer, r rune) (em float64, has bool) {
	face := t.face().Face
	glyph, err := face.GlyphIndex(buffer, r)
	if err != nil || glyph == 0 {
		return 1, false
	}
	perEm := fixed.Int26_6(face.UnitsPerEm())
	units, err := face.GlyphAdvance(buffer, glyph, perEm, imagefont.HintingNone)
	return float64(units) / float64(perEm), err == nil
}

// printable returns a text as one line that XML can hold.
func printable(text string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || r == 0xfffe || r == 0xffff:
			return missingGlyph
		}
		return r
	}, text))
}

// Width returns the room that a text needs.
func (t Type) Width(text string) float64 {
	var (
		buffer sfnt.Buffer
		sum    float64
	)
	for _, r := range printable(text) {
		em, _ := t.advance(&buffer, r)
		sum += em
	}
	return sum * t.Size
}

// LineHeight returns the distance from one line to the next.
func (t Type) LineHeight() float64 { return 1.3 * t.Size }

// split returns as much of a printable text as fits a width, and the rest.
func (t Type) split(text string, width float64) (fits, rest string) {
	var buffer sfnt.Buffer
	for i, r := range text {
		em, _ := t.advance(&buffer, r)
		width -= em * t.Size
		if width < -1e-6 {
			return text[:i], text[i:]
		}
	}
	return text, ""
}

// Fit shortens a text that is too wide, and ends it with an ellipsis.
func (t Type) Fit(text string, width float64) string {
	text = printable(text)
	if _, rest := t.split(text, width); rest == "" {
		return text
	}
	if fits, _ := t.split(text, width-t.Width("…")); fits != "" {
		return strings.TrimRight(fits, " ") + "…"
	}
	return ""
}

// Wrap breaks a text into lines of at most a width, at spaces where it can.
func (t Type) Wrap(text string, width float64) []string {
	var lines []string
	for text = strings.TrimSpace(printable(text)); text != ""; {
		line, rest := t.split(text, max(width, 2*t.Size))
		if space := strings.LastIndexByte(line, ' '); rest != "" && rest[0] != ' ' && space > 0 {
			line = line[:space]
		}
		lines = append(lines, line)
		text = strings.TrimLeft(text[len(line):], " ")
	}
	return lines
}

// Text writes one line, whose middle is at the height of the anchor.
func (s *Sheet) Text(t Type, anchor Point, align Align, text string) {
	at := Point{s.snap(anchor.X - float64(align)*t.Width(text)), s.snap(anchor.Y + digitMiddleEm*t.Size)}
	s.write(t, s.point(at), text)
}

// Upright writes one line from the bottom up, centred on a point.
func (s *Sheet) Upright(t Type, centre Point, text string) {
	s.canvas.Push()
	defer s.canvas.Pop()
	s.canvas.Translate(s.point(Point{s.snap(centre.X + digitMiddleEm*t.Size), s.snap(centre.Y + t.Width(text)/2)}))
	s.canvas.Rotate(math.Pi / 2)
	s.write(t, vg.Point{}, text)
}

func (s *Sheet) write(t Type, at vg.Point, text string) {
	var buffer sfnt.Buffer
	text = strings.Map(func(r rune) rune {
		if _, has := t.advance(&buffer, r); !has && !s.hasFallbackFonts {
			return missingGlyph
		}
		return r
	}, printable(text))
	if text != "" {
		face := t.face()
		face.Font.Size = s.length(t.Size)
		s.canvas.SetColor(t.Colour)
		s.canvas.FillString(face, at, text)
	}
}

package figure

import (
	"image/color"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
)

// Hue is a colour by its use. It has one shade for dark and one for light backgrounds.
type Hue int

// The hues.
const (
	Ink Hue = iota // text and marks
	Muted
	Amber  // impedance and compressions
	Blue   // PPG
	Teal   // cleaned signals
	Rose   // blood pressure
	Violet // baseline and other slow measures
	Lime   // ECG
	Orange // acceleration and depth
	Good
	Caution
	Bad
	Grid
	Background // behind the signals
	Panel      // behind the controls
)

var shades = [...]struct{ dark, light uint32 }{
	Ink:        {0xe8ebf0, 0x1b2029},
	Muted:      {0x929aa7, 0x626b78},
	Amber:      {0xf5c451, 0xa06a00},
	Blue:       {0x5ca7f7, 0x1766c9},
	Teal:       {0x4dd6c6, 0x007f78},
	Rose:       {0xf77b88, 0xc72c48},
	Violet:     {0xc29bf7, 0x7745c7},
	Lime:       {0xa5d66f, 0x4a7d14},
	Orange:     {0xf7a35c, 0xb8530a},
	Good:       {0x3dbb83, 0x14855a},
	Caution:    {0xe5ad2b, 0xb57d00},
	Bad:        {0xc9525c, 0xc9484f},
	Grid:       {0x262b34, 0xe3e6eb},
	Background: {0x14171c, 0xffffff},
	Panel:      {0x1c2028, 0xf1f3f6},
}

// On returns the hue's shade for a dark or a light background.
func (h Hue) On(dark bool) color.NRGBA {
	if dark {
		return rgb(shades[h].dark)
	}
	return rgb(shades[h].light)
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// ColourMap returns 256 colours from weak to strong. Their lightness rises
// evenly, so that they keep their order in grey and for colour-blind readers.
var ColourMap = sync.OnceValue(func() []color.Color {
	scale, err := moreland.NewLuminance([]color.Color{
		rgb(0x020208), rgb(0x2a1158), rgb(0x6e1f7e), rgb(0xb23a77), rgb(0xec6a5c), rgb(0xfbb078), rgb(0xfbf8c4),
	})
	if err != nil {
		panic(err) // the colours above are in order of lightness
	}
	return scale.Palette(256).Colors()
})

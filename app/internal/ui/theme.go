package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/roscope/roscope/app/internal/figure"
)

// The appearances that the user can choose.
const (
	systemAppearance = "system"
	darkAppearance   = "dark"
	lightAppearance  = "light"
)

const presentationScale = 1.4

// quietTheme is Fyne's theme made denser, in the colours of the figures.
type quietTheme struct {
	fyne.Theme
	appearance string
	// presenting enlarges text and lines for a projector.
	presenting bool
}

func newTheme(appearance string, presenting bool) fyne.Theme {
	return quietTheme{theme.DefaultTheme(), appearance, presenting}
}

func (t quietTheme) dark(system fyne.ThemeVariant) bool {
	return t.appearance == darkAppearance || t.appearance != lightAppearance && system == theme.VariantDark
}

var themeHues = map[fyne.ThemeColorName]figure.Hue{
	theme.ColorNameBackground:        figure.Panel,
	theme.ColorNameOverlayBackground: figure.Panel,
	theme.ColorNameMenuBackground:    figure.Panel,
	theme.ColorNameHeaderBackground:  figure.Background,
	theme.ColorNameSeparator:         figure.Grid,
	theme.ColorNamePlaceHolder:       figure.Muted,
	theme.ColorNameDisabled:          figure.Muted,
	theme.ColorNamePrimary:           figure.Blue,
	theme.ColorNameHyperlink:         figure.Blue,
	theme.ColorNameSuccess:           figure.Good,
	theme.ColorNameWarning:           figure.Amber,
	theme.ColorNameError:             figure.Rose,

	theme.ColorNameForegroundOnPrimary: figure.Background,
}

func (t quietTheme) Color(name fyne.ThemeColorName, system fyne.ThemeVariant) color.Color {
	dark := t.dark(system)
	if hue, mapped := themeHues[name]; mapped {
		return hue.On(dark)
	}
	switch name {
	case theme.ColorNameForeground:
		// Fyne gives a menu's keys the low byte of 95 % of this alpha, which for an
		// opaque colour is all but invisible. This one is opaque to the eye, and gives 199.
		r, g, b, _ := figure.Ink.On(dark).RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 65423}
	case theme.ColorNameInputBackground:
		return figure.Background.On(dark)
	case theme.ColorNameInputBorder:
		return mix(figure.Panel.On(dark), figure.Muted.On(dark), 0.4)
	case theme.ColorNameButton:
		return mix(figure.Panel.On(dark), figure.Muted.On(dark), 0.14)
	case theme.ColorNameDisabledButton:
		return figure.Panel.On(dark)
	case theme.ColorNameSelection, theme.ColorNameFocus:
		accent := figure.Blue.On(dark)
		accent.A = 0x48
		return accent
	}
	if dark {
		return t.Theme.Color(name, theme.VariantDark)
	}
	return t.Theme.Color(name, theme.VariantLight)
}

var themeSizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText: 13, theme.SizeNameCaptionText: 12, theme.SizeNameSubHeadingText: 15, theme.SizeNameHeadingText: 18,
	theme.SizeNamePadding: 4, theme.SizeNameInnerPadding: 5, theme.SizeNameLineSpacing: 2, theme.SizeNameInlineIcon: 17,
	theme.SizeNameScrollBar: 9,
}

func (t quietTheme) Size(name fyne.ThemeSizeName) float32 {
	size, set := themeSizes[name]
	if !set {
		return t.Theme.Size(name)
	}
	if t.presenting {
		return size * presentationScale
	}
	return size
}

func mix(base, with color.NRGBA, share float64) color.NRGBA {
	part := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.NRGBA{R: part(base.R, with.R), G: part(base.G, with.G), B: part(base.B, with.B), A: 0xff}
}

// unit is 1 at the ordinary text size, and more when presenting.
func unit() float32 { return theme.TextSize() / themeSizes[theme.SizeNameText] }

func isDark() bool { return theme.Color(theme.ColorNameBackground) == figure.Panel.On(true) }

func shade(hue figure.Hue) color.NRGBA { return hue.On(isDark()) }

package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font/gofont/gomono"

	"github.com/roscope/roscope/app/internal/figure"
)

// Appearance is the user's choice of colours.
type Appearance string

// The appearances. Their values are kept in the settings.
const (
	Dark     Appearance = "dark"
	Light    Appearance = "light"
	AsSystem Appearance = "system"
)

// PresentationScale is how much presentation mode enlarges text and lines, for a projector.
const PresentationScale = 1.4

// ApplyTheme gives all windows the appearance that the settings ask for.
func (p *Program) ApplyTheme() {
	dense := denseTheme{Theme: theme.DefaultTheme(), appearance: p.Settings.Appearance(), presenting: p.presenting}
	p.App.Settings().SetTheme(dense)
}

// SetAppearance changes the colours, and remembers the choice.
func (p *Program) SetAppearance(a Appearance) {
	p.Settings.setAppearance(a)
	p.ApplyTheme()
}

// Presenting reports whether presentation mode is on.
func (p *Program) Presenting() bool { return p.presenting }

// SetPresenting turns presentation mode on or off.
func (p *Program) SetPresenting(on bool) {
	p.presenting = on
	p.ApplyTheme()
}

// Colour returns a hue as the present theme has it.
func Colour(hue figure.Hue) color.NRGBA { return hue.On(isDark()) }

// Mix returns the opaque colour that has a share, from 0 to 1, of tint in base.
func Mix(base, tint color.NRGBA, share float64) color.NRGBA {
	part := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.NRGBA{R: part(base.R, tint.R), G: part(base.G, tint.G), B: part(base.B, tint.B), A: 0xff}
}

// Tint returns the colour of a panel with a share of a hue in it.
func Tint(hue figure.Hue, share float64) color.NRGBA {
	return Mix(Colour(figure.Panel), Colour(hue), share)
}

// scale is 1 at the ordinary text size, and PresentationScale when presenting.
func scale() float32 { return theme.TextSize() / themeSizes[theme.SizeNameText] }

func isDark() bool { return theme.Color(theme.ColorNameBackground) == figure.Panel.On(true) }

// denseTheme is Fyne's theme made denser, in the colours of the figures.
type denseTheme struct {
	fyne.Theme
	appearance Appearance
	presenting bool
}

var themeHues = map[fyne.ThemeColorName]figure.Hue{
	theme.ColorNameBackground:          figure.Panel,
	theme.ColorNameOverlayBackground:   figure.Panel,
	theme.ColorNameMenuBackground:      figure.Panel,
	theme.ColorNameDisabledButton:      figure.Panel,
	theme.ColorNameHeaderBackground:    figure.Background,
	theme.ColorNameInputBackground:     figure.Background,
	theme.ColorNameForegroundOnPrimary: figure.Background,
	theme.ColorNameSeparator:           figure.Grid,
	theme.ColorNamePlaceHolder:         figure.Muted,
	theme.ColorNameDisabled:            figure.Muted,
	theme.ColorNamePrimary:             figure.Blue,
	theme.ColorNameHyperlink:           figure.Blue,
	theme.ColorNameSuccess:             figure.Good,
	theme.ColorNameWarning:             figure.Amber,
	theme.ColorNameError:               figure.Rose,
}

func (t denseTheme) Color(name fyne.ThemeColorName, system fyne.ThemeVariant) color.Color {
	dark := t.appearance == Dark || t.appearance != Light && system == theme.VariantDark
	if hue, mapped := themeHues[name]; mapped {
		return hue.On(dark)
	}
	switch name {
	case theme.ColorNameForeground:
		// Fyne gives a menu's keys the low byte of 95 % of this alpha, which for an
		// opaque colour is all but invisible. This one is opaque to the eye, and gives 199.
		r, g, b, _ := figure.Ink.On(dark).RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 65423}
	case theme.ColorNameInputBorder:
		return Mix(figure.Panel.On(dark), figure.Muted.On(dark), 0.4)
	case theme.ColorNameButton:
		return Mix(figure.Panel.On(dark), figure.Muted.On(dark), 0.14)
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
	theme.SizeNameText:           13,
	theme.SizeNameCaptionText:    12,
	theme.SizeNameSubHeadingText: 15,
	theme.SizeNameHeadingText:    18,
	theme.SizeNamePadding:        4,
	theme.SizeNameInnerPadding:   5,
	theme.SizeNameLineSpacing:    2,
	theme.SizeNameInlineIcon:     17,
	theme.SizeNameScrollBar:      9,
}

// monospace stands in for Fyne's own font for code, whose underscores lie below the line and are cut off.
var monospace = fyne.NewStaticResource("Go-Mono.ttf", gomono.TTF)

func (t denseTheme) Font(style fyne.TextStyle) fyne.Resource {
	if style.Monospace {
		return monospace
	}
	return t.Theme.Font(style)
}

func (t denseTheme) Size(name fyne.ThemeSizeName) float32 {
	size, set := themeSizes[name]
	if !set {
		return t.Theme.Size(name)
	}
	if t.presenting {
		return size * PresentationScale
	}
	return size
}

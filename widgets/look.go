package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// look is what the widgets take from the theme. All their measures scale with
// its text size, so that one setting enlarges them for a projector.
type look struct {
	background, panel, grid, ink, muted, accent color.NRGBA
	// unit is 1 at a text size of 13.
	unit float32
}

func currentLook() look {
	colour := func(name fyne.ThemeColorName) color.NRGBA { return nrgba(theme.Color(name)) }
	return look{
		background: colour(theme.ColorNameHeaderBackground), panel: colour(theme.ColorNameBackground),
		grid: colour(theme.ColorNameSeparator), ink: colour(theme.ColorNameForeground),
		muted: colour(theme.ColorNamePlaceHolder), accent: colour(theme.ColorNamePrimary),
		unit: theme.TextSize() / 13,
	}
}

// The Stack and the Overview share their margins, so that their plots line up.
func (l look) gutter() float32 { return 164 * l.unit }
func (l look) margin() float32 { return 12 * l.unit }

// line is the height of a line of small text.
func (l look) line() float32 { return 17 * l.unit }

func (l look) small() float32 { return 11 * l.unit }

func nrgba(c color.Color) color.NRGBA {
	if c == nil {
		return color.NRGBA{A: 0xff}
	}
	converted, _ := color.NRGBAModel.Convert(c).(color.NRGBA)
	return converted
}

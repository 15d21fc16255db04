// Blank is a window of 1280×720 that turns black or white at each key. The
// benchmarks take from it the least time that the toolkit and OpenGL need to answer a key.
package main

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/canvas"
)

func main() {
	window, shade := app.New().NewWindow("blank"), color.Gray{}
	fill := canvas.NewRectangle(shade)
	window.Canvas().SetOnTypedKey(func(*fyne.KeyEvent) {
		shade.Y = ^shade.Y
		fill.FillColor = shade
		fill.Refresh()
	})
	window.SetContent(fill)
	window.Resize(fyne.NewSize(1280, 720))
	window.ShowAndRun()
}

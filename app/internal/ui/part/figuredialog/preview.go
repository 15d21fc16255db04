package figuredialog

import (
	"context"
	"fmt"
	"image"
	"image/draw"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// preview shows a figure as large as fits, over a line with its size or with why it cannot be made.
// It is drawn in the background, and the old picture stays until the new one is ready.
type preview struct {
	*fyne.Container
	raster  *canvas.Raster
	caption *widget.Label
	drawing *job.Queue
	// view is nil while there is no figure to draw.
	view *report.View
	// sizePx is what Fyne last asked for.
	sizePx  image.Point
	picture image.Image
}

func newPreview(w *kit.Window) *preview {
	p := &preview{caption: kit.Line("Drawing…"), drawing: w.NewQueue()}
	p.caption.Alignment = fyne.TextAlignCenter
	p.raster = canvas.NewRaster(p.currentPicture)
	p.Container = container.NewBorder(nil, p.caption, nil, nil, p.raster)
	return p
}

// show orders a picture of a view or, if problem is not nil, shows that in its place.
func (p *preview) show(v report.View, problem error) {
	if problem != nil {
		p.stop()
		p.deliver(nil, "", problem)
		return
	}
	p.view = &v
	p.draw()
}

func (p *preview) stop() {
	p.view = nil
	p.drawing.Stop()
}

// currentPicture returns the last picture, and orders another if the size has changed.
func (p *preview) currentPicture(widthPx, heightPx int) image.Image {
	if size := image.Pt(widthPx, heightPx); size != p.sizePx {
		p.sizePx = size
		if p.view != nil {
			p.draw()
		}
	}
	if p.picture == nil {
		return image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	return p.picture
}

func (p *preview) draw() {
	// A trace is at least three pixels wide, so a small picture is drawn at twice its size, for Fyne to scale down.
	const smallPx = 1500
	v, sizePx := *p.view, p.sizePx
	if sizePx.X < smallPx {
		sizePx = sizePx.Mul(2)
	}
	p.drawing.Submit(func(ctx context.Context) func() {
		page, err := report.NewPage(v)
		var picture image.Image
		if err == nil && sizePx.X > 0 && sizePx.Y > 0 {
			picture, err = centredPicture(ctx, page, sizePx)
		}
		widthMM, heightMM := page.SizeMM()
		return func() { p.deliver(picture, fmt.Sprintf("%.0f × %.0f mm, with text of 8 pt", widthMM, heightMM), err) }
	})
}

// centredPicture returns a clear image of a size with the page in its middle.
func centredPicture(ctx context.Context, page report.Page, sizePx image.Point) (image.Image, error) {
	drawn, err := page.Image(ctx, sizePx.X, sizePx.Y)
	if err != nil {
		return nil, err
	}
	whole := image.NewRGBA(image.Rectangle{Max: sizePx})
	corner := sizePx.Sub(drawn.Rect.Size()).Div(2)
	draw.Draw(whole, drawn.Rect.Add(corner), drawn, image.Point{}, draw.Src)
	return whole, nil
}

func (p *preview) deliver(picture image.Image, caption string, problem error) {
	p.picture = picture
	p.caption.Importance = widget.MediumImportance
	if problem != nil {
		p.caption.Importance = widget.DangerImportance
		caption = kit.Sentence(problem)
	}
	p.caption.SetText(caption)
	p.raster.Refresh()
}

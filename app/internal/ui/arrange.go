package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
)

// The layouts that the panels are arranged with.

// row lets middle take the room that the objects at its ends leave; either may be nil.
func row(left, middle, right fyne.CanvasObject) *fyne.Container {
	if middle == nil {
		return container.NewBorder(nil, nil, left, right)
	}
	return container.NewBorder(nil, nil, left, right, middle)
}

// closeLines stacks labels so that their padding overlaps.
func closeLines(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(closeLayout{}, objects...)
}

type closeLayout struct{}

func (l closeLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var y float32
	for _, o := range objects {
		if o.Visible() {
			// A wrapping label knows its height only once it has its width.
			o.Resize(fyne.NewSize(size.Width, o.MinSize().Height))
			o.Resize(fyne.NewSize(size.Width, o.MinSize().Height))
			o.Move(fyne.NewPos(0, y))
			y += o.Size().Height - l.overlap()
		}
	}
}

func (closeLayout) overlap() float32 { return theme.InnerPadding() }

func (l closeLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	var size fyne.Size
	for _, o := range objects {
		if least := o.MinSize(); o.Visible() {
			size = fyne.NewSize(max(size.Width, least.Width), max(size.Height, l.overlap())+least.Height-l.overlap())
		}
	}
	return size
}

// sized gives an object at least a size, in units that grow when presenting.
func sized(width, height float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(sizedLayout{width, height}, o)
}

type sizedLayout fyne.Size

func (sizedLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

func (l sizedLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(l.Width*unit(), l.Height*unit()).Max(objects[0].MinSize())
}

// flush lays out without the theme's gaps: the objects at the top, bottom and
// right keep their size, and the middle takes the rest. All but the middle may be nil.
func flush(top, bottom, right, middle fyne.CanvasObject) *fyne.Container {
	c := container.New(flushLayout{top, bottom, right, middle}, middle)
	for _, o := range []fyne.CanvasObject{top, bottom, right} {
		if o != nil {
			c.Objects = append(c.Objects, o)
		}
	}
	return c
}

type flushLayout struct{ top, bottom, right, middle fyne.CanvasObject }

func leastSize(o fyne.CanvasObject) fyne.Size {
	if o == nil || !o.Visible() {
		return fyne.Size{}
	}
	return o.MinSize()
}

func (l flushLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	// Whole units keep the panes' pixels on the screen's.
	whole := func(v float32) float32 { return float32(int(v + 0.99)) }
	top, bottom, right := whole(leastSize(l.top).Height), whole(leastSize(l.bottom).Height), whole(leastSize(l.right).Width)
	place := func(o fyne.CanvasObject, x, y, w, h float32) {
		if o != nil {
			o.Move(fyne.NewPos(x, y))
			o.Resize(fyne.NewSize(w, h))
		}
	}
	place(l.top, 0, 0, size.Width-right, top)
	place(l.bottom, 0, size.Height-bottom, size.Width-right, bottom)
	place(l.right, size.Width-right, 0, right, size.Height)
	place(l.middle, 0, top, size.Width-right, size.Height-top-bottom)
}

func (l flushLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	top, bottom, right, middle := leastSize(l.top), leastSize(l.bottom), leastSize(l.right), leastSize(l.middle)
	return fyne.NewSize(max(top.Width, bottom.Width, middle.Width)+right.Width, max(top.Height+middle.Height+bottom.Height, right.Height))
}

// relayout lays out all under an object again, and redraws only what moves.
// Fyne does this by itself, but of two containers whose content changes size in
// one frame it can miss the outer one.
func relayout(o fyne.CanvasObject) {
	switch o := o.(type) {
	case *container.AppTabs:
		relayout(o.Selected().Content)
	case *container.Scroll:
		o.Content.Resize(o.Content.MinSize().Max(o.Size()))
		relayout(o.Content)
	case *fyne.Container:
		if !o.Visible() || o.Size().IsZero() {
			return
		}
		o.Layout.Layout(o.Objects, o.Size())
		for _, child := range o.Objects {
			relayout(child)
		}
	}
}
